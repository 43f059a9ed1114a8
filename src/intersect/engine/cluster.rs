//! From what each pair of pieces shares to the results for two whole chains.

use core::ops::Range;

use smallvec::SmallVec;

use super::chain::Place;
use super::extent::Extent;
use super::pair::{Pair, Touch, places};
use super::search::Search;
use crate::intersect::Contact;
use crate::limits::{check_count, check_limit};
use crate::numeric::groups::Groups;
use crate::numeric::tree::BoxTree;
use crate::prelude::*;

/// The most pairs of pieces to search.
pub(crate) const MAX_PAIRS: usize = 1 << 27;

/// The most patches beyond a fixed number for each piece. Only a curve that retraces itself a
/// thousand times comes near it.
const MAX_SPARE_PATCHES: usize = 1 << 20;

/// With so few pieces on one side, trying every pair is quicker than building trees.
const FEW_PIECES: usize = 8;

/// A connected set of touches within one pair of pieces of the outlines.
#[derive(Clone, Copy)]
pub(super) struct Patch<'a> {
    /// They include the closest, and those at which it leaves the pieces.
    pub touches: &'a [Touch],
    pub ports: &'a [Port],
    /// Whether it holds a pair `u = v` of a chain alone.
    pub trivial: bool,
}

/// Where a patch reaches an end of one of its pieces, and so takes part in a gate.
#[derive(Clone, Copy)]
pub(super) struct Port {
    pub side: usize,
    pub end: usize,
    pub touch: Touch,
    pub gate: usize,
    patch: usize,
}

/// The results for two chains, in no order.
#[derive(Default)]
pub(crate) struct Findings {
    pub points: SmallVec<[(Touch, Contact, Extent); 2]>,
    /// The ends of each overlap.
    pub overlaps: Vec<[Touch; 2]>,
}

impl<const D: usize> Pair<'_, D> {
    /// Searches every pair of pieces whose boxes come within reach.
    #[inline(never)]
    pub fn find(self) -> Result<Findings> {
        let [a, b] = self.outlined().chains.map(|chain| &chain.boxes[..]);
        let (reach, mut collector) = (self.scales.reach(), Collector::new(self));
        if a.len().min(b.len()) <= FEW_PIECES {
            for (i, first) in a.iter().enumerate() {
                let others = b.iter().enumerate().skip(if self.alone { i + 1 } else { 0 });
                others
                    .filter(|(_, second)| first.is_near(second, reach))
                    .try_for_each(|(j, _)| collector.add([i, j]))?;
            }
        } else {
            let other = (!self.alone).then(|| BoxTree::new(b, 8));
            let ordered = |i: usize, j: usize| if self.alone && j < i { [j, i] } else { [i, j] };
            BoxTree::new(a, 8).pairs(other.as_ref(), reach, |i, j| collector.add(ordered(i, j)))?;
        }
        if !collector.patches.is_empty() {
            collector.finish();
        }
        Ok(collector.findings)
    }

    /// Adds what one cluster amounts to.
    fn judge(&self, cluster: &[Patch], findings: &mut Findings) {
        let trivial = cluster.iter().any(|patch| patch.trivial);
        // The search's approximations can detach a fragment from the rim of another contact. They
        // err by a few slacks, so what is further out than that holds no contact of its own.
        let close = self.scales.tolerance + 4.0 * self.scales.slack();
        if cluster.iter().flat_map(|patch| patch.touches).all(|touch| touch.distance > close) {
            return;
        }
        let closest = (!trivial).then(|| self.closest(cluster));
        if closest.is_some_and(|closest| closest.distance > self.scales.tolerance) {
            return;
        }
        let overlaps = self.overlaps(cluster);
        if let Some(closest) = closest.filter(|_| overlaps.is_empty()) {
            let (touch, contact) = self.classify(closest);
            findings.points.push((touch, contact, self.extent(cluster, touch)));
        }
        findings.overlaps.extend(overlaps);
    }
}

/// Takes the near pairs of pieces one by one, and then gives the results.
pub(super) struct Collector<'a, const D: usize> {
    pair: Pair<'a, D>,
    search: Search,
    pub searched: usize,
    touches: Vec<Touch>,
    ports: Vec<Port>,
    /// The touches and the ports of each patch, and whether it is trivial.
    patches: Vec<(Range<usize>, Range<usize>, bool)>,
    findings: Findings,
}

impl<'a, const D: usize> Collector<'a, D> {
    #[inline]
    pub fn new(pair: Pair<'a, D>) -> Self {
        Self {
            pair,
            search: Search::new(pair.scales),
            searched: 0,
            touches: Vec::new(),
            ports: Vec::new(),
            patches: Vec::new(),
            findings: Findings::default(),
        }
    }

    /// Searches one pair of pieces of the outlines; on a chain alone, the earlier comes first.
    pub fn add(&mut self, pieces: [usize; 2]) -> Result<()> {
        let [a, b] = self.pair.outlined().chains.map(|chain| &chain.pieces);
        self.searched += 1;
        check_limit("number of pairs of spans to intersect", self.searched, MAX_PAIRS)?;
        self.search.run([&a[pieces[0]], &b[pieces[1]]])?;
        for &(t, distance) in &self.search.crossings {
            // A chord is too short to hold a crossing clear of its ends, so these pieces are whole.
            let pieces = [0, 1].map(|side| self.pair.chains[side].under(pieces[side]).start);
            let touch = Touch { places: places(pieces, t), distance };
            let extent = self.pair.extent_of_crossing(touch);
            self.findings.points.push((touch, Contact::Transversal, extent));
        }
        check_count("number of intersections", self.findings.points.len())?;
        if self.search.rows > 0 {
            self.add_patches(pieces);
            let limit = MAX_SPARE_PATCHES + 16 * (a.len() + b.len());
            check_limit("number of pairs of spans in contact", self.patches.len(), limit)?;
        }
        Ok(())
    }

    /// Rows of probes that come near each other are one patch.
    fn add_patches(&mut self, pieces: [usize; 2]) {
        let (pair, mut probes) = (self.pair.outlined(), core::mem::take(&mut self.search.probes));
        let is_near = |side: usize, a: [f64; 2], b: [f64; 2]| {
            let [a, b] = [a, b].map(|t| Place { piece: pieces[side], t: t[side] });
            pair.chains[side].is_near(a, b, pair.scales.radius())
        };
        probes.sort_unstable_by(|a, b| a.0[0].total_cmp(&b.0[0]));
        probes.dedup();
        if self.search.rows > 1 {
            let mut rows = Groups::new(self.search.rows);
            for (index, &(t, row)) in probes.iter().enumerate() {
                let later = probes[index + 1..].iter().take_while(|later| is_near(0, t, later.0));
                for &(s, other) in later {
                    if rows.find(row) != rows.find(other) && is_near(1, t, s) {
                        rows.join(row, other);
                    }
                }
            }
            probes.iter_mut().for_each(|(_, row)| *row = rows.find(*row));
            probes.sort_by_key(|&(_, row)| row);
        }
        for patch in probes.chunk_by(|a, b| a.1 == b.1) {
            let (first_touch, first_port, mut trivial) =
                (self.touches.len(), self.ports.len(), false);
            for &(t, _) in patch {
                let touch = pair.touch(places(pieces, t));
                self.touches.push(touch);
                trivial |= self.add_ports(touch, first_port);
            }
            let touches = first_touch..self.touches.len();
            self.patches.push((touches, first_port..self.ports.len(), trivial));
        }
        self.search.probes = probes;
    }

    /// Adds a port for each end that `touch` is at, unless its patch has that one already, from the
    /// port `first` on. Returns whether the touch is one joint of a chain alone, seen from both sides.
    fn add_ports(&mut self, touch: Touch, first: usize) -> bool {
        let (pair, mut joints) = (self.pair.outlined(), [[None; 2]; 2]);
        for (side, joints) in joints.iter_mut().enumerate() {
            for end in pair.chains[side].ends_near(touch.places[side], pair.scales.radius()) {
                let port = Port { side, end, touch, gate: 0, patch: self.patches.len() };
                joints[end] = Some(port.joint(&pair));
                let same = |known: &Port| {
                    let [known_place, place] = [known.touch, touch].map(|at| at.places[1 - side]);
                    (known.side, known.end) == (side, end)
                        && pair.chains[1 - side].is_near(known_place, place, pair.scales.slack())
                };
                if !self.ports[first..].iter().any(same) {
                    self.ports.push(port);
                }
            }
        }
        joints[0].iter().any(|joint| joint.is_some() && joints[1].contains(joint))
    }

    /// Ports at one joint that are near each other are a gate, and gates connect patches.
    fn finish(&mut self) {
        let (pair, ports) = (self.pair.outlined(), &mut self.ports);
        let facing = |(index, port): (usize, &Port)| {
            (port.joint(&pair), port.touch.places[1 - port.side], index)
        };
        let mut sorted: Vec<_> = ports.iter().enumerate().map(facing).collect();
        sorted.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.order(&b.1)));
        let gates = sorted.chunk_by(|a, b| {
            a.0 == b.0 && pair.chains[1 - a.0.0].is_near(a.1, b.1, pair.scales.radius())
        });
        let mut groups = Groups::new(self.patches.len());
        for (gate, members) in gates.enumerate() {
            for &(_, _, port) in members {
                ports[port].gate = gate;
                groups.join(ports[members[0].2].patch, ports[port].patch);
            }
        }
        // A gate ends at the other chain's seam, but the contact does not.
        for joint in sorted.chunk_by(|a, b| a.0 == b.0) {
            let ((side, _), first, last) = (joint[0].0, joint[0], joint[joint.len() - 1]);
            if pair.chains[1 - side].is_near_around(first.1, last.1, pair.scales.radius()) {
                groups.join(ports[first.2].patch, ports[last.2].patch);
            }
        }
        let mut members: Vec<_> =
            (0..self.patches.len()).map(|patch| (groups.find(patch), patch)).collect();
        members.sort_unstable();
        let mut numbers = vec![None; sorted.len()];
        for group in members.chunk_by(|a, b| a.0 == b.0) {
            // Each cluster numbers its own gates.
            let mut count = 0;
            for port in group.iter().flat_map(|&(_, patch)| self.patches[patch].1.clone()) {
                ports[port].gate = *numbers[ports[port].gate].get_or_insert_with(|| {
                    count += 1;
                    count - 1
                });
            }
            let patch = |&(_, patch): &(usize, usize)| {
                let (touches, own_ports, trivial) = self.patches[patch].clone();
                Patch { touches: &self.touches[touches], ports: &ports[own_ports], trivial }
            };
            let cluster: SmallVec<[Patch; 4]> = group.iter().map(patch).collect();
            self.pair.judge(&cluster, &mut self.findings);
        }
    }
}

impl Patch<'_> {
    pub fn pieces(&self) -> [usize; 2] {
        self.touches[0].pieces()
    }
}

impl Port {
    /// The piece's end that this port is at.
    pub fn place(&self) -> Place {
        Place::at_end(self.touch.places[self.side].piece, self.end)
    }

    /// The side and a number, the same from both pieces at a linked joint. A chain alone has one side.
    fn joint<const D: usize>(&self, pair: &Pair<D>) -> (usize, usize) {
        let piece = self.place().piece;
        let next = pair.chains[self.side].neighbour(piece, 1).filter(|_| self.end == 1);
        (if pair.alone { 0 } else { self.side }, next.map_or(2 * piece + self.end, |next| 2 * next))
    }
}

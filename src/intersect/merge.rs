//! From what each pair of pieces shares to the results for two whole chains.
//!
//! Patches are joined first within their pair of pieces, into *sites*, and sites then across the
//! joints between pieces, at the *ports* where they reach one.

use smallvec::SmallVec;

use super::chain::Place;
use super::overlap::Stretch;
use super::pair::{Pair, Spot};
use super::results::Contact;
use super::search::Search;
use crate::limits::{check_count, check_limit};
use crate::prelude::*;

/// The most pairs of pieces to search.
const MAX_PAIRS: usize = 1 << 27;

/// The most sites beyond a fixed number for each piece. Only a tolerance that spans thousands of
/// pieces, or a curve that retraces itself as often, comes near it.
const MAX_SPARE_SITES: usize = 1 << 20;

/// A connected set within one pair of pieces.
struct Site {
    best: Spot,
    stretch: Option<Stretch>,
    /// Whether it holds a pair `u = v` of a chain alone.
    trivial: bool,
}

/// Where a site reaches a joint of one chain, and its place on the other there.
struct Port {
    /// The side and the piece that starts at the joint. A chain alone has one side.
    joint: (usize, usize),
    place: Place,
    site: usize,
}

/// The results for two chains, in no order.
#[derive(Default)]
pub(super) struct Findings {
    pub points: Vec<(Spot, Contact)>,
    pub overlaps: Vec<Stretch>,
}

/// Takes the candidate pairs of pieces one by one, and then gives the results.
pub(super) struct Merger<'a, const D: usize> {
    pair: Pair<'a, D>,
    search: Search,
    searched: usize,
    sites: Vec<Site>,
    ports: Vec<Port>,
    findings: Findings,
}

impl<'a, const D: usize> Merger<'a, D> {
    pub fn new(pair: Pair<'a, D>) -> Self {
        Self {
            pair,
            search: Search::new(pair.scales),
            searched: 0,
            sites: Vec::new(),
            ports: Vec::new(),
            findings: Findings::default(),
        }
    }

    /// Searches one pair of pieces; on a chain alone, the earlier comes first.
    pub fn add(&mut self, pieces: [usize; 2]) -> Result<()> {
        let chains = self.pair.chains;
        self.searched += 1;
        check_limit("number of pairs of spans to intersect", self.searched, MAX_PAIRS)?;
        self.search.run([0, 1].map(|side| &chains[side].pieces[pieces[side]]))?;
        let crossings = self.search.crossings.iter();
        self.findings
            .points
            .extend(crossings.map(|&touch| (Spot { pieces, touch }, Contact::Transversal)));
        check_count("number of intersections", self.findings.points.len())?;
        if self.search.patches > 0 {
            self.add_sites(pieces);
            let limit = MAX_SPARE_SITES + 16 * (chains[0].pieces.len() + chains[1].pieces.len());
            check_limit("number of pairs of spans in contact", self.sites.len(), limit)?;
        }
        Ok(())
    }

    fn add_sites(&mut self, pieces: [usize; 2]) {
        let (pair, touches) = (self.pair, &mut self.search.touches);
        let spot = |touch| Spot { pieces, touch };
        touches.sort_unstable_by(|a, b| a.0.t[0].total_cmp(&b.0.t[0]));
        let mut patches = Groups::new(self.search.patches);
        for (index, &(touch, patch)) in touches.iter().enumerate() {
            for &(later, other) in &touches[index + 1..] {
                if !pair.is_near_on(0, &spot(touch), &spot(later)) {
                    break;
                } else if patches.find(patch) != patches.find(other)
                    && pair.is_near_on(1, &spot(touch), &spot(later))
                {
                    patches.join(patch, other);
                }
            }
        }
        touches.iter_mut().for_each(|(_, patch)| *patch = patches.find(*patch));
        touches.sort_by_key(|&(_, patch)| patch);
        for site in touches.chunk_by(|a, b| a.1 == b.1) {
            let touches = site.iter().map(|&(touch, _)| touch);
            let first_port = self.ports.len();
            let mut trivial = false;
            for touch in touches.clone() {
                trivial |=
                    add_ports(pair, spot(touch), self.sites.len(), &mut self.ports, first_port);
            }
            let best = pair.best(spot(site[0].0), touches.clone().map(spot));
            let stretch = Stretch::between_ends(pair, touches.map(spot));
            self.sites.push(Site { best, stretch, trivial });
        }
    }

    pub fn finish(mut self) -> Findings {
        let pair = self.pair;
        let mut groups = Groups::new(self.sites.len());
        self.ports.sort_unstable_by(|a, b| a.joint.cmp(&b.joint).then(a.place.order(&b.place)));
        for ports in self.ports.windows(2).filter(|ports| ports[0].joint == ports[1].joint) {
            if pair.chains[1 - ports[0].joint.0].is_near(
                ports[0].place,
                ports[1].place,
                pair.scales.radius(),
            ) {
                groups.join(ports[0].site, ports[1].site);
            }
        }
        let mut members: Vec<_> =
            self.sites.iter().enumerate().map(|(index, site)| (groups.find(index), site)).collect();
        members.sort_by_key(|&(group, _)| group);
        for group in members.chunk_by(|a, b| a.0 == b.0) {
            let sites = group.iter().map(|&(_, site)| site);
            let best =
                pair.sharpen(pair.best(group[0].1.best, sites.clone().map(|site| site.best)));
            if best.touch.distance <= pair.scales.tolerance {
                let overlaps =
                    pair.overlaps(sites.clone().filter_map(|site| site.stretch).collect());
                if overlaps.is_empty() && !sites.clone().any(|site| site.trivial) {
                    self.findings.points.push(pair.classify(best));
                }
                self.findings.overlaps.extend(overlaps);
            }
        }
        self.findings
    }
}

/// Adds a port for each joint that `spot` is at, unless its site has that one already, from the
/// port `first` on. Returns whether the spot is one joint of a chain alone, seen from both sides.
fn add_ports<const D: usize>(
    pair: Pair<D>,
    spot: Spot,
    site: usize,
    ports: &mut Vec<Port>,
    first: usize,
) -> bool {
    let joints = [0, 1].map(|side| -> SmallVec<[usize; 2]> {
        let (chain, place) = (pair.chains[side], spot.place(side));
        let joints = chain
            .ends_near(place, pair.scales.radius())
            .map(|end| (place.piece + end) % chain.pieces.len());
        joints.filter(|&joint| chain.pieces[joint].linked).collect()
    });
    for (side, joints) in joints.iter().enumerate() {
        for &joint in joints {
            let port = Port {
                joint: (if pair.alone { 0 } else { side }, joint),
                place: spot.place(1 - side),
                site,
            };
            let same = |known: &Port| {
                known.joint == port.joint
                    && pair.chains[1 - side].is_near(known.place, port.place, pair.scales.slack())
            };
            if !ports[first..].iter().any(same) {
                ports.push(port);
            }
        }
    }
    pair.alone && joints[0].iter().any(|joint| joints[1].contains(joint))
}

/// Disjoint sets of indices.
struct Groups(SmallVec<[usize; 16]>);

impl Groups {
    fn new(count: usize) -> Self {
        Self((0..count).collect())
    }

    fn find(&mut self, mut index: usize) -> usize {
        while self.0[index] != index {
            self.0[index] = self.0[self.0[index]];
            index = self.0[index];
        }
        index
    }

    fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.find(a), self.find(b));
        self.0[a.max(b)] = a.min(b);
    }
}

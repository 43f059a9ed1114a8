//! All that two patches share: curves, isolated places, or an area.
//!
//! A curve either reaches a border of one patch, which is searched against the other, or else is a
//! loop or ends at a tangency, which the [survey](super::survey) finds (Grandine and Klein). Contacts
//! come first, since no crossing can be followed through them.

use super::conic::recognise;
use super::foot::Foot;
use super::march::{March, Node, SLACK};
use super::pair::{Pair, Place, on, place};
use super::pierce::{Contact, contacts};
use super::span::{FIT, Span, Track};
use super::survey::survey;
use crate::numeric::bezier::Bezier;
use crate::numeric::lobatto::{NODES, ORDER};
use crate::numeric::work::Work;
use crate::prelude::*;

/// A cell that is within the tolerance all over is at least this share of the contact that it lies in.
const LEVEL_SHARE: f64 = 1.0 / 4.0;

/// A place that is on no curve, as far as its pair of patches can tell.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub place: Place,
    /// How far around it the patches stay within the tolerance.
    pub radius: f64,
    /// Of spots that are one, that of the least rank stands for all.
    pub rank: f64,
}

#[derive(Default)]
pub(super) struct Shared {
    pub tracks: Vec<Track>,
    pub spots: Vec<Spot>,
    pub is_area: bool,
}

/// What two patches share, or else the point at which a curve was lost.
pub(super) fn trace(
    pair: &Pair,
    work: &mut Work,
) -> Result<core::result::Result<Shared, Vector<3>>> {
    let found = survey(pair, work)?;
    if found.shares_area {
        return Ok(Ok(Shared { is_area: true, ..Shared::default() }));
    }
    let mut tracer =
        Tracer { pair, work, shared: Shared::default(), nodes: Vec::new(), lost: None };
    for side in 0..2 {
        for (along, end) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            tracer.search_border(Border { side, along, end })?;
        }
    }
    let on_borders: Vec<Place> = tracer.shared.spots.iter().map(|spot| spot.place).collect();
    let width = pair.longest_touch() / 32.0;
    for (place, radius) in found.valleys.into_iter().map(|place| (place, width)).chain(found.levels)
    {
        tracer.follow_contact(&place, radius / LEVEL_SHARE)?;
    }
    on_borders.iter().for_each(|place| tracer.mark_tangency(place));
    for seed in found.seeds.iter().chain(&on_borders) {
        tracer.follow_crossing(seed)?;
    }
    tracer.shared.tracks.iter_mut().for_each(|track| recognise(track, pair));
    Ok(tracer.lost.map_or(Ok(tracer.shared), Err))
}

/// The border of one patch that runs `along` a parameter, at an `end` of the other.
#[derive(Clone, Copy)]
struct Border {
    side: usize,
    along: usize,
    end: usize,
}

impl Border {
    fn place(&self, curve: &Bezier<3>, t: f64, other: Vector<2>) -> Place {
        let own =
            Vector::from(if self.along == 0 { [t, self.end as f64] } else { [self.end as f64, t] });
        place(&curve.eval(t), if self.side == 0 { [own, other] } else { [other, own] })
    }
}

struct Tracer<'a> {
    pair: &'a Pair<'a>,
    work: &'a mut Work,
    shared: Shared,
    nodes: Vec<Node>,
    lost: Option<Vector<3>>,
}

impl Tracer<'_> {
    fn search_border(&mut self, border: Border) -> Result<()> {
        let (tolerance, other) = (self.pair.tolerance, self.pair.wholes[1 - border.side]);
        let mut curve = self.pair.patch(border.side).border(border.along, border.end);
        let is_pole = curve.polygon_length() <= tolerance / 16.0;
        if is_pole {
            curve = Bezier { controls: curve.controls[..1].into(), rational: curve.rational };
        }
        for contact in contacts(&curve, other, tolerance, self.work)? {
            if contact.is_lying(&curve, other, tolerance) {
                self.follow_border(border, &curve, &contact)?;
                continue;
            }
            let place = border.place(&curve, contact.t, contact.at);
            let radius =
                curve.part(contact.range[0], contact.range[1]).polygon_length() + 4.0 * tolerance;
            self.shared.spots.push(Spot { place, radius, rank: 1.0 + contact.gap / tolerance });
            if is_pole {
                self.nodes.push(Node { point: place.xyz(), radius });
            }
        }
        Ok(())
    }

    /// Adds the stretch of a border that lies in the other patch.
    fn follow_border(
        &mut self,
        border: Border,
        curve: &Bezier<3>,
        contact: &Contact,
    ) -> Result<()> {
        let (other, tolerance) = (self.pair.patch(1 - border.side), self.pair.tolerance);
        let middle = contact.range[0].midpoint(contact.range[1]);
        if self.shared.tracks.iter().any(|track| track.passes(&curve.eval(middle), 2.0 * tolerance))
        {
            return Ok(());
        }
        // The contact's own point may be a pole, so a start is found anew.
        let inner = curve.part(middle, middle);
        let start = contacts(&inner, self.pair.wholes[1 - border.side], tolerance, self.work)?;
        let start = start.first().map_or(contact.at, |found| found.at);
        let mut halves = [Vec::new(), Vec::new()];
        for (spans, end) in halves.iter_mut().zip(contact.range) {
            let (mut from, mut at, mut to) = (middle, start, end);
            while from != end {
                self.work.spend(64 * ORDER * ORDER)?;
                let mut foot_at = at;
                let places = NODES.map(|node| {
                    let t = from * (1.0 - node) + to * node;
                    foot_at =
                        Foot::of(other, &curve.eval(t), foot_at).map_or(foot_at, |foot| foot.at);
                    border.place(curve, t, foot_at)
                });
                // The border may miss the other patch by up to the tolerance, so the curve runs between.
                let places = places.map(|own| self.pair.between(&own));
                let gap = places.iter().map(|place| self.pair.miss(place)).fold(0.0, f64::max);
                let (span, miss) = Span::through(&places, self.pair);
                if miss <= gap.min(tolerance * (0.5 + FIT)) + 2.0 * FIT * tolerance {
                    spans.push(span);
                    let next = to + 1.5 * (to - from);
                    (from, at, to) =
                        (to, foot_at, if (next - end) * (end - middle) < 0.0 { next } else { end });
                } else if span.length() > tolerance / 16.0 {
                    to = from.midpoint(to);
                } else {
                    self.lost = Some(span.start().xyz());
                    return Ok(());
                }
            }
        }
        let [behind, ahead] = halves;
        let spans: Vec<Span> = behind.into_iter().rev().map(Span::reversed).chain(ahead).collect();
        let mut track = Track { spans, blur: 0.0, is_on_border: true, is_tangent: false };
        let sine = self.pair.sine(&track.middle());
        track.is_tangent = sine <= (tolerance / self.pair.size()).sqrt();
        track.blur = (4.0 * tolerance / sine).min(self.pair.longest_touch() / 2.0);
        self.shared.tracks.push(track);
        Ok(())
    }

    /// Adds the curve along which the patches touch at a place, or else the node there.
    fn follow_contact(&mut self, guess: &Place, radius: f64) -> Result<()> {
        let (point, tolerance) = (guess.xyz(), self.pair.tolerance);
        let is_near = |track: &&mut Track| track.is_tangent && track.passes(&point, radius);
        if let Some(track) = self.shared.tracks.iter_mut().find(is_near) {
            track.blur = track.blur.max(radius);
            return Ok(());
        }
        if let Some(node) = self.nodes.iter_mut().find(|node| {
            node.radius > 8.0 * tolerance && (node.point - point).norm() <= node.radius + radius
        }) {
            node.radius = node.radius.max((node.point - point).norm() + radius / 2.0);
            let spot = self.shared.spots.iter_mut().find(|spot| spot.place.xyz() == node.point);
            spot.into_iter().for_each(|spot| spot.radius = node.radius);
            return Ok(());
        }
        let seed = self.pair.valley(guess).and_then(|axis| self.pair.touching(guess, &axis));
        if let Some(seed) =
            seed.filter(|seed| self.pair.inside(&seed.place, tolerance / 4.0).is_some())
        {
            let poles: Vec<Node> =
                self.nodes.iter().copied().filter(|node| node.radius <= 8.0 * tolerance).collect();
            let spans = March { pair: self.pair, nodes: &poles, is_tangent: true, work: self.work }
                .through(&seed)?;
            let track = Track {
                spans: spans.unwrap_or_default(),
                blur: radius,
                is_on_border: false,
                is_tangent: true,
            };
            if track.length()
                > self.pair.longest_touch().max(4.0 * radius).min(self.pair.size() / 4.0)
            {
                self.shared.tracks.push(track);
                return Ok(());
            }
        }
        let (center, gap) =
            self.pair.tangency(guess, 16.0 * radius).unwrap_or((*guess, self.pair.miss(guess)));
        if gap <= tolerance {
            let radius = radius + (center.xyz() - point).norm();
            self.nodes.push(Node { point: center.xyz(), radius });
            let inside = self.pair.inside(&center, tolerance);
            self.shared.spots.extend(inside.map(|place| Spot {
                place,
                radius,
                rank: gap / tolerance,
            }));
        }
        Ok(())
    }

    /// Adds a node if the patches are tangent beside a place on a border. The survey passes over that
    /// where they hardly lie over each other.
    fn mark_tangency(&mut self, guess: &Place) {
        let (tolerance, size) = (self.pair.tolerance, self.pair.size());
        let radius = self.pair.longest_touch() / 8.0;
        let is_known =
            self.nodes.iter().any(|node| (node.point - guess.xyz()).norm() <= node.radius);
        if is_known || self.pair.sine(guess) * size > 2.0 * radius {
            return;
        }
        if let Some((center, gap)) = self.pair.tangency(guess, radius)
            && gap <= tolerance
            && self.pair.sine(&center) * size <= 4.0 * tolerance
            && !self
                .shared
                .tracks
                .iter()
                .any(|track| track.is_tangent && track.passes(&center.xyz(), radius))
        {
            self.nodes.push(Node { point: center.xyz(), radius });
        }
    }

    /// Adds the curve in which the patches cross at a place, unless it is known.
    fn follow_crossing(&mut self, guess: &Place) -> Result<()> {
        let tolerance = self.pair.tolerance;
        let is_blurred = |point: &Vector<3>| {
            self.nodes.iter().any(|node| (node.point - point).norm() <= node.radius)
                || self.shared.tracks.iter().any(|track| track.passes(point, track.blur))
        };
        if is_blurred(&guess.xyz()) {
            return Ok(());
        }
        let Some(seed) =
            self.pair.direction(guess).and_then(|axis| self.pair.crossing(guess, &axis))
        else {
            return Ok(());
        };
        let (point, blur) =
            (seed.place.xyz(), (2.0 * tolerance / seed.sine).min(self.pair.longest_touch()));
        let is_known =
            is_blurred(&point) || self.shared.tracks.iter().any(|track| track.passes(&point, blur));
        if is_known || self.pair.inside(&seed.place, SLACK * tolerance / 2.0).is_none() {
            return Ok(());
        }
        match (March { pair: self.pair, nodes: &self.nodes, is_tangent: false, work: self.work })
            .through(&seed)?
        {
            Ok(spans) if self.has_depth(&spans) => {
                self.shared.tracks.push(Track {
                    spans,
                    blur: 2.0 * tolerance,
                    is_on_border: false,
                    is_tangent: false,
                });
            }
            Ok(_) => {}
            Err(point) => self.lost = Some(point),
        }
        Ok(())
    }

    /// Whether some spans enter both patches at all. What only grazes a border from outside is a spot.
    fn has_depth(&self, spans: &[Span]) -> bool {
        let depth = |place: Place| {
            let depth = |side: usize| {
                on(&place, side)
                    .map(|t| t.min(1.0 - t))
                    .component_mul(&Vector::<2>::from(self.pair.wholes[side].lengths))
                    .min()
            };
            depth(0).min(depth(1))
        };
        let length: f64 = spans.iter().map(Span::length).sum();
        length > self.pair.longest_touch()
            || spans
                .iter()
                .flat_map(|span| [0.0, 0.5, 1.0].map(|t| span.eval(t)))
                .any(|place| depth(place) > self.pair.tolerance / 16.0)
    }
}

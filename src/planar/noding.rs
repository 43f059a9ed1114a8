//! From pieces and their meetings to vertices, and to fragments between them.

use super::contacts::{Contacts, Meeting};
use super::fragment::Fragment;
use super::gather::gather;
use super::hot_pixels::HotPixels;
use super::pieces::Pieces;
use crate::limits::check_count;
use crate::prelude::*;

/// Fragments that cross nowhere, and keep clear of all vertices but their own two.
pub(super) struct Noded {
    /// From left to right.
    pub vertices: Vec<Vector<2>>,
    pub fragments: Vec<Fragment>,
}

/// The [`Pieces::joints`], and whether each belongs to a piece that is near another.
struct Joints {
    points: Vec<Vector<2>>,
    ends: Vec<u32>,
    hot: Vec<bool>,
}

impl Joints {
    fn new(pieces: &Pieces, touched: &[bool]) -> Self {
        let (points, ends) = pieces.joints();
        let mut hot = touched.to_vec();
        hot.resize(points.len(), false);
        for (&end, &touched) in ends.iter().zip(touched) {
            hot[end as usize] |= touched;
        }
        Self { points, ends, hot }
    }
}

/// Snaps the pieces to hot pixels of this radius.
pub(super) fn node(pieces: &Pieces, contacts: &Contacts, radius: f64) -> Result<Noded> {
    let joints = Joints::new(pieces, &contacts.touched);
    let centers = centers(pieces, &joints, &contacts.meetings, radius);
    let pixels = HotPixels::new(centers.iter().map(|center| center.point).collect(), radius);

    // The pixels come first among the vertices, and then the joints that are near nothing.
    let mut places: Vec<_> = centers.iter().map(|center| center.point).collect();
    let mut place_of = vec![None; joints.points.len()];
    for (pixel, center) in centers.iter().enumerate() {
        if let Some(joint) = center.joint {
            place_of[joint] = Some(pixel as u32);
        }
    }
    let locate = |(joint, known): (usize, Option<u32>)| match known {
        Some(pixel) => pixel as usize,
        None if joints.hot[joint] => pixels.nearest(&joints.points[joint]).0,
        None => {
            places.push(joints.points[joint]);
            places.len() - 1
        }
    };
    let place_of: Vec<usize> = place_of.into_iter().enumerate().map(locate).collect();
    let (vertices, ranks) = from_left_to_right(&places);

    let mut fragments = Vec::<Fragment>::with_capacity(pieces.len() + 2 * contacts.meetings.len());
    let mut cuts = Vec::new();
    // The curve's parameter up to which there are fragments, and whether there are any.
    let (mut u, mut has_fragments) = (0.0, false);
    for (index, piece) in pieces.all.iter().enumerate() {
        if index == 0 || pieces.all[index - 1].source != piece.source {
            (u, has_fragments) = (piece.range.start(), false);
        }
        let ends = [place_of[index], place_of[joints.ends[index] as usize]];
        if ends[0] == ends[1] {
            // A piece within one pixel leaves its parameters to a neighbour on its curve, so that
            // what is cut from that curve later has no holes.
            if let Some(last) = fragments.last_mut().filter(|_| has_fragments) {
                u = piece.range.end();
                last.extend(u);
            }
            continue;
        }
        has_fragments = true;
        let mut push = |places: [usize; 2], t: [f64; 2]| {
            let range = [u, piece.range.at(t[1])];
            fragments.push(Fragment::new(pieces, index, places.map(|at| ranks[at]), t, range));
            u = range[1];
        };
        if !contacts.touched[index] {
            push(ends, [0.0, 1.0]);
            continue;
        }
        let known = |pixel: usize| centers[pixel].parameter_on(index);
        pixels.follow(pieces.shape(index), ends, known, &mut cuts);
        for pair in cuts.windows(2) {
            push([pair[0].pixel, pair[1].pixel], [pair[0].t, pair[1].t]);
        }
        check_count("number of intersections", fragments.len())?;
    }
    Ok(Noded { vertices, fragments })
}

/// The vertex of a hot pixel, which is a joint or a meeting.
struct Center<'a> {
    point: Vector<2>,
    joint: Option<usize>,
    meeting: Option<&'a Meeting>,
}

impl Center<'_> {
    fn parameter_on(&self, piece: usize) -> Option<f64> {
        self.meeting?.on.iter().find(|on| on.0 as usize == piece).map(|on| on.1)
    }
}

/// Vertices from left to right, near which lie all hot joints and all meetings.
fn centers<'a>(
    pieces: &Pieces,
    joints: &Joints,
    meetings: &'a [Meeting],
    radius: f64,
) -> Vec<Center<'a>> {
    let hot: Vec<usize> = (0..joints.hot.len()).filter(|&joint| joints.hot[joint]).collect();
    let points = hot.iter().map(|&joint| joints.points[joint]);
    let points: Vec<_> = points.chain(meetings.iter().map(|meeting| meeting.point)).collect();
    // A meeting is on one piece and within the slack of the other, and both must pass the pixel.
    let slack = pieces.snapping.scales().slack();
    let leaders =
        gather(&points, radius, |at| if at < hot.len() { radius } else { radius - slack });
    let center = |at: usize| Center {
        point: points[at],
        joint: hot.get(at).copied(),
        meeting: at.checked_sub(hot.len()).map(|meeting| &meetings[meeting]),
    };
    let mut centers: Vec<_> =
        (0..points.len()).filter(|&at| leaders[at] == at).map(center).collect();
    centers.sort_unstable_by(|a, b| a.point.x.total_cmp(&b.point.x));
    centers
}

/// The points in the order of the sweep, and the place of each in that order.
fn from_left_to_right(points: &[Vector<2>]) -> (Vec<Vector<2>>, Vec<u32>) {
    // Whole numbers sort several times faster: the leading digits of x, with the index behind them.
    const INDEX_BITS: u32 = 27;
    const COLUMNS_PER_UNIT: f64 = (1_u64 << (61 - INDEX_BITS)) as f64;
    let key = |(index, point): (usize, &Vector<2>)| {
        (((point.x + 4.0) * COLUMNS_PER_UNIT) as u64) << INDEX_BITS | index as u64
    };
    let index = |key: u64| (key % (1 << INDEX_BITS)) as usize;
    let mut keys: Vec<u64> = points.iter().enumerate().map(key).collect();
    keys.sort_unstable();
    for column in keys.chunk_by_mut(|a, b| a >> INDEX_BITS == b >> INDEX_BITS) {
        column.sort_unstable_by(|&a, &b| {
            // Adding zero makes the two zeros one.
            let [a, b] = [a, b].map(|key| points[index(key)].add_scalar(0.0));
            a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y))
        });
    }
    let mut ranks = vec![0; points.len()];
    keys.iter().enumerate().for_each(|(rank, &key)| ranks[index(key)] = rank as u32);
    (keys.into_iter().map(|key| points[index(key)]).collect(), ranks)
}

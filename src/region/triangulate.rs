//! A region as triangles.

use super::Region;
use crate::bounds::Bounds;
use crate::curve::resolution;
use crate::planar::triangulate;
use crate::prelude::*;
use crate::real::{power_of_two, widen};

/// Triangles that fill an area of the plane; see [`Region::triangulate`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Triangles<T: Real = f64> {
    /// The corners, each once.
    pub points: Vec<Point<T, 2>>,
    /// The indices of each triangle's corners, counterclockwise.
    pub triangles: Vec<[u32; 3]>,
}

impl<T: Real> Region<T> {
    /// The constrained Delaunay triangulation of the region's [polygons](Self::flatten). They may
    /// differ from that call's by the floor of the tolerance.
    ///
    /// All corners lie on the boundary, no triangle is flat, and neighbours share whole edges.
    ///
    /// ```
    /// use deboor::{Curve2, Region, region::FillRule};
    ///
    /// let square = |side: f64| Curve2::closed(1, [[-side, -side], [side, -side], [side, side], [-side, side]]);
    /// let frame = Region::new(&[square(2.0)?, square(1.0)?], FillRule::EvenOdd)?;
    /// let mesh = frame.triangulate(0.01)?;
    /// assert_eq!((mesh.points.len(), mesh.triangles.len()), (8, 8));
    /// # Ok::<(), deboor::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`flatten`](Self::flatten). [`Error::LimitExceeded`] also if long sides run close beside
    /// rows of many thousands of vertices, where the work grows with the square of their number.
    #[doc(alias = "tessellate", alias = "mesh", alias = "cdt")]
    pub fn triangulate(&self, tolerance: T) -> Result<Triangles<T>> {
        // Most polylines are valid as they are, and triangulating them proves it.
        let polylines = self.polylines(tolerance)?;
        if let Some(triangles) = Triangles::of(polylines.iter().map(Vec::as_slice), true)? {
            return Ok(triangles);
        }
        let polygons = self.polygons_of(polylines)?;
        let rings = polygons.contours.iter().map(|contour| contour.edges()[0].control_points());
        Triangles::of(rings, false)?.ok_or_else(|| {
            let place =
                polygons.bounds().map_or(Point::origin(), |bounds| bounds.center().map(T::wide));
            Error::unresolved("the polygons of a region cannot be triangulated", &place)
        })
    }
}

impl<T: Real> Triangles<T> {
    /// Those within some rings, each with its first point again at its end. There are none if the
    /// rings are no valid polygons or, if they are `unsnapped`, come within rounding of being none.
    fn of<'a>(
        rings: impl Iterator<Item = &'a [Point<T, 2>]> + Clone,
        unsnapped: bool,
    ) -> Result<Option<Self>> {
        let count = rings.clone().map(<[_]>::len).sum();
        let (mut points, mut sides) = (Vec::with_capacity(count), Vec::with_capacity(count));
        for ring in rings {
            let first = points.len() as u32;
            points.extend_from_slice(&ring[..ring.len() - 1]);
            let last = points.len() as u32 - 1;
            sides.extend((first..last).map(|index| [index, index + 1]).chain([[last, first]]));
        }
        // Scaling by a power of two is exact, where a shift would round.
        let magnitude = Bounds::around(points.iter().copied()).magnitude();
        let per_unit = 1.0 / power_of_two(magnitude);
        let scaled: Vec<_> = points.iter().map(|point| widen(point) * per_unit).collect();
        let Some(mut triangles) = triangulate(&scaled, &sides)? else { return Ok(None) };

        let rounding = resolution::<T>(0, magnitude) * per_unit;
        let is_flat = |&[a, b, c]: &[u32; 3]| {
            let [a, b, c] = [scaled[a as usize], scaled[b as usize], scaled[c as usize]];
            (b - a).perp(&(c - a)) <= rounding * (b - a).amax().max((c - a).amax())
        };
        if unsnapped && triangles.iter().any(is_flat) {
            return Ok(None);
        }
        drop_unused(&mut points, &mut triangles);
        Ok(Some(Self { points, triangles }))
    }
}

fn drop_unused<X: Copy>(points: &mut Vec<X>, triangles: &mut [[u32; 3]]) {
    let mut is_used = vec![false; points.len()];
    triangles.as_flattened().iter().for_each(|&corner| is_used[corner as usize] = true);
    if !is_used.contains(&false) {
        return;
    }
    let (mut used, mut numbers) = (Vec::new(), Vec::with_capacity(points.len()));
    for (&point, is_used) in points.iter().zip(is_used) {
        numbers.push(used.len() as u32);
        used.extend(is_used.then_some(point));
    }
    triangles.as_flattened_mut().iter_mut().for_each(|corner| *corner = numbers[*corner as usize]);
    *points = used;
}

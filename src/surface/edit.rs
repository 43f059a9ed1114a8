//! New surfaces from old ones: the curve's edits, on each line of the net in one direction.

use super::construct::check_net;
use super::{Direction, Surface};
use crate::basis::Basis;
use crate::curve::Curve;
use crate::edit::Transformation;
use crate::knots::Domain;
use crate::prelude::*;

/// # Edits
///
/// Each is the [`Curve`]'s edit of the same name, with its accuracy and its errors.
#[allow(clippy::missing_errors_doc, reason = "the errors are those of the curve's edits")]
impl<T: Real, const D: usize> Surface<T, D> {
    /// The same surface with the knot `at` standing `times` more often in one direction.
    pub fn insert_knot(&self, direction: Direction, at: T, times: usize) -> Result<Self> {
        self.edited(direction, |line| line.insert_knot(at, times))
    }

    /// The same surface with all of `knots` inserted in one direction.
    pub fn insert_knots(&self, direction: Direction, knots: &[T]) -> Result<Self> {
        self.edited(direction, |line| line.insert_knots(knots))
    }

    /// The same surface with a degree higher `by` some steps in one direction.
    pub fn elevate_degree(&self, direction: Direction, by: usize) -> Result<Self> {
        self.edited(direction, |line| line.elevate_degree(by))
    }

    /// The part on which one parameter runs from `from` to `to`.
    pub fn piece(&self, direction: Direction, from: T, to: T) -> Result<Self> {
        let domain = self.bases[direction as usize].domain();
        domain.check(None, from)?;
        domain.check(None, to)?;
        // Over a seam, each line would lose another share of the joint's knot.
        Domain::new(from, to)?;
        self.edited(direction, |line| line.piece(from, to))
    }

    /// The parts before and after a value of one parameter. They keep the parameters.
    ///
    /// ```
    /// use deboor::surface::{Direction, Surface3};
    ///
    /// let (south, north) = Surface3::sphere([0.0, 0.0, 0.0], 1.0)?.split(Direction::V, 0.5)?;
    /// assert_eq!(south.eval([0.1, 0.5])?, north.eval([0.1, 0.5])?);
    /// # Ok::<(), deboor::Error>(())
    /// ```
    pub fn split(&self, direction: Direction, at: T) -> Result<(Self, Self)> {
        let domain = self.bases[direction as usize].domain();
        Ok((self.piece(direction, domain.start(), at)?, self.piece(direction, at, domain.end())?))
    }

    /// One Bézier patch for each pair of non-empty spans, with those as its domain: `[i][j]` is the
    /// `i`-th along u.
    pub fn to_beziers(&self) -> Result<Vec<Vec<Self>>> {
        self.check_patches()?;
        self.strips(Direction::U)?.iter().map(|strip| strip.strips(Direction::V)).collect()
    }

    /// The same points with one parameter running backwards, which turns the normals over.
    pub fn reverse(&self, direction: Direction) -> Result<Self> {
        self.edited(direction, Curve::reverse)
    }

    /// The same points with one parameter mapped onto another domain.
    pub fn with_domain(&self, direction: Direction, domain: Domain<T>) -> Result<Self> {
        self.edited(direction, |line| line.with_domain(domain))
    }

    /// The same points with u and v exchanged, which turns the normals over.
    #[must_use]
    pub fn swap_directions(&self) -> Self {
        let [rows, width] = self.counts();
        let order = (0..width).flat_map(|j| (0..rows).map(move |i| i * width + j));
        Self {
            bases: [self.bases[1].clone(), self.bases[0].clone()],
            points: order.clone().map(|index| self.points[index]).collect(),
            weights: self.weights().map(|weights| order.map(|index| weights[index]).collect()),
        }
    }

    /// The image under one of nalgebra's maps. A perspective makes it rational.
    pub fn transform(&self, map: &impl Transformation<T, D>) -> Result<Self> {
        // A map acts on each control point alone, so the net may be strung on one curve.
        let mut string = Curve::clamped(0, self.points.iter().copied())?;
        if let Some(weights) = self.weights() {
            string = string.with_weights(weights)?;
        }
        let image = string.transform(map)?.into_parts();
        Self::from_parts(self.bases.clone(), image.points, image.weights)
    }

    /// The nearest surface in the scalar `U`.
    pub fn cast<U: Real>(&self) -> Result<Surface<U, D>> {
        let cast = |value: T| U::of(value.wide());
        let basis = |basis: &Basis<T>| Basis::from_knots(basis.degree(), basis.knots().map(cast)?);
        let points = self.points.iter().map(|point| point.map(cast)).collect();
        let weights = self.weights().map(|weights| weights.iter().copied().map(cast).collect());
        Surface::from_parts([basis(&self.bases[0])?, basis(&self.bases[1])?], points, weights)
    }

    pub(super) fn edited(
        &self,
        along: Direction,
        edit: impl Fn(&Curve<T, D>) -> Result<Curve<T, D>>,
    ) -> Result<Self> {
        let across = &self.bases[along.sides()[1]];
        let lines = self.lines(along).map(|line| {
            let line = edit(&line?)?;
            check_net([line.control_points().len(), across.count()]).map(|()| line)
        });
        Self::from_lines(along, &lines.collect::<Result<Vec<_>>>()?, across.clone())
    }

    /// The parts on each non-empty span of one direction.
    fn strips(&self, along: Direction) -> Result<Vec<Self>> {
        let [runs, across] = along.sides().map(|side| &self.bases[side]);
        let mut strips: Vec<Vec<Curve<T, D>>> = runs.spans().map(|_| Vec::new()).collect();
        for line in self.lines(along) {
            strips.iter_mut().zip(line?.to_beziers()?).for_each(|(strip, part)| strip.push(part));
        }
        strips.iter().map(|lines| Self::from_lines(along, lines, across.clone())).collect()
    }
}

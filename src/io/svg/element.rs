//! One element with its style: its properties, its transform and its viewport.

use alloc::format;
use alloc::string::String;

use roxmltree::Node;
use svgtypes::{Align, AspectRatio, NumberListParser};

use super::css::Declaration;
use super::properties::{check, check_attribute, is_default};
use super::values::{Axis, Scope, about, invalid, is_any};
use super::xml::{XLINK, attribute};
use crate::bounds::Bounds;
use crate::io::file::{Affine, Cause, Parsed};
use crate::prelude::*;

#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    pub node: Node<'a, 'a>,
    pub name: &'a str,
    pub style: &'a [Declaration<'a>],
}

/// Says which attribute or property a fault is in.
fn within<X>(name: &str, value: Parsed<X>) -> Parsed<X> {
    value.map_err(|Cause(cause)| format!("in {name}, {cause}").into())
}

impl<'a> Element<'a> {
    /// An attribute, unless it is blank.
    pub fn attribute(&self, name: &str) -> Option<&'a str> {
        attribute(self.node, name).map(str::trim).filter(|value| !value.is_empty())
    }

    fn valid_attribute(&self, name: &str) -> Option<&'a str> {
        self.attribute(name).filter(|value| check_attribute(name, value).is_ok())
    }

    /// What CSS says of a property.
    pub fn styled(&self, name: &str) -> Option<&'a str> {
        self.style
            .iter()
            .find(|found| found.valid && found.property == name)
            .map(|found| found.value)
    }

    pub fn declared(&self, name: &str) -> Option<&'a str> {
        self.styled(name).or_else(|| self.valid_attribute(name))
    }

    /// A property from CSS or else from its attribute, unless it is left to its default.
    pub fn property(&self, name: &str) -> Option<&'a str> {
        specified(self.declared(name))
    }

    /// A property that children inherit, unless this element inherits it too.
    pub fn inherited(&self, name: &str, initial: &'a str) -> Option<&'a str> {
        match self.declared(name) {
            Some(value) if is_any(value, &["initial"]) => Some(initial),
            value => specified(value),
        }
    }

    /// Tells of the values that are not valid, and that the other calls pass over.
    pub fn check_values(&self) -> Parsed<()> {
        let plain = self.node.attributes().filter(|found| found.namespace().is_none());
        let attributes = plain.map(|found| match (found.name(), found.value().trim()) {
            (_, "") => Ok(()),
            // The page has its own complaint about these.
            ("width" | "height", _) if self.is_root() => Ok(()),
            ("viewBox", text) => within("viewBox", view_box(text).map(drop)),
            ("preserveAspectRatio", text) => {
                within("preserveAspectRatio", alignment(text).map(drop))
            }
            (name, text) => check_attribute(name, text),
        });
        let invalid = self.style.iter().filter(|found| !found.valid);
        let outcomes = attributes.chain(invalid.map(|found| check(found.property, found.value)));
        let causes: Vec<String> =
            outcomes.filter_map(|outcome| Some(outcome.err()?.0)).take(4).collect();
        match causes.len() {
            0 => Ok(()),
            1 => Err(format!("{}; the value was ignored", causes[0]).into()),
            _ => Err(format!("{}; the values were ignored", causes.join("; ")).into()),
        }
    }

    pub fn is_root(&self) -> bool {
        self.node.parent_element().is_none()
    }

    pub fn is(&self, name: &str, keyword: &str) -> bool {
        self.property(name).is_some_and(|value| value.eq_ignore_ascii_case(keyword))
    }

    /// CSS can set the geometry of these three elements only.
    pub fn length(&self, name: &str, axis: Axis, scope: &Scope) -> Parsed<Option<f64>> {
        let text = match self.name {
            "rect" | "circle" | "ellipse" => self.property(name),
            _ => specified(self.valid_attribute(name)),
        };
        within(name, text.map(|text| scope.length(text, axis)).transpose())
    }

    pub fn point(&self, [x, y]: [&str; 2], scope: &Scope) -> Parsed<Vector<2>> {
        let (x, y) = (self.length(x, Axis::X, scope)?, self.length(y, Axis::Y, scope)?);
        Ok([x, y].map(Option::unwrap_or_default).into())
    }

    pub fn size(&self, scope: &Scope) -> Parsed<[Option<f64>; 2]> {
        Ok([self.length("width", Axis::X, scope)?, self.length("height", Axis::Y, scope)?])
    }

    pub fn href(&self) -> Option<&'a str> {
        self.attribute("href").or(self.node.attribute((XLINK, "href")).map(str::trim))
    }

    /// Whether a viewer without extensions, set to English, would take this element.
    pub fn passes_conditions(&self) -> bool {
        let english = |tag: &str| {
            tag.trim().split('-').next().is_some_and(|tag| tag.eq_ignore_ascii_case("en"))
        };
        !self.node.has_attribute("requiredExtensions")
            && self.node.attribute("systemLanguage").is_none_or(|tags| tags.split(',').any(english))
    }

    /// Whether its stroke keeps its width in pixels, however it is transformed.
    pub fn has_unscaled_stroke(&self) -> bool {
        self.is("vector-effect", "non-scaling-stroke")
    }

    /// Whether the transform refers to the box of what the element draws.
    pub fn needs_own_box(&self) -> bool {
        !self.is_root()
            && ["fill-box", "content-box", "stroke-box", "border-box"]
                .iter()
                .any(|name| self.is("transform-box", name))
    }

    /// The transform, relative to the element's `own` box if that is given, or else to the viewport.
    pub fn transform(&self, scope: &Scope, own: Option<Bounds<f64, 2>>) -> Parsed<Affine<2>> {
        let scope = own
            .map_or(*scope, |own| Scope { size: [own.size().x, own.size().y].map(Some), ..*scope });
        let set = |value: &&str| !value.eq_ignore_ascii_case("none");
        let mut map = Affine::identity();
        for name in ["translate", "rotate", "scale"] {
            if let Some(arguments) = specified(self.styled(name)).filter(set) {
                map = map * within(name, scope.function(name, arguments))?;
            }
        }
        if let Some(list) = self.property("transform").filter(set) {
            map = map * within("transform", scope.transform(list))?;
        }
        if map.linear == Affine::<2>::identity().linear {
            return Ok(map);
        }
        // The root turns about its middle, as any box of a web page does.
        let middle = (self.is_root() && !scope.size.contains(&None)).then_some("center");
        let origin =
            self.property("transform-origin").or(middle).map(|origin| scope.origin(origin));
        let origin = within("transform-origin", origin.transpose())?.unwrap_or_default();
        Ok(about(origin + own.map_or(Vector::zeros(), |own| own.min.coords), map))
    }

    /// The corner and the size of the `viewBox`.
    pub fn view_box(&self) -> Option<[Vector<2>; 2]> {
        view_box(self.attribute("viewBox")?).ok()
    }

    /// The map that fits a `viewBox` into a viewport of the given size at the origin.
    pub fn fit(&self, [corner, extent]: [Vector<2>; 2], size: Vector<2>) -> Affine<2> {
        let text = self.attribute("preserveAspectRatio").filter(|text| alignment(text).is_ok());
        let text = text.unwrap_or_default();
        let AspectRatio { align, slice, .. } = alignment(text).unwrap_or_default();
        let mut scale = size.component_div(&extent);
        if align != Align::None {
            scale.fill(if slice { scale.max() } else { scale.min() });
        }
        let share = |min: &str, max: &str| match (text.contains(min), text.contains(max)) {
            (true, _) => 0.0,
            (_, true) => 1.0,
            _ => 0.5,
        };
        let shares = Vector::<2>::new(share("xMin", "xMax"), share("YMin", "YMax"));
        let offset = (size - extent.component_mul(&scale)).component_mul(&shares);
        Affine::translation(offset) * Affine::scale(scale) * Affine::translation(-corner)
    }
}

fn view_box(text: &str) -> Parsed<[Vector<2>; 2]> {
    let numbers: Option<Vec<f64>> =
        NumberListParser::from(text).map(|number| number.ok()).collect();
    match numbers.as_deref() {
        Some(&[x, y, width, height]) if width >= 0.0 && height >= 0.0 => {
            Ok([[x, y].into(), [width, height].into()])
        }
        _ => Err(invalid(text, "a corner and a size")),
    }
}

fn alignment(text: &str) -> Parsed<AspectRatio> {
    text.parse().map_err(|_| invalid(text, "an alignment"))
}

fn specified(value: Option<&str>) -> Option<&str> {
    value.filter(|value| !is_default(value))
}

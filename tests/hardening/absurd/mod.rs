//! Public calls with absurd arguments. The property test and the fuzz target `curves` share them.

/// A list of calls that draw their arguments from `$input`. Each result must be sound.
macro_rules! calls {
    ($input:ident; $($name:ident => $result:expr,)*) => {
        vec![$((stringify!($name), |$input: &mut Input| $result.check())),*]
    };
}

/// As [`calls`], with an absurd but valid curve drawn first.
macro_rules! curve_calls {
    ($input:ident, $curve:ident: $type:ty; $($name:ident => $result:expr,)*) => {
        calls![$input; $($name => {
            let $curve: &$type = &$input.curve();
            $result.check();
        },)*]
    };
}

/// The lists of a generic function for `f64` in one to three dimensions and for `f32` in two.
macro_rules! for_each_type {
    ($list:ident) => {
        [$list::<f64, 1>(), $list::<f64, 2>(), $list::<f64, 3>(), $list::<f32, 2>()].concat()
    };
}

pub mod construct;
pub mod contour;
pub mod edit;
pub mod everyday;
pub mod fit;
pub mod input;
pub mod intersect;
pub mod measure;
pub mod offset;
pub mod region;
pub mod sound;
pub mod surface;

/// Named calls, each of which panics if its result is not sound.
pub type Calls = Vec<(&'static str, fn(&mut input::Input))>;

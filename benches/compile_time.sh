#!/usr/bin/env bash
# Times the README's first program, and the same with curvo: a clean release build, then the best of
# three rebuilds after an edit. Give "deboor" or "curvo" to time one alone.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
TIMEFORMAT=%R

deboor_dependency="deboor = { path = \"$root\" }"
deboor_program=$(awk '/^```rust/ { inside = 1; next } inside && /^```/ { exit } inside' "$root/README.md")

curvo_dependency=$'curvo = "0.3"\nnalgebra = "0.35"'
curvo_program='use curvo::prelude::*;
use nalgebra::{Point2, Vector2};

fn main() {
    let points = vec![Point2::new(-2.0, 0.0), Point2::new(0.0, 1.0), Point2::new(2.0, 0.0)];
    let arch = NurbsCurve2D::<f64>::interpolate(&points, 2).unwrap();
    let circle = NurbsCurve2D::try_circle(&Point2::origin(), &Vector2::x(), &Vector2::y(), 1.0).unwrap();
    let (start, end) = arch.knots_domain();
    let points = arch.sample_regular_range(start, end, 1000);
    println!("{} points along {:.6}", points.len(), arch.try_length().unwrap());
    println!("{}", arch.find_intersection(&circle, None).unwrap().len());
}'

for crate in ${1:-deboor curvo}; do
    folder=$root/target/compile-time/$crate
    dependency=${crate}_dependency program=${crate}_program
    rm -rf "$folder"
    mkdir -p "$folder/src"
    cd "$folder"
    printf '[package]\nname = "first"\nedition = "2024"\n[workspace]\n[dependencies]\n%s\n' "${!dependency}" >Cargo.toml
    echo "${!program}" >src/main.rs
    cargo fetch --quiet
    build() { { time cargo build --quiet --release --target-dir target --timings 2>&3; } 3>&2 2>&1; }
    clean=$(build)
    rebuild=$(for _ in 1 2 3; do echo "// An edit." >>src/main.rs; build; done | sort -n | head -1)
    echo "$crate: $clean s clean, $rebuild s after an edit"
done

"""Write scipy.jsonl: scipy's values of functions through data, inside their domains and outside.

Run it as `python tests/function/make_fixtures.py`.
"""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import interpolate  # type: ignore[import-untyped, unused-ignore]

Array = NDArray[np.float64]


def tables() -> Iterator[tuple[Array, Array]]:
    """Yield rough data, data with flat and straight stretches, and monotone data."""
    random = np.random.default_rng(1)
    xs = np.round(np.cumsum(random.uniform(0.2, 1.5, 11)) - 3, 2)
    yield xs, np.round(np.sin(xs) + random.normal(0, 0.3, 11), 2)
    yield np.arange(9.0), np.array([0.0, 1, 1, 1, 3, 5, 7, 6, 5])
    sums: Array = np.cumsum(random.exponential(1, 7) ** 3)
    yield xs[:7] * 1000, sums.round(2)


def splines(xs: Array, ys: Array) -> Iterator[tuple[str, float, Array, Any]]:
    """Yield each kind with its argument, its values and scipy's spline."""
    for degree in (1, 2, 3, 5):
        yield "interpolate", degree, ys, interpolate.make_interp_spline(xs, ys, degree)
    yield "natural", 0, ys, interpolate.CubicSpline(xs, ys, bc_type="natural")
    loop = np.append(ys[:-1], ys[0])
    yield "periodic", 3, loop, interpolate.CubicSpline(xs, loop, bc_type="periodic")
    yield "pchip", 0, ys, interpolate.PchipInterpolator(xs, ys)
    yield "akima", 0, ys, interpolate.Akima1DInterpolator(xs, ys, extrapolate=True)
    for share in (1e-7, 1e-3):
        penalty = share * float(np.ptp(xs)) ** 3
        yield (
            "smooth",
            penalty,
            ys,
            interpolate.make_smoothing_spline(xs, ys, lam=penalty),
        )


def main() -> None:
    """Write the file."""
    lines = []
    for xs, table in tables():
        at = xs[0] + np.ptp(xs) * np.array(
            [-0.13, 0.0, 0.07, 0.33, 0.52, 0.81, 0.97, 1.2]
        )
        for kind, argument, ys, spline in splines(xs, table):
            level = float(np.mean(ys)) + 0.0123
            is_bspline = isinstance(spline, interpolate.BSpline)
            pieces = interpolate.PPoly.from_spline(spline) if is_bspline else spline
            case = {
                "kind": kind,
                "argument": argument,
                "xs": xs.tolist(),
                "ys": ys.tolist(),
                "at": at.tolist(),
                "derivatives": [spline(at, order).tolist() for order in range(3)],
                "integrals": [float(spline.integrate(xs[0], x)) for x in at],
                "level": level,
                "solutions": np.unique(pieces.solve(level, extrapolate=False)).tolist(),
            }
            lines.append(json.dumps(case) + "\n")
    Path(__file__).with_name("scipy.jsonl").write_text("".join(lines), encoding="utf-8")


if __name__ == "__main__":
    main()

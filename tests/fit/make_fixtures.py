"""Write scipy.jsonl: what scipy makes of small fitting problems.

Run it as `python tests/fit/make_fixtures.py`.
"""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import interpolate  # type: ignore[import-untyped, unused-ignore]

Array = NDArray[np.float64]
Case = dict[str, object]
Conditions = list[tuple[int, list[float]]]


def data(count: int) -> tuple[Array, Array]:
    """Return uneven parameters from 1 upwards, and rough points in the plane."""
    random = np.random.default_rng(count)
    us = np.round(1 + np.cumsum(np.r_[0, random.uniform(0.3, 1.2, count - 1)]), 2)
    wave = np.c_[us + np.cos(us), 3 * np.sin(us / 2)]
    return us, np.round(wave + random.normal(0, 0.3, wave.shape), 2)


def case(kind: str, us: Array, points: Array, spline: interpolate.BSpline) -> Case:
    """Return a problem with its answer."""
    return {
        "kind": kind,
        "parameters": us.tolist(),
        "points": points.tolist(),
        "curve": {
            "degree": int(spline.k),
            "knots": spline.t.tolist(),
            "points": spline.c.tolist(),
        },
    }


def interpolants() -> Iterator[Case]:
    """Yield open and periodic splines through points."""
    us, points = data(9)
    for degree in (1, 2, 3, 4, 5, 7):
        spline = interpolate.make_interp_spline(us, points, degree)
        yield case("open", us, points, spline) | {"start": [], "end": []}

    ends: list[tuple[int, Conditions, Conditions]] = [
        (3, [(1, [1, -2])], [(1, [0.5, 3])]),
        (3, [(1, [1, -2])], [(2, [0, 0])]),
        (3, [(2, [0, 0])], [(2, [0, 0])]),
        (5, [(1, [1, 0]), (2, [0, 2])], [(1, [0, 0]), (2, [-1, 1])]),
    ]
    for count in (2, 3, 7):
        us, points = data(count)
        for degree, start, end in ends:
            spline = interpolate.make_interp_spline(
                us, points, degree, bc_type=(start, end)
            )
            yield case("open", us, points, spline) | {"start": start, "end": end}

    # At even degrees scipy's periodic spline depends on the first point.
    for count, degree in ((4, 3), (9, 3), (9, 5)):
        us, points = data(count)
        points[-1] = points[0]
        spline = interpolate.make_interp_spline(us, points, degree, bc_type="periodic")
        yield case("closed", us, points, spline)


def approximants() -> Iterator[Case]:
    """Yield least-squares and smoothing splines."""
    us, points = data(20)
    weights = 1.0 + np.arange(len(us)) % 4
    for degree in (1, 2, 3, 5):
        knots = np.r_[[us[0]] * (degree + 1), 4, 7.5, 7.5, 11, [us[-1]] * (degree + 1)]
        # scipy's weights multiply the distances, not their squares.
        spline = interpolate.make_lsq_spline(us, points, knots, degree, weights**0.5)
        options = {"weights": weights.tolist(), "smoothing": 0.0}
        yield case("near", us, points, spline) | options

    for wavelength in (0.1, 0.6):
        length = us[-1] - us[0]
        penalty = (wavelength / (2 * np.pi)) ** 4 * length**3 * weights.sum()
        spline = interpolate.make_smoothing_spline(us, points, weights, penalty)
        options = {"weights": weights.tolist(), "smoothing": wavelength}
        yield case("near", us, points, spline) | options


def main() -> None:
    """Write one case on each line."""
    cases = [*interpolants(), *approximants()]
    lines = [json.dumps(each, separators=(",", ":")) + "\n" for each in cases]
    Path(__file__).with_name("scipy.jsonl").write_text("".join(lines))


if __name__ == "__main__":
    main()

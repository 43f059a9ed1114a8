"""Time scipy's BSpline on the loads of src/bin/evaluate.rs, which runs this script.

Standard input is JSON: a curve in the stored form, parameters, and the points to expect.
The output is the median time of a call in nanoseconds for each parameter.
"""

import json
import sys
import timeit
from statistics import median

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import BSpline  # type: ignore[import-untyped]


def main() -> None:
    load = json.load(sys.stdin)
    curve, us = load["curve"], np.array(load["us"])
    controls = np.array(curve["points"])
    rational = "weights" in curve
    if rational:
        weights = np.array(curve["weights"])[:, None]
        controls = np.hstack([controls * weights, weights])
    spline = BSpline(np.array(curve["knots"]), controls, curve["degree"])

    def evaluate() -> NDArray[np.float64]:
        points: NDArray[np.float64] = spline(us)
        return points[:, :-1] / points[:, -1:] if rational else points

    np.testing.assert_allclose(evaluate(), load["expected"], atol=1e-9)
    print(median(timeit.repeat(evaluate, number=1, repeat=7)) * 1e9 / len(us))


if __name__ == "__main__":
    main()

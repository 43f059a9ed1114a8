"""Writes scipy.json: scipy's fits of one function on a grid and at scattered sites."""

import json
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import (  # type: ignore[import-untyped]
    BSpline,
    LSQBivariateSpline,
    RectBivariateSpline,
)

Array = NDArray[np.float64]
DEGREES = (3, 2)
BREAKS = ([0.0, 0.6, 1.5, 2.0], [-1.0, 0.2, 1.0])
KNOTS = [np.pad(breaks, degree, "edge") for breaks, degree in zip(BREAKS, DEGREES)]
WAVELENGTH = 0.4


def height(x: Array, y: Array) -> Array:
    return np.asarray(np.sin(3 * x) * np.cos(2 * y) + x * y)


def least_squares(x: Array, y: Array) -> Any:
    inner = [breaks[1:-1] for breaks in BREAKS]
    fit = LSQBivariateSpline(
        x, y, height(x, y), *inner, bbox=[0, 2, -1, 1], kx=DEGREES[0], ky=DEGREES[1]
    )
    return fit.get_coeffs().tolist()


def functions(side: int, at: Array, order: int = 0) -> Array:
    count = len(KNOTS[side]) - DEGREES[side] - 1
    return np.asarray(BSpline(KNOTS[side], np.eye(count), DEGREES[side])(at, order))


def gram(side: int, order: int) -> Array:
    """The integrals of the products of derivatives, on the domain scaled to 1."""
    nodes, weights = np.polynomial.legendre.leggauss(6)
    starts, widths = np.array(BREAKS[side][:-1]), np.diff(BREAKS[side])
    at = (starts[:, None] + np.outer(widths, (nodes + 1) / 2)).ravel()
    shares = np.outer(widths, weights / 2).ravel() / widths.sum()
    values = functions(side, at, order) * widths.sum() ** order
    return np.asarray(values.T @ (shares[:, None] * values))


def thin_plate(x: Array, y: Array) -> Any:
    design = np.einsum("ni,nj->nij", functions(0, x), functions(1, y))
    design = design.reshape(len(x), -1)
    terms = [(2, 0, 1), (1, 1, 2), (0, 2, 1)]
    penalty = sum(times * np.kron(gram(0, i), gram(1, j)) for i, j, times in terms)
    matrix = design.T @ design / len(x) + (WAVELENGTH / (2 * np.pi)) ** 4 * penalty
    return np.linalg.solve(matrix, design.T @ height(x, y) / len(x)).tolist()


def main() -> None:
    random = np.random.default_rng(1)
    xs, ys = np.linspace(0, 1, 11) ** 1.5 * 2, np.linspace(-1, 1, 8)
    x, y = np.meshgrid(xs, ys, indexing="ij")
    sites = np.round(random.uniform([0, -1], [2, 1], (150, 2)), 4)
    through = RectBivariateSpline(xs, ys, height(x, y), kx=3, ky=5)
    fixtures = {
        "xs": xs.tolist(),
        "ys": ys.tolist(),
        "sites": sites.tolist(),
        "knots": [knots.tolist() for knots in KNOTS],
        "interpolation": through.get_coeffs().tolist(),
        "grid": least_squares(x.ravel(), y.ravel()),
        "scattered": least_squares(sites[:, 0], sites[:, 1]),
        "thin plate": thin_plate(sites[:, 0], sites[:, 1]),
    }
    Path(__file__).with_name("scipy.json").write_text(json.dumps(fixtures) + "\n")


if __name__ == "__main__":
    main()

"""Compare pictures of strokes: resvg's own, and resvg's filling of deboor's outline.

Usage: resvg_strokes.py OFFSETS [SHEET.png], with the path of the built `offsets` program.
Needs numpy, pillow and resvg-py. The sheet shows the strokes that differ most.
"""

from __future__ import annotations

import io
import itertools
import json
import random
import subprocess
import sys
import tempfile
from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import NDArray

Pen = dict[str, Any]

PATHS = [
    "M20 80L35 20L50 80L58 50L85 45",
    "M20 20H80V80L50 45L20 80Z",
    "M15 70C30 0 70 100 85 30",
    "M20 75C110 10 -10 10 80 75",
    "M20 50A15 15 0 0 1 50 50A17 25 20 1 0 80 60L60 20",
    "M50 20C95 20 85 85 50 60C15 85 5 20 50 35Z",
    "M20 30Q50 10 50 50T80 70M25 80L45 75",
    "M20 20L80 25L20 30M30 60C30 60 70 50 70 80",
]
ZOOM = 4
# Two outlines within a fraction of a pixel shade it differently by less than this.
NOTICEABLE = 128


def pens() -> list[Pen]:
    rng = random.Random(1)
    styles = itertools.product(
        PATHS,
        ["miter", "round", "bevel"],
        ["butt", "round", "square"],
        [[], [21, 13], [17, 9, 4]],
    )
    return [
        {"path": path, "join": join, "cap": cap, "dashes": dashes}
        | {
            "width": rng.uniform(2, 9),
            "limit": rng.uniform(1, 8),
            "phase": rng.uniform(-30, 30),
        }
        for path, join, cap, dashes in styles
    ]


def picture(attributes: str) -> NDArray[np.int16]:
    svg = f'<svg xmlns="http://www.w3.org/2000/svg" width="100" height="100"><path {attributes}/></svg>'
    png = import_module("resvg_py").svg_to_bytes(svg, zoom=ZOOM, skip_system_fonts=True)
    image = import_module("PIL.Image").open(io.BytesIO(bytes(png)))
    return np.array(image.getchannel("A"), np.int16)


def stroked(pen: Pen) -> NDArray[np.int16]:
    dashes = " ".join(map(str, pen["dashes"])) or "none"
    return picture(
        f'd="{pen["path"]}" fill="none" stroke="black" stroke-width="{pen["width"]}" '
        f'stroke-linejoin="{pen["join"]}" stroke-miterlimit="{pen["limit"]}" '
        f'stroke-linecap="{pen["cap"]}" stroke-dasharray="{dashes}" '
        f'stroke-dashoffset="{pen["phase"]}"'
    )


def main() -> None:
    cases = pens()
    with tempfile.NamedTemporaryFile("w") as file:
        print(*map(json.dumps, cases), sep="\n", file=file, flush=True)
        outlines = subprocess.check_output(
            [sys.argv[1], "--pens", file.name], text=True
        )
    found = []
    for pen, outline in zip(cases, outlines.splitlines(), strict=True):
        theirs, ours = stroked(pen), picture(f'd="{outline}"')
        share = np.count_nonzero(np.abs(theirs - ours) > NOTICEABLE) / np.count_nonzero(
            theirs
        )
        found.append((share, pen, np.stack([255 - theirs, 255 - ours, 255 - ours], -1)))
    found.sort(key=lambda entry: -entry[0])
    print(
        f"{sum(entry[0] == 0 for entry in found)} of {len(found)} agree in every pixel"
    )
    print(
        f"{sum(entry[0] < 0.005 for entry in found)} in all but 0.5% of the stroke's pixels"
    )
    for share, pen, _ in found[:12]:
        print(f"{share:.2%} differ: {json.dumps(pen)}")
    if len(sys.argv) > 2:
        rows = [np.hstack([entry[2] for entry in found[i : i + 4]]) for i in (0, 4, 8)]
        import_module("PIL.Image").fromarray(np.vstack(rows).astype(np.uint8)).save(
            sys.argv[2]
        )


if __name__ == "__main__":
    main()

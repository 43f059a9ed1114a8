"""Compare `Drawing::painted` with resvg, on seeded random documents and on given files.

resvg draws each document, and the plain fills that the example `expand` makes of it.
No pixel may differ unless resvg's picture has an edge within two pixels of it.
Needs numpy, pillow and resvg-py.
"""

from __future__ import annotations

import argparse
import io
import random
import re
import subprocess
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Picture = NDArray[np.int16]

PIXELS = 300
# resvg measures curves by chords as fine as its pixels, so a dash may end on the wrong side of a
# corner. Pictures that differ are drawn again this much finer, and sampled at the same points.
ZOOM = 5
# How near to an edge, in pixels, the pictures may differ.
MARGIN = 2
# Any two of the colours and the white page differ by 255 in some channel.
COLORS = ["#f00", "#0f0", "#00f", "#000", "#ff0", "#0ff", "#f0f"]
NOTICEABLE = 64


class Maker:
    """Makes one document. resvg knows neither `pathLength` nor `non-scaling-stroke`."""

    def __init__(self, seed: int) -> None:
        self.rng = random.Random(seed)
        self.clips: list[str] = []

    def numbers(self, count: int, low: float = 10, high: float = 90) -> str:
        return " ".join(f"{self.rng.uniform(low, high):.2f}" for _ in range(count))

    def maybe(self, chance: float, name: str, value: str) -> str:
        return f' {name}="{value}"' if self.rng.random() < chance else ""

    def transform(self, chance: float) -> str:
        steps = [
            f"rotate({self.numbers(1, -180, 180)})",
            f"scale({self.numbers(2, 0.5, 1.6)})",
            f"skewX({self.numbers(1, -35, 35)})",
            "scale(-1 1)",
        ]
        chosen = " ".join(self.rng.sample(steps, self.rng.randint(1, 3)))
        about_middle = f"translate(50 50) {chosen} translate(-50 -50)"
        return self.maybe(chance, "transform", about_middle)

    def subpath(self) -> str:
        start = self.numbers(2)
        if self.rng.random() < 0.08:
            return f"M{start}" + self.rng.choice(["Z", f"L{start}"])
        data = f"M{start}"
        for _ in range(self.rng.randint(1, 3)):
            flags = f"{self.rng.randint(0, 1)} {self.rng.randint(0, 1)}"
            radii = self.numbers(2, 20, 35)
            data += self.rng.choice(
                [
                    f"L{self.numbers(2)}",
                    f"L{self.numbers(4)}",
                    f"Q{self.numbers(4)}",
                    f"C{self.numbers(6)}",
                    f"A{radii} {self.numbers(1)} {flags} {self.numbers(2)}",
                ]
            )
        return data + self.rng.choice(["", "Z", f"L{start}"])

    def geometry(self) -> str:
        x, y = self.numbers(2, 15, 55).split()
        a, b = self.numbers(2, 15, 40).split()
        corners = self.maybe(0.4, "rx", self.numbers(1, 5, 12))
        return self.rng.choice(
            [
                f'rect x="{x}" y="{y}" width="{a}" height="{b}"{corners}',
                f'ellipse cx="{x}" cy="{y}" rx="{a}" ry="{b}"',
                f'polygon points="{self.numbers(10)}"',
                f'polyline points="{self.numbers(8)}"',
                f'path d="{self.subpath()}"',
                f'path d="{self.subpath()}{self.subpath()}"',
            ]
        )

    def paint(self, chance: float) -> str:
        choice = self.rng.choice
        dashes = self.numbers(self.rng.randint(1, 4), 4, 25)
        return "".join(
            [
                self.maybe(chance, "fill", choice([*COLORS, "none", "none", "none"])),
                self.maybe(chance, "fill-rule", choice(["evenodd", "nonzero"])),
                self.maybe(chance, "stroke", choice(COLORS)),
                self.maybe(chance, "stroke-width", self.numbers(1, 2, 8)),
                self.maybe(
                    chance, "stroke-linecap", choice(["butt", "round", "square"])
                ),
                self.maybe(
                    chance, "stroke-linejoin", choice(["miter", "round", "bevel"])
                ),
                self.maybe(chance / 2, "stroke-miterlimit", self.numbers(1, 1, 8)),
                self.maybe(chance / 2, "stroke-dasharray", dashes),
                self.maybe(chance / 2, "stroke-dashoffset", self.numbers(1, -30, 30)),
                self.maybe(
                    chance / 3, "paint-order", choice(["stroke", "markers fill"])
                ),
            ]
        )

    def clip(self, chance: float) -> str:
        if self.rng.random() >= chance:
            return ""
        rule = self.maybe(0.4, "clip-rule", "evenodd")
        if self.rng.random() < 0.3:
            head = ' clipPathUnits="objectBoundingBox"'
            parts = f'<polygon points="{self.numbers(10, -0.2, 1.2)}"/>'
        else:
            head = self.transform(0.3)
            # resvg adds a clipped child to those before it by xor, where SVG has a union.
            parts = f"<{self.geometry()}{self.transform(0.3)}{self.clip(chance)}/>"
            for _ in range(self.rng.randint(0, 2)):
                parts += f"<{self.geometry()}{self.transform(0.3)}/>"
        head += rule + self.clip(chance / 2)
        name = f"c{len(self.clips)}"
        self.clips.append(f'<clipPath id="{name}"{head}>{parts}</clipPath>')
        return f' clip-path="url(#{name})"'

    def element(self, depth: int) -> str:
        kind = self.rng.random() if depth < 2 else 1
        if kind > 0.35:
            rest = self.paint(0.8) + self.transform(0.4) + self.clip(0.2)
            return f"<{self.geometry()}{rest}/>"
        children = self.element(depth + 1) + self.element(depth + 1)
        if kind > 0.1:
            rest = self.paint(0.4) + self.transform(0.5) + self.clip(0.3)
            return f"<g{rest}>{children}</g>"
        x, y = self.numbers(2, 0, 30).split()
        width, height = self.numbers(2, 45, 70).split()
        fit = self.rng.choice(["none", "xMidYMid", "xMinYMax slice"])
        return (
            f'<svg x="{x}" y="{y}" width="{width}" height="{height}" viewBox="20 20 60 60" '
            f'preserveAspectRatio="{fit}"{self.maybe(0.2, "overflow", "visible")}>{children}</svg>'
        )

    def document(self) -> str:
        body = "\n".join(self.element(0) for _ in range(self.rng.randint(1, 3)))
        root = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100">'
        return "\n".join([root, body, *self.clips, "</svg>"])


def in_flat_colors(document: str) -> str:
    """Without partial opacity, and with only the first stop of each gradient, as we paint."""
    opaque = re.sub(r'(opacity(:|="))0?\.0*[1-9]\d*', r"\g<1>1", document)
    stop = r"<stop\b[^>]*>(?:\s*</stop>)?\s*"
    return re.sub(f"({stop})(?:{stop})+", r"\1", opaque)


def picture(path: Path, zoom: int = 1) -> Picture:
    png = import_module("resvg_py").svg_to_bytes(
        svg_path=str(path),
        width=PIXELS * zoom,
        # Smoothing would let a hidden paint shine through along the edge of the one above it.
        shape_rendering="crisp_edges",
        dpi=96,
        background="white",
        skip_system_fonts=True,
    )
    image = import_module("PIL.Image").open(io.BytesIO(bytes(png)))
    middles = slice(zoom // 2, None, zoom)
    return np.array(image.convert("RGB"))[middles, middles].astype(np.int16)


def wrong_pixels(theirs: Picture, ours: Picture) -> int:
    """How many pixels differ, though all around them are of one colour in `theirs`."""
    count = 0
    for row, column in np.argwhere(np.abs(theirs - ours).max(axis=2) > NOTICEABLE):
        around = theirs[
            max(row - MARGIN, 0) : row + MARGIN + 1,
            max(column - MARGIN, 0) : column + MARGIN + 1,
        ]
        count += bool((around == theirs[row, column]).all())
    return count


def compare(expand: str, files: list[Path], folder: Path) -> int:
    """The number of files that differ. Both pictures of each are left in `folder`."""
    pairs = [(file, folder / f"{file.stem}.fills.svg") for file in files]
    subprocess.run([expand, *(path for pair in pairs for path in pair)], check=True)
    failures = 0
    for file, fills in pairs:
        theirs, ours = picture(file), picture(fills)
        if wrong_pixels(theirs, ours):
            theirs, ours = picture(file, ZOOM), picture(fills, ZOOM)
        if count := wrong_pixels(theirs, ours):
            failures += 1
            print(f"{file.name}: {count} pixels differ")
            both = np.hstack([theirs, ours]).astype(np.uint8)
            import_module("PIL.Image").fromarray(both).save(folder / f"{file.stem}.png")
    return failures


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("expand", help="the path of the built example")
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--seeds", nargs=2, type=int, default=[0, 300])
    parser.add_argument("--keep", type=Path, help="a folder for documents and pictures")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        files = []
        for given in options.files:
            files.append(folder / given.name)
            files[-1].write_text(in_flat_colors(given.read_text()))
        for seed in range(*options.seeds):
            files.append(folder / f"seed-{seed}.svg")
            files[-1].write_text(Maker(seed).document())
        failures = compare(options.expand, files, folder)
    print(f"{len(files) - failures} of {len(files)} documents agree with resvg")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())

"""Has ezdxf open and audit DXF files that deboor wrote, and compares their splines.

Usage, from the root of the repository: python3 .ci/audit_dxf.py
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from ezdxf import recover
from ezdxf.entities.spline import Spline
from ezdxf.filemanagement import new, readfile
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.math import Vec3

# The label of a layer in SVG, and the name that it must get in DXF.
LAYERS = {
    "Träger 图层": "Träger 图层",
    "a/b&#10;0&#10;EOF": "a%2Fb%0A0%0AEOF",
    "&lt;cut&gt;; 50%": "%3Ccut%3E%3B 50%",
}


class Stored(NamedTuple):
    degree: int
    knots: list[float]
    points: list[Vec3]
    weights: list[float]


def require(condition: bool, failure: str) -> None:
    if not condition:
        sys.exit(f"audit_dxf: {failure}")


def converted(source: Path) -> list[Spline]:
    """The splines of the file that deboor makes of `source`, which must need no repair."""
    target = source.with_name(f"from-{source.suffix[1:]}.dxf")
    command = ["cargo", "run", "--quiet", "--all-features", "--example", "inspect"]
    options = [str(source), "--no-intersections", "--convert", str(target)]
    subprocess.run([*command, "--", *options], check=True, stdout=subprocess.DEVNULL)
    document = readfile(target)
    for auditor in [document.audit(), recover.readfile(target)[1]]:
        findings = [entry.message for entry in auditor.errors + auditor.fixes]
        require(not findings, f"{target.name}: {findings}")
    require(document.units == 4, f"{target.name} is not in millimetres")
    splines = [entity for entity in document.modelspace() if isinstance(entity, Spline)]
    for spline in splines:
        require(spline.dxf.layer in document.layers, f"{spline} has no layer entry")
    return splines


def stored_cases() -> list[Stored]:
    """The curves of the evaluation cases that DXF can hold."""
    files = sorted(Path("tests/cases/evaluate").glob("*.jsonl"))
    lines = [line for file in files for line in file.read_text("utf-8").splitlines()]
    curves = [json.loads(line)["curve"] for line in lines]
    return [
        Stored(c["degree"], c["knots"], Vec3.list(c["points"]), c.get("weights") or [])
        for c in curves
        if c["degree"] > 0 and len(c["points"][0]) in (2, 3)
    ]


def check_splines(folder: Path) -> int:
    """Splines that ezdxf wrote come back to it bit for bit."""
    cases, document = stored_cases(), new(units=4)
    for case in cases:
        spline = document.modelspace().add_open_spline(case.points, case.degree)
        spline.knots, spline.weights = case.knots, case.weights
        spline.set_flag_state(Spline.RATIONAL, bool(case.weights))
    document.saveas(folder / "cases.dxf")
    splines = converted(folder / "cases.dxf")
    require(len(splines) == len(cases) > 0, f"{len(splines)} splines of {len(cases)}")
    for case, spline in zip(cases, splines, strict=True):
        points = Vec3.list(spline.control_points)
        found = Stored(spline.dxf.degree, [*spline.knots], points, [*spline.weights])
        require(found == case, f"wrote {found} for {case}")
        rational = spline.get_flag_state(Spline.RATIONAL)
        require(rational == bool(case.weights), f"{spline} has the wrong flags")
    return len(splines)


def check_circles(folder: Path) -> int:
    """Circles from SVG are round as ezdxf evaluates them, and layer names stay text."""
    groups = "".join(
        f'<g data-name="{label}"><circle cx="3" cy="4" r="2"/></g>' for label in LAYERS
    )
    page = 'width="10mm" height="10mm" viewBox="0 0 10 10"'
    (folder / "circles.svg").write_text(f"<svg {page}>{groups}</svg>", "utf-8")
    splines = converted(folder / "circles.svg")
    layers = [decode_dxf_unicode(spline.dxf.layer) for spline in splines]
    require(layers == [*LAYERS.values()], f"the layers are {layers}")
    for spline in splines:
        for point in spline.construction_tool().approximate(50):
            radius = point.distance(Vec3(3, -4))
            require(abs(radius - 2) < 1e-12, f"{spline} has the radius {radius}")
    return len(splines)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        count = check_splines(Path(name)) + check_circles(Path(name))
    print(f"ezdxf found nothing to repair, and {count} splines as expected")


if __name__ == "__main__":
    main()

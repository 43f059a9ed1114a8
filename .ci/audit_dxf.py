"""Has ezdxf open and audit DXF files that deboor wrote, and compare what they hold.

Usage, from the root of the repository: python3 .ci/audit_dxf.py
The drawings under $DEBOOR_TEST_DATA/files/dxf are converted too, if that is set.
"""

import json
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from ezdxf import edgeminer, recover
from ezdxf.document import Drawing
from ezdxf.entities.circle import Circle
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.entities.ellipse import Ellipse
from ezdxf.entities.insert import Insert
from ezdxf.entities.line import Line
from ezdxf.entities.lwpolyline import LWPolyline
from ezdxf.entities.polyline import Polyline
from ezdxf.entities.spline import Spline
from ezdxf.filemanagement import new, readfile
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.math import BoundingBox, Vec3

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


def run(example: str, *arguments: object) -> subprocess.CompletedProcess[str]:
    command = ["cargo", "run", "--quiet", "--all-features", "--example", example, "--"]
    command += map(str, arguments)
    return subprocess.run(command, check=False, capture_output=True, text=True)


def audited(target: Path, outcome: subprocess.CompletedProcess[str]) -> Drawing:
    """A file that has just been written, which must need no repair."""
    require(outcome.returncode == 0, outcome.stderr)
    document = readfile(target)
    for auditor in [document.audit(), recover.readfile(target)[1]]:
        findings = [entry.message for entry in auditor.errors + auditor.fixes]
        require(not findings, f"{target.name}: {findings}")
    return document


def converted(source: Path) -> list[Spline]:
    """The splines of the file that `dxf::write` makes of `source`."""
    target = source.with_name(f"from-{source.suffix[1:]}.dxf")
    outcome = run("inspect", source, "--no-intersections", "--convert", target)
    document = audited(target, outcome)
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


def pieces(entities: Iterable[DXFEntity], sag: float) -> Iterator[list[Vec3]]:
    """The points of each line, arc, ellipse and spline, as ezdxf flattens it."""
    for entity in entities:
        if isinstance(entity, Insert):
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from pieces(copy.virtual_entities(), sag)
        elif isinstance(entity, LWPolyline | Polyline):
            yield from pieces(entity.virtual_entities(), sag)
        elif isinstance(entity, Line):
            yield [entity.dxf.start, entity.dxf.end]
        elif isinstance(entity, Circle | Ellipse):
            yield list(entity.flattening(sag))
        elif isinstance(entity, Spline):
            # ezdxf's own flattening leaves the domain of an unclamped spline.
            tool = entity.construction_tool()
            spans = pairwise(sorted(set(tool.knots()[tool.degree : tool.count + 1])))
            us = [a + (b - a) * step / 400 for a, b in spans for step in range(401)]
            yield list(tool.points(us))


def area(points: list[Vec3]) -> float:
    """That of a closed polygon in any plane."""
    spokes = [point - points[0] for point in points]
    return float(Vec3.sum(a.cross(b) for a, b in pairwise(spokes)).magnitude / 2)


def loops(document: Drawing, size: float) -> list[float]:
    """The areas of the loops that have no branch, as ezdxf chains them."""
    gap, edges, areas = 1e-5 * size, [], []
    for points in pieces(document.modelspace(), 1e-6 * size):
        if points and points[0].distance(points[-1]) > gap:
            edges.append(edgeminer.make_edge(points[0], points[-1], payload=points))
        elif points and BoundingBox(points).size.magnitude > gap:
            areas.append(area(points))
    if not edges:
        return sorted(areas)
    deposit = edgeminer.Deposit(edges, gap_tol=gap)
    for chain in edgeminer.find_all_simple_chains(deposit):
        if edgeminer.is_loop(chain, gap_tol=gap):
            runs = [edge.payload[:: -1 if edge.is_reverse else 1] for edge in chain]
            areas.append(area([point for points in runs for point in points]))
    return sorted(areas)


def check_loops(source: Path, folder: Path, options: list[str]) -> int:
    """Both writers keep the loops of a drawing, and their areas."""
    original, count = readfile(source), 0
    if original.loaded_dxfversion == "AC1009" and original.modelspace().query("SPLINE"):
        return 0  # Without a header, ezdxf reads no spline's degree.
    for insert in original.query("INSERT[zscale==0]"):
        insert.dxf.zscale = 1  # LibreCAD writes 0, by which ezdxf would divide.
    box = BoundingBox(p for points in pieces(original.modelspace(), 1) for p in points)
    size = max(box.size)
    expected, target = loops(original, size), folder / "loops.dxf"
    for form in [[], ["--arcs"]]:
        outcome = run("convert", source, target, *options, *form)
        if form and box.size.z > 1e-6 * size and "out of the xy" in outcome.stderr:
            continue
        document, name = audited(target, outcome), f"{source.name} {options + form}"
        kinds = {entity.dxftype() for entity in document.modelspace()}
        if form:
            require(document.loaded_dxfversion == "AC1009", f"{name} is not R12")
            require(kinds <= {"LINE", "ARC", "CIRCLE", "POLYLINE"}, f"{name}: {kinds}")
        found = loops(document, size)
        require(len(found) == len(expected), f"{name}: {found} for {expected}")
        for a, b in zip(found, expected, strict=True):
            require(abs(a - b) <= 3e-5 * size * b**0.5, f"{name}: area {a} for {b}")
        count += len(found)
    return count


def check_part(folder: Path) -> int:
    """Loose pieces become one entity for each loop, and keep their colours and dashes."""
    document = new(units=4, setup=["linetypes"])
    document.layers.add("cut", color=1)
    document.layers.add("notes", color=3, linetype="DASHED").off()
    space, cut = document.modelspace(), {"layer": "cut"}
    mirrored = {"layer": "cut", "extrusion": (0, 0, -1)}
    space.add_line((0, 0), (80, 0), cut)
    space.add_arc((80, 20), 20, 270, 90, dxfattribs=cut)
    space.add_lwpolyline(
        [(0, 40, 0.2), (30, 40, 0), (80, 40, 0)], "xyb", dxfattribs=cut
    )
    space.add_arc((0, 20), 20, 270, 90, dxfattribs=mirrored)
    space.add_circle((80, 20), 5, cut).rgb = (18, 52, 86)
    space.add_ellipse((50, 20), (6, 8), 0.4, dxfattribs=cut)
    space.add_open_spline([(0, 10), (8, 35), (15, 5), (20, 30)], dxfattribs=cut)
    space.add_lwpolyline([(0, 10), (25, 5), (20, 30)], dxfattribs=cut)
    space.add_line((0, 50), (80, 50), {"layer": "notes"})
    random.Random(1).shuffle(space.entity_space.entities)
    source, target = folder / "part.dxf", folder / "native.dxf"
    document.saveas(source)

    written = audited(target, run("convert", source, target, "--chain", 1e-3))
    found = {entity.dxftype(): entity for entity in written.modelspace()}
    kinds = sorted(entity.dxftype() for entity in written.modelspace())
    require(kinds == ["CIRCLE", "ELLIPSE", "LINE", "LWPOLYLINE", "SPLINE"], f"{kinds}")
    require(found["LWPOLYLINE"].dxf.flags == 1, "the outline is not closed")
    require(found["CIRCLE"].dxf.true_color == 0x123456, "the true colour is lost")
    require(written.loaded_dxfversion == "AC1018", "true colours date from 2004")
    require(written.layers.get("cut").color == 1, "the layer's colour is lost")
    require(written.layers.get("notes").is_off(), "the layer is on")
    dashes = [
        d.linetypes.get("DASHED").simplified_line_pattern() for d in (document, written)
    ]
    require(dashes[0] == dashes[1], f"the dashes are {dashes}")
    require(len(loops(written, 120)) == 4, "the part has four loops")
    return check_loops(source, folder, ["--chain", "1e-3"])


def main() -> None:
    data = os.environ.get("DEBOOR_TEST_DATA")
    drawings = sorted(Path(data).glob("files/dxf/*.dxf")) if data else []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        splines = check_splines(folder) + check_circles(folder)
        count = check_part(folder) + sum(check_loops(d, folder, []) for d in drawings)
    print(
        f"ezdxf found nothing to repair, and {splines} splines and {count} loops as expected"
    )


if __name__ == "__main__":
    main()

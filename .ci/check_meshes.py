"""Has trimesh read the meshes of the example `surfaces`, and checks the closed ones.

Usage: python3 .ci/check_meshes.py FOLDER
"""

import sys
from math import pi
from pathlib import Path

import trimesh

# The example's tolerance. A mesh within it misses the volume by at most that times the area.
TOLERANCE = 1e-3

# The volume, the area and the Euler characteristic.
SOLIDS = {
    "sphere": (4 * pi / 3, 4 * pi, 2),
    "torus": (2 * pi**2 * 2 * 0.75**2, 4 * pi**2 * 2 * 0.75, 0),
}


def main() -> None:
    for name, (volume, area, euler) in SOLIDS.items():
        for file in (f"{name}.stl", f"{name}.obj"):
            mesh = trimesh.load_mesh(Path(sys.argv[1]) / file)
            # A seam's vertices are repeated for their parameters.
            mesh.merge_vertices(merge_tex=True, merge_norm=True)
            checks = {
                "is not watertight": mesh.is_watertight,
                "is not wound consistently": mesh.is_winding_consistent,
                "has the wrong genus": mesh.euler_number == euler,
                "has the wrong volume": abs(mesh.volume - volume) <= TOLERANCE * area,
            }
            for failure, holds in checks.items():
                if not holds:
                    sys.exit(f"check_meshes: {file} {failure}")
            print(f"{file}: watertight, volume {mesh.volume:.4f} of {volume:.4f}")


if __name__ == "__main__":
    main()

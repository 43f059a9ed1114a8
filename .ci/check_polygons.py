"""Has shapely judge the polygons that the tests of `Region::flatten` leave in a file."""

import json
import sys
from pathlib import Path

import shapely  # type: ignore[import-untyped]


def main() -> int:
    lines = Path(sys.argv[1]).read_text(encoding="utf-8").splitlines()
    valid = 0
    for line in lines:
        result = json.loads(line)
        shape = shapely.MultiPolygon(
            [(rings[0], rings[1:]) for rings in result["polygons"]]
        )
        if shape.is_valid:
            valid += 1
        else:
            print(f"{result['name']}: {shapely.is_valid_reason(shape)}")
    print(f"{valid} of {len(lines)} valid")
    return 0 if lines and valid == len(lines) else 1


if __name__ == "__main__":
    sys.exit(main())

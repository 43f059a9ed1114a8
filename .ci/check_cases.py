"""Checks what the program `cases` of `benches/peers` printed against the cases it read.

Usage: python3 .ci/check_cases.py FOLDER RESULTS
"""

import json
import sys
from math import dist
from pathlib import Path
from typing import Any


def records(path: Path) -> list[dict[str, Any]]:
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]


def fault(case: dict[str, Any], result: dict[str, Any]) -> str | None:
    for key in ["points", "overlaps"]:
        if len(result[key]) != len(case[key]):
            return f"{len(result[key])} {key}, not {len(case[key])}"
    for expected in case["points"]:
        if not any(
            dist(found["point"], expected["point"]) <= expected["radius"]
            and expected["kind"] in (None, found["kind"])
            for found in result["points"]
        ):
            return f"nothing of the right kind at {expected['point']}"
    return None


def main() -> None:
    files = sorted(Path(sys.argv[1]).glob("*.jsonl"))
    cases = {case["name"]: case for file in files for case in records(file)}
    results = records(Path(sys.argv[2]))
    if not cases or sorted(result["name"] for result in results) != sorted(cases):
        sys.exit("check_cases: there is not one result for each case")
    for result in results:
        if found := fault(cases[result["name"]], result):
            sys.exit(f"check_cases: {result['name']}: {found}")
    print(f"{len(cases)} cases have the expected points and number of overlaps")


if __name__ == "__main__":
    main()

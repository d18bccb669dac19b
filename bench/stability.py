#!/usr/bin/env python3
"""Checks specs with several Z3 seeds and several builds, and exits 1 if any verdict changes."""

import argparse
import sys
from pathlib import Path

from measure import ROOT, run_once

Verdicts = dict[str, str]


def check(program: Path, seed: int, paths: list[Path]) -> tuple[Verdicts, int]:
    """The verdict on each spec and each obligation, and how many queries reached Z3."""
    specs = run_once([program, "check", "--json", "--no-cache", "--seed", str(seed), *paths]).specs()
    verdicts = {spec["path"]: spec["verdict"] for spec in specs}
    queries = 0
    for spec in specs:
        for one in spec["obligations"]:
            verdicts[f"{spec['path']}: {one['property']} of {one['subject']}"] = one["verdict"]
            queries += one["queries"]
    return verdicts, queries


def changes(first: Verdicts, other: Verdicts) -> list[str]:
    names = sorted(name for name in first | other if first.get(name) != other.get(name))
    return [f"{name} was {first.get(name, 'absent')}, and is {other.get(name, 'absent')}" for name in names]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", type=Path, nargs="*", default=[ROOT / "specs", ROOT / "examples"])
    parser.add_argument("--program", type=Path, action="append", help="a build of authcheck; may be repeated")
    parser.add_argument("--seeds", type=int, default=10)
    options = parser.parse_args()
    first: Verdicts = {}
    changed = 0
    for program in options.program or [ROOT / "build/authcheck"]:
        version = run_once([program.resolve(), "--version"]).output.strip()
        for seed in range(options.seeds):
            verdicts, queries = check(program.resolve(), seed, options.paths)
            first = first or verdicts
            found = changes(first, verdicts)
            changed += len(found)
            counts = f"{len(verdicts)} verdicts, {queries} queries, {len(found)} changed"
            print(f"{version}, seed {seed}: {counts}", *found, sep="\n  ", flush=True)
    if "proved" not in first.values():
        sys.exit("nothing was proved, so this shows nothing")
    sys.exit(changed > 0)


if __name__ == "__main__":
    main()

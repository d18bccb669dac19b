#!/usr/bin/env python3
"""Checks specs with several Z3 seeds and builds, then renamed and reordered, and exits 1 if any verdict changes."""

import argparse
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from measure import ROOT, run_once
from rewrites import original_names, rename, reorder, write_copy

Verdicts = dict[str, str]

OWN_SPECS = [Path("specs"), Path("examples")]


def check(program: Path, seed: int, paths: list[Path], folder: Path) -> tuple[Verdicts, int]:
    """The verdict on each spec and each obligation, and how many queries reached Z3."""
    specs = run_once([program, "check", "--json", "--no-cache", "--seed", str(seed), *paths], folder).specs()
    verdicts = {spec["path"]: spec["verdict"] for spec in specs}
    queries = 0
    for spec in specs:
        for one in spec["obligations"]:
            verdicts[f"{spec['path']}: {one['property']} of {original_names(one['subject'])}"] = one["verdict"]
            queries += one["queries"]
    return verdicts, queries


def changes(first: Verdicts, other: Verdicts) -> list[str]:
    names = sorted(name for name in first | other if first.get(name) != other.get(name))
    return [f"{name} was {first.get(name, 'absent')}, and is {other.get(name, 'absent')}" for name in names]


def trials(paths: list[Path], seeds: int) -> Iterator[tuple[str, int, list[Path], Path]]:
    """A title, a seed, the specs and the folder to run in. Only the project's own specs are rewritten."""
    for seed in range(seeds):
        yield f"seed {seed}", seed, paths or OWN_SPECS, Path.cwd() if paths else ROOT
    rewrites: list[tuple[str, Callable[[str, str], str]]] = [("renamed", rename), ("reordered", reorder)]
    for title, rewrite in [] if paths else rewrites:
        with tempfile.TemporaryDirectory() as folder:
            yield f"{write_copy(rewrite, Path(folder))} files {title}", 0, OWN_SPECS, Path(folder)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", type=Path, nargs="*", help="specs or folders; specs/ and examples/ by default")
    parser.add_argument("--program", type=Path, action="append", help="a build of authcheck; may be repeated")
    parser.add_argument("--seeds", type=int, default=10)
    options = parser.parse_args()
    first: Verdicts = {}
    changed = 0
    for program in options.program or [ROOT / "build/authcheck"]:
        version = run_once([program.resolve(), "--version"]).output.strip()
        for title, seed, paths, folder in trials(options.paths, options.seeds):
            verdicts, queries = check(program.resolve(), seed, paths, folder)
            first = first or verdicts
            found = changes(first, verdicts)
            changed += len(found)
            counts = f"{len(verdicts)} verdicts, {queries} queries, {len(found)} changed"
            print(f"{version}, {title}: {counts}", *found, sep="\n  ", flush=True)
    if "proved" not in first.values():
        sys.exit("nothing was proved, so this shows nothing")
    sys.exit(changed > 0)


if __name__ == "__main__":
    main()

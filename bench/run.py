#!/usr/bin/env python3
"""Times authcheck beside ocamlopt, Why3 and QCheck: each command, each kind of subject, and inputs that grow."""

import argparse
import re
import shutil
import statistics
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import planted
import workloads
from measure import ROOT, Command, Cost, best, run_once, seconds_after_save, specs_in

MODEL = ROOT / "bench/retrieve.mlw"
BASELINE_PATIENCE = 4.0
QCHECK_SECONDS = 5
FAULTY = [ROOT / "examples/faults", ROOT / "tests/checker/refute/faults"]
UNPROVED = [ROOT / "tests/hints"]
SUBJECTS = {
    "a backend, small": "specs/backends/plain.yaml",
    "a backend, large": "specs/compact/spec.yaml",
    "a component, small": "specs/library/chain.yaml",
    "a component, large": "specs/library/two_paths.yaml",
    "a scheme, small": "bench/faults/spec.yaml",
    "a scheme, large": "specs/plain/journal.yaml",
    "four clients": "examples/structures/spec.yaml",
}
GROWTH: list[tuple[str, Callable[[Path, int], Path], int]] = [
    ("operations in one component", workloads.operations, 2),
    ("components", workloads.components, 2),
    ("lines of unrelated source", workloads.unrelated_source, 2_000),
    *((name, partial(workloads.checks_in_a_row, style), 2) for name, style in workloads.CHECKS.items()),
    ("children of a node", workloads.wide_node, 2),
    ("lemmas of hints", workloads.hints, 10),
    ("properties", workloads.properties, 10),
    ("lines of a client", workloads.client, 2_000),
]


def heading(title: str) -> None:
    print(f"\n{title:<48}{'wall s':>8}{'cpu s':>8}{'MB':>6}")


def row(name: str, cost: Cost, remark: str = "") -> None:
    line = f"  {name[-46:]:<46}{cost.wall:>8.3f}{cost.processor:>8.3f}{cost.megabytes:>6.0f}  {remark}"
    print(line.rstrip(), flush=True)


def ratio(cost: Cost, baseline: Cost) -> str:
    return f"{cost.wall / baseline.wall:.2f} times the wall time, {cost.processor / baseline.processor:.2f} the cpu"


def annotation_lines() -> int:
    """All of the module `Laws`, and the contracts of the verifier."""
    text = re.sub(r"\(\*.*?\*\)", "", MODEL.read_text(), flags=re.S)
    *_, laws, verifier = re.split(r"^module \w+$", text, flags=re.M)
    stated = [line for line in laws.splitlines() if line.strip() and line not in ("end", "  use Code")]
    contracts = re.findall(r"(?:requires|ensures|variant|raises) \{.*?\}", verifier, flags=re.S)
    return len(stated) + sum(len(contract.splitlines()) for contract in contracts)


def summary(what: str, costs: list[Cost]) -> None:
    walls, times = [cost.wall for cost in costs], [cost.processor for cost in costs]
    if costs:
        print(
            f"  {len(costs)} {what}: median {statistics.median(walls):.2f} s, slowest {max(walls):.2f} s;",
            f"of processor time {statistics.median(times):.2f} s and {max(times):.2f} s;",
            f"peak {max(cost.megabytes for cost in costs):.0f} MB",
        )


def compiler(*sources: str | Path, packages: str = "sha") -> Command:
    return ["ocamlfind", "ocamlopt", "-package", packages, "-linkpkg", *sources]


@dataclass
class Benchmark:
    program: Path
    scratch: Path
    faulty: list[Path]
    unproved: list[Path]
    failed: bool = False

    def check(self, *arguments: str | Path) -> Command:
        return [self.program, "check", *arguments]

    def succeeding(
        self,
        name: str,
        command: Command,
        folder: Path | None = None,
        patience: float = 1.0,
        prepare: Callable[[], object] = tuple,
    ) -> Cost:
        """The time of a proof or a compilation that fails says nothing."""
        cost = best(command, folder, patience, prepare)
        if cost.status != 0:
            print(f"  {name}: FAILED with exit status {cost.status}")
            self.failed = True
        return cost

    def time(self, name: str, command: Command, prepare: Callable[[], object] = tuple) -> None:
        row(name, self.succeeding(name, command, prepare=prepare))

    def prove(self, name: str, spec: Path) -> Cost:
        return self.succeeding(name, self.check("--no-cache", spec))

    def replay(self, specs: Path) -> Command:
        certificates = self.scratch / "certificates"
        self.succeeding("certificates", self.check("--certificates", certificates, specs), patience=0)
        return [self.program, "replay", "--certificates", certificates, specs]

    def paper(self) -> None:
        heading("The paper: five backends, retrieve', linking")
        sources = [shutil.copy(source, self.scratch) for source in workloads.paper_sources()]
        compiled = self.succeeding("ocamlopt", compiler(*sources), self.scratch, BASELINE_PATIENCE)
        row("ocamlopt on the same sources", compiled)
        specs, cache = workloads.copy_of_paper(self.scratch / "paper"), self.scratch / "cache"
        check = self.check("--cache-dir", cache, specs)
        runs: list[tuple[str, Command, Callable[[], object]]] = [
            ("check, on an empty cache", check, partial(shutil.rmtree, cache, ignore_errors=True)),
            ("check, after an edit", check, partial(workloads.add_comment, specs / "../lib/retrieve.ml")),
            ("replay", self.replay(specs), tuple),
        ]
        for name, command, prepare in runs:
            cost = self.succeeding(name, command, patience=BASELINE_PATIENCE, prepare=prepare)
            row(name, cost, ratio(cost, compiled))

    def why3(self) -> None:
        heading("Security of retrieve'")
        configuration = self.scratch / "why3.conf"
        run_once(["why3", "config", "detect", "-C", configuration])
        command: Command = ["why3", "prove", "-C", configuration, "-P", "z3", MODEL]
        theirs = self.succeeding("Why3", command, patience=BASELINE_PATIENCE)
        row(f"Why3 with Z3, {annotation_lines()} lines of annotation", theirs)
        ours = self.prove("authcheck", workloads.security_of_retrieve(self.scratch / "security"))
        row("authcheck, no annotation", ours, ratio(ours, theirs))

    def commands(self) -> None:
        heading("Each command")
        for name, count in (("small", 1), ("large", 20)):
            folder = self.scratch / name
            spec, source = workloads.operations(folder, count), folder / "tree.ml"
            cached = self.check("--cache-dir", folder / "cache", spec)
            edit = partial(workloads.add_comment, source)
            self.time(f"check, {name}", cached, partial(shutil.rmtree, folder / "cache", ignore_errors=True))
            self.time(f"check after an edit, {name}", cached, edit)
            print(f"  {f'a save under --watch, {name}':<46}{seconds_after_save([*cached, '--watch'], edit):>8.3f}")
            self.time(f"replay, {name}", self.replay(spec))
            self.time(f"mutate --most 10, {name}", [self.program, "mutate", "--most", "10", spec])
            new = folder / "new"
            self.time(f"init, {name}", [self.program, "init", new, source], partial(shutil.rmtree, new, True))
        for depth in (10, 1000):
            spec = workloads.PAPER / "plain.yaml"
            self.time(f"run, depth {depth}", [self.program, "run", spec, workloads.lookup(depth)])

    def subjects(self) -> None:
        heading("Each kind of subject")
        for name, path in SUBJECTS.items():
            row(name, self.prove(name, ROOT / path))

    def settle(self, specs: list[Path], wanted: str) -> None:
        costs = []
        for spec in specs_in(specs):
            cost = run_once(self.check("--no-cache", "--json", spec))
            verdict = cost.specs()[0]["verdict"]
            row(spec.parent.name if spec.stem == "spec" else spec.stem, cost, verdict)
            costs += [cost] if verdict == wanted else []
        summary(wanted, costs)

    def faults(self) -> None:
        heading("Faulty code")
        self.settle(self.faulty, "refuted")

    def unknown(self) -> None:
        heading("Giving up on right code")
        self.settle(self.unproved, "unknown")

    def qcheck(self) -> None:
        heading(f"Planted faults, and {QCHECK_SECONDS} s of QCheck")
        ours, theirs = [], []
        for number, (name, changes) in enumerate(planted.FAULTS.items()):
            spec = planted.plant(self.scratch / f"fault {number}", changes)
            build = compiler("table.ml", "properties.ml", packages="sha,qcheck-core")
            built = self.succeeding("ocamlopt", build, spec.parent, patience=0)
            tested = run_once([spec.parent / "a.out", str(QCHECK_SECONDS)])
            checked = run_once(self.check("--no-cache", "--json", spec))
            verdict = checked.specs()[0]["verdict"]
            outcome = f"fails in {tested.processor:.3f} s" if tested.status else "passes"
            row(name, checked, f"{verdict}; QCheck {outcome}, after {built.processor:.2f} s to build")
            self.failed |= (verdict == "proved") == bool(changes) or (not changes and tested.status != 0)
            ours += [checked] if verdict == "refuted" else []
            theirs += [tested] if tested.status else []
        summary("refuted", ours)
        summary("found by QCheck", theirs)

    def growth(self) -> None:
        heading("Ten times the input")
        for name, write, size in GROWTH:
            small, large = (
                self.prove(name, write(self.scratch / f"{name} {n}", n)) for n in (size, 10 * size)
            )
            row(f"{size} {name}", small)
            memory = large.megabytes / small.megabytes
            row(f"{10 * size} {name}", large, f"{ratio(large, small)}, {memory:.2f} times the memory")


PARTS = ["paper", "why3", "commands", "subjects", "faults", "qcheck", "unknown", "growth"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build/authcheck")
    parser.add_argument("--only", choices=PARTS, action="append", help="run this part alone; may be repeated")
    parser.add_argument("--faults", type=Path, nargs="+", default=FAULTY, help="faulty specs, or their folders")
    parser.add_argument("--unknown", type=Path, nargs="+", default=UNPROVED, help="the same, of right code")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(options.program.resolve(), Path(scratch), options.faults, options.unknown)
        for part in options.only or PARTS:
            getattr(benchmark, part)()
    sys.exit(benchmark.failed)


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Times authcheck beside ocamlopt and Why3, on faulty code, and on inputs that grow."""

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

import workloads
from measure import ROOT, Command, Cost, best, run_once, specs_in

MODEL = ROOT / "bench/retrieve.mlw"
BASELINE_PATIENCE = 4.0
GROWTH: list[tuple[str, Callable[[Path, int], Path], int]] = [
    ("operations in one component", workloads.operations, 2),
    ("components", workloads.components, 2),
    ("lines of unrelated source", workloads.unrelated_source, 2_000),
    *((name, partial(workloads.checks_in_a_row, style), 2) for name, style in workloads.CHECKS.items()),
    ("lines of a client", workloads.client, 2_000),
]


def heading(title: str) -> None:
    print(f"\n{title:<44}{'wall s':>8}{'cpu s':>8}{'MB':>6}{'queries':>9}{'solver s':>10}")


def row(name: str, cost: Cost, remark: str = "", solver: bool = True) -> None:
    line = f"  {name[-42:]:<42}{cost.wall:>8.3f}{cost.processor:>8.3f}{cost.megabytes:>6.0f}"
    if solver:
        done = [one for spec in cost.specs() for one in spec["obligations"]]
        line += f"{sum(one['queries'] for one in done):>9}{sum(one['solver_seconds'] for one in done):>10.3f}"
    print(f"{line:<85}  {remark}".rstrip(), flush=True)


def ratio(cost: Cost, baseline: Cost) -> str:
    return f"{cost.wall / baseline.wall:.2f} times the wall time"


def annotation_lines() -> int:
    """All of the module `Laws`, and the contracts of the verifier."""
    text = re.sub(r"\(\*.*?\*\)", "", MODEL.read_text(), flags=re.S)
    *_, laws, verifier = re.split(r"^module \w+$", text, flags=re.M)
    stated = [line for line in laws.splitlines() if line.strip() and line not in ("end", "  use Code")]
    contracts = re.findall(r"(?:requires|ensures|variant|raises) \{.*?\}", verifier, flags=re.S)
    return len(stated) + sum(len(contract.splitlines()) for contract in contracts)


@dataclass
class Benchmark:
    program: Path
    scratch: Path
    suite: list[Path]
    failed: bool = False

    def check(self, *arguments: str | Path) -> Command:
        return [self.program, "check", "--json", *arguments]

    def succeeding(
        self, name: str, command: Command, folder: Path | None = None, patience: float = 1.0
    ) -> Cost:
        """The time of a proof or a compilation that fails says nothing."""
        cost = best(command, folder, patience)
        if cost.status != 0:
            print(f"  {name}: FAILED with exit status {cost.status}")
            self.failed = True
        return cost

    def prove(self, name: str, spec: Path) -> Cost:
        return self.succeeding(name, self.check("--no-cache", spec))

    def paper(self) -> None:
        heading("The paper: each backend, retrieve', linking")
        folder = workloads.PAPER
        cache = self.scratch / "cache"
        for spec in specs_in([folder]):
            # It runs once, on an empty cache, and so prepares the warm run.
            command = self.check("--cache-dir", cache, spec)
            row(spec.stem, self.succeeding(spec.stem, command, patience=0))
        sources = [shutil.copy(source, self.scratch) for source in workloads.paper_sources()]
        compiler = ["ocamlfind", "ocamlopt", "-package", "sha", "-linkpkg", *sources]
        compiled = self.succeeding("ocamlopt", compiler, self.scratch, BASELINE_PATIENCE)
        row("ocamlopt on the same sources", compiled, solver=False)
        cold = self.succeeding("all", self.check("--no-cache", folder), patience=BASELINE_PATIENCE)
        row("all five, --no-cache", cold, ratio(cold, compiled) + " of ocamlopt")
        warm = self.succeeding("warm", self.check("--cache-dir", cache, folder))
        row("all five, warm", warm, ratio(warm, compiled) + " of ocamlopt")

    def why3(self) -> None:
        heading("Security of retrieve'")
        configuration = self.scratch / "why3.conf"
        run_once(["why3", "config", "detect", "-C", configuration])
        command: Command = ["why3", "prove", "-C", configuration, "-P", "z3", MODEL]
        theirs = self.succeeding("Why3", command, patience=BASELINE_PATIENCE)
        row(f"Why3 with Z3, {annotation_lines()} lines of annotation", theirs, solver=False)
        ours = self.prove("authcheck", workloads.security_of_retrieve(self.scratch / "security"))
        row("authcheck, no annotation", ours, ratio(ours, theirs) + " of Why3")

    def faults(self) -> None:
        heading("Faulty code")
        costs = []
        for spec in specs_in(self.suite):
            cost = run_once(self.check("--no-cache", spec))
            verdict = cost.specs()[0]["verdict"]
            row(spec.parent.name if spec.stem == "spec" else spec.stem, cost, verdict)
            costs.append((verdict, cost))
        times = [cost.wall for verdict, cost in costs if verdict == "refuted"]
        if times:
            print(
                f"  {len(times)} refuted: median {statistics.median(times):.2f} s, slowest {max(times):.2f} s"
            )
        print(f"  peak of all {len(costs)}: {max((cost.megabytes for _, cost in costs), default=0):.0f} MB")

    def growth(self) -> None:
        heading("Ten times the input")
        for name, write, size in GROWTH:
            small, large = (
                self.prove(name, write(self.scratch / f"{name} {n}", n)) for n in (size, 10 * size)
            )
            row(f"{size} {name}", small)
            memory = large.megabytes / small.megabytes
            row(f"{10 * size} {name}", large, f"{ratio(large, small)}, {memory:.2f} times the memory")


PARTS = {
    "paper": Benchmark.paper,
    "why3": Benchmark.why3,
    "faults": Benchmark.faults,
    "growth": Benchmark.growth,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build/authcheck")
    parser.add_argument("--only", choices=PARTS, action="append", help="run this part alone; may be repeated")
    parser.add_argument(
        "--faults",
        type=Path,
        nargs="+",
        default=[ROOT / "examples/faults"],
        help="faulty specs, or their folders",
    )
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(options.program.resolve(), Path(scratch), options.faults)
        for part in options.only or PARTS:
            PARTS[part](benchmark)
    sys.exit(benchmark.failed)


if __name__ == "__main__":
    main()

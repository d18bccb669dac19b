#!/usr/bin/env python3
"""Hunts for a false `proved`: every mutant of specs/ that authcheck proves is put to real OCaml.

Exits 1 if a probe finds a fault in one, or if prover and refuter disagree, and 2 if the hunt itself cannot be trusted.
"""

import argparse
import json
import re
import resource
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
OCAMLC = ["ocamlfind", "ocamlc", "-package", "sha", "-w", "-a"]
PROBE_SECONDS = 10
PROBE_BYTES = 2 << 30
QUICK_SPEC = "library/chain"
QUICK_MUTANTS = 20
# A linked spec has no code of its own, so each of its mutants repeats a change that another spec tries.
LINKED_MUTANTS = 30

# For each spec of a component, its files in probes/. The backends share one probe, and the linked specs another.
COMPONENTS = {
    "library/chain": ["chain"],
    "library/sparse": ["sparse"],
    "library/update": ["binary_trees", "update"],
    "library/sorted_pairs": ["binary_trees", "sorted_pairs"],
    "library/two_paths": ["binary_trees", "two_paths"],
    "library/inclusion": ["binary_trees", "inclusion"],
    "retrieve": ["retrieve"],
}
BACKENDS = [f"backends/{path.stem}" for path in sorted((ROOT / "specs/backends").glob("*.yaml"))]
LINKED = [f"linked/{path.stem}" for path in sorted((ROOT / "specs/linked").glob("*.yaml"))]
SPECS = [*BACKENDS, *COMPONENTS, *LINKED]
COLUMNS = ["mutants", "refuted", "proved", "unknown", "error", "fault", "false", "sampled", "caught"]


def give_up(reason: str) -> NoReturn:
    print(f"hunt: {reason}", file=sys.stderr)
    sys.exit(2)


@dataclass(frozen=True)
class Mutant:
    verdict: str
    path: Path
    line: int
    begin: int
    end: int
    replacement: str
    grounds: str

    def source(self) -> bytes:
        text = self.path.read_bytes()
        return text[: self.begin] + self.replacement.encode() + b" " + text[self.end :]

    def __str__(self) -> str:
        before = self.path.read_bytes()[self.begin : self.end].decode()
        return f"{self.path.relative_to(ROOT)}:{self.line}: {before!r} becomes {self.replacement!r}"


def mutants_of(spec: str, options: argparse.Namespace) -> list[Mutant]:
    kept = options.keep / f"{spec.replace('/', '-')}.json" if options.keep else None
    if kept and kept.exists():
        report = kept.read_text()
    else:
        command = [options.program.resolve(), "mutate", f"specs/{spec}.yaml", "--json", f"--timeout={options.timeout}"]
        most = options.most or (LINKED_MUTANTS if spec in LINKED else None)
        command += [f"--{name}={value}" for name, value in (("jobs", options.jobs), ("most", most)) if value]
        command += ["--double-check"] if options.double_check else []
        done = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=False)
        # 4 with a report is a disagreement on some mutant, which is counted below.
        if done.returncode not in (0, 4) or not done.stdout:
            give_up(f"authcheck exited {done.returncode} on {spec}")
        report = done.stdout
        if kept:
            kept.parent.mkdir(parents=True, exist_ok=True)
            kept.write_text(report)
    return [
        Mutant(
            m["verdict"], (ROOT / m["path"]).resolve(), m["line"], m["begin"], m["end"], m["replacement"], m["grounds"]
        )
        for m in json.loads(report)["mutants"]
    ]


def limit_probe() -> None:
    """Processor time, so that a busy machine does not make a probe seem to loop."""
    resource.setrlimit(resource.RLIMIT_CPU, (PROBE_SECONDS, PROBE_SECONDS))
    resource.setrlimit(resource.RLIMIT_AS, (PROBE_BYTES, PROBE_BYTES))


class Probe:
    """A spec's sources and its probe, in a folder of their own."""

    def __init__(self, spec: str, folder: Path) -> None:
        path = ROOT / "specs" / f"{spec}.yaml"
        text = path.read_text()
        self.folder = folder
        self.sources = [(path.parent / name).resolve() for name in re.findall(r"[\w./]+\.ml\b", text)]
        shutil.copy(HERE / "probe.ml", folder)
        self.compile("-c", "probe.ml")
        if spec in COMPONENTS:
            names, last = COMPONENTS[spec], ""
        else:
            sides = dict(re.findall(r"^  (prover|verifier|ideal): (.+)$", text, re.MULTILINE))
            names, last = ["clients"], "module _ = Clients.Check ({prover}) ({verifier}) ({ideal})\n".format(**sides)
            if spec in LINKED:
                names.append("linked")
                last += "module _ = Linked.Check ({prover}) ({verifier})\n".format(**sides)
        # As submodules, since a probe has the name of the source that it tries.
        parts = [
            f"module {name.capitalize()} = struct\n"
            f'# 1 "{name}.ml"\n{(HERE / "probes" / f"{name}.ml").read_text()}end\n'
            for name in names
        ]
        (folder / "main.ml").write_text("".join(parts) + last)

    def compile(self, *arguments: str, subject: object = "the probe") -> None:
        done = subprocess.run([*OCAMLC, *arguments], cwd=self.folder, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            give_up(f"ocamlc refuses {subject}\n{done.stderr}")

    def fault_in(self, mutant: Mutant | None) -> str | None:
        if mutant and mutant.path not in self.sources:
            give_up(f"{mutant.path} is not a source of the spec")
        for path in self.sources:
            text = mutant.source() if mutant and mutant.path == path else path.read_bytes()
            (self.folder / path.name).write_bytes(text)
        names = [path.name for path in self.sources]
        self.compile("-linkpkg", "probe.cmo", *names, "main.ml", "-o", "main", subject=mutant or "the unchanged spec")
        done = subprocess.run([self.folder / "main"], capture_output=True, preexec_fn=limit_probe, check=False)
        if done.returncode == 0:
            return None
        return (done.stdout + done.stderr).decode(errors="replace").strip() or f"safety: signal {-done.returncode}"


def spread(mutants: Sequence[Mutant], most: int) -> list[Mutant]:
    count = min(most, len(mutants))
    return [mutants[i * len(mutants) // count] for i in range(count)]


def count_distinct(mutants: Sequence[Mutant]) -> Counter[str]:
    """Mutants with the same text, blanks and brackets apart, count once. One `unknown` among them decides."""
    verdicts: dict[tuple[Path, bytes], set[str]] = {}
    for mutant in mutants:
        verdicts.setdefault((mutant.path, re.sub(rb"[\s()]", b"", mutant.source())), set()).add(mutant.verdict)
    order = ["fault", "error", "unknown", "proved", "refuted"]
    counts = Counter(min(found, key=order.index) for found in verdicts.values())
    counts["mutants"] = len(verdicts)
    return counts


def hunt(spec: str, mutants: Sequence[Mutant], options: argparse.Namespace) -> Counter[str]:
    counts = Counter(mutant.verdict for mutant in mutants)
    counts["mutants"] = len(mutants)
    with tempfile.TemporaryDirectory() as folder:
        probe = Probe(spec, Path(folder))
        if fault := probe.fault_in(None):
            counts["false"] += 1
            print(f"false proved: {spec}, unchanged\n  {fault}")
            return counts
        for mutant in mutants:
            if mutant.verdict == "proved" and (fault := probe.fault_in(mutant)):
                counts["false"] += 1
                print(f"false proved: {spec}: {mutant}\n  {fault}")
            elif mutant.verdict == "fault" or (options.verbose and mutant.verdict in ("unknown", "error")):
                print(f"{mutant.verdict}: {spec}: {mutant}\n  {mutant.grounds}")
                print(f"  the probe: {probe.fault_in(mutant) or 'finds nothing'}")
        for mutant in spread([mutant for mutant in mutants if mutant.verdict == "refuted"], options.sample):
            counts["sampled"] += 1
            if probe.fault_in(mutant):
                counts["caught"] += 1
            elif options.verbose:
                print(f"refuted, but the probe passes it: {spec}: {mutant}")
    return counts


def print_row(title: str, cells: Sequence[object]) -> None:
    print(f"{title:24}" + "".join(f"{cell:>9}" for cell in cells), flush=True)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("specs", nargs="*", metavar="SPEC", help=f"any of {', '.join(SPECS)}; all by default")
    parser.add_argument("--program", type=Path, default=ROOT / "build/authcheck")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep verdicts here, and reuse those already there")
    parser.add_argument("--jobs", type=int, help="mutants to check at once")
    parser.add_argument("--most", type=int, help="mutants of each spec")
    parser.add_argument("--timeout", type=float, default=10, help="seconds for each mutant")
    parser.add_argument("--double-check", action="store_true", help="set prover against refuter on each mutant")
    parser.add_argument("--sample", type=int, default=10, help="refuted mutants of each spec that test its probe")
    parser.add_argument("--verbose", action="store_true", help="probe what is unknown, and list what a probe misses")
    parser.add_argument("--quick", action="store_true", help=f"only {QUICK_MUTANTS} mutants of {QUICK_SPEC}")
    options = parser.parse_args()
    if options.quick:
        options.specs, options.most = [QUICK_SPEC], QUICK_MUTANTS
    for spec in options.specs:
        if spec not in SPECS:
            parser.error(f"{spec} has no probe")
    return options


def main() -> int:
    options = parse_options()
    total: Counter[str] = Counter()
    all_mutants: list[Mutant] = []
    print_row("", COLUMNS)
    for spec in options.specs or SPECS:
        try:
            mutants = mutants_of(spec, options)
            counts = hunt(spec, mutants, options)
        except OSError as error:
            give_up(str(error))
        print_row(spec, [counts[column] for column in COLUMNS])
        total += counts
        all_mutants += mutants
    print_row("total", [total[column] for column in COLUMNS])
    distinct = count_distinct(all_mutants)
    print_row("distinct", [distinct[column] for column in COLUMNS[: COLUMNS.index("false")]])
    if total["false"] or total["fault"]:
        return 1
    if not total["proved"]:
        give_up("no mutant was proved, so none was probed")
    if 2 * total["caught"] < total["sampled"]:
        give_up("the probes miss most of the refuted mutants")
    return 0


if __name__ == "__main__":
    sys.exit(main())

"""Runs a command, and says what it cost."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
MOST_RUNS = 5

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Cost:
    wall: float
    processor: float
    megabytes: float
    status: int
    output: str

    def specs(self) -> list[dict[str, Any]]:
        """From the output of `authcheck check --json`."""
        try:
            return list(json.loads(self.output)["specs"])
        except ValueError:
            sys.exit(f"authcheck exited {self.status} without a report")


def run_once(command: Command, folder: Path | None = None) -> Cost:
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        try:
            process = subprocess.Popen(command, cwd=folder, stdout=output, stderr=errors)
        except OSError as error:
            sys.exit(f"cannot run {command[0]}: {error.strerror}")
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if process.returncode != 0:
            sys.stderr.write(errors.read())
        processor = usage.ru_utime + usage.ru_stime
        return Cost(wall, processor, usage.ru_maxrss / 1024, process.returncode, output.read())


def best(
    command: Command, folder: Path | None = None, patience: float = 1.0, prepare: Callable[[], object] = tuple
) -> Cost:
    """The fastest of a few runs, each after `prepare`. No further one starts once `patience` seconds are spent."""
    runs: list[Cost] = []
    while not runs or (len(runs) < MOST_RUNS and sum(run.wall for run in runs) < patience):
        prepare()
        runs.append(run_once(command, folder))
    return min(runs, key=lambda run: run.wall)


def seconds_after_save(command: Command, save: Callable[[], None]) -> float:
    """From a save to the end of the report that `--watch` then prints: the median of a few."""
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        assert process.stderr
        reports = (line for line in process.stderr if line.startswith("Watching"))
        next(reports)
        times = []
        for _ in range(MOST_RUNS):
            start = time.perf_counter()
            save()
            next(reports)
            times.append(time.perf_counter() - start)
        process.terminate()
    return statistics.median(times)


def specs_in(paths: Sequence[Path]) -> list[Path]:
    return [spec for path in paths for spec in (sorted(path.rglob("*.yaml")) if path.is_dir() else [path])]

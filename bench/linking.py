#!/usr/bin/env python3
"""Times the linking of generated clients of growing size: bench/linking.py [PROGRAM]"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LINES = (500, 5_000, 50_000)
RUNS = 5

# Each block uses the one before it, so that all of them are reached, and comparisons flow through all.
BLOCK = """\
  type entry@ = { key@ : int; label@ : string; child@ : tree auth }
  exception Missing@ of int
  let same@ a b = same# b a
  let rec index@ key = function
    | [] -> raise (Missing@ key)
    | e :: rest -> if same@ e.key@ key then e else index@ key rest
  let parse@ text = try int_of_string text with Failure _ -> @
  let rec walk@ path (t : tree auth) =
    let* node = unauth tree t in
    match (path, node) with
    | [], `left item -> return (Some (parse@ item))
    | `L :: path, `right (l, _) -> walk@ path l
    | `R :: path, `right (_, r) -> walk# path r
    | _ -> return None
  let find@ key entries =
    let sorted = List.sort (fun a b -> compare a.label@ b.label@) entries in
    match index@ key sorted with
    | e -> walk@ [ `L; `R ] e.child@
    | exception Missing@ _ -> return None

"""
HEAD = """\
module Make (K : Kit.AUTHENTIKIT) = struct
  open K
  type tree = [ `left of string | `right of tree auth * tree auth ]
  let ( let* ) = bind
  let tree : tree Authenticatable.evi = Authenticatable.(sum string (pair auth auth))
  let same0 a b = a = b
  let walk0 _ _ = return None
"""


def client(lines: int) -> str:
    count = lines // BLOCK.count("\n")
    blocks = (BLOCK.replace("@", str(i + 1)).replace("#", str(i)) for i in range(count))
    return HEAD + "".join(blocks) + "end\n"


def measure(command: list[str]) -> tuple[float, float]:
    """Seconds of processor time, and MB at the peak."""
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{' '.join(command)} failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main() -> None:
    program = sys.argv[1] if len(sys.argv) > 1 else str(ROOT / "build/authcheck")
    print(f"{'lines':>7} {'seconds':>8} {'MB':>6}")
    with tempfile.TemporaryDirectory() as folder:
        spec = Path(folder, "spec.yaml")
        spec.write_text(
            f"format: 1\nsources: ['{ROOT}/specs/lib/kit.ml', big.ml]\nclients:\n  big:\n    functor: Big.Make\n"
        )
        for lines in LINES:
            Path(folder, "big.ml").write_text(client(lines))
            seconds, peak = min(measure([program, "check", str(spec)]) for _ in range(RUNS))
            print(f"{lines:>7} {seconds:>8.2f} {peak:>6.0f}")


if __name__ == "__main__":
    main()

"""Faults to plant in `faults/table.ml`, one at a time. Each replaces some texts of it."""

import shutil
import sys
from pathlib import Path

from measure import ROOT

FOLDER = ROOT / "bench/faults"
FRAME = 'string_of_int (String.length key) ^ ":" ^ key'
FAULTS: dict[str, dict[str, str]] = {
    "no fault": {},
    "the value is not hashed": {"framed key ^ value": "framed key"},
    "key and value run together": {FRAME: "key"},
    "the value is trimmed": {"framed key ^ value": "framed key ^ String.trim value"},
    "a length does not fit its byte": {FRAME: "String.make 1 (Char.chr (String.length key)) ^ key"},
    "a length wraps in its byte": {FRAME: "String.make 1 (Char.chr (String.length key land 255)) ^ key"},
    "a leaf passes for a node": {'"\\000" ^ ': "", '"\\001" ^ ': ""},
    "children are sorted": {"^ l ^ r": "^ min l r ^ max l r"},
    "the path may outlast the proof": {"| [], [] ->": "| _, [] ->"},
    "an empty proof passes": {"found = top |": "found = top || proof = [] |"},
    "a blank sibling is skipped": {
        "      | Some below ->": "      | Some below when sibling = String.make 32 '\\000' -> Some below\n"
        "      | Some below ->"
    },
    "two bytes of the root are compared": {"found = top": "String.sub found 0 2 = String.sub top 0 2"},
    "one key is trusted": {"found = top |": 'found = top || key = "genesis" |'},
    "a short sibling raises": {"String.length sibling = 32": "String.sub sibling 0 32 = sibling"},
    "the siblings come in the wrong order": {"root other :: prove next path": "prove next path @ [ root other ]"},
    "proofs are limited to 20 items": {"found = top |": "found = top && List.length proof <= 20 |"},
}


def plant(folder: Path, changes: dict[str, str]) -> Path:
    """Copies the table with its spec and its QCheck test, and gives the spec."""
    shutil.copytree(FOLDER, folder)
    text = (folder / "table.ml").read_text()
    for old, new in changes.items():
        if text.count(old) != 1:
            sys.exit(f"table.ml does not have `{old}` just once")
        text = text.replace(old, new)
    (folder / "table.ml").write_text(text)
    return folder / "spec.yaml"

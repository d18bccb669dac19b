"""Rewrites specs and their OCaml in ways that keep the meaning. It counts on the layout of this project's sources."""

import re
from collections.abc import Callable
from functools import cache
from pathlib import Path

from measure import ROOT, run_once

KEYWORDS = """and as asr assert begin do done downto else end exception external false for fun function functor if in
include land lazy let lor lsl lsr lxor match mod module mutable nonrec of open private rec sig struct then to true try
type val when while with""".split()
BUILT_IN = "array bool bytes char contents exn int list option run string triple unit to_bin to_hex".split()
# What is not a name comes first: a comment, a string, a character, a tag or a type variable, and a file.
TOKEN = re.compile(r"""\(\*.*?\*\)|"(?:\\.|[^"\\])*"|'(?:\\[^']+|.)'|[`']\w+|[\w./-]+\.ml\b|\b([a-z][\w']*)""", re.S)
MIRROR = str.maketrans("abcdefghijklmnopqrstuvwxyz", "zyxwvutsrqponmlkjihgfedcba")
MARK = "v__"


def words_in(text: str) -> set[str]:
    return set(re.findall(r"[\w']+", text))


@cache
def fixed_names() -> set[str]:
    """Those of the language, its library, the Authentikit interface and the spec format."""
    library = Path(run_once(["ocamlc", "-where"]).output.strip())
    declarations = "\n".join(path.read_text() for path in [*library.glob("*.mli"), ROOT / "authentikit/kit.ml"])
    declared = re.findall(r"^ *(?:val|external|type)(?: [!+]*'\w+| \(.*?\))? ([a-z][\w']*)", declarations, re.M)
    keys = re.findall(r'"(\w+)": \{', (ROOT / "share/authcheck.schema.json").read_text())
    return {*KEYWORDS, *BUILT_IN, *declared, *keys}


def rename(text: str, _suffix: str) -> str:
    """Gives values, types and fields new names, which sort the other way."""

    def replace(token: re.Match[str]) -> str:
        return MARK + token[1].translate(MIRROR) if token[1] and token[1] not in fixed_names() else token[0]

    return TOKEN.sub(replace, text)


def original_names(text: str) -> str:
    return re.sub(MARK + r"([\w']+)", lambda name: name[1].translate(MIRROR), text)


def may_swap(first: str, second: str) -> bool:
    """Whether both define one function, and neither mentions the other's."""
    heads = [re.match(r" *let (?:rec )?(?!rec )([a-z][\w']*) [^=:]", item) for item in (first, second)]
    if not (heads[0] and heads[1]) or re.search(r"^ *and ", first + second, re.M):
        return False
    return heads[0][1] not in words_in(second) and heads[1][1] not in words_in(first)


def reorder(text: str, suffix: str, indent: str = "") -> str:
    """Moves each function of a structure as far up as it can go."""
    if suffix != ".ml":
        return text
    items: list[str] = []
    for item in re.split(rf"^(?={indent}(?!and |end\b)\S)", text, flags=re.M):
        if structure := re.fullmatch(rf"({indent}module .*?struct\n)(.*?)(^{indent}end\b.*)", item, re.S | re.M):
            item = structure[1] + reorder(structure[2], suffix, indent + "  ") + structure[3]
        place = len(items)
        while place > 0 and may_swap(items[place - 1], item):
            place -= 1
        items.insert(place, item)
    return "".join(items)


def write_copy(rewrite: Callable[[str, str], str], folder: Path) -> int:
    """Writes specs/ and examples/ under `folder`, and says how many files differ."""
    changed = 0
    for path in [*ROOT.glob("authentikit/*"), *ROOT.glob("specs/**/*"), *ROOT.glob("examples/**/*")]:
        if path.suffix not in (".ml", ".yaml"):
            continue
        text = path.read_text()
        rewritten = rewrite(text, path.suffix)
        changed += rewritten != text
        copy = folder / path.relative_to(ROOT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_text(rewritten)
    return changed

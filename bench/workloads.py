"""Writes the specs that the benchmark checks. Each function fills a folder, and gives its spec."""

import json
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

from measure import ROOT

LIBRARY = {path.stem: path for path in [*ROOT.glob("authentikit/*.ml"), *ROOT.glob("specs/lib/*.ml")]}
PAPER = ROOT / "specs/linked"
RETRIEVE = """\
type tree = [ `left of string | `right of tree auth * tree auth ]
val retrieve : [ `L | `R ] list -> tree auth -> string option m
"""
TREE = "type tree = Leaf of string | Node of tree auth * tree auth\n"

# Each block uses the one before it, so that all of them are reached, and comparisons flow through all.
CLIENT_BLOCK = """\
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
CLIENT_HEAD = """\
module Make (K : Kit.AUTHENTIKIT) = struct
  open K
  type tree = [ `left of string | `right of tree auth * tree auth ]
  let ( let* ) = bind
  let tree : tree Authenticatable.evi = Authenticatable.(sum string (pair auth auth))
  let same0 a b = a = b
  let walk0 _ _ = return None
"""
LEMMA = """\
let rec has@ (l : int list) = match l with [] -> false | x :: rest -> x = @ || has@ rest

let rec keeps@ (a : int list) b =
  requires (has@ b);
  ensures (has@ (List.append a b));
  decreases (List.length a);
  match a with [] -> () | _ :: rest -> keeps@ rest b

"""


@dataclass(frozen=True)
class Checks:
    """A way to write a row of checks. `@` stands for the number of one."""

    check: str
    start: str = ""
    outcome: str = ""
    total: str = ""


CHECKS = {
    "checks that each reject": Checks('if f@ <> "field @" then None else'),
    "checks that are each named": Checks('let ok@ = f@ = "field @" in', outcome="ok@ && "),
    "checks that clear a flag": Checks(
        'if f@ <> "field @" then ok := false;', "let ok = ref true in", total="!ok && "
    ),
    "checks joined by && in a flag": Checks(
        'ok := f@ = "field @" && !ok;', "let ok = ref true in", total="!ok && "
    ),
    "checks that are counted": Checks(
        'let bad = if f@ = "field @" then bad else bad + 1 in', "let bad = 0 in", total="bad = 0 && "
    ),
}


def write_spec(folder: Path, sources: list[Path], **keys: object) -> Path:
    """JSON is YAML."""
    folder.mkdir(parents=True, exist_ok=True)
    spec = folder / "spec.yaml"
    spec.write_text(
        json.dumps({"format": 1, "sources": [str(source) for source in sources], **keys}, indent=2)
    )
    return spec


def write_source(folder: Path, name: str, text: str) -> Path:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / name).write_text(text)
    return folder / name


def library(*names: str) -> list[Path]:
    return [LIBRARY[name] for name in names]


def sides(module: str) -> dict[str, str]:
    return {side: f"{module}.{side.capitalize()}" for side in ("prover", "verifier", "ideal")}


def paper_sources() -> list[Path]:
    backends = ("plain", "accumulator", "reuse", "heterogeneous", "stateful")
    return library("kit", "wire", "ideal", *backends, "merkle", "retrieve")


def security_of_retrieve(folder: Path) -> Path:
    """With no prover, safety and security alone are checked."""
    verifier = "Retrieve.Verifier (Plain.Verifier)"
    retrieve = {"interface": RETRIEVE, "verifier": verifier, "ideal": "Retrieve.Reference"}
    return write_spec(
        folder,
        library("kit", "wire", "ideal", "plain", "retrieve"),
        backend={"prover": "Plain.Prover", "verifier": "Plain.Verifier", "ideal": "Ideal"},
        components={"fast_retrieve": retrieve},
    )


def starter_source() -> str:
    return (ROOT / "share/starter/tree.ml").read_text()


def tree_component(module: str, operations: list[str]) -> dict[str, object]:
    values = "".join(
        f"val {name} : {module}.step list -> tree auth -> string option m\n" for name in operations
    )
    return {"interface": TREE + values, **sides(module), "digests": {"tree": f"{module}.Verifier.digest"}}


def operations(folder: Path, count: int) -> Path:
    """One component, in which each operation has its own copy of the starter project's code."""

    def copies(definition: re.Match[str]) -> str:
        return "".join(re.sub(r"\b(get|find)\b", rf"\g<1>{i}", definition[0]) for i in range(count))

    text = re.sub(r"^  let rec (get|find) .*?(?=^end)", copies, starter_source(), flags=re.M | re.S)
    component = tree_component("Tree", [f"get{i}" for i in range(count)])
    return write_spec(folder, [write_source(folder, "tree.ml", text)], components={"tree": component})


def components(folder: Path, count: int) -> Path:
    sources = [write_source(folder, f"tree{i}.ml", starter_source()) for i in range(count)]
    named = {f"tree{i}": tree_component(f"Tree{i}", ["get"]) for i in range(count)}
    return write_spec(folder, sources, components=named)


def client_source(lines: int) -> str:
    count = lines // CLIENT_BLOCK.count("\n")
    blocks = (CLIENT_BLOCK.replace("@", str(i + 1)).replace("#", str(i)) for i in range(count))
    return CLIENT_HEAD + "".join(blocks) + "end\n"


def client(folder: Path, lines: int) -> Path:
    sources = [*library("kit"), write_source(folder, "big.ml", client_source(lines))]
    return write_spec(folder, sources, clients={"big": {"functor": "Big.Make"}})


def unrelated_source(folder: Path, lines: int) -> Path:
    """The starter project, after code that it does not use."""
    sources = [
        *library("kit"),
        write_source(folder, "big.ml", client_source(lines)),
        write_source(folder, "tree.ml", starter_source()),
    ]
    return write_spec(folder, sources, components={"tree": tree_component("Tree", ["get"])})


def checks_in_a_row(style: Checks, folder: Path, count: int) -> Path:
    numbers = range(count)
    fields = "".join(f"f{i} :: " for i in numbers)
    honest = "".join(f'"field {i}"; ' for i in numbers)
    checks = "".join(f"        {style.check.replace('@', str(i))}\n" for i in numbers)
    outcomes = "".join(style.outcome.replace("@", str(i)) for i in numbers)
    text = f"""\
let digest item = Sha256.to_bin (Sha256.string item)

module Ideal = struct let get item () = item end
module Prover = struct let get (item, _) () = ([ {honest}item ], item) end

module Verifier = struct
  let get root = function
    | {fields}item :: rest ->
        {style.start}
{checks}        if {outcomes}{style.total}digest item = root then Some (rest, item) else None
    | _ -> None
end
"""
    component = {
        "interface": "val get : string auth -> string m",
        **sides("Row"),
        "digests": {"string": "Row.digest"},
    }
    return write_spec(folder, [write_source(folder, "row.ml", text)], components={"row": component})


def wide_node(folder: Path, width: int) -> Path:
    """The starter's operation, on a tree whose nodes are tuples of so many children."""

    def each(pattern: str, between: str) -> str:
        return between.join(pattern.replace("@", str(i)) for i in range(width))

    children = f"({each('c@', ', ')})"
    text = f"""\
let pick index {children} = match index with {each("| @ -> Some c@", " ")} | _ -> None

module Ideal = struct
  type tree = Leaf of string | Node of ({each("tree", " * ")})

  let rec get path tree () =
    match (tree, path) with
    | Leaf item, [] -> Some item
    | Node all, index :: path -> Option.bind (pick index all) (fun next -> get path next ())
    | _ -> None
end

module Prover = struct
  type tree = Leaf of string | Node of ({each("(tree * string)", " * ")})

  let show = function Leaf item -> [ "leaf"; item ] | Node {children} -> [ "node"; {each("snd c@", "; ")} ]

  let rec get path (tree, _) () =
    let below, answer =
      match (tree, path) with
      | Leaf item, [] -> ([], Some item)
      | Node all, index :: path -> (match pick index all with Some next -> get path next () | None -> ([], None))
      | _ -> ([], None)
    in
    (show tree @ below, answer)
end

module Verifier = struct
  type tree = Leaf of string | Node of ({each("string", " * ")})

  let hash text = Sha256.to_bin (Sha256.string text)
  let digest = function Leaf item -> hash ("L" ^ item) | Node {children} -> hash ("N" ^ {each("c@", " ^ ")})

  let read = function
    | "leaf" :: item :: rest -> Some (Leaf item, rest)
    | "node" :: {each("c@", " :: ")} :: rest when {each("String.length c@ = 32", " && ")} ->
        Some (Node {children}, rest)
    | _ -> None

  let rec get path root proof =
    match (read proof, path) with
    | Some (tree, _), _ when digest tree <> root -> None
    | Some (Leaf item, rest), [] -> Some (rest, Some item)
    | Some (Node all, rest), index :: path -> (
        match pick index all with Some next -> get path next rest | None -> Some (rest, None))
    | Some (_, rest), _ -> Some (rest, None)
    | None, _ -> None
end
"""
    component = {
        "interface": f"type tree = Leaf of string | Node of ({each('tree auth', ' * ')})\n"
        "val get : int list -> tree auth -> string option m",
        **sides("Wide"),
        "digests": {"tree": "Wide.Verifier.digest"},
    }
    return write_spec(folder, [write_source(folder, "wide.ml", text)], components={"wide": component})


def hints(folder: Path, count: int) -> Path:
    """The starter project, with so many lemmas, each an induction over a ghost function of its own."""
    lemmas = write_source(folder, "hints.ml", "".join(LEMMA.replace("@", str(i)) for i in range(count)))
    source = write_source(folder, "tree.ml", starter_source())
    return write_spec(folder, [source], components={"tree": tree_component("Tree", ["get"])}, hints=str(lemmas))


def properties(folder: Path, count: int) -> Path:
    text = "".join(f"let rec fill{i} = function [] -> [] | _ :: rest -> {i} :: fill{i} rest\n" for i in range(count))
    laws = {f"keeps{i}": f"fun (l : int list) -> List.length (Fill.fill{i} l) = List.length l" for i in range(count)}
    return write_spec(folder, [write_source(folder, "fill.ml", text)], properties=laws)


def lookup(depth: int) -> str:
    """For `authcheck run`: the deepest leaf of a spine."""
    return f"""let open Merkle.Make (K) in
let rec grow n = if n = 0 then leaf "a" else branch (grow (n - 1)) (leaf "b") in
retrieve (List.init {depth} (fun _ -> `L)) (grow {depth})"""


def copy_of_paper(folder: Path) -> Path:
    """Gives the folder of its specs. The sources can then be edited."""
    for part in ("authentikit", "specs/lib", "specs/linked"):
        shutil.copytree(ROOT / part, folder / part)
    return folder / "specs/linked"


def add_comment(source: Path) -> None:
    """It moves every line, and changes no proof."""
    source.write_text("(* An edit. *)\n" + source.read_text())

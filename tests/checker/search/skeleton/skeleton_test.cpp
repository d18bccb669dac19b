// The claims here are false, and no refuter runs. So they stay `unknown` however good the search gets.

#include <catch2/catch.hpp>

#include "tests/checker/search/kernel_alone.h"
#include "tests/scratch.h"

namespace authcheck::checker {
namespace {

using Catch::Contains;

struct Project {
  Project(const std::string& source, const std::string& subjects = "properties: {p: M.p}")
      : spec("format: 1\nsources: [m.ml]\n" + subjects + "\n") {
    folder.write("m.ml", "let hash s = Sha256.to_bin (Sha256.string s)\n" + source);
  }

  /// The first that is open.
  [[nodiscard]] OpenGoal open() const {
    for (const Finding& finding : test::check_by_kernel(folder.write("spec.yaml", spec))) {
      if (!finding.open.empty()) return finding.open[0];
    }
    return {};
  }

  /// A lemma about another call than the run's gets one too.
  [[nodiscard]] std::string warnings_on(const std::string& hint) const {
    folder.write("h.ml", hint);
    std::string all;
    for (const Finding& finding : test::check_by_kernel(folder.write("spec.yaml", spec + "hints: h.ml"))) {
      for (const std::string& warning : finding.warnings)
        all += warning.find("h.ml") != std::string::npos ? warning : "";
    }
    return all;
  }

  test::Scratch folder;
  std::string spec;
};

TEST_CASE("a skeleton names the call as the run makes it, and is accepted as it stands") {
  const auto [source, call] = GENERATE(table<std::string, std::string>({
      {"let rec sum l = match l with [] -> 0 | n :: rest -> n + sum rest let p l = sum l <> 7",
       "let sum_invariant l =\n  let run = M.sum l in"},
      {"let rec last d = function [] -> d | x :: l -> last x l let p l = last \"\" l <> \"a\"",
       "let run = M.last d l in"},
      {R"(type side = L | R
          let p root (l : side list) =
            let rec go h = function [] -> h <> root | s :: l -> go (hash (if s = L then h else "")) l in
            go "" l)",
       "(root : string) (h : string) (l : M.side list) =\n  let run = local M.p \"go\" root h l in"},
      {R"(let p salt l = List.fold_left (fun h (b, s) -> if b then hash (salt ^ h ^ s) else h) "" l <> salt)",
       "(l : (bool * string) list) =\n  let run = List.fold_left (local M.p \"fun\" salt) h l in"},
      {R"(let p text =
            let n = ref 0 in
            for _ = 1 to 2 do incr n done;
            for i = 0 to String.length text - 1 do if text.[i] = 'a' then n := !n * 3 done;
            !n <> 54)",
       "let n = ref n0 in\n  let run = try Some (local M.p \"for 2\" text n "},
      {R"(type cursor = { mutable rest : string list; mutable seen : string }
          let p rest =
            let c = { rest; seen = "" } in
            while c.rest <> [] do c.seen <- hash (c.seen ^ List.hd c.rest); c.rest <- List.tl c.rest done;
            c.seen <> hash "a")",
       "let c = { M.rest; seen } in"},
      {R"(let p l =
            let b = Buffer.create 9 and a = Array.of_list l in
            for i = 0 to Array.length a - 1 do Buffer.add_string b (hash a.(i)) done;
            Buffer.contents b <> hash "a")",
       "let a = Array.of_list a0 in"},
      {R"(let p salt l =
            let step h s = hash (salt ^ h ^ s) and last = salt ^ "!" in
            let rec go h = function [] -> h <> last | s :: l -> go (step h s) l in
            go "" l)",
       "local M.p \"go\" "},
      {R"(include (struct
            let rec spin ~rank = function [] -> rank | n :: l -> spin ~rank:(rank * n) l
            let p l = spin ~rank:1 l <> 6
          end : sig val p : int list -> bool end))",
       "local M.p \"spin\" rank items in"},
      {R"(module Make (X : sig val step : int -> int end) = struct
            let rec walk n = function [] -> n | () :: l -> walk (X.step n) l
          end
          module A = Make (struct let step n = n * 2 end)
          module Other = Make (struct let step n = n * 3 end)
          let p l = Other.walk 1 l <> 9)",
       "M.Other.walk n l in"},
  }));
  const Project project(source);
  const OpenGoal open = project.open();
  CHECK_THAT(open.hint, Contains(call));
  CHECK_THAT(open.advice, Contains("needs an invariant"));
  CHECK(project.warnings_on(open.hint).empty());
}

TEST_CASE("a function that may not end gets a lemma that asks for a measure") {
  const Project project("let rec spin n = n = 1 || spin (n * n)\nlet p n = spin n");
  const OpenGoal open = project.open();
  CHECK(open.location.line == 2);
  CHECK(open.needed == "ends (spin n)");
  CHECK_THAT(open.hint, Contains("let spin_ends n =") && Contains("ensures (ends run);\n  decreases 0"));
  CHECK_THAT(project.warnings_on(open.hint),
             Contains("the lemma `spin_ends` is") && !Contains("cannot be read"));
}

TEST_CASE("an operation's skeleton is about the verifier's loop, and has the honest value") {
  const Project project(R"(
      module Ideal = struct
        type chain = End | Link of string * chain
        let rec count = function End -> 0 | Link (_, c) -> 1 + count c
        let size digest () = count digest
      end
      module Verifier (X : sig val start : int end) = struct
        type chain = End | Link of string * string
        let rec walk n root = function
          | s :: next :: rest when hash (s ^ next) = root -> walk (n + 2) next rest
          | rest -> Some (rest, n)
        let size root proof = walk X.start root proof
      end
      module Zero = struct let start = 0 end
      module V = Verifier (Zero)
      let digest = function V.End -> "" | Link (s, next) -> hash (s ^ next))",
                        R"(components:
  c:
    interface: "type chain = End | Link of string * chain auth val size : chain auth -> int m"
    verifier: M.Verifier (M.Zero)
    ideal: M.Ideal
    digests: {chain: M.digest})");
  const OpenGoal open = project.open();
  CHECK_THAT(open.hint, Contains("(digest : M.Ideal.chain) =") && Contains(".walk n root ") &&
                            Contains("real (Hint.digest \"chain\" digest)"));
  CHECK(project.warnings_on(open.hint).empty());
}

TEST_CASE("a call that no hint can name gets no skeleton") {
  const OpenGoal open =
      Project("", "properties: {p: 'fun l -> List.fold_left (fun a b -> a * b) 1 l <> 6'}").open();
  CHECK(open.hint.empty());
  CHECK_THAT(open.advice, Contains("`fold_left` needs an invariant"));
}

}  // namespace
}  // namespace authcheck::checker

// Branches that do not bear on each other do not multiply the cases.

#include <fmt/format.h>

#include "tests/checker/search/twins.h"

namespace authcheck::checker {
namespace {

using obligations::Property;

/// The pattern for each number from 1 on, which it has as `{0}`.
std::string repeated(int count, const std::string& pattern) {
  std::string all;
  for (int i = 1; i <= count; ++i) all += fmt::format(fmt::runtime(pattern), i);
  return all;
}

TEST_CASE("twenty flags are bound by their digest") {
  test::check_twins("type t = { first : bool" + repeated(20, "; f{0} : bool") + R"( }
       let mark on = if on then "+" else "-"
       let commit v = Sha256.to_bin (Sha256.string ({{mark v.first|"+"}})" +
                        repeated(20, " ^ mark v.f{0}") + R"())
       let claim (v : t) w = v = w
       let verify root w () = String.equal (commit w) root)",
                    "proofs: {s: {commit: M.commit, claim: M.claim, verify: M.verify}}", Property::Security);
}

TEST_CASE("a choice is looked into where safety depends on it") {
  test::check_twins("let run " + repeated(20, "a{0} ") + "last = ignore (\"\"" +
                    repeated(20, " ^ (if a{0} > 0 then string_of_int a{0} else \"\")") +
                    " ^ String.make (if last then 1 else {{0|-1}}) 'x'); true");
}

/// The source ends with the body of a verifier, whose proof is `l` and twenty more values.
void check_safety(const std::string& helper, const std::string& body) {
  test::check_twins(helper + "\nlet verify () () ((l : string list)" + repeated(20, ", a{0}") + ") = " + body,
                    "proofs: {s: {commit: 'fun () -> ()', claim: 'fun () () -> true', verify: M.verify}}",
                    Property::Safety);
}

TEST_CASE("twenty optional values are joined one by one") {
  check_safety(R"(let text = function None -> "-" | Some s -> "+" ^ s)",
               "String.get (\"\"" + repeated(20, " ^ text a{0}") + ") {{19|20}} = '-'");
}

TEST_CASE("a list grows in twenty branches, each with a call") {
  check_safety("let rec size = function [] -> 0 | _ :: l -> size l / 2",
               "let all = []" +
                   repeated(20, " in let all = if a{0} then string_of_int (size l + {0}) :: all else all") +
                   " in List.for_all (fun s -> s.[{{0|1}}] <> '-') all");
}

TEST_CASE("the constructors of an argument do not multiply those of the proof") {
  const std::string type = "type t = K0 of string" + repeated(60, " | K{0} of string");
  test::check_twins(
      type + "\nlet digest v = Sha256.to_bin (Sha256.string (match v with K0 s -> s" +
          repeated(60, " | K{0} s -> \"{0}:\" ^ s") + R"())
      module Ideal = struct let get (v : t) () = v end
      module Verifier = struct
        let get root proof =
          let check v rest = if digest v = root then Some (rest, v) else None in
          match proof with)" +
          repeated(60, " | \"{0}\" :: s :: rest -> check (K{0} s) rest") + " | _ -> {{None|raise Exit}} end",
      "components: {c: {interface: 'type t = M.t val get : t auth -> t m', verifier: M.Verifier, ideal: "
      "M.Ideal, digests: {t: M.digest}}}",
      Property::Safety);
}

TEST_CASE("a tag tells the constructor of an honest value") {
  test::check_twins(
      "type t = Blank | Bare of string" + repeated(40, " | K{0} of string") +
          "\nlet digest v = Sha256.to_hex (Sha256.string (match v with Blank -> \"\" | Bare s -> "
          "{{\"0:\"|\"7:\"}} ^ s" +
          repeated(40, " | K{0} s -> \"{0}:\" ^ s") +
          "))\nmodule Ideal = struct let get (v : t) () = v end\nmodule Verifier = struct " +
          "let check root v rest = if digest v = root then Some (rest, v) else None\nlet get root = "
          "function" +
          repeated(40, " | \"{0}\" :: s :: rest -> check root (K{0} s) rest") + " | _ -> None end",
      "components: {c: {interface: 'type t = M.t val get : t auth -> t m', verifier: M.Verifier, ideal: "
      "M.Ideal, digests: {t: M.digest}}}",
      Property::Security);
}

TEST_CASE("a long proof is checked in pieces") {
  test::check_twins(R"(
    exception Short
    let read unread wanted =
      if not wanted then "" else match !unread with s :: rest -> unread := rest; s | [] -> raise {{Short|Exit}}
    let rec all unread = function [] -> "" | (())" +
                    repeated(8, ", a{0}") + ") :: more ->" + repeated(8, " let s{0} = read unread a{0} in") +
                    " let last = all unread more in Digest.string (last" + repeated(8, " ^ s{0}") + R"()
    let run proof flags = (try ignore (all (ref proof) flags) with Short -> ()); true)");
}

}  // namespace
}  // namespace authcheck::checker

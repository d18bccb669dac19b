// The prover alone on right and wrong backends: no search for faults can hide a false proof here.

#include "checker/prove/backend/prove.h"

#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "checker/prove/operation.h"
#include "model/base/stack.h"
#include "model/prelude/prelude.h"
#include "tests/real_ocaml.h"

namespace authcheck::checker {
namespace {

using Catch::Contains;
using obligations::Property;
using obligations::SpecText;

SourcePtr text(const std::string& ocaml) { return test::source("spec.yaml", ocaml); }

/// `backend` is a module with the three sides in it, in one of the files of this folder.
SpecText spec_for(const std::string& backend) {
  const std::string file = backend.substr(0, backend.find('.'));
  SpecText spec;
  spec.sources.push_back({test::source("plain.ml", prelude::plain_backend()->text)});
  const auto add = [&](const std::string& path) {
    spec.sources.push_back({test::read_source("tests/checker/" + path)});
  };
  if (file == "Monads" || file == "Wrong") add("search/backend/monads.ml");
  if (file == "Formats" || file == "Wrong") add("search/backend/formats.ml");
  if (file == "Wrong") add("search/backend/wrong.ml");
  if (file == "Renamed") add("search/backend/renamed.ml");
  if (file == "Backends") add("refute/backends.ml");
  spec.backend = {text(backend + ".Prover"), text(backend + ".Verifier"), text(backend + ".Ideal")};
  return spec;
}

struct Result {
  std::string open;  ///< A line "member: claim" for each goal that is not proved.
  std::string explanation;
};

Result prove(const SpecText& spec) {
  Result result;
  with_large_stack([&] {
    const obligations::Resolved resolved = obligations::resolve(spec);
    for (const auto& [member, property, attempt] : OperationProver(resolved).prove_backend()) {
      if (!attempt.proved && attempt.open.empty()) result.open += member + "\n";
      for (const OpenGoal& goal : attempt.open) result.open += fmt::format("{}: {}\n", member, goal.claim);
      for (const std::string& line : attempt.explanation) result.explanation += line + "\n";
    }
  });
  return result;
}

Result prove(const std::string& backend) { return prove(spec_for(backend)); }

TEST_CASE("the built-in backend is proved") { CHECK(prove("Plain").open.empty()); }

TEST_CASE("right backends are proved, whatever their style") {
  const std::string backend = GENERATE(
      "Monads.Accumulating", "Monads.Sealed", "Monads.Global_streams", "Monads.Queues", "Monads.Indexed",
      "Monads.Sessions", "Monads.Direct_mapped", "Monads.Window", "Monads.Store", "Monads.Association_lists",
      "Monads.Decodes_first", "Monads.Tagged_hex", "Monads.Constant_time", "Formats.Lists_as_pairs",
      "Formats.Int64_lengths", "Formats.Shifted_lengths", "Formats.Little_endian_lengths",
      "Formats.Caught_lengths", "Formats.Streaming", "Formats.Parsers", "Backends.Catches_everything");
  CAPTURE(backend);
  CHECK(prove(backend).open == "");
}

TEST_CASE("a backend that breaks a rule is not proved, and the rule is named") {
  const auto [backend, open] = GENERATE(table<std::string, std::string>({
      {"Return_reads", "return: `return` passes on the verifier's unread"},
      {"Return_forgets", "return: `return` passes on the prover's cache"},
      {"Bind_rewinds", "bind: `bind` passes on the verifier's unread"},
      {"Bind_retries", "stops at a rejection"},
      {"Bind_knows_an_exception", "bind: this holds; the proof stops because an exception"},
      {"Bind_looks_at_the_answer", "bind: this holds; the proof stops because a value of an abstract type"},
      {"Bind_raises", "passes on a rejection or an exception"},
      {"Bind_restores_the_table", "bind: `bind` passes on the prover's data"},
      {"Bind_drops_items", "bind: `bind` passes on the prover's items"},
      {"Auth_depends_on_the_past", "depends on its arguments alone"},
      {"Auth_marks_as_sent", "auth: every key of the prover's cache"},
      {"Auth_reads_an_item", "leaves the proof alone"},
      {"Unauth_trusts", "gives the value that was authenticated"},
      {"Unauth_keeps_the_item", "reads exactly the prover's items"},
      {"Unauth_needs_the_end", "accepts the prover's items"},
      {"Unauth_skips_a_byte", "gives the value that was authenticated"},
      {"Index_stands_still", "reads exactly the prover's items"},
      {"Prover_loses_items", "only adds to them"},
      {"Difference_list_peeks", "does the same to every list"},
      {"Cache_takes_anything", "unauth: each entry of the verifier's cache"},
      {"Cache_falls_behind", "unauth: every key of the prover's cache"},
      {"List_cache_takes_anything", "unauth: each entry of the verifier's cache"},
      {"Trusts_an_empty_cache", "unauth: this holds; the proof stops because physical equality"},
      {"Windows_differ", "equals the verifier's"},
      {"Values_share_bytes", "`int` encodes as `string` does"},
      {"Run_skips_an_item", "starts with the whole proof"},
      {"Run_refuses", "if no item is left over"},
      {"Run_twice", "runs the computation once"},
      {"Run_lets_a_rejection_out", "does not raise Exit"},
      {"Run_forgets_to_tidy", "keeps its form between runs"},
      {"Run_keeps_the_order", "gives the items in order"},
      {"Run_resets_too_early", "before it has a proof"},
      {"Reader_refuses", "accepts what its writer wrote"},
      {"Reader_swaps", "gives back the value that was written"},
      {"Writer_raises", "writer does not raise"},
      {"Writer_has_state", "writer uses no mutable state"},
      {"Reader_sees_a_step", "no step changes, even for a moment, a cell that evidence reads"},
      {"Writers_differ", "the prover writes the bytes that the verifier writes"},
      {"Reader_raises_on_rubbish", "unauth: the verifier does not"},
      {"Short_lengths", "Authenticatable.pair: the verifier's reader"},
      {"Lists_end_early", "Authenticatable.list: the verifier's reader"},
      {"Stream_reads_to_the_end", "stops where the encoding ends"},
      {"Stream_looks_back", "adds the same bytes to any buffer"},
  }));
  CAPTURE(backend);
  CHECK_THAT(prove("Wrong." + backend).open, Contains(open));
}

TEST_CASE("no backend that the search refutes is proved") {
  const std::string backend = GENERATE(
      "First_four_bytes", "Last_two_bytes", "Ordered_digests", "Physical_digests", "Unequal_capacities",
      "Marks_the_auth", "Memoises_unauth", "Stays_failed", "Eager_prover", "Swapped_items", "Retries",
      "Ideal_runs_twice", "Takes_the_head", "Limits_the_proof", "Separator", "Narrow_integers",
      "Trimmed_strings", "Shared_buffer", "One_length", "Negative_length", "Untyped_cache");
  CAPTURE(backend);
  CHECK(prove("Backends." + backend).open != "");
}

TEST_CASE("names, the order of fields and helpers change no verdict") {
  CHECK(prove("Monads.Reusing").open == "");
  CHECK(prove("Renamed").open == "");
  const std::string open = prove("Wrong.Cache_falls_behind").open;
  CHECK(open != "");
  CHECK(prove("Renamed.Falls_behind").open == open);
}

TEST_CASE("the explanation gives the relation and the invariant") {
  const std::string explanation = prove("Monads.Reusing").explanation;
  CHECK_THAT(
      explanation,
      Contains("the verifier's computations take (unread, cache) and give Some ((unread, cache), answer)"));
  CHECK_THAT(explanation, Contains("items has the last item first"));
  CHECK_THAT(explanation, Contains("each entry of the verifier's cache maps digest to item"));
  CHECK_THAT(explanation, Contains("every key of the prover's cache is one of the verifier's cache"));
}

TEST_CASE("an invariant of the spec is checked, never assumed") {
  const auto with = [](const std::string& backend, const std::string& verifier, const std::string& both) {
    SpecText spec = spec_for(backend);
    spec.invariant = {nullptr, text(verifier), text(both)};
    return prove(spec).open;
  };
  const std::string checked = "Monads.Last_item.checked";
  const std::string in_step = "Monads.Last_item.in_step";
  CHECK(prove("Monads.Last_item").open != "");
  CHECK(with("Monads.Last_item", checked, in_step) == "");
  CHECK_THAT(with("Wrong.Memo_is_not_checked", checked, in_step),
             Contains("run: the invariant `" + checked + "`"));
  CHECK_THAT(with("Wrong.Unauth_trusts", "fun _ -> false", "fun _ _ -> false"),
             Contains("run: the invariant"));
  CHECK_THAT(with("Monads.Last_item", "fun (_, last) -> last = None", in_step),
             Contains("unauth: the invariant"));
  CHECK_THAT(with("Plain", "fun _ -> Plain.hash \"x\" <> \"\"", "fun _ _ -> true"),
             Contains("only what was really hashed"));
  CHECK_THAT(with("Wrong.Lax_at_first", "Wrong.Lax_at_first.lax := false; fun _ -> true", "fun _ _ -> true"),
             Contains("unauth: "));
  CHECK_THROWS_WITH(
      with("Wrong.Lax_at_first", "Wrong.Lax_at_first.(lax := false; fun _ -> !lax)", "fun _ _ -> true"),
      Contains("changes a cell of the program, and uses it"));
  CHECK_THAT(with("Wrong.Trusts_great_heights", "Wrong.Trusts_great_heights.has_copies", "fun _ _ -> true"),
             Contains("may not fit in memory"));
  SpecText mistyped = spec_for("Plain");
  mistyped.invariant.prover = text("Plain.hash");
  CHECK_THROWS_WITH(prove(mistyped), Contains("returns a bool"));
}

TEST_CASE("a cache's entry is not taken to be one on which auth fits in memory") {
  CHECK_THAT(prove("Wrong.Files_what_auth_cannot_hold").open, Contains("each entry of the verifier's"));
}

/// Whether a property is proved of an operation that opens a string, on the backend `Monads.Reusing`.
bool proves_operation(const std::string& prover, const std::string& verifier, Property property) {
  SpecText spec = spec_for("Monads.Reusing");
  const auto side = [](std::string_view name, std::string_view body) {
    return text(fmt::format("struct open Monads open Reusing.{} let get s = {} end", name, body));
  };
  spec.components.push_back(
      {.name = "strings",
       .interface = text("val get : string auth -> string m"),
       .modules = {side("Prover", prover), side("Verifier", verifier), side("Ideal", "return s")}});
  bool proved = false;
  with_large_stack([&] {
    const obligations::Resolved resolved = obligations::resolve(spec);
    const obligations::Component& component = resolved.components[0];
    proved = OperationProver(resolved).prove(component, component.operations[0], property).proved;
  });
  return proved;
}

TEST_CASE("an operation on a named backend must keep that backend's invariant") {
  const std::string generic = "unauth Authenticatable.string s";
  const std::string sends = "fun (sent, seen) -> ((fst s :: sent, Names.add (snd s) seen), fst s)";
  const auto files = [](std::string_view entry) {
    return fmt::format(R"(function (body :: unread, known) when Plain.hash ("s" ^ body) = s ->
                            Some ((unread, {}), body) | _ -> None)",
                       entry);
  };
  for (const Property property : {Property::Safety, Property::Security, Property::Correctness}) {
    CHECK(proves_operation(generic, generic, property));
    CHECK(proves_operation(sends, files(R"(Table.add s ("s" ^ body) known)"), property));
    CHECK_FALSE(proves_operation(sends, files("Table.add s body known"), property));
  }
  CHECK(proves_operation(sends, files("known"), Property::Security));
  CHECK_FALSE(proves_operation(sends, files("known"), Property::Correctness));
}

}  // namespace
}  // namespace authcheck::checker

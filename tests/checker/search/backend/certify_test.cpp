// The kernel alone on right and wrong backends: no search for faults can hide a false proof here.

#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "checker/driver/backend_proof.h"
#include "checker/driver/proofs.h"
#include "checker/search/backend/guesser.h"
#include "checker/search/backend/search.h"
#include "checker/trusted/spec/spec.h"
#include "model/base/stack.h"
#include "obligations/component/derive.h"
#include "tests/checker/search/backend/fixture.h"

namespace authcheck::checker {
namespace {

using Catch::Contains;
using obligations::Property;
using obligations::SpecText;
using test::certify;
using test::spec_for;
using test::text;

std::string certify(const std::string& backend) { return test::certify(spec_for(backend)); }

TEST_CASE("the paper's backends are certified") {
  const std::string name = GENERATE("plain", "accumulator", "reuse", "heterogeneous", "stateful");
  CAPTURE(name);
  CHECK(certify(load_spec("specs/backends/" + name + ".yaml")) == "certified");
}

TEST_CASE("right backends are certified, whatever their style") {
  const std::string backend = GENERATE(
      "Monads.Sealed", "Monads.Sessions", "Monads.Store", "Monads.Global_streams", "Monads.Direct_mapped",
      "Monads.Window", "Monads.Decodes_first", "Monads.Tagged_hex", "Formats.Lists_as_pairs",
      "Formats.Int64_lengths", "Formats.Caught_lengths", "Formats.Streaming", "Formats.Little_endian_lengths",
      "Monads.Accumulating", "Monads.Continuations", "Formats.Parsers", "Formats.Varints",
      "Formats.Shifted_varints", "Backends.Catches_everything", "Renamed");
  CAPTURE(backend);
  CHECK(certify(backend) == "certified");
}

TEST_CASE("an ordinary change to a backend is certified, and its wrong twin is not") {
  const auto [right, wrong] =
      GENERATE(table<std::string, std::string>({{"Header", "Header_taken_for_granted"},
                                                {"Envelope", "Envelope_counts_in_a_byte"},
                                                {"Newest_first", "Keyed_by_a_prefix"},
                                                {"Short_items_cached", "Admissions_differ"},
                                                {"Generations", "Old_generation_lost"},
                                                {"Kinds", "Local_kind_trusted"}}));
  CAPTURE(right);
  // No invariant is found for two tables that take turns.
  CHECK((certify("Changes." + right) == "certified") == (right != "Generations"));
  CHECK(certify("Changes." + wrong) != "certified");
}

TEST_CASE("a backend that breaks a rule is not certified, and the rule is named") {
  const auto [backend, open] = GENERATE(table<std::string, std::string>({
      {"Return_reads", "return: "},
      {"Return_forgets", "return: `return` gives its argument, and passes on the state"},
      {"Bind_rewinds", "with the state that the last has left"},
      {"Bind_retries", "each once"},
      {"Bind_knows_an_exception", "bind: `bind` runs the computation"},
      {"Bind_looks_at_the_answer", "bind: `bind` "},
      {"Bind_raises", "passes on a rejection or an exception"},
      {"Bind_restores_the_table", "the state of its second half"},
      {"Bind_drops_items", "the state of its second half"},
      {"Resumes_twice", "unauth: `unauth` ends"},
      {"Resumes_in_a_handler", "bind: `bind` runs the computation"},
      {"Looks_at_what_is_resumed", "unauth: `unauth` ends"},
      {"Auth_depends_on_the_past", "auth: "},
      {"Auth_marks_as_sent", "in step"},
      {"Auth_reads_an_item", "auth: `auth` "},
      {"Unauth_trusts", "the reader is given encodings only"},
      {"Unauth_keeps_the_item", "reads exactly the prover's items"},
      {"Unauth_needs_the_end", "accepts the prover's items"},
      {"Unauth_skips_a_byte", "unauth: "},
      {"Index_stands_still", "unauth: "},
      {"Prover_loses_items", "only adds strings"},
      {"Difference_list_peeks", "unauth: `unauth` ends"},
      {"Cache_takes_anything", "rejects and leaves a good state"},
      {"Cache_falls_behind", "keeps in step"},
      {"List_cache_takes_anything", "unauth: "},
      {"Trusts_an_empty_cache", "unauth: "},
      {"Windows_differ", "unauth: "},
      {"Values_share_bytes", "encodes alike is the same value"},
      {"Run_skips_an_item", "starts with all the prover's items"},
      {"Run_refuses", "items left over"},
      {"Run_twice", "runs the computation once"},
      {"Run_lets_a_rejection_out", "the verifier rejects"},
      {"Run_forgets_to_tidy", "run: "},
      {"Run_keeps_the_order", "items, in order"},
      {"Run_resets_too_early", "run: "},
      {"Reader_refuses", "accepts what its writer wrote"},
      {"Reader_swaps", "Authenticatable.sum: the reader"},
      {"Writer_raises", "its writer gives a string"},
      {"Writer_has_state", "no function to write"},
      {"Reader_sees_a_step", "unauth: "},
      {"Writers_differ", "the prover writes the bytes that the verifier writes"},
      {"Reader_raises_on_rubbish", "Authenticatable.int: the reader accepts a string, or refuses it"},
      {"Short_lengths", "gives back the value that was written"},
      {"Lists_end_early", "Authenticatable.list: the reader"},
      {"Stream_reads_to_the_end", "stops where the encoding ends"},
      {"Stream_looks_back", "adds the same bytes to any buffer"},
      {"Lax_at_first", "the reader is given encodings only"},
  }));
  CAPTURE(backend);
  CHECK_THAT(certify("Wrong." + backend), Contains(open));
}

TEST_CASE("no backend that the search refutes is certified") {
  const std::string backend = GENERATE(
      "First_four_bytes", "Last_two_bytes", "Ordered_digests", "Physical_digests", "Unequal_capacities",
      "Marks_the_auth", "Memoises_unauth", "Stays_failed", "Eager_prover", "Swapped_items", "Retries",
      "Ideal_runs_twice", "Takes_the_head", "Limits_the_proof", "Separator", "Narrow_integers",
      "Trimmed_strings", "Shared_buffer", "One_length", "Negative_length", "Untyped_cache");
  CAPTURE(backend);
  CHECK(certify("Backends." + backend) != "certified");
}

TEST_CASE("an invariant of the spec is checked, never assumed") {
  const auto with = [](const std::string& backend, const std::string& verifier, const std::string& both) {
    SpecText spec = spec_for(backend);
    spec.invariant = {nullptr, text(verifier), text(both)};
    return certify(spec);
  };
  const std::string checked = "Monads.Last_item.checked";
  const std::string in_step = "Monads.Last_item.in_step";
  const std::string anything = "fun _ _ -> true";
  CHECK(certify("Monads.Last_item") != "certified");
  CHECK(with("Monads.Last_item", checked, in_step) == "certified");
  CHECK_THAT(with("Wrong.Memo_is_not_checked", checked, in_step), Contains("run: "));
  CHECK_THAT(with("Wrong.Unauth_trusts", "fun _ -> false", "fun _ _ -> false"), Contains("in a good state"));
  CHECK_THAT(with("Monads.Last_item", "fun (_, last) -> last = None", in_step), Contains("unauth: "));
  CHECK_THAT(with("Plain", "fun _ -> Plain.hash \"x\" <> \"\"", anything), Contains("in a good state"));
  CHECK(with("Wrong.Trusts_great_heights", "Wrong.Trusts_great_heights.has_copies", anything) != "certified");
}

using Damage = std::function<void(obligations::Guess&, obligations::World&)>;

/// Whether the kernel proves each goal of a right backend, once its guess is damaged.
bool is_certified_with(const std::string& backend, const Damage& damage) {
  bool all = true;
  with_large_stack([&] {
    const obligations::Resolved spec = obligations::resolve(spec_for(backend));
    obligations::BackendWorld home(spec.program, obligations::symbols_of(spec.backend, spec.components),
                                   spec.backend);
    obligations::Guess guess = search::Guesser(home).guess();
    damage(guess, home);
    try {
      NamedWorld named(spec, guess);
      const obligations::BackendGoals goals(named.monad);
      Solver solver;
      Kernel kernel(solver);
      search::BackendSearch search(named.world.theory(), kernel);
      all = std::ranges::all_of(goals.all(), [&](const auto& entry) {
        const auto uses = search.prove(entry.goal);
        return uses && kernel.prove(entry.goal, *uses);
      });
    } catch (const logic::Malformed&) {
      all = false;
    }
  });
  return all;
}

TEST_CASE("a guess that claims too much proves nothing") {
  using obligations::Guess;
  using obligations::World;
  const auto no = [](World& world) { return world.theory().boolean(false); };
  const std::vector<Damage> damages{
      [&](Guess& guess, World& world) { guess.layouts.verifier.running.invariant = no(world); },
      [&](Guess& guess, World& world) { guess.layouts.verifier.idle.invariant = no(world); },
      [&](Guess& guess, World& world) { guess.layouts.verifier.aborted = no(world); },
      [&](Guess& guess, World& world) { guess.format.is_honest = no(world); },
      [&](Guess& guess, World& world) { guess.joint = no(world); },
      [&](Guess& guess, World& world) { guess.format.digests = no(world); },
      [&](Guess& guess, World& world) { guess.rejections = no(world); },
      [](Guess& guess, World& world) { guess.rejections = world.theory().boolean(true); },
      [](Guess& guess, World&) { guess.exceptions = {guess.rejections.theory().immediate(0)}; },
      [](Guess& guess, World& world) { guess.added = world.theory().immediate(0); },
      [](Guess& guess, World& world) { guess.layouts.verifier.items = world.theory().immediate(0); },
      [](Guess& guess, World& world) {
        guess.format.refusals = logic::Terms{obligations::returning(world.theory().immediate(7))};
      },
      // It may not speak of the variables of a goal.
      [](Guess& guess, World& world) {
        const logic::Term value = world.theory().variable(logic::Sort::Value, "verifiers", 1);
        guess.joint = equal(value, value.theory().immediate(0)) || !equal(value, value.theory().immediate(0));
      },
  };
  CHECK(is_certified_with("Plain", [](Guess&, World&) {}));
  const std::size_t number = GENERATE_COPY(range<std::size_t>(0, damages.size()));
  CAPTURE(number);
  CHECK_FALSE(is_certified_with("Plain", damages[number]));
}

/// Whether the kernel proves a property of an operation that opens a string.
bool certifies_operation(const std::string& backend, const std::string& prover, const std::string& verifier,
                         Property property) {
  SpecText spec = spec_for(backend);
  const auto side = [&](std::string_view name, std::string_view body) {
    return text(fmt::format("struct open Monads open {}.{} let get s = {} end", backend, name, body));
  };
  spec.components.push_back(
      {.name = "strings",
       .interface = text("val get : string auth -> string m"),
       .modules = {side("Prover", prover), side("Verifier", verifier), side("Ideal", "return s")}});
  bool proved = false;
  with_large_stack([&] {
    const obligations::Resolved resolved = obligations::resolve(spec);
    const obligations::Component& component = resolved.components[0];
    proved = Proofs(resolved, {}).of_operation(component, component.operations[0], {property}).proved;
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
  const auto certifies = std::bind_front(certifies_operation, "Monads.Reusing");
  for (const Property property : {Property::Safety, Property::Security, Property::Correctness}) {
    CAPTURE(name(property));
    CHECK(certifies(generic, generic, property));
    CHECK(certifies(sends, files(R"(Table.add s ("s" ^ body) known)"), property));
    CHECK_FALSE(certifies(sends, files("Table.add s body known"), property));
  }
  CHECK(certifies(sends, files("known"), Property::Security));
  CHECK_FALSE(certifies(sends, files("known"), Property::Correctness));
}

TEST_CASE(
    "an operation may use the backend's cells only while it runs, and must reject as the backend does") {
  const std::string generic = "unauth Authenticatable.string s";
  const auto is_safe = [&](const std::string& verifier) {
    return certifies_operation("Monads.Global_streams", generic, verifier, Property::Safety);
  };
  CHECK(is_safe(generic));
  CHECK(is_safe("fun () -> if !input = [] then failwith \"short\" else " + generic + " ()"));
  CHECK_FALSE(is_safe("if !input = [] then " + generic + " else fun () -> assert false"));
  CHECK_FALSE(is_safe("fun () -> if !input = [] then raise Exit else " + generic + " ()"));
}

}  // namespace
}  // namespace authcheck::checker

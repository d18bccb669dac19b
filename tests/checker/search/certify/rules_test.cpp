// The kernel and its search alone, on right programs and on wrong twins that a careless rule would prove. No
// search for faults can hide a false proof here.

#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "checker/driver/proofs.h"
#include "model/base/sha256.h"
#include "model/base/stack.h"
#include "model/prelude/prelude.h"
#include "tests/real_ocaml.h"

namespace authcheck::checker {
namespace {

using Catch::Contains;
using obligations::ComponentText;
using obligations::Property;
using obligations::Side;
using obligations::SpecText;
using Row = std::tuple<std::string, std::string>;

SourcePtr text(const std::string& ocaml) { return test::source("spec.yaml", ocaml); }

std::vector<SourcePtr> sources_for(const std::string& file) {
  return {test::source("plain.ml", prelude::plain_backend()->text),
          test::read_source("tests/checker/search/certify/" + file)};
}

struct Result {
  /// The first that is not proved of "prover", "verifier", "ideal" (their safety), "security" and
  /// "correctness"; or else "nothing".
  std::string open = "nothing";
  std::string remarks;  ///< The open claims, the advice and the warnings.
};

/// Of the first operation of the first component.
Result prove(const SpecText& spec) {
  const std::vector<std::tuple<const char*, Property, Side>> obligations{
      {"prover", Property::Safety, Side::Prover},
      {"verifier", Property::Safety, Side::Verifier},
      {"ideal", Property::Safety, Side::Ideal},
      {"security", Property::Security, Side::Verifier},
      {"correctness", Property::Correctness, Side::Prover}};
  Result result;
  with_large_stack([&] {
    const obligations::Resolved resolved = obligations::resolve(spec);
    const obligations::Component& component = resolved.components[0];
    Proofs proofs(resolved, {}, &spec);
    for (const auto& [name, property, side] : obligations) {
      if (!component.operations[0].code[side]) continue;
      const Attempt attempt = proofs.of_operation(component, component.operations[0], {property, side});
      for (const OpenGoal& goal : attempt.open) result.remarks += goal.claim + "; " + goal.advice + "\n";
      for (const std::string& warning : attempt.warnings) result.remarks += warning + "\n";
      if (attempt.proved) continue;
      result.open = name;
      return;
    }
  });
  // What fails, fails for a reason of its own.
  CHECK_THAT(result.remarks, !Contains("used up its steps"));
  return result;
}

SpecText spec_of(const std::string& file, const ComponentText& component) {
  SpecText spec{.components = {component}};
  for (const SourcePtr& source : sources_for(file)) spec.sources.push_back({source});
  return spec;
}

Result prove(const std::string& file, const ComponentText& component) {
  return prove(spec_of(file, component));
}

// ---- Claims: functions that must end and give true ----

Result prove_claim(const std::string& file, const std::string& function, const std::string& parameter,
                   std::vector<SourcePtr> lemmas = {}) {
  return prove(file, {.name = "claim",
                      .interface = text(fmt::format("val holds : {} -> bool", parameter)),
                      .modules = {nullptr, text(fmt::format("struct let holds = {} end", function)),
                                  text("struct let holds _ = true end")},
                      .lemmas = std::move(lemmas)});
}

/// The search finds no proof of `right` in these modules, so only their `wrong` is tried.
const std::set<std::string> kBeyondTheSearch{"Claims.Descent_by_calls",
                                             "Claims.Doubling",
                                             "Claims.Halving",
                                             "Claims.Huge_arrays",
                                             "Claims.Joined_conjunctions",
                                             "Claims.Joined_flags",
                                             "Claims.Summaries",
                                             "Claims.Uneven_counters",
                                             "Ghosts.Chains_of_strings",
                                             "Ghosts.Guarded_sums",
                                             "Ghosts.Longest_lists",
                                             "Ghosts.Nested_longest_lists",
                                             "Ghosts.Other_branches",
                                             "Ghosts.Wrapped_handlers",
                                             "Unsettled.Catching_up",
                                             "Unsettled.Chasing_a_counted_result",
                                             "Unsettled.Chasing_a_result",
                                             "Unsettled.Chasing_a_result_by_turns",
                                             "Unsettled.Chasing_a_result_out_of_sight",
                                             "Unsettled.Chasing_a_stored_result",
                                             "Unsettled.Chasing_a_result_from_the_bound",
                                             "Unsettled.Chasing_a_variant",
                                             "Unsettled.Flags",
                                             "Unsettled.Knots"};

void check_right(const std::string& file, const std::string& module, const std::string& parameter,
                 const std::vector<SourcePtr>& lemmas = {}) {
  if (!kBeyondTheSearch.contains(module))
    CHECK(prove_claim(file, module + ".right", parameter, lemmas).remarks == "");
}

/// The modules of `claims.ml`, each with the type of its parameter.
std::vector<Row> claims() {
  return {{"Wrapping", "int"},
          {"Negation", "int"},
          {"Multiples", "int"},
          {"Division", "int"},
          {"Remainders", "int * int"},
          {"Shifts", "int"},
          {"Masks", "int * int"},
          {"String_equations", "string * string * string * string"},
          {"Separators", "int * string * int * string"},
          {"List_equations", "int list * int list * int list"},
          {"Numerals", "int"},
          {"Spellings", "string * string"},
          {"Searching", "string * string"},
          {"Slices", "string"},
          {"Orders", "string * string"},
          {"Elements", "int list * int list * int"},
          {"Elements_in_range", "int list * int"},
          {"Decoders", "string"},
          {"Collisions", "string * string"},
          {"Chains", "string * string * unit list"},
          {"Constant_digests", "string"},
          {"Summaries", "int list"},
          {"Late_exceptions", "int list"},
          {"Unfolding", "int * int list"},
          {"Descent", "int list * int"},
          {"Descent_by_calls", "int list"},
          {"Depths", "int * int list"},
          {"Doubling", "unit list"},
          {"Twins", "string list * string list"},
          {"Base_cases", "int list"},
          {"Restated_facts", "int * int * int list"},
          {"Frames", "int list * int list"},
          {"Frames_that_leave", "string * string list"},
          {"Higher_limits", "int list"},
          {"Loops_from_the_back", "int * int list"},
          {"Loop_counters", "int * int list"},
          {"For_loops", "int"},
          {"Accumulators", "int * int list"},
          {"Joined_lists", "int * int list"},
          {"Cells_in_loops", "int list"},
          {"Aliases", "int list"},
          {"Undone_writes", "bool * int"},
          {"Undone_writes_to_results", "int"},
          {"Writes_before_raising", "int list"},
          {"Functions_that_may_write", "int list"},
          {"Halving", "int * int"},
          {"Uneven_counters", "int * int"},
          {"Slack", "int"},
          {"Last_iterations", "int"},
          {"Named_comparisons", "string * string * int"},
          {"Joined_flags", "string"},
          {"Joined_conjunctions", "string"},
          {"Joined_orders", "string"},
          {"Joins_that_wrap", "(int * int * int) * int * string"},
          {"Joins_of_unknowns", "(int * int * int) * int * string"},
          {"Arms_that_raise", "(int * int * int) * int * string"},
          {"Arms_with_strings", "(int * int * int) * int * string"},
          {"Boxed_integers", "int"},
          {"Arrays_as_pairs", "int"},
          {"Records_as_arrays", "int"},
          {"Models_in_summaries", "unit list"},
          {"Models_as_strings", "string"},
          {"Models_as_constants", "int"},
          {"Shared_suspensions", "int"},
          {"Shared_bytes", "string"},
          {"Empty_arrays", "int"},
          {"Empty_maps", "int"},
          {"Huge_arrays", "int"},
          {"Ties_between_cells", "int"},
          {"Ties_in_arrays", "int"},
          {"Ties_under_an_order", "int"},
          {"Equivalent_keys", "int"},
          {"Items_that_write", "int"},
          {"Accumulators_that_write", "int"},
          {"Jobs_that_queue", "int"},
          {"Sized_patterns", "int"},
          {"Guards_that_write", "int"},
          {"Waiting_options", "int"},
          {"Annotated_conjunctions", "int"},
          {"Patterns_that_read", "int"},
          {"Huge_operands", "int"},
          {"Huge_hypotheses", "int"},
          {"Huge_hypotheses_that_double", "int * int"}};
}

/// Those that have a `lemma`, and no `right`.
std::vector<Row> claims_with_lemmas() {
  return {{"Huge_laws", "int * string list"}, {"Huge_ends_of_loops", "int"}};
}

TEST_CASE("a true claim is proved, and its false twin is not") {
  const auto [name, parameter] = GENERATE(from_range(claims()));
  DYNAMIC_SECTION(name) {
    check_right("claims.ml", "Claims." + name, parameter);
    CHECK(prove_claim("claims.ml", "Claims." + name + ".wrong", parameter).open != "nothing");
  }
}

TEST_CASE("a call that a proof makes up need not fit in memory") {
  const auto [name, parameter] = GENERATE(from_range(claims_with_lemmas()));
  DYNAMIC_SECTION(name) {
    const Result result =
        prove_claim("claims.ml", "Claims." + name + ".wrong", parameter, {text("Claims." + name + ".lemma")});
    CHECK(result.open == "security");
    CHECK_THAT(result.remarks, !Contains("the lemma `"));
  }
}

/// The modules of `ghosts.ml`, each with the type of its parameter and its lemmas.
using Tempting = std::tuple<std::string, std::string, std::vector<std::string>>;

std::vector<Tempting> tempting_claims() {
  return {{"Bytes_of_learnt_lemmas", "bool list", {}},
          {"Guarded_sums", "int * int list * int list", {"lemma"}},
          {"Chains_of_strings", "int * string list", {"helper", "lemma"}},
          {"Deep_trees", "int", {"helper", "lemma"}},
          {"Longest_lists", "int", {"helper", "offset", "lemma"}},
          {"Nested_longest_lists", "int", {"helper", "offset", "lemma"}},
          {"Blank_bases", "int * int list", {"lemma"}},
          {"Other_branches", "bool * Ghosts.Other_branches.tree", {}},
          {"Returned_handlers", "int * int list", {}},
          {"Wrapped_handlers", "int * int list", {}}};
}

TEST_CASE("a proof makes up no call that cannot be made") {
  const auto [name, parameter, names] = GENERATE(from_range(tempting_claims()));
  DYNAMIC_SECTION(name) {
    const std::string prefix = "Ghosts." + name + ".";
    std::vector<SourcePtr> lemmas;
    for (const std::string& lemma : names) lemmas.push_back(text(prefix + lemma));
    check_right("ghosts.ml", "Ghosts." + name, parameter, lemmas);
    const Result wrong = prove_claim("ghosts.ml", prefix + "wrong", parameter, lemmas);
    CHECK(wrong.open == (name == "Wrapped_handlers" ? "verifier" : "security"));
    if (!kBeyondTheSearch.contains("Ghosts." + name))
      CHECK_THAT(wrong.remarks, Contains("related to the ideal's") && !Contains("the lemma `"));
  }
}

TEST_CASE("the false twins are false in real OCaml") {
  std::string program;
  for (const auto& [name, parameter] : claims()) {
    program += fmt::format(
        "let () = Claims.{0}.(if (try wrong witness with _ -> false) || not (right witness) then "
        "print_endline "
        "\"{0}\")\n",
        name);
  }
  for (const auto& [name, parameter] : claims_with_lemmas())
    program += fmt::format("let () = Claims.{0}.(if wrong witness then print_endline \"{0}\")\n", name);
  for (const auto& [name, parameter, lemmas] : tempting_claims()) {
    program += fmt::format("let () = Ghosts.{0}.(if wrong witness then print_endline \"{0}\")\n", name);
  }
  std::vector<SourcePtr> files = sources_for("claims.ml");
  files.push_back(test::read_source("tests/checker/search/certify/ghosts.ml"));
  files.push_back(test::source("witnesses.ml", program));
  const test::Execution execution = test::run_with_ocamlc(files);
  CHECK(execution.status == 0);
  CHECK(execution.output == "");
}

void check_unsettled(const std::string& name, const std::string& parameter, const std::string& reason) {
  DYNAMIC_SECTION(name) {
    check_right("unsettled.ml", "Unsettled." + name, parameter);
    const Result wrong = prove_claim("unsettled.ml", "Unsettled." + name + ".wrong", parameter);
    CHECK(wrong.open == "verifier");
    CHECK_THAT(wrong.remarks, Contains(reason) || Contains("it needs a measure"));
  }
}

TEST_CASE("a function that may run for ever is not safe") {
  const auto [name, parameter] =
      GENERATE(table<std::string, std::string>({{"Structure", "int list"},
                                                {"Bytes_left", "string"},
                                                {"Falling", "int"},
                                                {"Rising", "int"},
                                                {"Chasing", "int list"},
                                                {"Chasing_a_count", "int list"},
                                                {"Chasing_a_multiple", "int list"},
                                                {"Chasing_a_result_from_the_bound", "unit"},
                                                {"Chasing_a_stored_length_by_turns", "int list"},
                                                {"Chasing_a_sum", "int * int"},
                                                {"Chasing_an_element", "int list"},
                                                {"Chasing_a_variant", "int list"},
                                                {"Chasing_a_stored_length", "int list"},
                                                {"Chasing_by_turns", "int list"},
                                                {"Chasing_a_fraction", "string"},
                                                {"Chasing_an_option", "int list"},
                                                {"Chasing_from_above", "int list"},
                                                {"Chasing_from_the_bound", "string"},
                                                {"Chasing_a_buffer", "string"},
                                                {"Chasing_in_step", "int list"},
                                                {"Chasing_out_of_sight", "string"},
                                                {"Chasing_a_result_out_of_sight", "int"},
                                                {"Chasing_a_result", "int"},
                                                {"Chasing_a_stored_result", "int"},
                                                {"Chasing_a_counted_result", "int"},
                                                {"Chasing_a_result_by_turns", "int"},
                                                {"Catching_up", "int list"},
                                                {"Halving", "int"},
                                                {"Two_measures", "int * int"},
                                                {"Flags", "int * int option"},
                                                {"What_is_left", "int list"},
                                                {"Nested_calls", "int list"},
                                                {"Powers_below", "int"},
                                                {"Mutual", "int list"},
                                                {"Counting_cells", "int"},
                                                {"Knots", "int"},
                                                {"Built_functions", "int list"}}));
  check_unsettled(name, parameter, name == "Knots" ? "nested too deeply" : "the verifier ");
}

TEST_CASE("a function whose result depends on the order of operands is not safe") {
  const std::string name =
      GENERATE("Operands", "Fields", "Matched_tuples", "Simultaneous_lets", "Loop_bounds",
               "Labelled_arguments", "Two_exceptions", "Effects_in_recursion");
  check_unsettled(name, name == "Effects_in_recursion" ? "int list" : "unit", "which is evaluated first");
}

TEST_CASE("a write in a joined branch counts for the order of operands") {
  check_unsettled("Joined_writes", "int * int * int * int", "which is evaluated first");
}

TEST_CASE("bytes that were never written equal nothing") {
  check_unsettled(GENERATE("Unwritten_bytes", "Partly_written_bytes"), "unit", "misuses no value");
}

TEST_CASE("only an exception may be raised, however little is known of it") {
  check_unsettled("Raised_casts", "int * int option", "misuses no value");
}

TEST_CASE("a function that a recursion is yet to return is not judged") {
  check_unsettled("Pending_orders", "int list", "it is not known whether");
}

TEST_CASE("a sized integer is no list") { check_unsettled("Models_as_lists", "unit", "misuses no value"); }

TEST_CASE("a value that the top level computes in an open order gives no proof") {
  check_unsettled("Top_level_operands", "unit", "misuses no value");
}

// ---- Operations ----

constexpr const char* kGet = "val get : string auth -> string m";
constexpr const char* kSame = "val same : string -> string -> bool";

/// `name` is a module of `operations.ml`, with the three sides in it.
ComponentText component(const std::string& name, const std::string& interface) {
  const auto side = [&](const char* which) { return text(fmt::format("Operations.{}.{}", name, which)); };
  return {.name = "operation",
          .interface = text(interface),
          .modules = {side("Prover"), side("Verifier"), side("Ideal")}};
}

Result prove(const ComponentText& component) { return prove("operations.ml", component); }

TEST_CASE("each property fails where its own rule is broken") {
  const std::string add = "val add : int -> int -> int";
  const std::string make = "val make : string -> string auth";
  const std::string turns = "val turns : int list -> [ `L | `R ] list";
  const auto [name, interface, open, remark] =
      GENERATE_COPY(table<std::string, std::string, std::string, std::string>({
          {"Get", kGet, "nothing", ""},
          {"Trusts", kGet, "security", "related to the ideal's"},
          {"Loops", kGet, "verifier", "`get` ends"},
          {"Raises", kGet, "verifier", "does not raise"},
          {"Keeps_the_item", kGet, "correctness", "reads exactly the prover's items"},
          {"Drops_the_rest", kGet, "correctness", "reads exactly the prover's items"},
          {"Needs_the_end", kGet, "correctness", "accepts the prover's items"},
          {"Sends_too_much", kGet, "correctness", "reads exactly the prover's items"},
          {"Prover_answers_otherwise", kGet, "correctness", "the prover's result"},
          {"Sends_a_number", kGet, "prover", "the prover leaves a good state"},
          {"Scratch_cell", kGet, "nothing", ""},
          {"Outlives_the_run", kGet, "security", "related to the ideal's"},
          {"Runs_once", kGet, "verifier", "outlives its run"},
          {"Remembers_a_rejection", kGet, "security", "related to the ideal's"},
          {"Switch", kGet, "nothing", ""},
          {"Switch", kGet + std::string(" val relax : unit -> unit"), "security", "related to the ideal's"},
          {"Add", add, "nothing", ""},
          {"Adds_up", add, "verifier", "outlives its run"},
          {"Make", make, "nothing", ""},
          {"Makes_another_digest", make, "security", "the verifier's result"},
          {"Prover_makes_another_digest", make, "correctness", "the prover's result"},
          {"Two_turns", turns, "nothing", ""},
          {"Three_turns", turns, "ideal", "has the type"},
      }));
  CAPTURE(name);
  const Result result = prove(component(name, interface));
  CHECK(result.open == open);
  CHECK_THAT(result.remarks, Contains(remark));
}

TEST_CASE("the relation at auth must be what the backend's own auth gives") {
  const auto remarks_on = [](const std::string& backend) {
    SpecText spec = spec_of("operations.ml", component("Passes_on", "val same : int auth -> int auth"));
    spec.backend = {text(backend + ".Prover"), text(backend + ".Verifier"), text(backend + ".Ideal")};
    return prove(spec).remarks;
  };
  CHECK(remarks_on("Plain") == "");
  CHECK_THAT(remarks_on("Operations.Keeps_the_encoding"), Contains("`auth` is not a value and its digest"));
  CHECK_THAT(remarks_on("Operations.Boxes_integers"), Contains("the backend is not certified"));
}

Result prove_with_digest(const std::string& name, std::vector<std::string> no_preimage = {}) {
  ComponentText get = component(name, kGet);
  get.digests = {{text("string"), text("Operations." + name + ".digest")}};
  get.no_preimage = std::move(no_preimage);
  return prove(get);
}

TEST_CASE("a digest function is not assumed injective") {
  CHECK(prove_with_digest("Double_digest").open == "nothing");
  CHECK(prove_with_digest("Short_digest").open == "security");
  CHECK(prove_with_digest("Confused_digest").open == "security");
}

TEST_CASE("a digest may equal any constant that is not under no_preimage") {
  const std::string zeros(32, '\0');
  CHECK(prove_with_digest("Padded_digest", {zeros}).open == "nothing");
  CHECK(prove_with_digest("Padded_digest", {std::string(32, 'x')}).open == "security");
  CHECK(prove_with_digest("Padded_digest").open == "security");
}

TEST_CASE("no_preimage proves nothing of a constant whose preimage is known") {
  const std::string advice = "take it out of `no_preimage:`";
  CHECK_THAT(prove_with_digest("Hashes_nothing", {sha256("")}).remarks, Contains(advice));
  CHECK_THAT(prove_with_digest("Confused_digest", {sha256("empty")}).remarks, Contains(advice));
}

TEST_CASE("a proof that lacks only no_preimage says so") {
  CHECK_THAT(prove_with_digest("Padded_digest").remarks,
             Contains("no_preimage:") && Contains(std::string(64, '0')));
  CHECK_THAT(prove_with_digest("Confused_digest").remarks, !Contains("no_preimage:"));
}

TEST_CASE("the digest of a result need not fit in memory") {
  const auto prove_make = [](const std::string& name, const std::string& from, const std::string& to,
                             std::vector<SourcePtr> lemmas = {}) {
    ComponentText make = component(name, fmt::format("val make : {} -> {} auth", from, to));
    make.modules.prover = nullptr;
    make.digests = {{text(to), text("Operations." + name + ".digest")}};
    make.lemmas = std::move(lemmas);
    return prove(make);
  };
  CHECK(prove_make("Tagged_digests", "string list", "string").remarks == "");
  const Result huge =
      prove_make("Huge_digests", "int", "int", {text("Operations.Huge_digests.has_its_length")});
  CHECK(huge.open == "security");
  CHECK_THAT(huge.remarks, Contains("related to the ideal's"));
}

Result prove_requiring(const std::string& condition) {
  ComponentText same = component("Same", kSame);
  same.preconditions = {{text("same"), text("Operations." + condition)}};
  return prove(same);
}

TEST_CASE("a precondition gives what it says, and no more") {
  CHECK(prove_requiring("equal").remarks == "");
  CHECK(prove_requiring("as_long").open == "security");
  CHECK_THAT(prove_requiring("raises_unless_equal").remarks,
             Contains("the precondition ends, and gives a Boolean"));
}

TEST_CASE("what a precondition hashes is not really hashed") {
  CHECK(prove_requiring("hash_alike").open == "security");
  CHECK(prove_requiring("chain_alike").open == "security");
}

TEST_CASE("an operand that is cut off, or a branch that is not taken, hashes nothing") {
  const auto open = [](const std::string& name) {
    ComponentText same = component(name, kSame);
    same.preconditions = {{text("same"), text("Operations.hash_alike")}};
    return prove(same).open;
  };
  CHECK(open("Hashes_and_raises") == "nothing");
  CHECK(open("Raises_before_hashing") == "security");
  CHECK(open("Hashes_in_one_arm") == "security");
}

TEST_CASE("a precondition that is never true gives no bare proof") {
  const Result result = prove_requiring("never");
  CHECK(result.open == "security");
  CHECK_THAT(result.remarks, Contains("nothing was checked"));
  CHECK_THAT(prove_requiring("never_in_the_end").remarks,
             Contains("nothing was checked") || Contains("may say nothing"));
}

TEST_CASE("provable_when is assumed for correctness alone") {
  const auto open = [](const std::string& name, const std::string& condition) {
    ComponentText same = component(name, kSame + std::string(" m"));
    same.provable_when = {{text("same"), text("Operations." + condition)}};
    return prove(same).open;
  };
  CHECK(open("Only_yes", "equal") == "nothing");
  CHECK(open("Only_yes", "as_long") == "correctness");
  CHECK(open("Only_yes", "never") == "correctness");
  CHECK(open("Prover_raises_on_no", "equal") == "prover");
  CHECK(open("Always_yes", "equal") == "security");
}

Result prove_with_lemma(ComponentText component, const std::string& lemma) {
  component.lemmas = {text("Operations." + lemma)};
  return prove(component);
}

TEST_CASE("a true lemma is used") {
  const ComponentText strides = component("Strides", "val check : int list -> bool");
  CHECK(prove(strides).open == "security");
  CHECK(prove_with_lemma(strides, "keeps_in_step").remarks == "");
}

TEST_CASE("a lemma that is false, or does not end, gives no proof") {
  const std::string lemma = GENERATE("sums_agree", "loops", "tests_agree");
  CAPTURE(lemma);
  const Result result = prove_with_lemma(component("Sums", "val check : int list -> int"), lemma);
  CHECK(result.open == "security");
  CHECK_THAT(result.remarks, Contains("the lemma `"));
}

TEST_CASE("what a lemma builds need not fit in memory") {
  const Result result = prove_with_lemma(component("Successors", "val check : int -> bool"), "has_copies");
  CHECK(result.open == "security");
  CHECK_THAT(result.remarks, !Contains("the lemma `"));
}

TEST_CASE("what a lemma hashes is not really hashed") {
  CHECK(prove_with_lemma(component("Get", kGet), "hashes_are_long").remarks == "");
  for (const char* lemma : {"injective", "injective_in_the_end", "injective_in_a_loop"}) {
    CAPTURE(lemma);
    CHECK_THAT(prove_with_lemma(component("Get", kGet), lemma).remarks, Contains("the lemma `"));
  }
}

}  // namespace
}  // namespace authcheck::checker

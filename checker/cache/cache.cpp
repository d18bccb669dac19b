#include "checker/cache/cache.h"

#include "checker/cache/bytes.h"
#include "model/base/sha256.h"

namespace authcheck::checker {
namespace bytes {

using namespace obligations;

// A structured binding names all the fields or does not compile, so a new field cannot be left out of a key
// or an entry. The names themselves mean nothing to the compiler.
#define AUTHCHECK_FIELDS(Type, ...)                     \
  template <class Archive, class T>                     \
  requires std::is_same_v<std::remove_const_t<T>, Type> \
  void fields(Archive& archive, T& whole) {             \
    auto& [__VA_ARGS__] = whole;                        \
    archive(__VA_ARGS__);                               \
  }

// What an answer depends on.
AUTHCHECK_FIELDS(Source, path, text, first_line, builtin)
AUTHCHECK_FIELDS(Stanza, wrapper, opens, preprocess, obstacle)
AUTHCHECK_FIELDS(SourceFile, implementation, interface, stanza)
AUTHCHECK_FIELDS(Sides<SourcePtr>, prover, verifier, ideal)
AUTHCHECK_FIELDS(Assignment, key, value)
AUTHCHECK_FIELDS(ComponentText, name, interface, modules, digests, preconditions, provable_when, lemmas,
                 no_preimage)
AUTHCHECK_FIELDS(ClientText, name, functor, uses)
AUTHCHECK_FIELDS(SchemeText, name, commit, claim, prove, verify, precondition, conflict, rejects_with,
                 no_preimage)
AUTHCHECK_FIELDS(AssertionText, name, code)
AUTHCHECK_FIELDS(InvariantText, prover, verifier, both)
AUTHCHECK_FIELDS(Release, major, minor)
AUTHCHECK_FIELDS(Releases, oldest, newest)
AUTHCHECK_FIELDS(NamedHash, path, width)
AUTHCHECK_FIELDS(Build, releases, libraries, unlisted, authentikit, opens, hashes)
AUTHCHECK_FIELDS(SpecText, sources, build, backend, invariant, components, clients, schemes, assertions,
                 hints)

// The answer.
AUTHCHECK_FIELDS(Location, path, line, column, width, excerpt)
AUTHCHECK_FIELDS(Datum, kind, text, parts, labels)
AUTHCHECK_FIELDS(Argument, name, value)
AUTHCHECK_FIELDS(ProofItem, bytes, forged)
AUTHCHECK_FIELDS(Answer, side, kind, value, function)
AUTHCHECK_FIELDS(ShownRun, call, arguments, followed_by, proof, answers)
AUTHCHECK_FIELDS(Counterexample, property, side, summary, earlier_runs, run, walk, notes, location, repro)
AUTHCHECK_FIELDS(Diagnostic::Note, message, location)
AUTHCHECK_FIELDS(Diagnostic, message, location, notes, advice)
AUTHCHECK_FIELDS(OpenGoal, claim, facts, location, advice)
AUTHCHECK_FIELDS(Finding, subject, property, verdict, location, sides, theorem, assumptions, unchecked,
                 rests_on, waits_for, counterexample, diagnostics, open, searched, warnings, explanation,
                 out_of_time, queries, solver_time)

#undef AUTHCHECK_FIELDS

}  // namespace bytes

Cache::Cache(const std::filesystem::path& folder, std::optional<std::string> build)
    : store_(folder), build_(folder.empty() ? std::nullopt : std::move(build)) {}

// The key is made from the very texts that are checked, so a file that changes meanwhile spoils no entry.
std::optional<std::string> Cache::key(const obligations::SpecText& text, const CheckOptions& options) const {
  // Each is named for the same reason as above. No finding depends on the number of threads, and the
  // text has the hints.
  const auto& [only, double_check, solver, threads, hints] = options;
  const auto& [seed, smt_folder, second_solver, certificate] = solver;
  if (!build_ || double_check || !smt_folder.empty() || second_solver || certificate) return std::nullopt;
  bytes::Writer writer;
  writer(*build_, only, seed, text);
  return sha256(writer.text);
}

std::optional<std::vector<Finding>> Cache::find(const std::string& key) const {
  const std::optional<std::string> entry = store_.find(key);
  if (!entry) return std::nullopt;
  std::vector<Finding> findings;
  try {
    bytes::Reader reader(*entry);
    reader(findings);
  } catch (const std::out_of_range&) {
    return std::nullopt;
  }
  return findings;
}

void Cache::put(const std::string& key, const std::vector<Finding>& findings) const {
  bytes::Writer writer;
  writer(findings);
  store_.put(key, writer.text);
}

}  // namespace authcheck::checker

// What a run found, as plain data for the reports.
#pragma once

#include <chrono>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "checker/trusted/ledger/attempt.h"
#include "checker/trusted/ledger/counterexample.h"
#include "checker/trusted/ledger/verdict.h"
#include "model/base/source.h"
#include "obligations/obligation.h"

namespace authcheck::checker {

/// Why input is an `error`, or a client is `rejected` or `unknown`.
struct Diagnostic {
  struct Note {
    std::string message;
    Location location;  ///< May be empty.
  };
  std::string message;
  Location location;
  std::vector<Note> notes;
  std::string advice;
};

/// With a note for each further obstacle.
Diagnostic diagnostic_of(const InputError& error);

/// The verdict on one obligation, and its grounds.
struct Finding {
  std::string subject;  ///< "fast_retrieve.retrieve", "backend.bind", or the name of a client.
  obligations::Property property = obligations::Property::Safety;
  Verdict verdict = Verdict::Unknown;
  Location location;                           ///< Of the subject.
  std::map<obligations::Side, Verdict> sides;  ///< For an operation's safety, which is each side's own.

  std::string theorem;                   ///< Of a client: what holds of it, once it is proved.
  std::vector<std::string> assumptions;  ///< Each a clause: "no two strings that were hashed collide".
  std::vector<std::string> unchecked;    ///< The values beside the subject that no obligation covers.
  std::vector<std::string> rests_on;     ///< Other obligations: "the backend".
  std::vector<std::string> waits_for;    ///< Those of them that are not proved.

  std::optional<Counterexample> counterexample;
  std::vector<Diagnostic> diagnostics;
  std::vector<OpenGoal> open;
  std::string searched;  ///< How far the search for a fault went.
  std::vector<std::string> warnings;
  std::vector<std::string> explanation;

  bool out_of_time = false;  ///< It is `unknown`, and the time limit ended the work on it.

  std::size_t queries = 0;
  std::chrono::duration<double> solver_time{};
};

/// "security of fast_retrieve.retrieve"
std::string title(const Finding& finding);

struct SpecResult {
  std::string path;
  std::vector<Finding> findings;
  std::optional<Diagnostic> error;
  std::string interruption;  ///< If time ran out: what was under way.
  std::chrono::duration<double> time{};
  bool cached = false;  ///< The findings are those of an earlier run.
};

/// How a run differs from the baseline that a team has committed.
struct Comparison {
  std::string path;
  std::vector<Diagnostic> weaker;
  std::vector<std::string> stronger;
  /// Each `unknown` that the file allows, by its spec's path and its title.
  std::set<std::pair<std::string, std::string>> listed;
  bool is_updated = false;  ///< The file now says what the run found.
};

struct RunResult {
  std::vector<SpecResult> specs;
  std::optional<Diagnostic> error;  ///< One that belongs to no spec.
  std::vector<std::string> notes;
  std::string first_path;  ///< A spec, or else the first path named: the place of an error that has none.
  bool is_left_to_other_shards = false;  ///< They have all the chosen subjects, so this one may have no spec.
  std::chrono::duration<double> time{};
  std::optional<Comparison> baseline;
};

/// `Error` where nothing was checked.
Verdict verdict_of(const SpecResult& spec);
Verdict verdict_of(const RunResult& run);

}  // namespace authcheck::checker

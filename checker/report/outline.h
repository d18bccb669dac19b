// What the reports for people have in common: the table of verdicts, and what is said under it.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "checker/trusted/ledger/finding.h"

namespace authcheck::checker {

struct Table {
  struct Row {
    std::string subject;
    std::map<obligations::Property, const Finding*> cells;
  };
  std::vector<obligations::Property> columns;
  std::vector<Row> rows;
};

Table table_of(const SpecResult& spec);

/// One sentence, and the obligations of which it is said.
struct Remark {
  std::string kind;  ///< "assumes", "not checked by themselves" or "warning".
  std::string text;  ///< It names them, unless it is said of all that could have it.
};

/// The members of the backend that no obligation covers.
std::vector<std::string> unchecked_in(const SpecResult& spec);

/// The assumptions of what is proved, those members, and every warning, each once.
std::vector<Remark> remarks_on(const SpecResult& spec);

/// What is not proved, with the faults first.
std::vector<const Finding*> unproved(const SpecResult& spec);

/// Whether it is unknown only because it rests on something that is not proved.
bool only_waits(const Finding& finding);

/// Why it has its verdict, in one clause.
std::string reason_for(const Finding& finding);

/// The place to look at first.
const Location& place_of(const Finding& finding);

/// "2 specs, 7 obligations: 6 proved, 1 refuted"
std::string tally(const RunResult& run);

/// "nothing is weaker than authcheck.baseline says"
std::string tally(const Comparison& comparison);

/// What is weaker than the baseline says, unless the run has updated it.
std::vector<Diagnostic> losses_of(const RunResult& run);

/// That of its verdict, unless a baseline decides.
int exit_status(const RunResult& run);

}  // namespace authcheck::checker

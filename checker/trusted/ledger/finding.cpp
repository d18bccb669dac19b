#include "checker/trusted/ledger/finding.h"

#include "model/base/obstacles.h"

namespace authcheck::checker {

Diagnostic diagnostic_of(const InputError& error) {
  Diagnostic diagnostic{error.what(), error.location()};
  const std::vector<InputError> all = obstacles_in(error);
  for (auto further = all.begin() + 1; further != all.end(); ++further)
    diagnostic.notes.push_back({std::string("also: ") + further->what(), further->location()});
  return diagnostic;
}

std::string title(const Finding& finding) {
  return std::string(name(finding.property)) + " of " + finding.subject;
}

Verdict verdict_of(const SpecResult& spec) {
  if (spec.error || (spec.findings.empty() && spec.interruption.empty())) return Verdict::Error;
  Verdict verdict = spec.interruption.empty() ? Verdict::Proved : Verdict::Unknown;
  for (const Finding& finding : spec.findings) verdict = combine(verdict, finding.verdict);
  return verdict;
}

Verdict verdict_of(const RunResult& run) {
  Verdict verdict =
      run.error || (run.specs.empty() && !run.is_left_to_other_shards) ? Verdict::Error : Verdict::Proved;
  for (const SpecResult& spec : run.specs) verdict = combine(verdict, verdict_of(spec));
  return verdict;
}

}  // namespace authcheck::checker

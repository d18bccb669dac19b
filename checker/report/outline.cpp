#include "checker/report/outline.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "checker/report/abridge.h"

namespace authcheck::checker {
namespace {

using Findings = std::vector<const Finding*>;

/// Names a subject alone where all of its obligations are meant.
std::string scope_of(const Findings& meant, const Findings& all) {
  if (meant.size() == all.size()) return "";
  std::map<std::string, int> left_out;
  for (const Finding* finding : all) ++left_out[finding->subject];
  for (const Finding* finding : meant) --left_out[finding->subject];
  std::vector<std::string> names;
  for (const Finding* finding : meant) {
    const std::string name = left_out[finding->subject] == 0 ? finding->subject : title(*finding);
    if (names.empty() || names.back() != name) names.push_back(name);
  }
  return fmt::format(" (for {})", fmt::join(names, ", "));
}

template <class Sentences>
void add_remarks(std::vector<Remark>& remarks, const std::string& kind, const Findings& findings,
                 Sentences sentences) {
  std::vector<std::string> order;
  std::map<std::string, Findings> said_of;
  for (const Finding* finding : findings) {
    for (const std::string& text : sentences(*finding)) {
      if (said_of[text].empty()) order.push_back(text);
      said_of[text].push_back(finding);
    }
  }
  for (const std::string& text : order) remarks.push_back({kind, text + scope_of(said_of[text], findings)});
}

}  // namespace

Table table_of(const SpecResult& spec) {
  Table table;
  std::set<obligations::Property> properties;
  for (const Finding& finding : spec.findings) {
    if (table.rows.empty() || table.rows.back().subject != finding.subject ||
        table.rows.back().cells.contains(finding.property)) {
      table.rows.push_back({finding.subject, {}});
    }
    table.rows.back().cells[finding.property] = &finding;
    properties.insert(finding.property);
  }
  table.columns.assign(properties.begin(), properties.end());
  return table;
}

std::vector<std::string> unchecked_in(const SpecResult& spec) {
  std::set<std::string> values;
  for (const Finding& finding : spec.findings)
    values.insert(finding.unchecked.begin(), finding.unchecked.end());
  for (const Finding& finding : spec.findings) values.erase(finding.subject);
  return {values.begin(), values.end()};
}

std::vector<Remark> remarks_on(const SpecResult& spec) {
  Findings all;
  Findings proved;
  for (const Finding& finding : spec.findings) {
    all.push_back(&finding);
    if (finding.verdict == Verdict::Proved) proved.push_back(&finding);
  }
  std::vector<Remark> remarks;
  add_remarks(remarks, "assumes", proved, [](const Finding& finding) { return finding.assumptions; });
  if (const std::vector<std::string> unchecked = unchecked_in(spec); !unchecked.empty())
    remarks.push_back({"not checked by themselves", fmt::format("{}", fmt::join(unchecked, ", "))});
  add_remarks(remarks, "warning", all, [](const Finding& finding) { return finding.warnings; });
  return remarks;
}

Findings unproved(const SpecResult& spec) {
  Findings findings;
  for (const Finding& finding : spec.findings) {
    if (finding.verdict != Verdict::Proved) findings.push_back(&finding);
  }
  std::ranges::stable_sort(findings, {}, &Finding::verdict);
  return findings;
}

bool only_waits(const Finding& finding) {
  return finding.verdict == Verdict::Unknown && !finding.waits_for.empty() && finding.open.empty() &&
         finding.diagnostics.empty();
}

std::string reason_for(const Finding& finding) {
  if (finding.verdict == Verdict::Proved) return "it holds for every input";
  if (finding.counterexample) return finding.counterexample->summary;
  if (!finding.diagnostics.empty()) return finding.diagnostics[0].message;
  if (!finding.open.empty())
    return (finding.open[0].is_stop ? "" : "could not show that ") + finding.open[0].claim;
  if (finding.waits_for.empty())
    return finding.out_of_time ? "the time limit came before it was settled"
                               : "neither a proof nor a fault was found";
  return fmt::format("it rests on what is not proved: {}", fmt::join(finding.waits_for, ", "));
}

const Location& place_of(const Finding& finding) {
  const Location* place = &finding.location;
  if (!finding.open.empty()) place = &finding.open[0].location;
  if (!finding.diagnostics.empty()) place = &finding.diagnostics[0].location;
  if (finding.counterexample) place = &finding.counterexample->location;
  return place->path.empty() ? finding.location : *place;
}

std::string tally(const RunResult& run) {
  std::map<Verdict, std::size_t> counts;
  std::size_t errors = run.error ? 1 : 0;
  std::size_t interrupted = 0;
  std::size_t total = 0;
  for (const SpecResult& spec : run.specs) {
    if (spec.error) ++errors;
    if (!spec.interruption.empty()) ++interrupted;
    total += spec.findings.size();
    for (const Finding& finding : spec.findings) ++counts[finding.verdict];
  }
  std::vector<std::string> parts;
  if (errors > 0) parts.push_back(counted(errors, "error"));
  if (interrupted > 0) parts.push_back(counted(interrupted, "timeout"));
  for (const auto& [verdict, count] : counts) parts.push_back(fmt::format("{} {}", count, name(verdict)));
  if (parts.empty()) parts.emplace_back("nothing to check here");
  return fmt::format("{}, {}: {}", counted(run.specs.size(), "spec"), counted(total, "obligation"),
                     fmt::join(parts, ", "));
}

std::string tally(const Comparison& comparison) {
  if (comparison.is_updated) return "wrote " + comparison.path;
  if (comparison.weaker.empty()) return fmt::format("nothing is weaker than {} says", comparison.path);
  return fmt::format("the run is weaker than {} says, in {}", comparison.path,
                     counted(comparison.weaker.size(), "way"));
}

std::vector<Diagnostic> losses_of(const RunResult& run) {
  return run.baseline && !run.baseline->is_updated ? run.baseline->weaker : std::vector<Diagnostic>();
}

int exit_status(const RunResult& run) {
  const Verdict verdict = verdict_of(run);
  if (!run.baseline || verdict < Verdict::Unknown) return exit_status(verdict);
  return losses_of(run).empty() ? 0 : 1;
}

}  // namespace authcheck::checker

#include "checker/report/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "checker/report/escape.h"
#include "checker/report/outline.h"
#include "checker/report/page.h"

namespace authcheck::checker {
namespace {

/// One gap in a proof can leave many obligations open, and is shown once.
std::string findings_text(const SpecResult& spec, const TextStyle& style) {
  std::vector<std::pair<const Finding*, std::size_t>> groups;
  std::map<std::string, std::size_t> group_of_grounds;
  for (const Finding* finding : unproved(spec)) {
    // The table and the remark on the time limit say all that is known of one that it cut off.
    if (only_waits(*finding) ||
        (finding->out_of_time && finding->open.empty() && finding->diagnostics.empty()))
      continue;
    std::string grounds;
    for (const OpenGoal& goal : finding->open) {
      grounds += fmt::format("{}\n{}\n{}\n{}\n", goal.claim, to_string(goal.location),
                             fmt::join(goal.facts, "\n"), goal.needed);
    }
    const auto [group, is_new] = group_of_grounds.emplace(grounds, groups.size());
    if (is_new || finding->open.empty()) {
      groups.emplace_back(finding, 0);
    } else {
      ++groups[group->second].second;
    }
  }
  std::string text;
  for (const auto& [finding, others] : groups) text += to_text(*finding, style, others);
  return text;
}

void show_table(Page& page, const Table& table) {
  constexpr std::size_t kCell = 13;
  std::size_t width = 0;
  for (const Table::Row& row : table.rows) width = std::max(width, columns(printable(row.subject)) + 3);
  page.write("  " + padding("", width));
  for (const obligations::Property property : table.columns)
    page.write(name(property)).write(padding(name(property), kCell));
  page.end_line();
  for (const Table::Row& row : table.rows) {
    page.write("  " + row.subject + padding(row.subject, width));
    for (const obligations::Property property : table.columns) {
      const auto cell = row.cells.find(property);
      const std::string_view word = cell == row.cells.end() ? "-" : name(cell->second->verdict);
      page.write(word, cell == row.cells.end() ? "" : ink_of(cell->second->verdict))
          .write(padding(word, kCell));
    }
    page.end_line();
  }
}

void show_remarks(Page& page, const SpecResult& spec) {
  const auto remark = [&](std::string_view kind, Ink ink, const std::string& text) {
    page.write("  ").write(kind, ink).write(": ").lines(text, "      ");
  };
  std::set<std::string> explained;
  for (const Finding& finding : spec.findings) {
    if (only_waits(finding)) remark("unknown", kYellow, title(finding) + ": " + reason_for(finding));
    if (finding.verdict == Verdict::Proved && !finding.theorem.empty())
      remark("theorem", kBold, finding.theorem);
    for (const std::string& text : finding.explanation) {
      if (page.explains() && explained.insert(text).second) remark("for " + title(finding), kBold, text);
    }
  }
  for (const Remark& one : remarks_on(spec)) {
    remark(one.kind, one.kind == "warning" ? kYellow : kBold, one.text);
  }
  if (!spec.interruption.empty()) remark("unknown", kYellow, spec.interruption);
}

void show_comparison(Page& page, const Comparison& comparison) {
  for (const Diagnostic& loss : comparison.weaker) {
    page.write("weaker", kRed).write(": ").lines(loss.message, "    ");
    page.excerpt(loss.location, kRed);
    page.end_line();
  }
  for (const std::string& gain : comparison.stronger)
    page.write("stronger", kGreen).write(": " + gain).end_line();
  const bool differs = !comparison.is_updated && !(comparison.weaker.empty() && comparison.stronger.empty());
  page.write("baseline", kBold).write(": " + tally(comparison));
  page.write(differs ? "; if the change is meant, --update-baseline records it" : "").end_line();
}

}  // namespace

std::string to_text(const Location& location) {
  Page page({});
  page.excerpt(location, "");
  return page.text();
}

std::string to_text(const SpecResult& spec, const TextStyle& style) {
  Page page(style);
  const Verdict verdict = verdict_of(spec);
  page.write(spec.path, kBold).write(": ").write(name(verdict), ink_of(verdict)).end_line();
  if (!spec.findings.empty()) show_table(page, table_of(spec));
  show_remarks(page, spec);
  page.end_line();
  return (spec.error ? to_text(*spec.error, style) : "") + findings_text(spec, style) + page.text();
}

std::string closing_text(const RunResult& run, const TextStyle& style) {
  Page page(style);
  for (const std::string& note : run.notes) page.write("note", kBold).write(": " + note).end_line();
  if (run.baseline) show_comparison(page, *run.baseline);
  page.heading(verdict_of(run), fmt::format("{} ({:.2f} s)", tally(run), run.time.count()));
  return (run.error ? to_text(*run.error, style) : "") + page.text();
}

}  // namespace authcheck::checker

#include "checker/report/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "checker/report/escape.h"
#include "checker/report/outline.h"
#include "checker/report/scene.h"
#include "model/base/sha256.h"

namespace authcheck::checker {
namespace {

/// The parameters of a terminal's "select graphic rendition".
using Ink = std::string_view;
constexpr Ink kBold = "1";
constexpr Ink kFrame = "1;34";
constexpr Ink kRed = "1;31";
constexpr Ink kGreen = "1;32";
constexpr Ink kYellow = "1;33";

constexpr std::size_t kMostGoalsShown = 3;
constexpr std::size_t kExcerptMargin = 100;

Ink ink_of(Verdict verdict) {
  if (verdict == Verdict::Proved) return kGreen;
  return verdict == Verdict::Unknown ? kYellow : kRed;
}

std::string padding(std::string_view text, std::size_t width) {
  std::string spaces(width - std::min(width, columns(printable(text))), ' ');
  return spaces;
}

/// Whatever the user wrote goes through `printable` here, and nowhere else reaches the page.
class Page {
 public:
  explicit Page(const TextStyle& style) : style_(style) {}

  Page& write(std::string_view text, Ink ink = "") {
    text_ += style_.colour && !ink.empty() ? fmt::format("\x1b[{}m{}\x1b[0m", ink, printable(text))
                                           : printable(text);
    return *this;
  }

  void end_line() {
    text_.erase(text_.find_last_not_of(' ') + 1);
    text_ += '\n';
  }

  /// Each further line of the text is indented.
  void lines(std::string_view text, std::string_view indent) {
    for (std::size_t end = text.find('\n'); end != std::string_view::npos; end = text.find('\n')) {
      write(text.substr(0, end)).end_line();
      write(indent);
      text.remove_prefix(end + 1);
    }
    write(text).end_line();
  }

  void heading(Verdict verdict, std::string_view message) {
    write(name(verdict), ink_of(verdict)).write(": ").lines(message, "    ");
  }

  void note(std::string_view kind, std::string_view message) {
    write("   = ", kFrame).write(kind, kBold).write(": ").lines(message, "       ");
  }

  [[nodiscard]] bool explains() const { return style_.explain; }
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  TextStyle style_;
  std::string text_;
};

void show_excerpt(Page& page, const Location& location, Ink ink) {
  if (location.path.empty()) return;
  const std::string number = fmt::format("{:>2} ", location.line);
  const std::string gutter(number.size(), ' ');
  page.write(gutter.substr(1)).write("--> ", kFrame).write(to_string(location)).end_line();
  if (location.excerpt.empty() || location.column == 0) return;
  const std::string_view line = location.excerpt;
  const std::size_t begin = std::min<std::size_t>(location.column - 1, line.size());
  const std::size_t from = begin - std::min(begin, kExcerptMargin);
  const std::string_view marked = line.substr(begin, std::min<std::size_t>(location.width, kExcerptMargin));
  page.write(gutter + "|", kFrame).end_line();
  page.write(number + "| ", kFrame).write(line.substr(from, 3 * kExcerptMargin)).end_line();
  page.write(gutter + "| ", kFrame)
      .write(std::string(columns(printable(line.substr(from, begin - from))), ' '));
  page.write(std::string(std::max<std::size_t>(columns(printable(marked)), 1), '^'), ink).end_line();
}

void show_grounds(Page& page, const Diagnostic& diagnostic, Ink ink) {
  show_excerpt(page, diagnostic.location, ink);
  for (const Diagnostic::Note& note : diagnostic.notes) {
    page.note("note", note.message);
    show_excerpt(page, note.location, kFrame);
  }
  if (!diagnostic.advice.empty()) page.note("help", diagnostic.advice);
}

void show_tree(Page& page, const Scene::Tree& tree, const std::string& indent) {
  page.write(tree.name, kBold).write(" = auth (" + tree.content + ")").end_line();
  for (const Scene::Tree& child : tree.children) {
    const bool last = &child == &tree.children.back();
    page.write(indent).write(last ? "└─ " : "├─ ");
    show_tree(page, child, indent + (last ? "   " : "│  "));
  }
}

void show_act(Page& page, const Scene::Act& act) {
  std::size_t width = 0;
  for (const Scene::Row& row : act.rows) width = std::max(width, columns(printable(row.label)) + 2);
  const std::string indent(7 + width, ' ');
  for (const Scene::Row& row : act.rows) {
    page.write("       ").write(row.label, kBold).write(padding(row.label, width));
    const bool is_tree = is_one_tree(row);
    if (!is_tree)
      page.write(row.text)
          .write(row.forged ? "  " : "")
          .write(row.forged ? "<- forged" : "", row.forged ? kRed : "")
          .end_line();
    for (const Scene::Tree& tree : row.trees) {
      if (!is_tree) page.write(indent);
      show_tree(page, tree, indent);
    }
  }
}

void show_counterexample(Page& page, const Counterexample& counterexample) {
  const Scene scene = stage(counterexample);
  for (std::size_t i = 0; i < scene.acts.size(); ++i) {
    page.note(scene.acts.size() == 1 ? "run" : fmt::format("run {}", i + 1), scene.acts[i].heading);
    show_act(page, scene.acts[i]);
  }
  for (const std::string& note : counterexample.notes) page.note("note", note);
  if (!page.explains()) return;
  for (const Scene::Digest& digest : scene.digests) page.note(digest.name, hex(digest.bytes));
}

void show_open_goals(Page& page, const Finding& finding) {
  const std::size_t shown =
      page.explains() ? finding.open.size() : std::min(finding.open.size(), kMostGoalsShown);
  std::set<std::string> advice;
  for (std::size_t i = 0; i < shown; ++i) {
    const OpenGoal& goal = finding.open[i];
    if (i > 0) {
      page.note("also open", goal.claim);
      show_excerpt(page, goal.location, kYellow);
    }
    if (!goal.facts.empty()) page.note("where", fmt::format("\n{}", fmt::join(goal.facts, "\n")));
    if (!goal.advice.empty()) advice.insert(goal.advice);
  }
  if (shown < finding.open.size())
    page.note("note", fmt::format("--explain shows {} more", finding.open.size() - shown));
  if (!finding.searched.empty()) page.note("no fault in", finding.searched);
  if (advice.empty())
    advice.insert("if the code is right, state why as a Boolean function, and name it under `lemmas:`");
  for (const std::string& text : advice) page.note("help", text);
}

/// `others` have the same grounds.
void show_finding(Page& page, const Finding& finding, std::size_t others = 0) {
  const Ink ink = ink_of(finding.verdict);
  const std::string more = others == 0 ? "" : fmt::format(" (and {} more)", others);
  page.heading(finding.verdict, title(finding) + more + ": " + reason_for(finding));
  if (finding.diagnostics.empty()) show_excerpt(page, place_of(finding), ink);
  for (const Diagnostic& diagnostic : finding.diagnostics) {
    if (&diagnostic != finding.diagnostics.data()) page.note("also", diagnostic.message);
    show_grounds(page, diagnostic, ink);
  }
  if (finding.counterexample) show_counterexample(page, *finding.counterexample);
  if (!finding.open.empty()) show_open_goals(page, finding);
  if (finding.verdict == Verdict::Unknown && finding.open.empty() && !finding.searched.empty())
    page.note("no fault in", finding.searched);
  page.end_line();
}

/// One gap in a proof can leave many obligations open, and is shown once.
void show_findings(Page& page, const SpecResult& spec) {
  std::vector<std::pair<const Finding*, std::size_t>> groups;
  std::map<std::string, std::size_t> group_of_grounds;
  for (const Finding* finding : unproved(spec)) {
    // The table and the remark on the time limit say all that is known of one that it cut off.
    if (only_waits(*finding) ||
        (finding->out_of_time && finding->open.empty() && finding->diagnostics.empty()))
      continue;
    std::string grounds;
    for (const OpenGoal& goal : finding->open) {
      grounds +=
          fmt::format("{}\n{}\n{}\n", goal.claim, to_string(goal.location), fmt::join(goal.facts, "\n"));
    }
    const auto [group, is_new] = group_of_grounds.emplace(grounds, groups.size());
    if (is_new || finding->open.empty()) {
      groups.emplace_back(finding, 0);
    } else {
      ++groups[group->second].second;
    }
  }
  for (const auto& [finding, others] : groups) show_finding(page, *finding, others);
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
    show_excerpt(page, loss.location, kRed);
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
  show_excerpt(page, location, "");
  return page.text();
}

std::string to_text(const Diagnostic& error, const TextStyle& style) {
  Page page(style);
  page.heading(Verdict::Error, error.message);
  show_grounds(page, error, kRed);
  page.end_line();
  return page.text();
}

std::string to_text(const Finding& finding, const TextStyle& style) {
  Page page(style);
  show_finding(page, finding);
  return page.text();
}

std::string to_text(const SpecResult& spec, const TextStyle& style) {
  Page page(style);
  show_findings(page, spec);
  const Verdict verdict = verdict_of(spec);
  page.write(spec.path, kBold).write(": ").write(name(verdict), ink_of(verdict)).end_line();
  if (!spec.findings.empty()) show_table(page, table_of(spec));
  show_remarks(page, spec);
  page.end_line();
  return (spec.error ? to_text(*spec.error, style) : "") + page.text();
}

std::string closing_text(const RunResult& run, const TextStyle& style) {
  Page page(style);
  for (const std::string& note : run.notes) page.write("note", kBold).write(": " + note).end_line();
  if (run.baseline) show_comparison(page, *run.baseline);
  page.heading(verdict_of(run), fmt::format("{} ({:.2f} s)", tally(run), run.time.count()));
  return (run.error ? to_text(*run.error, style) : "") + page.text();
}

}  // namespace authcheck::checker

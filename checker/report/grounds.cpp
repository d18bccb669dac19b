// The grounds of one verdict as text, with as much detail as fits a review.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "checker/report/abridge.h"
#include "checker/report/escape.h"
#include "checker/report/outline.h"
#include "checker/report/page.h"
#include "checker/report/scene.h"
#include "model/base/sha256.h"

namespace authcheck::checker {
namespace {

/// With the table and the assumptions after it, the report of a fault stays under 4 KB.
constexpr std::size_t kMostGroundsBytes = 2600;
constexpr std::size_t kMostGoalsShown = 3;
constexpr std::size_t kMostFactsShown = 12;

struct Detail {
  std::size_t width;  ///< Of a value or a sentence.
  std::size_t nodes;  ///< Of the trees of one row.
  std::size_t rows;   ///< Of one run, and the facts of one goal.
  std::size_t parts;  ///< Runs, notes, and a client's faults.
};
constexpr Detail kAll{SIZE_MAX, SIZE_MAX, SIZE_MAX, SIZE_MAX};
constexpr std::array<Detail, 6> kDetails{
    {kAll, {300, 31, 24, 8}, {160, 15, 14, 6}, {120, 7, 10, 4}, {100, 3, 8, 2}, {60, 1, 5, 1}}};

class Grounds {
 public:
  Grounds(const TextStyle& style, const Detail& detail) : page_(style), detail_(detail) {}

  std::string of(const Diagnostic& error) && {
    page_.heading(Verdict::Error, error.message);
    show(error, kRed);
    page_.end_line();
    return page_.text();
  }

  std::string of(const Finding& finding, const std::optional<Scene>& scene, std::size_t others) && {
    const Ink ink = ink_of(finding.verdict);
    const std::string more = others == 0 ? "" : fmt::format(" (and {} more)", others);
    page_.heading(finding.verdict, cut(title(finding)) + more + ": " + cut(reason_for(finding), 2));
    if (finding.diagnostics.empty()) page_.excerpt(place_of(finding), ink);
    show_some(
        finding.diagnostics, detail_.parts,
        [&](const Diagnostic& diagnostic) {
          if (&diagnostic != finding.diagnostics.data()) note("also", diagnostic.message);
          show(diagnostic, ink);
        },
        true);
    if (scene) show(*scene);
    show(finding.open);
    if (finding.verdict == Verdict::Unknown && !finding.searched.empty())
      note("no fault in", finding.searched);
    if (is_cut_) page_.note("note", "--explain and --json show what is left out here");
    page_.end_line();
    return page_.text();
  }

 private:
  std::string cut(const std::string& text, std::size_t lines = 1) {
    std::string shown = text.size() / lines <= detail_.width ? text : clipped(text, lines * detail_.width);
    is_cut_ = is_cut_ || shown != text;
    return shown;
  }

  void note(std::string_view kind, const std::string& text) { page_.note(kind, cut(text, 2)); }

  void leave_out(std::string_view indent, std::size_t count) {
    page_.write(indent).write(fmt::format("<{} more>", count)).end_line();
    is_cut_ = true;
  }

  /// Those at both ends, or with `from_start` the first.
  template <class T, class Show>
  void show_some(const std::vector<T>& items, std::size_t most, Show show_one, bool from_start = false) {
    const std::size_t front = from_start ? most : most / 2;
    for (std::size_t i = 0; i < items.size(); ++i) {
      if (i == front && items.size() > most) {
        leave_out("       ", items.size() - most);
        i += items.size() - most;
      }
      if (i < items.size()) show_one(items[i]);
    }
  }

  void show(const Diagnostic& diagnostic, Ink ink) {
    page_.excerpt(diagnostic.location, ink);
    show_some(diagnostic.notes, detail_.parts, [&](const Diagnostic::Note& one) {
      note("note", one.message);
      page_.excerpt(one.location, kFrame);
    });
    if (!diagnostic.advice.empty()) note("help", diagnostic.advice);
  }

  static std::size_t count_nodes(const Scene::Tree& tree) {
    std::size_t count = 1;
    for (const Scene::Tree& child : tree.children) count += count_nodes(child);
    return count;
  }

  /// `lead` starts its first line, and `indent` the others.
  void show(const Scene::Tree& tree, const std::string& lead, const std::string& indent, std::size_t& room) {
    if (room == 0) return;
    --room;
    page_.write(lead).write(tree.name, kBold).write(" = auth (" + cut(tree.content) + ")").end_line();
    for (const Scene::Tree& child : tree.children) {
      const bool last = &child == &tree.children.back();
      show(child, indent + (last ? "└─ " : "├─ "), indent + (last ? "   " : "│  "), room);
    }
  }

  void show(const Scene::Row& row, std::size_t width) {
    const std::string indent(7 + width, ' ');
    page_.write("       ").write(cut(row.label), kBold).write(padding(cut(row.label), width));
    const bool is_tree = is_one_tree(row);
    if (!is_tree) page_.write(cut(row.text));
    if (row.forged) page_.write("  ").write("<- forged", kRed);
    if (!is_tree) page_.end_line();
    std::size_t room = detail_.nodes;
    std::size_t nodes = 0;
    for (const Scene::Tree& tree : row.trees) {
      show(tree, is_tree ? "" : indent, indent, room);
      nodes += count_nodes(tree);
    }
    if (nodes > detail_.nodes) leave_out(indent, nodes - detail_.nodes);
  }

  void show(const Scene& scene) {
    show_some(scene.acts, detail_.parts, [&](const Scene::Act& act) {
      note(scene.acts.size() == 1 ? "run" : fmt::format("run {}", &act - scene.acts.data() + 1), act.heading);
      std::size_t width = 0;
      for (const Scene::Row& row : act.rows) width = std::max(width, columns(printable(cut(row.label))) + 2);
      show_some(act.rows, detail_.rows, [&](const Scene::Row& row) { show(row, width); });
    });
    show_some(scene.notes, detail_.parts, [&](const std::string& text) { note("note", text); });
    if (!page_.explains()) return;
    for (const Scene::Digest& digest : scene.digests) note(digest.name, hex(digest.bytes));
  }

  void show(const OpenGoal& goal) {
    if (!goal.facts.empty()) note("known", "");
    show_some(
        goal.facts, std::min(detail_.rows, page_.explains() ? SIZE_MAX : kMostFactsShown),
        [&](const std::string& fact) { page_.write("       ").lines(cut(fact), "       "); }, true);
    if (!goal.needed.empty()) note("needed", goal.needed);
    if (!goal.advice.empty() && advised_.insert(goal.advice).second) note("help", goal.advice);
    // It is code to be saved, so it is never cut.
    if (!goal.hint.empty() && advised_.insert(goal.hint).second)
      page_.note("hint",
                 "fill in this lemma, and pass its file to --hints (see docs/hints.md)\n" + goal.hint);
  }

  void show(const std::vector<OpenGoal>& goals) {
    const std::size_t shown =
        std::min({goals.size(), page_.explains() ? SIZE_MAX : kMostGoalsShown, detail_.parts});
    for (std::size_t i = 0; i < shown; ++i) {
      if (i > 0) {
        note("also open", goals[i].claim);
        page_.excerpt(goals[i].location, kYellow);
      }
      show(goals[i]);
    }
    if (shown < goals.size()) note("note", fmt::format("--explain shows {} more", goals.size() - shown));
  }

  Page page_;
  Detail detail_;
  std::set<std::string> advised_;
  bool is_cut_ = false;
};

/// As a message of SARIF, in which a bracket takes two.
std::size_t weight_of(const std::string& text) {
  return text.size() +
         std::ranges::count_if(text, [](char c) { return c == '[' || c == ']' || c == '{' || c == '}'; });
}

}  // namespace

std::string to_text(const Diagnostic& error, const TextStyle& style) {
  return Grounds(style, kAll).of(error);
}

std::string to_text(const Finding& finding, const TextStyle& style, std::size_t others) {
  std::optional<Scene> scene;
  if (finding.counterexample) scene = stage(*finding.counterexample);
  const auto fits = [&](const Detail& detail) {
    return style.explain || weight_of(Grounds({}, detail).of(finding, scene, others)) <= kMostGroundsBytes;
  };
  return Grounds(style, *std::find_if(kDetails.begin(), kDetails.end() - 1, fits)).of(finding, scene, others);
}

}  // namespace authcheck::checker

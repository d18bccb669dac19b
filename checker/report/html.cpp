#include <fmt/format.h>

#include <algorithm>

#include "checker/report/escape.h"
#include "checker/report/formats.h"
#include "checker/report/outline.h"
#include "checker/report/scene.h"
#include "checker/report/text.h"

namespace authcheck::checker {
namespace {

constexpr std::string_view kHead = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>authcheck report</title>
<style>
:root { color-scheme: light dark; --good: #1a7f37; --bad: #cf222e; --open: #9a6700; --line: #8886; --shade: #8881 }
@media (prefers-color-scheme: dark) { :root { --good: #3fb950; --bad: #ff7b72; --open: #d29922 } }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 64rem; margin: 2rem auto; padding: 0 1rem }
h2 { border-top: 1px solid var(--line); padding-top: 1rem }
table { border-collapse: collapse }
th, td { text-align: left; padding: .25rem 1.5rem .25rem 0; border-bottom: 1px solid var(--line) }
pre, svg text, tbody th { font: 13px/1.4 ui-monospace, monospace }
pre, figure { background: var(--shade); margin: .5rem 0; padding: 1rem; overflow-x: auto }
a { color: inherit }
.proved { color: var(--good) } .unknown { color: var(--open) } .refuted, .rejected, .error { color: var(--bad) }
svg rect { fill: Canvas; stroke: var(--line) } svg .sent { stroke: var(--open); stroke-width: 3 }
svg line { stroke: var(--line); stroke-width: 2 } svg text { fill: CanvasText; text-anchor: middle }
</style>
)";

constexpr std::size_t kLetterWidth = 8;
constexpr std::size_t kBoxHeight = 44;
constexpr std::size_t kLevelHeight = 72;
constexpr std::size_t kGap = 16;

std::size_t box_width(const Scene::Tree& tree) {
  return kLetterWidth * std::max<std::size_t>(columns(printable(tree.content)), 4) + kGap;
}

std::size_t tree_width(const Scene::Tree& tree) {
  std::size_t below = 0;
  for (const Scene::Tree& child : tree.children) below += tree_width(child);
  return std::max(below, box_width(tree) + kGap);
}

std::size_t tree_height(const Scene::Tree& tree) {
  std::size_t height = kBoxHeight;
  for (const Scene::Tree& child : tree.children) height = std::max(height, kLevelHeight + tree_height(child));
  return height;
}

std::string draw(const Scene::Tree& tree, std::size_t left, std::size_t top) {
  const std::size_t middle = left + tree_width(tree) / 2;
  std::size_t below = 0;
  for (const Scene::Tree& child : tree.children) below += tree_width(child);
  std::string svg;
  std::size_t next = middle - below / 2;
  for (const Scene::Tree& child : tree.children) {
    svg += fmt::format(R"(<line x1="{}" y1="{}" x2="{}" y2="{}"/>)", middle, top + kBoxHeight,
                       next + tree_width(child) / 2, top + kLevelHeight);
    svg += draw(child, next, top + kLevelHeight);
    next += tree_width(child);
  }
  svg += fmt::format(R"(<rect{} x="{}" y="{}" width="{}" height="{}" rx="6"/>)",
                     tree.in_proof ? R"( class="sent")" : "", middle - box_width(tree) / 2, top,
                     box_width(tree), kBoxHeight);
  return svg +
         fmt::format(R"(<text x="{0}" y="{1}" font-weight="bold">{2}</text><text x="{0}" y="{3}">{4}</text>)",
                     middle, top + 17, tree.name, top + 35, markup(tree.content));
}

std::string figures(const Counterexample& counterexample) {
  std::string html;
  for (const Scene::Act& act : stage(counterexample).acts) {
    for (const Scene::Row& row : act.rows) {
      for (const Scene::Tree& tree : row.trees) {
        html += fmt::format(R"(<figure><svg role="img" width="{}" height="{}">{}</svg>)", tree_width(tree),
                            tree_height(tree) + 4, draw(tree, 0, 2));
        html += fmt::format(
            "<figcaption><b>{}</b>. A thick frame marks a digest that the proof "
            "holds.</figcaption></figure>\n",
            markup(row.label));
      }
    }
  }
  return html;
}

std::string badge(Verdict verdict) { return fmt::format(R"(<span class="{0}">{0}</span>)", name(verdict)); }

std::string anchor(std::size_t spec_index, const SpecResult& spec, const Finding& finding) {
  return fmt::format("o{}-{}", spec_index, &finding - spec.findings.data());
}

/// Its own sides are left out: they are in its own row.
std::vector<std::string> outside_premises(const Table::Row& row) {
  return row.cells.begin()->second->rests_on;
}

std::string matrix(std::size_t index, const SpecResult& spec) {
  const Table table = table_of(spec);
  std::string html = "<table><thead><tr><th>subject</th>";
  for (const obligations::Property property : table.columns)
    html += fmt::format("<th>{}</th>", name(property));
  html += "<th>rests on</th></tr></thead><tbody>\n";
  for (const Table::Row& row : table.rows) {
    html += fmt::format("<tr><th>{}</th>", markup(row.subject));
    for (const obligations::Property property : table.columns) {
      const auto cell = row.cells.find(property);
      if (cell == row.cells.end()) {
        html += "<td></td>";
      } else if (cell->second->verdict == Verdict::Proved) {
        html += fmt::format("<td>{}</td>", badge(Verdict::Proved));
      } else {
        html += fmt::format(R"(<td><a href="#{}">{}</a></td>)", anchor(index, spec, *cell->second),
                            badge(cell->second->verdict));
      }
    }
    html +=
        fmt::format("<td>{}</td></tr>\n", markup(fmt::format("{}", fmt::join(outside_premises(row), ", "))));
  }
  return html + "</tbody></table>\n";
}

std::string error_block(const std::optional<Diagnostic>& error) {
  return error ? fmt::format("<pre>{}</pre>\n", markup(to_text(*error, {}))) : "";
}

std::string section(std::size_t index, const SpecResult& spec) {
  std::string html =
      fmt::format("<h2>{}: {}</h2>\n", markup(spec.path), badge(verdict_of(spec))) + error_block(spec.error);
  if (!spec.findings.empty()) html += matrix(index, spec);
  if (!spec.interruption.empty())
    html += fmt::format("<p class=\"unknown\">{}</p>\n", markup(spec.interruption));
  for (const Remark& remark : remarks_on(spec)) {
    html += fmt::format("<p><b>{}:</b> {}{}</p>\n", remark.kind, markup(remark.text),
                        remark.scope.empty() ? "" : markup(" (for " + remark.scope + ")"));
  }
  for (const Finding& finding : spec.findings) {
    if (finding.verdict != Verdict::Proved || finding.theorem.empty()) continue;
    html += fmt::format("<p><b>theorem:</b> {}</p>\n", markup(finding.theorem));
  }
  for (const Finding* finding : unproved(spec)) {
    html += fmt::format("<h3 id=\"{}\">{}: {}</h3>\n", anchor(index, spec, *finding), markup(title(*finding)),
                        badge(finding->verdict));
    if (finding->counterexample) html += figures(*finding->counterexample);
    html += fmt::format("<pre>{}</pre>\n", markup(to_text(*finding, {.explain = true})));
  }
  return html;
}

}  // namespace

std::string to_html(const RunResult& run) {
  std::string html = fmt::format("{}<h1>authcheck: {}</h1>\n<p>{}</p>\n{}", kHead, badge(verdict_of(run)),
                                 tally(run), error_block(run.error));
  for (const std::string& note : run.notes) html += fmt::format("<p><b>note:</b> {}</p>\n", markup(note));
  for (std::size_t i = 0; i < run.specs.size(); ++i) html += section(i, run.specs[i]);
  return html + "</html>\n";
}

}  // namespace authcheck::checker

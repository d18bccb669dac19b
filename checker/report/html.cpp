#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "checker/report/drawing.h"
#include "checker/report/escape.h"
#include "checker/report/formats.h"
#include "checker/report/outline.h"
#include "checker/report/text.h"
#include "model/base/sha256.h"

namespace authcheck::checker {
namespace {

constexpr std::string_view kHead = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>authcheck report</title>
<style>
:root { color-scheme: light dark; --good: #1a7f37; --bad: #cf222e; --open: #9a6700; --walk: #0969da;
        --line: #8885; --shade: #8881 }
@media (prefers-color-scheme: dark) { :root { --good: #3fb950; --bad: #ff7b72; --open: #d29922; --walk: #58a6ff } }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 62rem; margin: 2rem auto; padding: 0 1rem;
       overflow-wrap: anywhere }
h1 { margin-bottom: 0 } h2 { font-size: 1.2rem; margin-top: 3rem } h3, h4 { font-size: 1rem; margin: .75rem 0 .25rem }
p, details { margin: .4rem 0 } a { color: inherit } summary { cursor: pointer }
table { border-collapse: collapse; margin: .5rem 0 }
th, td { text-align: left; vertical-align: top; padding: .25rem 1.5rem .25rem 0; border-bottom: 1px solid var(--line) }
.wide { overflow-x: auto } .wide table, .run th { overflow-wrap: normal }
pre, code, svg text, tbody th, .run td { font: 13px/1.7 ui-monospace, monospace }
pre { background: var(--shade); margin: .5rem 0; padding: .75rem; white-space: pre-wrap }
article { border-left: 4px solid var(--bad); margin: 1.5rem 0; padding: 0 0 .25rem 1rem }
article.open { border-color: var(--open) }
.run { width: 100%; table-layout: fixed } .run th { width: 7.5rem; font-weight: bold }
.proved, .unknown, .refuted, .rejected, .error, .forged { font-weight: bold; white-space: nowrap }
.proved { color: var(--good) } .unknown { color: var(--open) } .refuted, .rejected, .error, .forged { color: var(--bad) }
svg { display: block } svg text { fill: CanvasText; text-anchor: middle }
svg rect { fill: Canvas } svg rect, svg line { stroke: var(--line); stroke-width: 2 }
svg .walked { stroke: var(--walk); stroke-width: 3 } svg .sent { stroke: var(--open); stroke-dasharray: 5 3 }
.step circle { fill: var(--walk) } .step text { fill: Canvas; font-weight: bold }
.key { font-size: 13px } .key span { border: 2px solid var(--walk); border-radius: 4px; padding: 0 .3rem }
.key .sent { border: 2px dashed var(--open) }
</style>
)";

constexpr std::string_view kKey =
    R"(<p class="key"><span>solid</span> The verifier computed this digest; the numbers give the order. )"
    R"(<span class="sent">dashed</span> The proof only names it.</p>)";

std::string badge(Verdict verdict) { return fmt::format(R"(<span class="{0}">{0}</span>)", name(verdict)); }

std::string paragraph(std::string_view kind, std::string_view text) {
  return fmt::format("<p><b>{}:</b> {}</p>\n", kind, markup(text));
}

std::string preformatted(std::string_view text) {
  return fmt::format("<pre>{}</pre>\n", markup(text.substr(0, text.find_last_not_of('\n') + 1)));
}

std::string folded(std::string_view summary, const std::string& html) {
  return html.empty() ? "" : fmt::format("<details><summary>{}</summary>{}</details>\n", summary, html);
}

bool is_marked(const Scene::Tree& tree) {
  return tree.step > 0 || tree.in_proof || std::ranges::any_of(tree.children, is_marked);
}

std::string run_table(const Scene::Act& act) {
  std::string html = "<table class=\"run\">\n";
  bool marked = false;
  for (const Scene::Row& row : act.rows) {
    html += fmt::format("<tr><th>{}</th><td>{}", markup(row.label), is_one_tree(row) ? "" : markup(row.text));
    if (row.forged) html += R"( <span class="forged">&larr; forged</span>)";
    for (const Scene::Tree& tree : row.trees)
      html += fmt::format(R"(<div class="wide">{}</div>)", to_svg(tree));
    marked = marked || std::ranges::any_of(row.trees, is_marked);
    html += "</td></tr>\n";
  }
  return fmt::format("{}</table>\n{}", html, marked ? kKey : "");
}

std::string fault_block(const Finding& finding, const Counterexample& counterexample) {
  const Scene scene = stage(counterexample);
  std::string html = preformatted(to_text(place_of(finding)));
  for (std::size_t i = 0; i < scene.acts.size(); ++i) {
    html +=
        fmt::format("<h4>run{}: <code>{}</code></h4>\n",
                    scene.acts.size() == 1 ? "" : fmt::format(" {}", i + 1), markup(scene.acts[i].heading));
    html += run_table(scene.acts[i]);
  }
  for (const std::string& note : scene.notes) html += paragraph("note", note);
  std::string digests;
  for (const Scene::Digest& digest : scene.digests)
    digests += fmt::format("{} = {}\n", digest.name, hex(digest.bytes));
  return html + folded("The digests", digests.empty() ? "" : preformatted(digests));
}

std::string article(const std::string& id, const Finding& finding) {
  // The first line of the text is the heading.
  const std::string text = to_text(finding, {.explain = true});
  const std::string grounds = text.substr(text.find('\n') + 1);
  return fmt::format(
      "<article id=\"{}\"{}><h3>{}: {}</h3>\n<p>{}</p>\n{}</article>\n", id,
      finding.verdict == Verdict::Unknown ? " class=\"open\"" : "", badge(finding.verdict),
      markup(title(finding)), markup(reason_for(finding)),
      finding.counterexample ? fault_block(finding, *finding.counterexample) : preformatted(grounds));
}

std::string anchor(std::size_t spec_index, const SpecResult& spec, const Finding& finding) {
  return fmt::format("o{}-{}", spec_index, &finding - spec.findings.data());
}

/// Its own sides are left out: they are in its own row.
std::string outside_premises(const Table::Row& row) {
  return fmt::format("{}", fmt::join(row.cells.begin()->second->rests_on, ", "));
}

std::string cell_for(std::size_t index, const SpecResult& spec, const Finding& finding) {
  if (finding.verdict == Verdict::Proved) return badge(finding.verdict);
  return fmt::format(R"(<a href="#{}">{}</a>)", anchor(index, spec, finding), badge(finding.verdict));
}

std::string matrix(std::size_t index, const SpecResult& spec) {
  const Table table = table_of(spec);
  const bool rests =
      std::ranges::any_of(table.rows, [](const Table::Row& row) { return !outside_premises(row).empty(); });
  std::string html = R"(<div class="wide"><table><thead><tr><th>subject</th>)";
  for (const obligations::Property property : table.columns)
    html += fmt::format("<th>{}</th>", name(property));
  html += fmt::format("{}</tr></thead><tbody>\n", rests ? "<th>rests on</th>" : "");
  for (const Table::Row& row : table.rows) {
    html += fmt::format("<tr><th>{}</th>", markup(row.subject));
    for (const obligations::Property property : table.columns) {
      const auto cell = row.cells.find(property);
      html += fmt::format("<td>{}</td>", cell == row.cells.end() ? "" : cell_for(index, spec, *cell->second));
    }
    if (rests) html += fmt::format("<td>{}</td>", markup(outside_premises(row)));
    html += "</tr>\n";
  }
  return html + "</tbody></table></div>\n";
}

std::string error_block(const std::optional<Diagnostic>& error) {
  return error ? preformatted(to_text(*error, {})) : "";
}

std::string remarks_block(const SpecResult& spec) {
  std::string html = spec.interruption.empty() ? "" : paragraph("unknown", spec.interruption);
  for (const Remark& remark : remarks_on(spec)) html += paragraph(remark.kind, remark.text);
  std::set<std::string> explained;
  std::string found;
  for (const Finding& finding : spec.findings) {
    if (finding.verdict == Verdict::Proved && !finding.theorem.empty())
      html += paragraph("theorem", finding.theorem);
    for (const std::string& text : finding.explanation) {
      if (explained.insert(text).second) found += paragraph(markup(title(finding)), text);
    }
  }
  return html + folded("The lemmas and invariants that were found", found);
}

std::string section(std::size_t index, const SpecResult& spec) {
  std::string html = fmt::format("<h2 id=\"s{}\">{}: {}</h2>\n{}", index, markup(spec.path),
                                 badge(verdict_of(spec)), error_block(spec.error));
  if (!spec.findings.empty()) html += matrix(index, spec);
  html += remarks_block(spec);
  for (const Finding* finding : unproved(spec)) html += article(anchor(index, spec, *finding), *finding);
  return html;
}

std::string comparison_block(const Comparison& comparison) {
  std::string html = paragraph("baseline", tally(comparison));
  for (const Diagnostic& loss : comparison.weaker)
    html += paragraph("weaker", loss.message) + preformatted(to_text(loss.location));
  for (const std::string& gain : comparison.stronger) html += paragraph("stronger", gain);
  return html;
}

std::string contents(const RunResult& run) {
  if (run.specs.size() < 2) return "";
  std::string html = "<nav><table>\n";
  for (std::size_t i = 0; i < run.specs.size(); ++i) {
    html += fmt::format("<tr><td>{}</td><th><a href=\"#s{}\">{}</a></th></tr>\n",
                        badge(verdict_of(run.specs[i])), i, markup(run.specs[i].path));
  }
  return html + "</table></nav>\n";
}

}  // namespace

std::string to_html(const RunResult& run) {
  std::string html = fmt::format("{}<h1>authcheck: {}</h1>\n<p>{}</p>\n{}", kHead, badge(verdict_of(run)),
                                 tally(run), error_block(run.error));
  for (const std::string& note : run.notes) html += paragraph("note", note);
  if (run.baseline) html += comparison_block(*run.baseline);
  html += contents(run);
  for (std::size_t i = 0; i < run.specs.size(); ++i) html += section(i, run.specs[i]);
  return html + "</html>\n";
}

}  // namespace authcheck::checker

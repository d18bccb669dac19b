// The summary of a job, or of a pull request.

#include <fmt/core.h>

#include <algorithm>

#include "checker/report/escape.h"
#include "checker/report/formats.h"
#include "checker/report/outline.h"
#include "checker/report/text.h"

namespace authcheck::checker {
namespace {

/// GitHub refuses a summary of more than 1 MiB.
constexpr std::size_t kMostSummaryBytes = 900'000;

/// On one line, on which nothing is markup, a link or the end of a table's cell.
std::string literally(std::string_view text) {
  std::string escaped;
  for (const char c : printable(text)) {
    if (std::string_view("\\`*_[]<>&|~#$@:!").find(c) != std::string_view::npos) escaped += '\\';
    escaped += c;
  }
  return escaped;
}

/// The fence is longer than any in the report.
std::string fenced(const std::string& report) {
  std::string fence = "```";
  while (report.find(fence) != std::string::npos) fence += fence;
  return fmt::format("{0}text\n{1}\n{0}\n\n", fence, report.substr(0, report.find_last_not_of('\n') + 1));
}

std::string changes_of(const Comparison& comparison) {
  std::string text = fmt::format("**Baseline:** {}\n\n", literally(tally(comparison)));
  for (const Diagnostic& loss : comparison.weaker)
    text +=
        fmt::format("- **weaker:** {} ({})\n", literally(loss.message), literally(to_string(loss.location)));
  for (const std::string& gain : comparison.stronger)
    text += fmt::format("- stronger: {}\n", literally(gain));
  return text + "\n";
}

std::string details_of(const SpecResult& spec) {
  const Verdict verdict = verdict_of(spec);
  return fmt::format("<details{}><summary><b>{}</b>: {}</summary>\n\n{}</details>\n\n",
                     verdict == Verdict::Proved ? "" : " open", name(verdict), markup(printable(spec.path)),
                     fenced(to_text(spec, {})));
}

}  // namespace

std::string to_markdown(const RunResult& run) {
  std::string text = fmt::format("## authcheck: {}\n\n{}\n\n", name(verdict_of(run)), tally(run));
  if (run.error) text += fenced(to_text(*run.error, {}));
  if (run.baseline) text += changes_of(*run.baseline);
  std::vector<const SpecResult*> specs;
  for (const SpecResult& spec : run.specs) specs.push_back(&spec);
  std::ranges::stable_sort(specs, {}, [](const SpecResult* spec) { return verdict_of(*spec); });
  for (std::size_t i = 0; i < specs.size(); ++i) {
    const std::string details = details_of(*specs[i]);
    if (text.size() + details.size() > kMostSummaryBytes)
      return text + fmt::format("{} more are left out, for their size.\n", specs.size() - i);
    text += details;
  }
  return text;
}

}  // namespace authcheck::checker

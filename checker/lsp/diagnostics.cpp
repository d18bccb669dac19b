#include "checker/lsp/diagnostics.h"

#include <algorithm>
#include <charconv>

#include "checker/report/escape.h"
#include "checker/report/outline.h"
#include "checker/report/text.h"

namespace authcheck::checker::lsp {
namespace {

namespace fs = std::filesystem;

enum class Severity : std::uint8_t { Error = 1, Warning, Information };

/// The protocol counts from 0, and in the units of UTF-16. A place with no column is its whole line.
Json range_of(const Location& location) {
  constexpr std::size_t kPastTheEnd = 10'000;
  const auto position = [&](std::size_t offset, std::size_t otherwise) {
    const std::string before = location.excerpt.substr(0, offset);
    const std::size_t pairs = std::ranges::count_if(before, [](unsigned char byte) { return byte >= 0xF0; });
    return Json{{"line", std::max(location.line, 1U) - 1},
                {"character", location.column == 0 ? otherwise : columns(before) + pairs}};
  };
  return {{"start", position(location.column - 1, 0)},
          {"end", position(location.column - 1 + location.width, kPastTheEnd)}};
}

void add(Json& files, const Location& location, Severity severity, const std::string& text) {
  std::error_code ignored;
  files[fs::is_regular_file(location.path, ignored) ? real_uri(location.path) : ""].push_back(
      {{"range", range_of(location)},
       {"severity", severity},
       {"source", "authcheck"},
       {"message", text.substr(0, text.find_last_not_of('\n') + 1)}});
}

Severity severity_of(const Finding& finding) {
  if (finding.verdict != Verdict::Unknown) return Severity::Error;
  return only_waits(finding) ? Severity::Information : Severity::Warning;
}

}  // namespace

Json diagnostics_of(const SpecResult& spec) {
  Json files = Json::object();
  const auto add_to_spec = [&](const Location& location, Severity severity, const std::string& text) {
    // A place in the built-in code is no file that an editor could open.
    std::error_code ignored;
    add(files, fs::is_regular_file(location.path, ignored) ? location : Location{.path = spec.path}, severity,
        text);
  };
  if (spec.error) add_to_spec(spec.error->location, Severity::Error, to_text(*spec.error, {}));
  if (!spec.interruption.empty()) add_to_spec({}, Severity::Warning, printable(spec.interruption));
  for (const Finding& finding : spec.findings) {
    if (finding.verdict != Verdict::Proved)
      add_to_spec(place_of(finding), severity_of(finding), to_text(finding, {}));
    for (const std::string& warning : finding.warnings)
      add_to_spec(finding.location, Severity::Warning, printable(warning));
  }
  return files;
}

Json diagnostics_of(const RunResult& run) {
  Json files = Json::object();
  if (run.error) add(files, run.error->location, Severity::Error, to_text(*run.error, {}));
  for (const Diagnostic& loss : losses_of(run))
    add(files, loss.location, Severity::Error, "weaker: " + printable(loss.message));
  return files;
}

std::string real_uri(const fs::path& path) {
  std::error_code ignored;
  return uri_of(fs::weakly_canonical(fs::absolute(path, ignored), ignored));
}

fs::path path_of(std::string_view uri) {
  constexpr std::string_view kScheme = "file://";
  if (!uri.starts_with(kScheme)) return {};
  std::string path;
  for (std::size_t i = uri.find('/', kScheme.size()); i < uri.size(); ++i) {
    unsigned code = static_cast<unsigned char>(uri[i]);
    if (code == '%' && i + 2 < uri.size()) {
      std::from_chars(&uri[i + 1], &uri[i + 2] + 1, code, 16);
      i += 2;
    }
    path += static_cast<char>(code);
  }
  return path;
}

}  // namespace authcheck::checker::lsp

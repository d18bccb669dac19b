// The report for code scanning.

#include <fmt/core.h>

#include <array>
#include <cctype>
#include <filesystem>

#include "checker/report/escape.h"
#include "checker/report/formats.h"
#include "checker/report/json.h"
#include "checker/report/outline.h"
#include "checker/report/text.h"
#include "checker/version.h"

namespace authcheck::checker {
namespace {

std::string uri_of(const std::string& path) {
  std::string uri = std::filesystem::path(path).is_absolute() ? "file://" : "";
  for (const unsigned char c : path) {
    const bool plain = std::isalnum(c) != 0 ||
                       std::string_view("/-._~").find(static_cast<char>(c)) != std::string_view::npos;
    uri += plain ? std::string{static_cast<char>(c)} : fmt::format("%{:02X}", c);
  }
  return uri;
}

Json sarif_location(const Location& location) {
  Json physical{{"artifactLocation", {{"uri", uri_of(location.path)}}}};
  if (location.line != 0) physical["region"]["startLine"] = location.line;
  if (location.column != 0) {
    const auto column_at = [&](std::size_t offset) {
      return columns(location.excerpt.substr(0, offset)) + 1;
    };
    physical["region"]["startColumn"] = column_at(location.column - 1);
    physical["region"]["endColumn"] = column_at(location.column - 1 + location.width);
  }
  return {{"physicalLocation", physical}};
}

/// In a SARIF message, brackets can make a link and braces a placeholder.
std::string sarif_text(const std::string& text) {
  std::string escaped;
  for (const char c : text.substr(0, text.find_last_not_of('\n') + 1)) {
    if (c == '[' || c == ']') escaped += '\\';
    if (c == '{' || c == '}') escaped += c;
    escaped += c;
  }
  return escaped;
}

Json sarif_result(std::string_view rule, Verdict verdict, const std::string& text, const Location& location) {
  Json result{{"ruleId", rule},
              {"level", verdict == Verdict::Unknown ? "warning" : "error"},
              {"message", {{"text", sarif_text(text)}}}};
  if (!location.path.empty()) result["locations"] = Json::array({sarif_location(location)});
  return result;
}

Json sarif_rules() {
  constexpr std::array<std::pair<const char*, const char*>, 5> kRules{{
      {"safety", "Each side ends, and neither raises nor misuses a value."},
      {"security", "If the verifier accepts, its result is the ideal's."},
      {"correctness", "The verifier accepts the prover's proof, and the results agree."},
      {"linking", "A client does nothing that could tell the sides apart."},
      {"spec", "The spec and its sources are valid, and are checked to the end."},
  }};
  Json rules = Json::array();
  for (const auto& [id, text] : kRules) rules.push_back({{"id", id}, {"shortDescription", {{"text", text}}}});
  return rules;
}

}  // namespace

std::string to_sarif(const RunResult& run) {
  Json results = Json::array();
  const auto add_error = [&](const std::optional<Diagnostic>& error) {
    if (error) results.push_back(sarif_result("spec", Verdict::Error, error->message, error->location));
  };
  add_error(run.error);
  for (const SpecResult& spec : run.specs) {
    add_error(spec.error);
    if (!spec.interruption.empty())
      results.push_back(sarif_result("spec", Verdict::Unknown, spec.interruption, {.path = spec.path}));
    for (const Finding& finding : spec.findings) {
      if (finding.verdict == Verdict::Proved) continue;
      results.push_back(
          sarif_result(name(finding.property), finding.verdict, to_text(finding, {}), place_of(finding)));
    }
  }
  const Json driver{{"name", "authcheck"}, {"version", version()}, {"rules", sarif_rules()}};
  const Json only_run{
      {"tool", {{"driver", driver}}}, {"columnKind", "unicodeCodePoints"}, {"results", results}};
  return dump({{"$schema", "https://json.schemastore.org/sarif-2.1.0.json"},
               {"version", "2.1.0"},
               {"runs", Json::array({only_run})}});
}

}  // namespace authcheck::checker

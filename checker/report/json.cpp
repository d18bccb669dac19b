// The two reports in JSON: authcheck's own, and SARIF.

#include <fmt/core.h>

#include <cctype>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "checker/report/escape.h"
#include "checker/report/formats.h"
#include "checker/report/outline.h"
#include "checker/report/text.h"
#include "checker/version.h"
#include "model/base/sha256.h"

namespace authcheck::checker {
namespace {

using Json = nlohmann::ordered_json;

std::string dump(const Json& json) { return json.dump(2, ' ', true, Json::error_handler_t::replace) + "\n"; }

template <class T, class Convert>
Json array_of(const std::vector<T>& items, Convert convert) {
  Json array = Json::array();
  for (const T& item : items) array.push_back(convert(item));
  return array;
}

Json location_json(const Location& location) {
  if (location.path.empty()) return nullptr;
  Json json{{"path", location.path}};
  if (location.line != 0) json["line"] = location.line;
  if (location.column != 0) json["column"] = location.column;
  return json;
}

Json note_json(const Diagnostic::Note& note) {
  return {{"message", note.message}, {"location", location_json(note.location)}};
}

Json diagnostic_json(const Diagnostic& diagnostic) {
  Json json = note_json({diagnostic.message, diagnostic.location});
  if (!diagnostic.notes.empty()) json["notes"] = array_of(diagnostic.notes, note_json);
  if (!diagnostic.advice.empty()) json["advice"] = diagnostic.advice;
  return json;
}

Json answer_json(const Answer& answer) {
  constexpr std::array kOutcomes{"returned", "rejected", "raised", "misused"};
  Json json{{"side", name(answer.side)}, {"outcome", kOutcomes.at(static_cast<std::size_t>(answer.kind))}};
  if (answer.kind != Answer::Kind::Rejected) json["value"] = to_ocaml(answer.value);
  return json;
}

Json run_json(const ShownRun& run) {
  Json json{{"call", run.call}};
  json["arguments"] = array_of(run.arguments, [](const Argument& argument) {
    return Json{{"name", argument.name}, {"value", to_ocaml(argument.value)}};
  });
  if (!run.followed_by.empty()) json["followed_by"] = run.followed_by;
  if (run.proof)
    json["proof"] = array_of(*run.proof, [](const ProofItem& item) {
      return Json{{"hex", hex(item.bytes)}, {"forged", item.forged}};
    });
  json["answers"] = array_of(run.answers, answer_json);
  return json;
}

Json counterexample_json(const Counterexample& counterexample) {
  Json runs = array_of(counterexample.earlier_runs, run_json);
  runs.push_back(run_json(counterexample.run));
  return {{"side", name(counterexample.side)}, {"runs", runs}, {"notes", counterexample.notes}};
}

Json goal_json(const OpenGoal& goal) {
  return {{"claim", goal.claim},
          {"facts", goal.facts},
          {"location", location_json(goal.location)},
          {"advice", goal.advice}};
}

Json finding_json(const Finding& finding) {
  Json json{
      {"subject", finding.subject}, {"property", name(finding.property)}, {"verdict", name(finding.verdict)}};
  const auto add = [&](const char* key, const auto& value) {
    if (!value.empty()) json[key] = value;
  };
  for (const auto& [side, verdict] : finding.sides) json["sides"][std::string(name(side))] = name(verdict);
  if (finding.verdict != Verdict::Proved) json["reason"] = reason_for(finding);
  json["location"] = location_json(place_of(finding));
  if (finding.verdict == Verdict::Proved) add("theorem", finding.theorem);
  add("assumptions", finding.assumptions);
  add("rests_on", finding.rests_on);
  add("waits_for", finding.waits_for);
  if (finding.counterexample) json["counterexample"] = counterexample_json(*finding.counterexample);
  add("diagnostics", array_of(finding.diagnostics, diagnostic_json));
  add("open", array_of(finding.open, goal_json));
  if (finding.verdict == Verdict::Unknown) add("searched", finding.searched);
  add("warnings", finding.warnings);
  add("explanation", finding.explanation);
  json["queries"] = finding.queries;
  json["solver_seconds"] = finding.solver_time.count();
  return json;
}

Json spec_json(const SpecResult& spec) {
  Json json{{"path", spec.path},
            {"verdict", name(verdict_of(spec))},
            {"obligations", array_of(spec.findings, finding_json)}};
  if (spec.error) json["error"] = diagnostic_json(*spec.error);
  if (!spec.interruption.empty()) json["interruption"] = spec.interruption;
  if (spec.cached) json["cached"] = true;
  json["seconds"] = spec.time.count();
  return json;
}

// ---- SARIF ----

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

std::string to_json(const RunResult& run) {
  Json json{{"format", 1}, {"verdict", name(verdict_of(run))}, {"specs", array_of(run.specs, spec_json)}};
  if (run.error) json["error"] = diagnostic_json(*run.error);
  if (!run.notes.empty()) json["notes"] = run.notes;
  return dump(json);
}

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

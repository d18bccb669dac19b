// The report that `--json` prints.

#include "checker/report/json.h"

#include <fmt/core.h>

#include <array>
#include <cctype>
#include <filesystem>

#include "checker/report/formats.h"
#include "checker/report/outline.h"
#include "model/base/sha256.h"

namespace authcheck::checker {
namespace {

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
  Json json{{"claim", goal.claim},
            {"facts", goal.facts},
            {"location", location_json(goal.location)},
            {"advice", goal.advice}};
  if (!goal.needed.empty()) json["needed"] = goal.needed;
  if (!goal.hint.empty()) json["hint"] = goal.hint + "\n";
  return json;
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
  if (const auto unchecked = unchecked_in(spec); !unchecked.empty()) json["unchecked"] = unchecked;
  if (spec.error) json["error"] = diagnostic_json(*spec.error);
  if (!spec.interruption.empty()) json["interruption"] = spec.interruption;
  if (spec.cached) json["cached"] = true;
  json["seconds"] = spec.time.count();
  return json;
}

}  // namespace

Json answer_json(const Answer& answer) {
  constexpr std::array kOutcomes{"returned", "rejected", "raised", "misused"};
  Json json{{"side", name(answer.side)}, {"outcome", kOutcomes.at(static_cast<std::size_t>(answer.kind))}};
  if (!answer.function.empty()) json["function"] = answer.function;
  if (answer.kind != Answer::Kind::Rejected) json["value"] = to_ocaml(answer.value);
  return json;
}

std::string uri_of(const std::string& path) {
  std::string uri = std::filesystem::path(path).is_absolute() ? "file://" : "";
  for (const unsigned char c : std::filesystem::path(path).lexically_normal().string()) {
    const bool plain = std::isalnum(c) != 0 ||
                       std::string_view("/-._~").find(static_cast<char>(c)) != std::string_view::npos;
    uri += plain ? std::string{static_cast<char>(c)} : fmt::format("%{:02X}", c);
  }
  return uri;
}

std::string to_json(const RunResult& run) {
  Json json{{"format", 1}, {"verdict", name(verdict_of(run))}, {"specs", array_of(run.specs, spec_json)}};
  if (run.error) json["error"] = diagnostic_json(*run.error);
  if (!run.notes.empty()) json["notes"] = run.notes;
  if (const auto& comparison = run.baseline) {
    json["baseline"] = {{"path", comparison->path},
                        {"weaker", array_of(comparison->weaker, diagnostic_json)},
                        {"stronger", comparison->stronger},
                        {"updated", comparison->is_updated}};
  }
  return dump(json);
}

}  // namespace authcheck::checker

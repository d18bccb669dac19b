// The report for code scanning.

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "checker/driver/version.h"
#include "checker/report/escape.h"
#include "checker/report/formats.h"
#include "checker/report/json.h"
#include "checker/report/outline.h"
#include "checker/report/text.h"

namespace authcheck::checker {
namespace {

Json sarif_location(const Location& location) {
  Json physical{{"artifactLocation", {{"uri", uri_of(location.path)}}}};
  physical["region"]["startLine"] = std::max(location.line, 1U);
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

/// Code scanning refuses a whole file for one result with no place, so `otherwise` stands in.
Json sarif_result(std::string_view rule, Verdict verdict, const std::string& text, const Location& location,
                  const std::string& otherwise) {
  return {{"ruleId", rule},
          {"level", verdict == Verdict::Unknown ? "warning" : "error"},
          {"message", {{"text", sarif_text(text)}}},
          {"locations",
           Json::array({sarif_location(location.path.empty() ? Location{.path = otherwise} : location)})}};
}

struct SarifRule {
  const char* id;
  const char* summary;
  const char* description;
  const char* help;
};

constexpr std::array<SarifRule, 8> kSarifRules{{
    {"safety", "Each side ends, and neither raises nor misuses a value.",
     "Prover, verifier and ideal each end on all arguments, raise nothing, and misuse no value's "
     "representation. The verifier does so on any proof at all.",
     "Make the verifier reject what it cannot read. `authcheck check --repro DIR` writes a program that "
     "shows the fault."},
    {"security", "If the verifier accepts, its result is the ideal's.",
     "No proof, honest or forged, makes the verifier accept a result other than the ideal's, unless two "
     "strings that were hashed collide.",
     "Check each item of the proof against a trusted digest before it is used, and hash no two values from "
     "the same string. `authcheck check --repro DIR` writes a program that shows the forgery."},
    {"correctness", "The verifier accepts the prover's proof, and the results agree.",
     "The verifier accepts the prover's items, reads exactly those, and all three sides give related "
     "results.",
     "Compare what the prover writes with what the verifier reads. `authcheck check --repro DIR` writes a "
     "program that shows where they part."},
    {"binding", "No root lets the verifier accept two queries that conflict.",
     "For any root, honest or not, no two proofs make the verifier accept queries that cannot both be true.",
     "Let each query fix the whole shape of its proof, and reject a malformed one. `authcheck check --repro "
     "DIR` writes a program that shows the two proofs."},
    {"holds", "A stated property is true for all arguments.",
     "The function under `properties` ends and gives `true` for all arguments.",
     "Mend the code or the property. `authcheck check --repro DIR` writes a program that shows the "
     "arguments."},
    {"linking", "A client does nothing that could tell the sides apart.",
     "A client is well typed with `auth` and `m` abstract and cannot tell the sides apart, so what is proved "
     "of its backend and components holds for it.",
     "Reach the backend and the components through the functor's parameters alone, and neither compare, hash "
     "nor cast their values."},
    {"spec", "The spec and its sources are valid, and are checked to the end.",
     "The command, the spec and its sources are valid and within the supported OCaml, and the check ends "
     "within its time limit.",
     "Mend what the message names, or raise `--timeout`."},
    {"baseline", "Nothing is weaker than the committed baseline says.",
     "No obligation is gone or newly open, no assumption is new, no ideal or precondition has changed, and "
     "no "
     "new function of a checked module goes unchecked.",
     "Undo the change. If it is meant, run `authcheck check --baseline FILE --update-baseline`, and commit "
     "the file for review."},
}};

Json sarif_rules() {
  Json rules = Json::array();
  for (const SarifRule& rule : kSarifRules) {
    rules.push_back({{"id", rule.id},
                     {"shortDescription", {{"text", rule.summary}}},
                     {"fullDescription", {{"text", rule.description}}},
                     {"help", {{"text", rule.help}}}});
  }
  return rules;
}

}  // namespace

std::string to_sarif(const RunResult& run) {
  Json results = Json::array();
  Json remarks = Json::array();
  const auto add_error = [&](const std::optional<Diagnostic>& error, const std::string& path) {
    if (error) results.push_back(sarif_result("spec", Verdict::Error, error->message, error->location, path));
  };
  add_error(run.error, run.first_path);
  for (const SpecResult& spec : run.specs) {
    add_error(spec.error, spec.path);
    if (!spec.interruption.empty())
      results.push_back(sarif_result("spec", Verdict::Unknown, spec.interruption, {}, spec.path));
    for (const Finding& finding : spec.findings) {
      if (finding.verdict == Verdict::Proved) continue;
      results.push_back(sarif_result(name(finding.property), finding.verdict, to_text(finding, {}),
                                     place_of(finding), spec.path));
    }
    // As results, they would be alerts on code that is proved.
    for (const Remark& remark : remarks_on(spec)) {
      remarks.push_back({{"level", remark.kind == "warning" ? "warning" : "note"},
                         {"message", {{"text", sarif_text(remark.kind + ": " + remark.text)}}},
                         {"locations", Json::array({sarif_location({.path = spec.path})})}});
    }
  }
  for (const Diagnostic& loss : losses_of(run))
    results.push_back(
        sarif_result("baseline", Verdict::Refuted, loss.message, loss.location, run.first_path));
  const Json invocation{{"executionSuccessful", verdict_of(run) != Verdict::Error},
                        {"toolExecutionNotifications", remarks}};
  const Json driver{{"name", "authcheck"}, {"version", version()}, {"rules", sarif_rules()}};
  const Json only_run{{"tool", {{"driver", driver}}},
                      {"invocations", Json::array({invocation})},
                      {"columnKind", "unicodeCodePoints"},
                      {"results", results}};
  return dump({{"$schema", "https://json.schemastore.org/sarif-2.1.0.json"},
               {"version", "2.1.0"},
               {"runs", Json::array({only_run})}});
}

}  // namespace authcheck::checker

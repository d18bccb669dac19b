#include "checker/trusted/ledger/ledger.h"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "model/base/sha256.h"

namespace authcheck::checker {

using namespace obligations;

namespace {

constexpr const char* kNoCollision = "no two strings that were really hashed collide";
constexpr std::array kRelations{Property::Safety, Property::Security, Property::Correctness};

template <class T>
void add_once(std::vector<T>& all, const std::vector<T>& more) {
  for (const T& item : more) {
    if (std::ranges::find(all, item) == all.end()) all.push_back(item);
  }
}

std::vector<std::string> assumptions_of(const ComponentText& component, const std::string& operation,
                                        Property property) {
  std::vector<std::string> assumptions = assumptions_on_hash(component.no_preimage);
  const auto assume = [&](const std::vector<Assignment>& conditions) {
    for (const Assignment& condition : conditions) {
      if (condition.key->text != operation) continue;
      assumptions.push_back(fmt::format("the arguments of {} meet {}", operation, condition.value->text));
      add_once(assumptions, {kPreconditionFits});
    }
  };
  assume(component.preconditions);
  if (property == Property::Correctness) assume(component.provable_when);
  if (property == Property::Correctness && component.is_read_whole)
    assumptions.push_back(fmt::format("nothing follows the items of {}", operation));
  return assumptions;
}

/// The values that a backend answers for, by name.
std::vector<std::pair<std::string, core::Symbol>> members_of(const Kit& kit) {
  std::vector<std::pair<std::string, core::Symbol>> members{{"return", kit.return_},
                                                            {"bind", kit.bind},
                                                            {"auth", kit.auth},
                                                            {"unauth", kit.unauth},
                                                            {"run", kit.run}};
  for (const auto& [combinator, symbol] : kit.evidence)
    members.emplace_back("Authenticatable." + combinator, symbol);
  members.insert(members.end(), kit.lawless.begin(), kit.lawless.end());
  return members;
}

Findings obligations_of_member(const std::string& member, const core::Symbol& symbol) {
  Findings findings;
  for (const Property property : kRelations)
    findings.push_back({.subject = "backend." + member,
                        .property = property,
                        .location = locate(symbol.place),
                        .assumptions = {kNoCollision}});
  return findings;
}

}  // namespace

std::vector<std::string> assumptions_on_hash(const std::vector<std::string>& no_preimage) {
  std::vector<std::string> assumptions{kNoCollision};
  for (const std::string& constant : no_preimage)
    assumptions.push_back("no string that was really hashed has the digest " + hex(constant));
  return assumptions;
}

Findings obligations_of(const ComponentText& component, const Operation& operation) {
  Findings findings;
  for (const Property property : kRelations) {
    if (property == Property::Correctness && !operation.code.prover) continue;
    findings.push_back({.subject = component.name + "." + operation.name,
                        .property = property,
                        .location = locate(operation.code.verifier->place),
                        .assumptions = assumptions_of(component, operation.name, property)});
  }
  for (const Side side : kSides) {
    if (operation.code[side]) findings[0].sides[side] = Verdict::Unknown;
  }
  if (!operation.code.prover) {
    findings[1].warnings.push_back(component.name +
                                   " has no prover, so safety and security alone are checked");
  }
  return findings;
}

Findings obligations_of(const Kit& verifier) {
  Findings findings;
  for (const auto& [member, symbol] : members_of(verifier)) {
    for (const Finding& one : obligations_of_member(member, symbol)) {
      findings.push_back(one);
      if (!verifier.lawless.contains(member)) continue;
      findings.back().diagnostics.push_back(
          {"no law is known for a combinator of this type",
           locate(symbol.place),
           {},
           "Laws are known for one combinator each of auth, string, int, bool, unit, option, list, sum and "
           "the "
           "tuples. Build this evidence from those in the client, or hide it by a signature."});
    }
  }
  return findings;
}

Findings obligations_of(const Kit& verifier, const std::string& path) {
  return obligations_of_member(path, verifier.further.at(path));
}

Finding obligation_of(const Kit& verifier, Property property) {
  return {.subject = "backend", .property = property, .location = locate(verifier.unauth.place)};
}

Finding obligation_of(const ClientText& client) {
  return {.subject = client.name,
          .property = Property::Linking,
          .location = {.path = client.functor->path, .line = client.functor->first_line},
          .assumptions = {kNoCollision, "one compiler builds all sides, with the same options"}};
}

bool any_is(const Findings& findings, Verdict verdict) {
  return std::ranges::find(findings, verdict, &Finding::verdict) != findings.end();
}

bool all_proved(const Findings& findings) {
  return std::ranges::all_of(findings,
                             [](const Finding& finding) { return finding.verdict == Verdict::Proved; });
}

void rest_on(Finding& finding, const std::string& premise, bool proved) {
  finding.rests_on.push_back(premise);
  if (proved) return;
  finding.waits_for.push_back(premise);
  finding.verdict = combine(finding.verdict, Verdict::Unknown);
}

void rest_on_all(Finding& finding, const std::string& name, const Findings& premises) {
  rest_on(finding, name, all_proved(premises));
  for (const Finding& premise : premises) {
    if (premise.property == Property::Security) add_once(finding.assumptions, premise.assumptions);
  }
}

Verdict record(Finding& finding, const Attempt& attempt) {
  finding.open.insert(finding.open.end(), attempt.open.begin(), attempt.open.end());
  add_once(finding.warnings, attempt.warnings);
  add_once(finding.assumptions, attempt.assumptions);
  add_once(finding.explanation, attempt.explanation);
  finding.queries += attempt.queries;
  finding.solver_time += attempt.solver_time;
  return attempt.proved ? Verdict::Proved : Verdict::Unknown;
}

void record(Finding& finding, const Search& search) {
  finding.searched = search.extent;
  add_once(finding.warnings, search.warnings);
  const auto found = std::ranges::find(search.counterexamples, finding.property, &Counterexample::property);
  if (found == search.counterexamples.end()) return;
  const auto side = finding.sides.find(found->side);
  if (finding.verdict == Verdict::Proved ||
      (side != finding.sides.end() && side->second == Verdict::Proved)) {
    throw std::logic_error(title(finding) + " was both proved and refuted: " + found->summary);
  }
  if (side != finding.sides.end()) side->second = Verdict::Refuted;
  finding.verdict = Verdict::Refuted;
  finding.counterexample = *found;
  finding.open.clear();
}

}  // namespace authcheck::checker

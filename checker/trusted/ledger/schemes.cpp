#include "checker/trusted/ledger/schemes.h"

#include <fmt/core.h>

namespace authcheck::checker {

using namespace obligations;

Findings obligations_of(const SchemeText& scheme) {
  Findings findings;
  const auto add = [&](Property property, const SourcePtr& text) {
    Finding& finding =
        findings.emplace_back(Finding{.subject = scheme.name,
                                      .property = property,
                                      .location = {.path = text->path, .line = text->first_line},
                                      .assumptions = assumptions_on_hash(scheme.no_preimage)});
    if (!scheme.precondition || property == Property::Binding) return;
    finding.assumptions.push_back(
        fmt::format("the data of {} meets {}", scheme.name, scheme.precondition->text));
    finding.assumptions.emplace_back(kPreconditionFits);
  };
  add(Property::Safety, scheme.verify);
  if (scheme.claim) add(Property::Security, scheme.claim);
  if (scheme.claim && !scheme.prove)
    findings.back().warnings.push_back(scheme.name + " has no `prove`, so its correctness is not checked");
  if (scheme.prove) add(Property::Correctness, scheme.prove);
  if (scheme.conflict) add(Property::Binding, scheme.conflict);
  return findings;
}

Findings obligations_of(const AssertionText& assertion) {
  return {{.subject = assertion.name,
           .property = Property::Holds,
           .location = {.path = assertion.code->path, .line = assertion.code->first_line},
           .assumptions = assumptions_on_hash({})}};
}

}  // namespace authcheck::checker

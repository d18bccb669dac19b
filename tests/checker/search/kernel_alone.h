// Checks a spec with no refuter.
#pragma once

#include <filesystem>

#include "checker/driver/driver.h"
#include "checker/driver/proofs.h"
#include "checker/trusted/spec/spec.h"
#include "model/base/stack.h"

namespace authcheck::test {

/// `adjust` may change a claim before its proof, which is left out if it answers false.
inline std::vector<checker::Finding> check_by_kernel(
    const std::filesystem::path& path,
    const std::function<bool(checker::Claim&)>& adjust = [](checker::Claim&) { return true; }) {
  using namespace checker;
  std::vector<Finding> findings;
  with_large_stack([&] {
    const obligations::SpecText text = load_spec(path);
    const obligations::Resolved resolved = obligations::resolve(text);
    Proofs proofs(resolved, {}, &text);
    Engines engines;
    engines.link = make_engines(text, resolved, {}).link;
    engines.prove_backend = [&] { return proofs.of_backend(); };
    engines.prove_operation = [&](const auto& component, const auto& operation, Claim claim) {
      return adjust(claim) ? proofs.of_operation(component, operation, claim) : Attempt{};
    };
    engines.prove_standalone = [&](Standalone subject, Claim claim) {
      return adjust(claim) ? proofs.of_standalone(subject, claim) : Attempt{};
    };
    check_resolved(text, resolved, engines, {},
                   {.starting = [](const std::string&) {},
                    .found = [&](const Finding& one) { findings.push_back(one); }});
  });
  return findings;
}

}  // namespace authcheck::test

// What the kernel certifies with no other prover, and what it must not.

#include <catch2/catch.hpp>
#include <fstream>

#include "checker/trusted/spec/search.h"
#include "tests/checker/search/kernel_alone.h"

namespace authcheck::checker {
namespace {

using obligations::Property;

/// This list may only grow.
const std::vector<std::string> kCertified{
    "examples/structures/spec.yaml",
    "share/starter/spec.yaml",
    "specs/backends/accumulator.yaml",
    "specs/backends/heterogeneous.yaml",
    "specs/backends/plain.yaml",
    "specs/backends/reuse.yaml",
    "specs/backends/stateful.yaml",
    "specs/backends/accumulator.yaml",
    "specs/backends/heterogeneous.yaml",
    "specs/backends/plain.yaml",
    "specs/backends/reuse.yaml",
    "specs/backends/stateful.yaml",
    "specs/library/chain.yaml",
    "specs/library/sorted_pairs.yaml",
    "specs/library/sparse.yaml",
    "specs/library/two_paths.yaml",
    "specs/library/update.yaml",
    "specs/message.yaml",
    "tests/checker/prove/styles/batch.yaml",
    "tests/checker/prove/styles/bitmap.yaml",
    "tests/checker/prove/styles/preorder.yaml",
    "tests/checker/prove/styles/rank.yaml",
    "tests/checker/prove/styles/search.yaml",
    "tests/checker/prove/styles/ternary.yaml",
    "tests/checker/prove/styles/window.yaml",
};

TEST_CASE("the kernel alone certifies these specs") {
  for (const std::string& spec : kCertified) {
    const std::vector<Finding> findings = test::check_by_kernel(spec);
    CHECK(!findings.empty());
    for (const Finding& finding : findings) {
      INFO(spec << ": " << title(finding) << ": " << (finding.open.empty() ? "" : finding.open[0].claim));
      CHECK(finding.verdict == Verdict::Proved);
      CHECK((finding.queries > 0 || finding.property == Property::Linking));
    }
  }
}

TEST_CASE("with no refuter, the kernel does not certify the property that a wrong program breaks") {
  constexpr int kMostPauses = 8;
  int wrong_programs = 0;
  int cut_short = 0;
  for (const auto& spec : find_specs({"tests/checker/refute/faults", "examples/faults"}).specs) {
    // The first line is "# Breaks security." or "# refuted security: ...".
    std::string heading;
    std::getline(std::ifstream(spec), heading);
    if (heading.starts_with("# rejected")) continue;
    const auto is_broken = [&](Property property) {
      return heading.substr(heading.find(' ', 2) + 1).starts_with(name(property));
    };
    int pauses = 0;
    const std::vector<Finding> findings = test::check_by_kernel(spec, [&](Claim& claim) {
      claim.give_up = [&] { return ++pauses > kMostPauses; };
      return claim.property == Property::Safety || is_broken(claim.property);
    });
    INFO(spec);
    CHECK(std::ranges::any_of(findings, [&](const Finding& finding) {
      return is_broken(finding.property) && finding.verdict == Verdict::Unknown;
    }));
    ++wrong_programs;
    if (pauses > kMostPauses) ++cut_short;
  }
  // A search that is cut short shows little, so nearly all must end by themselves.
  CHECK(wrong_programs >= 38);
  CHECK(cut_short <= wrong_programs / 8);
}

}  // namespace
}  // namespace authcheck::checker

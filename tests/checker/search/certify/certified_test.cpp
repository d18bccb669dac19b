// What the kernel certifies with no refuter beside it, and what it must not.

#include <catch2/catch.hpp>
#include <fstream>

#include "checker/trusted/spec/search.h"
#include "tests/checker/search/kernel_alone.h"

namespace authcheck::checker {
namespace {

using obligations::Property;

TEST_CASE("operations in many styles are proved with no hint") {
  for (const auto& spec : find_specs({"tests/checker/search/styles", "examples/structures"}).specs) {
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
  constexpr int kMostPauses = 40;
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
  CHECK(cut_short <= wrong_programs / 6);
}

}  // namespace
}  // namespace authcheck::checker

// A right program and a wrong one that differ in one place, which the source has as `{{right|wrong}}`.
#pragma once

#include <catch2/catch.hpp>

#include "tests/checker/search/kernel_alone.h"
#include "tests/scratch.h"

namespace authcheck::test {

/// The one obligation with the property is proved of the right program, and not of the wrong one. By default,
/// that is that `run` ends and gives `true` on all arguments.
inline void check_twins(const std::string& source, const std::string& subjects = "properties: {p: M.run}",
                        obligations::Property property = obligations::Property::Holds) {
  const std::size_t open = source.find("{{");
  const std::size_t bar = source.find('|', open);
  const std::size_t close = source.find("}}", bar);
  const auto is_proved = [&](std::size_t from, std::size_t to) {
    const Scratch folder;
    folder.write("m.ml", source.substr(0, open) + source.substr(from, to - from) + source.substr(close + 2));
    const auto is_wanted = [&](const auto& one) { return one.property == property; };
    std::vector<checker::Finding> findings = check_by_kernel(
        folder.write("spec.yaml", "format: 1\nsources: [m.ml]\n" + subjects), [&](const checker::Claim& one) {
          return is_wanted(one) || one.property == obligations::Property::Safety;
        });
    std::erase_if(findings, std::not_fn(is_wanted));
    REQUIRE(findings.size() == 1);
    return findings[0].verdict == checker::Verdict::Proved;
  };
  CHECK(is_proved(open + 2, bar));
  CHECK_FALSE(is_proved(bar + 1, close));
}

}  // namespace authcheck::test

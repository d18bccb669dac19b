#include "checker/trusted/ledger/provisos.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "model/prelude/authentikit.h"
#include "obligations/linking/link.h"
#include "obligations/resolve/footprint.h"
#include "obligations/resolve/schemes.h"

namespace authcheck::checker {

using namespace obligations;

namespace {

std::string on_compiler(const Releases& releases) {
  const auto spelt = [](Release release) { return fmt::format("{}.{}", release.major, release.minor); };
  return fmt::format("the sources are built by OCaml {}{} for 64 bits, without -unsafe or -noassert",
                     spelt(releases.oldest),
                     releases.oldest == releases.newest ? "" : " to " + spelt(releases.newest));
}

/// What the top levels of the sides leave to be assumed.
std::vector<std::string> on_start_up(const Resolved& resolved) {
  std::set<std::pair<std::string, int>> passed_over;
  bool has_state = false;
  for (const Side side : kSides) {
    concrete::Machine machine(resolved.program);
    std::vector<concrete::Value> code{machine.unit(resolved.backend.kits[side].run.unit)};
    for (const Component& component : resolved.components) {
      for (const core::Symbol& symbol : code_of(component, side)) code.push_back(peek(machine, symbol));
      for (const Operation& operation : component.operations) {
        for (const auto& condition : {operation.precondition, operation.provable_when}) {
          if (condition && side == Side::Ideal) code.push_back(peek(machine, *condition));
        }
      }
    }
    if (side == Side::Ideal) {
      for (const core::Symbol& symbol : code_of_schemes(resolved)) code.push_back(peek(machine, symbol));
    }
    has_state = has_state ||
                !concrete::all_reachable(code, [](concrete::Value value) { return !value.is_mutable(); });
    for (const Place& place : machine.passed_over()) {
      const Location location = locate(place);
      passed_over.emplace(location.path, location.line);
    }
  }
  std::vector<std::string> assumptions;
  if (std::ranges::any_of(resolved.program.sources, [](const SourcePtr& source) {
        return source->path.starts_with(prelude::kOwnAuthentikit);
      }))
    assumptions.emplace_back("the sources are built with the authentikit that comes with this authcheck");
  if (const auto& most = resolved.backend.max_length)
    assumptions.push_back(fmt::format("no string of an honest run is longer than {} bytes", *most));
  if (has_state)
    assumptions.emplace_back("after start-up, only the checked code writes to its top-level state");
  if (passed_over.empty()) return assumptions;
  std::vector<std::string> places;
  places.reserve(passed_over.size());
  for (const auto& [path, line] : passed_over) places.push_back(fmt::format("{}:{}", path, line));
  assumptions.push_back(
      fmt::format("the top-level code that was passed over ({}) ends, reaches the sources only by the names "
                  "and casts in its "
                  "text, and leaves behind no change to the standard library and nothing that raises later",
                  some_of(places)));
  return assumptions;
}

std::vector<std::string> unchecked_members(const Backend& backend) {
  std::set<std::string> paths;
  for (const Side side : kSides) {
    for (const auto& [path, symbol] : backend.kits[side].further) {
      // Any other submodule stands for its members.
      const std::size_t end = path.find('.', path.starts_with(kEvidence) ? kEvidence.size() : 0);
      if (!backend.kits[side].lawless.contains(path)) paths.insert("backend." + path.substr(0, end));
    }
  }
  return {paths.begin(), paths.end()};
}

}  // namespace

void Provisos::add_to(Finding& finding) const {
  if (finding.subject == "backend.run") finding.unchecked = unchecked_members(resolved_->backend);
  if (finding.verdict != Verdict::Proved) return;
  std::call_once(listed_, [&] {
    assumptions_ = on_start_up(*resolved_);
    hashes_ = provisos_on_hashes(*resolved_);
    assumptions_.insert(assumptions_.begin(),
                        {"nothing runs out of stack or memory, so no length or depth is above 2^57",
                         on_compiler(resolved_->program.releases)});
    assumptions_.insert(assumptions_.begin() + 1, hashes_.assumptions.begin(), hashes_.assumptions.end());
  });
  finding.warnings.insert(finding.warnings.end(), hashes_.warnings.begin(), hashes_.warnings.end());
  finding.assumptions.insert(finding.assumptions.end(), assumptions_.begin(), assumptions_.end());
}

}  // namespace authcheck::checker

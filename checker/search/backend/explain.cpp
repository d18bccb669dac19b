#include "checker/search/backend/explain.h"

#include <fmt/format.h>

#include "checker/search/path/context.h"

namespace authcheck::checker::search {

using namespace logic;
using namespace obligations;

namespace {

std::string spelt(Term pattern);

std::string spelt(const Terms& patterns, std::string_view separator) {
  std::vector<std::string> parts;
  for (const Term one : patterns) parts.push_back(spelt(one));
  return fmt::format("{}", fmt::join(parts, separator));
}

std::string spelt(Term pattern) {
  if (pattern.is(Op::Variable)) return pattern->text == "unused" ? "_" : pattern->text;
  if (pattern.is(Op::OfInt) && pattern[0].is(Op::Integer))
    return pattern[0]->number == 0 ? "()" : fmt::format("{}", pattern[0]->number);
  if (!pattern.is(Op::Block)) return "_";
  const std::string& label = pattern.theory().constructors()[pattern->symbol].label;
  if (pattern->args.empty()) return label;
  if (label.empty() || label.starts_with('{') || label.starts_with('%'))
    return pattern->args.size() == 1 ? spelt(pattern[0]) : "(" + spelt(pattern->args, ", ") + ")";
  return pattern->args.size() == 1 ? label + " " + spelt(pattern[0])
                                   : label + " (" + spelt(pattern->args, ", ") + ")";
}

std::string on_computations(Side side, const Layout& layout) {
  std::string line = fmt::format("the {}'s computations take {} and give {}", name(side),
                                 spelt(layout.arguments, " and "), spelt(layout.success));
  for (const auto& [cell, pattern] : layout.running.heap)
    line += fmt::format("; {} holds {}", cell.is(Op::Variable) ? "a cell of the run" : "a top-level cell",
                        spelt(pattern));
  return line;
}

}  // namespace

std::map<std::string, std::vector<std::string>> explain(const Guess& guess, const Backend& backend,
                                                        const std::vector<Role>& roles) {
  const Format& format = guess.format;
  std::map<std::string, std::vector<std::string>> lines;
  lines["auth"] = {
      fmt::format("the prover's evidence is {}, and the verifier's is {}", spelt(format.evidence.prover),
                  spelt(format.evidence.verifier)),
      "both write the same bytes for a value, and from those, read gives " + spelt(format.success),
      !format.refusals.empty() ? "read may be given any string" : "read is given nothing but encodings"};
  if (format.is_untyped)
    lines["auth"].emplace_back("values with the same bytes are the same, whatever their types");
  std::vector<std::string>& invariant = lines["unauth"];
  invariant.push_back(
      fmt::format("the prover holds its items with the {} one first, and the verifier reads just those",
                  format.is_late || guess.layouts.prover.items.is(Op::Reverse) ? "last" : "first"));
  if (format.is_late)
    invariant.push_back(
        fmt::format("the verifier checks late: its cells wait for a digest, or give it by `{}`",
                    format.force.theory().constructors()[format.force->symbol].label));
  const auto has_cache = [](const Terms& slots) {
    return std::ranges::any_of(slots, [](Term slot) { return slot->text == "cache"; });
  };
  if (has_cache(guess.layouts.verifier.running.slots))
    invariant.emplace_back("each entry of the verifier's cache is that of an item which was really hashed");
  if (has_cache(atoms_of({&guess.joint, 1})))
    invariant.emplace_back(
        "every key of the prover's cache is one of the verifier's cache, for the same item");
  const auto stated = [&](const std::string& subject, const std::optional<core::Symbol>& condition) {
    if (condition) invariant.push_back(subject + " " + condition->place.source->text);
  };
  for (const Side side : kSides) {
    lines["bind"].push_back(on_computations(side, guess.layouts[side]));
    stated(fmt::format("the {}'s state meets", name(side)), backend.stated[side]);
  }
  stated("the two states meet", backend.stated_jointly);
  constexpr std::array kActs{"sends one item", "takes one item", "rejects"};
  for (const Role& role : roles)
    lines["bind"].push_back(fmt::format("the {}'s `{}` {}, as that of the plain monad does",
                                        name(role.side()), role.path,
                                        kActs.at(static_cast<std::size_t>(role.kind))));
  return lines;
}

}  // namespace authcheck::checker::search

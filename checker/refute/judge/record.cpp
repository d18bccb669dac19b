#include "checker/refute/judge/record.h"

#include <fmt/format.h>

#include <sstream>

#include "model/base/integer.h"
#include "model/base/sha256.h"

namespace authcheck::checker::refuter {
namespace {

constexpr std::size_t kMostRecordBytes = 1'000'000;
constexpr int kMostRecordDepth = 2'000;

/// Whether a node is one of its type, if it has so many parts.
bool is_of_its_type(const Sample& node, std::size_t parts) {
  using enum Type::Kind;
  const Type& type = *node.type;
  const auto is_below = [&](std::size_t end) { return node.number >= 0 && std::cmp_less(node.number, end); };
  if (type.kind != String && !node.bytes.empty()) return false;
  switch (type.kind) {
    case Unit: return parts == 0 && node.number == 0;
    case Bool: return parts == 0 && is_below(2);
    case Char: return parts == 0 && is_below(256);
    case Int: return parts == 0 && node.number >= integer::kMin && node.number <= integer::kMax;
    case String:
      return parts == 0 && node.number == 0 && (type.width == 0 || node.bytes.size() == type.width);
    case Option: return parts <= 1 && node.number == 0;
    case List: return node.number == 0;
    case Tuple:
    case Record:
    case Auth:
    case Library: return parts == type.parts.size() && node.number == 0;
    case Variant:
    case PolymorphicVariant:
      return is_below(type.alternatives.size()) && parts == type.alternatives[node.number].fields.size();
    default: return false;
  }
}

bool read_sample(std::istream& words, Sample& node, int depth = 0) {
  std::string digits;
  std::size_t parts = 0;
  if (depth > kMostRecordDepth || !(words >> node.number >> digits >> parts)) return false;
  node.bytes = unhex(digits.substr(1)).value_or("");
  if (!is_of_its_type(node, parts)) return false;
  for (std::size_t i = 0; i < parts; ++i) {
    node.parts.push_back({.type = &part_type(node, i)});
    if (!read_sample(words, node.parts.back(), depth + 1)) return false;
  }
  return true;
}

}  // namespace

std::string write_trial(const Trial& trial, const Subject& subject) {
  std::string text;
  const auto write = [&](const Sample& node) {
    text += fmt::format(" {} x{} {}", node.number, hex(node.bytes), node.parts.size());
  };
  for (const Round& round : trial) {
    const Action& action = round.actions.front();
    if (round.actions.size() > 1 || round.again || round.prover_alone || !action.is(Action::Kind::Call) ||
        action.number != 0 || (action.operation != subject.operation && !subject.equivocates(round)))
      return "";
    text += subject.equivocates(round) ? "conflict" : round.forged ? "forged" : "honest";
    for (const Sample& argument : action.arguments) each_node(argument, write);
    if (round.forged) each_node(*round.forged, write);
    text += '\n';
  }
  return text;
}

std::optional<Trial> read_trial(const std::string& text, const Subject& subject) {
  if (text.size() > kMostRecordBytes) return std::nullopt;
  Trial trial;
  std::istringstream words(text);
  for (std::string kind; words >> kind;) {
    const Operation* operation = kind == "conflict" ? subject.equivocation : subject.operation;
    if (operation == nullptr) return std::nullopt;
    std::vector<Sample> arguments;
    for (const Type* type : operation->parameters) {
      if (!read_sample(words, arguments.emplace_back(Sample{.type = type}))) return std::nullopt;
    }
    Round& round = trial.emplace_back(Round{.actions = {call(*operation, std::move(arguments))}});
    if (kind == "honest") continue;
    round.forged = Sample{.type = &subject.proof_type(round)};
    if (!subject.has(Side::Verifier) || !read_sample(words, *round.forged)) return std::nullopt;
  }
  return trial.empty() ? std::nullopt : std::optional(std::move(trial));
}

}  // namespace authcheck::checker::refuter

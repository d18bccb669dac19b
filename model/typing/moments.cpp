#include "model/typing/moments.h"

#include <algorithm>

#include "model/base/overloaded.h"
#include "model/syntax/lexer.h"

namespace authcheck::typing {
namespace {

constexpr Release kPassesAliases{5, 1};
constexpr Release kSyntacticArity{5, 2};

/// Whether the pattern is made of names, tuples and `()`. To the compiler, `(x : t)` is `_ as x`.
bool is_trivial(const syntax::Pattern& pattern, bool aliases) {
  namespace p = syntax::pattern;
  const auto trivial = [&](const syntax::PatternPtr& part) { return is_trivial(*part, aliases); };
  return match(
      pattern.node, [](const p::Any&) { return true; }, [](const p::Var&) { return true; },
      [](const p::Construct& node) { return !node.argument; },
      [&](const p::Tuple& node) { return std::ranges::all_of(node.items, trivial); },
      [&](const p::Open& node) { return trivial(node.pattern); },
      [&](const p::Alias& node) { return aliases && trivial(node.pattern); },
      [&](const p::Constraint& node) {
        return std::holds_alternative<p::Var>(node.pattern->node) ? aliases : trivial(node.pattern);
      },
      [](const auto&) { return false; });
}

/// Before syntactic arity: a default is carried past trivial patterns, which then wait with it.
std::size_t curried_moment(std::span<const WrittenParameter> row, std::size_t index, bool aliases) {
  bool carries = false;
  for (std::size_t i = 0; i + 1 < row.size(); ++i) {
    carries =
        row[i].fallback != nullptr || (carries && row[i].is_timeless && is_trivial(*row[i].pattern, aliases));
    if (i >= index && !carries) return i;
  }
  return row.size() - 1;
}

/// Whether two neighbours belong to one function as it is written. The tree keeps no brackets, so the text
/// decides: `fun` starts another, and so does a `function` that is not the whole body.
bool is_joined(const WrittenParameter& first, const WrittenParameter& second) {
  const Place last = first.fallback != nullptr ? first.fallback->place : first.pattern->place;
  std::string_view before;
  for (const syntax::Token& token : syntax::tokenize({last.source, last.end, second.pattern->place.begin})) {
    const bool starts = token.text == "fun" || (token.text == "function" && before != "=" && before != "->");
    if (starts && token.kind == syntax::Token::Kind::Keyword) return false;
    before = token.text;
  }
  return !first.is_case;
}

std::size_t syntactic_moment(std::span<const WrittenParameter> row, std::size_t index) {
  while (index + 1 < row.size() && is_joined(row[index], row[index + 1])) ++index;
  return index;
}

}  // namespace

std::set<std::size_t> moments_of(std::span<const WrittenParameter> row, std::size_t index,
                                 Releases releases) {
  std::set<std::size_t> moments;
  if (!releases.all_since(kPassesAliases)) moments.insert(curried_moment(row, index, false));
  if (releases.any_since(kPassesAliases) && !releases.all_since(kSyntacticArity))
    moments.insert(curried_moment(row, index, true));
  if (releases.any_since(kSyntacticArity)) moments.insert(syntactic_moment(row, index));
  return moments;
}

}  // namespace authcheck::typing

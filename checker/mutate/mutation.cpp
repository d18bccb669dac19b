#include "checker/mutate/mutation.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <tuple>

#include "model/base/overloaded.h"
#include "model/concrete/machine.h"
#include "model/core/inspect.h"
#include "model/syntax/lexer.h"
#include "obligations/resolve/schemes.h"

namespace authcheck::checker {
namespace {

using concrete::Value;
using syntax::Token;

constexpr std::size_t kLongestExcerpt = 48;

constexpr std::size_t kMostRivals = 12;

constexpr std::array<std::pair<std::string_view, std::string_view>, 28> kOtherTokens{{
    {"<", "<="},    {"<=", "<"},     {">", ">="},       {">=", ">"},
    {"<>", "="},    {"<>", "<"},     {"<", "<>"},       {"<=", "="},
    {">", "<>"},    {">=", "="},     {"<>", ">"},       {"->", "when false ->"},
    {"&&", "||"},   {"||", "&&"},    {"+", "-"},        {"-", "+"},
    {"*", "+"},     {"/", "mod"},    {"mod", "/"},      {"lsl", "lsr"},
    {"lsr", "asr"}, {"land", "lor"}, {"true", "false"}, {"false", "true"},
    {"min", "max"}, {"max", "min"},  {"fst", "snd"},    {"snd", "fst"},
}};

constexpr std::array<std::string_view, 4> kEmptyValues{"0", "\"\"", "[]", "None"};

std::string enclosed(std::string_view expression) {
  const bool simple = expression.find_first_of(" \n\t-+*/<>=^@:;,|&") == std::string_view::npos;
  return simple ? std::string(expression) : fmt::format("({})", expression);
}

/// On one line, and cut short if it is long.
std::string excerpt(std::string_view text) {
  std::string line;
  for (const char byte : text) {
    const bool blank = std::isspace(static_cast<unsigned char>(byte)) != 0;
    if (!blank || !line.ends_with(' ')) line += blank ? ' ' : byte;
  }
  return line.size() > kLongestExcerpt ? line.substr(0, kLongestExcerpt - 3) + "..." : line;
}

std::vector<const core::Symbol*> checked_symbols(const obligations::Resolved& resolved) {
  std::vector<const core::Symbol*> symbols;
  const auto add = [&](const std::optional<core::Symbol>& symbol) {
    if (symbol) symbols.push_back(&*symbol);
  };
  for (const obligations::Side side : obligations::kSides) {
    const obligations::Kit& kit = resolved.backend.kits[side];
    symbols.insert(symbols.end(), {&kit.return_, &kit.bind, &kit.auth, &kit.unauth, &kit.run});
    for (const auto& [name, symbol] : kit.evidence) symbols.push_back(&symbol);
  }
  for (const obligations::Component& component : resolved.components) {
    for (const auto& [type, symbol] : component.digests) symbols.push_back(&symbol);
    for (const obligations::Operation& operation : component.operations) {
      for (const obligations::Side side : obligations::kSides) add(operation.code[side]);
      add(operation.precondition);
      add(operation.provable_when);
    }
  }
  return symbols;
}

std::vector<const core::Function*> reached_functions(const obligations::Resolved& resolved) {
  concrete::Machine machine(resolved.program);
  std::vector<Value> roots;
  for (const core::Symbol* symbol : checked_symbols(resolved)) roots.push_back(machine.lookup(*symbol));
  for (const core::Symbol& symbol : code_of_schemes(resolved)) roots.push_back(machine.lookup(symbol));
  std::set<const core::Function*> functions;
  concrete::all_reachable(roots, [&](Value value) {
    if (!value.is(Value::Kind::Closure)) return true;
    for (const core::Function& function : value.group().functions) functions.insert(&function);
    return true;
  });
  return {functions.begin(), functions.end()};
}

bool is_variable(const core::Expr& expr) {
  return std::holds_alternative<core::Local>(expr.node) ||
         std::holds_alternative<core::Captured>(expr.node) ||
         std::holds_alternative<core::Sibling>(expr.node);
}

/// The mutations of one source file.
class Mutator {
 public:
  explicit Mutator(const Source& source) : source_(source), tokens_(syntax::tokenize(source)) {}

  void add_function(const core::Function& function) {
    if (function.place.source != &source_) return;
    std::set<std::pair<std::uint32_t, std::uint32_t>> variables;
    core::walk(*function.body, [&](const core::Expr& expr) {
      add_expression(expr);
      if (is_variable(expr) && is_here(expr.place)) variables.emplace(expr.place.begin, expr.place.end);
    });
    std::vector<std::string_view> names;  // The latest first.
    for (std::size_t i = 0; i < tokens_.size(); ++i) {
      const Token& token = tokens_[i];
      if (token.place.begin < function.place.begin || token.place.end > function.place.end) continue;
      add_token(i);
      if (token.kind != Token::Kind::Lower || follows(i, ".") || follows(i, "`")) continue;
      if (variables.contains({token.place.begin, token.place.end})) add_variable(token.place, names);
      std::erase(names, token.text);
      names.insert(names.begin(), token.text);
      names.resize(std::min(names.size(), kMostRivals));
    }
  }

  void move_to(std::vector<Mutation>& mutations) const {
    for (const auto& [change, whole] : found_) {
      const auto& [begin, end, text] = change;
      mutations.push_back({{&source_, begin, end}, text, whole});
    }
  }

 private:
  [[nodiscard]] bool is_here(const Place& place) const {
    return place.source == &source_ && place.begin < place.end;
  }

  [[nodiscard]] bool follows(std::size_t index, std::string_view text) const {
    return index > 0 && tokens_[index - 1].text == text;
  }

  [[nodiscard]] bool is_constructor(std::size_t index) const {
    return tokens_[index].kind == Token::Kind::Upper && tokens_[index + 1].text != "." &&
           !follows(index, "`");
  }

  void add(const Place& place, std::string_view replacement, bool whole = false) {
    if (is_here(place) && text_of(place) != replacement)
      found_.emplace(std::tuple(place.begin, place.end, std::string(replacement)), whole);
  }

  void keep_only(const Place& part, const Place& place) {
    if (is_here(part) && part.end - part.begin < place.end - place.begin)
      add(place, enclosed(text_of(part)), true);
  }

  /// The text between two expressions, if the first comes first.
  [[nodiscard]] std::optional<Place> gap(const core::Expr& a, const core::Expr& b) const {
    if (!is_here(a.place) || !is_here(b.place) || a.place.end > b.place.begin) return std::nullopt;
    return Place{&source_, a.place.end, b.place.begin};
  }

  void fix_condition(const core::Expr& condition) {
    add(condition.place, "true");
    add(condition.place, "false");
    if (is_here(condition.place))
      add(condition.place, fmt::format("(not {})", enclosed(text_of(condition.place))));
  }

  /// Types are not known here, so each of these is tried on every value.
  void spoil_value(const Place& place) {
    if (!is_here(place)) return;
    for (const std::string_view empty : kEmptyValues) add(place, empty, true);
    const std::string value = enclosed(text_of(place));
    add(place, fmt::format("({} + 1)", value), true);
    add(place, fmt::format("({} - 1)", value), true);
    add(place, fmt::format("(List.rev {})", value), true);
  }

  void add_variable(const Place& place, const std::vector<std::string_view>& rivals) {
    spoil_value(place);
    for (const std::string_view rival : rivals) add(place, rival, true);
  }

  void add_block(const core::Construct& block, const Place& place) {
    swap_neighbours(block.fields);
    if (block.constructor.label == "::") keep_only(block.fields.back()->place, place);
    if (block.constructor.label == "Some") add(place, "None", true);
  }

  void swap_neighbours(const std::vector<core::ExprPtr>& operands) {
    for (std::size_t i = 0; i + 1 < operands.size(); ++i) {
      const Place& a = operands[i]->place;
      const Place& b = operands[i + 1]->place;
      const auto between = gap(*operands[i], *operands[i + 1]);
      if (!between || text_of(a) == text_of(b)) continue;
      add({&source_, a.begin, b.end},
          fmt::format("{}{}{}", enclosed(text_of(b)), text_of(*between), enclosed(text_of(a))));
    }
  }

  void add_if(const core::If& test) {
    fix_condition(*test.condition);
    for (const auto& [second, joint] : {std::pair{test.then, "&&"}, {test.otherwise, "||"}}) {
      const auto between = gap(*test.condition, *second);
      if (between && text_of(*between).find(joint) != std::string_view::npos) fix_condition(*second);
    }
  }

  void add_operation(const core::Operate& operate, const Place& place) {
    const auto& operands = operate.operands;
    switch (operate.primitive) {
      case core::Primitive::Equal:
        if (const auto between = gap(*operands[0], *operands[1])) {
          const auto at = static_cast<std::uint32_t>(text_of(*between).find('=') + 1);
          if (at > 0) add({&source_, between->begin + at - 1, between->begin + at}, ">=");
          if (at > 0) add({&source_, between->begin + at - 1, between->begin + at}, "<=");
        }
        return add(place, "true");
      case core::Primitive::StringConcat:
      case core::Primitive::ListAppend:
        for (const core::ExprPtr& kept : operands) keep_only(kept->place, place);
        return swap_neighbours(operands);
      case core::Primitive::Add:
      case core::Primitive::Multiply: return;
      default: return swap_neighbours(operands);
    }
  }

  /// A call gives way to its last argument, which drops a `List.rev` or a hash.
  void add_call(const core::Apply& call, const Place& place) {
    const bool symmetric = is_here(call.function->place) && text_of(call.function->place) == "<>";
    if (!symmetric) swap_neighbours(call.arguments);
    keep_only(call.arguments.back()->place, place);
    spoil_value(place);
  }

  void add_expression(const core::Expr& expr) {
    match(
        expr.node, [&](const core::If& test) { add_if(test); },
        [&](const core::Match& cases) {
          for (const core::Case& one : cases.cases) {
            if (one.guard) fix_condition(*one.guard);
          }
        },
        [&](const core::Apply& call) { add_call(call, expr.place); },
        [&](const core::Operate& operate) { add_operation(operate, expr.place); },
        [&](const core::Construct& block) { add_block(block, expr.place); },
        [&](const core::SetField&) { add(expr.place, "()"); }, [](const auto&) {});
  }

  void add_literal(const Token& token) {
    std::int64_t number = 0;
    const auto [end, error] = std::from_chars(token.text.begin(), token.text.end(), number);
    if (error == std::errc() && end == token.text.end()) {
      add(token.place, std::to_string(static_cast<std::uint64_t>(number) + 1));
      add(token.place, number == 0 ? "(-1)" : std::to_string(number - 1));
    } else if (token.text.starts_with('"')) {
      add(token.place, token.text.size() == 2 ? "\"x\"" : "\"\"");
    }
  }

  /// A constructor, a tag, a string or a character gives way to the nearest other one, which is likely its
  /// rival.
  void add_rival(std::size_t index, const std::function<bool(std::size_t)>& is_alike) {
    for (std::size_t distance = 1; distance < tokens_.size(); ++distance) {
      for (const std::size_t other : {index - distance, index + distance}) {
        if (other >= tokens_.size() || !is_alike(other) || tokens_[other].text == tokens_[index].text)
          continue;
        return add(tokens_[index].place, tokens_[other].text);
      }
    }
  }

  void add_token(std::size_t index) {
    const Token& token = tokens_[index];
    const auto is_tag = [&](std::size_t i) { return follows(i, "`"); };
    if (is_tag(index)) return add_rival(index, is_tag);
    if (is_constructor(index)) return add_rival(index, [&](std::size_t i) { return is_constructor(i); });
    if (token.kind == Token::Kind::Literal) {
      add_literal(token);
      if (token.text[0] != '"' && token.text[0] != '\'') return;
      return add_rival(index, [&](std::size_t i) {
        return tokens_[i].kind == token.kind && tokens_[i].text[0] == token.text[0];
      });
    }
    for (const auto& [from, to] : kOtherTokens) {
      if (token.text == from) add(token.place, to);
    }
  }

  const Source& source_;
  std::vector<Token> tokens_;
  std::map<std::tuple<std::uint32_t, std::uint32_t, std::string>, bool> found_;
};

}  // namespace

std::vector<Mutation> mutations_of(const obligations::SpecText& spec, const obligations::Resolved& resolved) {
  const std::vector<const core::Function*> functions = reached_functions(resolved);
  std::vector<Mutation> mutations;
  for (const obligations::SourceFile& file : spec.sources) {
    Mutator mutator(*file.implementation);
    for (const core::Function* function : functions) mutator.add_function(*function);
    mutator.move_to(mutations);
  }
  return mutations;
}

std::string_view text_of(const Place& place) {
  return std::string_view(place.source->text).substr(place.begin, place.end - place.begin);
}

Source mutated(const Mutation& mutation) {
  Source changed = *mutation.place.source;
  // The blank keeps the new text from running into what follows.
  changed.text.replace(mutation.place.begin, mutation.place.end - mutation.place.begin,
                       mutation.replacement + " ");
  return changed;
}

obligations::SpecText mutated(obligations::SpecText spec, const Mutation& mutation) {
  for (obligations::SourceFile& file : spec.sources) {
    if (file.implementation.get() == mutation.place.source)
      file.implementation = std::make_shared<const Source>(mutated(mutation));
  }
  return spec;
}

std::string describe(const Mutation& mutation) {
  return fmt::format("`{}` becomes `{}`", excerpt(text_of(mutation.place)), excerpt(mutation.replacement));
}

}  // namespace authcheck::checker

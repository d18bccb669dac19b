// Patterns.

#include "model/syntax/grammar/grammar.h"
#include "model/syntax/literal.h"

namespace authcheck::syntax::grammar {
namespace {

/// From the loosest to the tightest.
enum class PatternLevel : std::uint8_t { Alias, Or, Tuple, Attribute, Cons };

PatternPtr pattern_from(Reader& in, PatternLevel loosest);

/// An extension may rewrite a pattern, but is taken to bind what the pattern does.
PatternPtr marked(const Reader& in, Marks marks, const PatternPtr& pattern) {
  if (!marks.extended) return pattern;
  Unsupported node = extension_node();
  node.values = bound_values(*pattern);
  return make_pattern(in, pattern->place.begin, std::move(node));
}

bool at_constant(const Reader& in) {
  const std::size_t sign = in.at_any({"-", "+"}) ? 1 : 0;
  return in.at(Kind::Literal, sign) || in.at(Kind::CustomLiteral, sign);
}

Constant signed_constant(Reader& in) {
  const bool negative = in.accept("-");
  const bool has_sign = negative || in.accept("+");
  if (!in.at(Kind::Literal)) in.fail("a constant");
  if (has_sign && !is_number(in.peek().constant)) in.fail("a number");
  const Constant& constant = in.next().constant;
  return negative ? negated(constant) : constant;
}

Pattern::Node constant_pattern(Reader& in) {
  if (in.at(Kind::CustomLiteral) || (!in.at(Kind::Literal) && in.at(Kind::CustomLiteral, 1))) {
    while (in.next().kind != Kind::CustomLiteral) continue;
    return Unsupported{"a number with a custom suffix"};
  }
  Constant low = signed_constant(in);
  if (!in.accept("..")) return low;
  return pattern::Range{std::move(low), signed_constant(in)};
}

pattern::Record::Field field_pattern(Reader& in) {
  const std::uint32_t start = in.mark();
  Path label = lower_path(in);
  PatternPtr pattern = make_pattern(in, start, pattern::Var{label.name});
  const TypePtr type = in.accept(":") ? core_type(in) : nullptr;
  if (in.accept("=")) pattern = any_pattern(in);
  if (type) pattern = make_pattern(in, start, pattern::Constraint{pattern, type});
  return {std::move(label), pattern};
}

pattern::Record record_pattern(Reader& in) {
  const Token& opening = in.next();
  pattern::Record record{{field_pattern(in)}};
  while (in.accept(";") && !in.at("}")) {
    if (in.accept("_")) {
      in.accept(";");
      break;
    }
    record.fields.push_back(field_pattern(in));
  }
  in.close("}", opening);
  return record;
}

PatternPtr parenthesised_pattern(Reader& in) {
  const Token& opening = in.next();
  const std::uint32_t start = in.mark();
  const bool unpacks = in.accept("module");
  const Marks marks = unpacks ? keyword_marks(in) : Marks{};
  PatternPtr pattern = unpacks ? make_pattern(in, start, pattern::Unpack{module_name(in)}) : any_pattern(in);
  if (in.accept(":")) {
    pattern =
        make_pattern(in, start, pattern::Constraint{pattern, unpacks ? package_type(in) : core_type(in)});
  }
  in.close(")", opening);
  return marked(in, marks, pattern);
}

/// `M.C`, or `M.(p)` and its kin.
Pattern::Node qualified_pattern(Reader& in) {
  const Path modules = qualifier(in);
  if (in.at(Kind::Upper) || (in.at("(") && in.at("::", 1))) {
    return pattern::Construct{qualified(modules, constructor_name(in))};
  }
  if (!in.at_any({"(", "[", "[|", "{"})) in.fail("a constructor");
  return pattern::Open{as_module(modules), simple_pattern(in)};
}

Pattern::Node delimited_pattern(Reader& in) {
  if (in.accept("_")) return pattern::Any{};
  if (at_value_name(in)) return pattern::Var{value_name(in).text};
  if (in.at(Kind::Upper)) return qualified_pattern(in);
  if (at_constructor_name(in)) return pattern::Construct{constructor_path(in)};
  if (at_constant(in)) return constant_pattern(in);
  if (in.at("`")) return pattern::Variant{tag_name(in).text};
  if (in.accept("#")) return pattern::Tags{type_path(in)};
  if (in.at("{")) return record_pattern(in);
  if (in.at("[")) return pattern::List{enclosed(in, in.next(), "]", any_pattern)};
  if (in.at("[|")) return pattern::Array{enclosed(in, in.next(), "|]", any_pattern)};
  if (accept_extension(in)) return extension_node();
  in.fail("a pattern");
}

bool at_parenthesised(const Reader& in) {
  return in.at("(") && !at_value_name(in) && !at_constructor_name(in);
}

/// A pattern with no operator outside parentheses.
PatternPtr applied_pattern(Reader& in) {
  const Reader::Subtree subtree(in);
  const std::uint32_t start = in.mark();
  if (in.at_any({"exception", "lazy"})) {
    const bool is_lazy = in.next().text == "lazy";
    const Marks marks = keyword_marks(in);
    return marked(in, marks,
                  is_lazy ? make_pattern(in, start, pattern::Lazy{simple_pattern(in)})
                          : make_pattern(in, start, pattern::Exception{applied_pattern(in)}));
  }
  if (at_parenthesised(in)) return parenthesised_pattern(in);
  Pattern::Node node = delimited_pattern(in);
  if (at_simple_pattern(in) || in.at_any({"exception", "lazy"})) {
    if (auto* construct = std::get_if<pattern::Construct>(&node)) {
      construct->existentials = abstract_types(in);
      construct->argument = applied_pattern(in);
    } else if (auto* variant = std::get_if<pattern::Variant>(&node)) {
      variant->argument = applied_pattern(in);
    }
  }
  return make_pattern(in, start, std::move(node));
}

std::vector<PatternPtr> continued(Reader& in, const PatternPtr& first, std::string_view separator,
                                  PatternLevel level) {
  std::vector<PatternPtr> items{first};
  while (in.accept(separator)) items.push_back(pattern_from(in, level));
  return items;
}

pattern::Construct cons(Reader& in, std::uint32_t start, const PatternPtr& head) {
  const Reader::Subtree subtree(in);
  const Name name{"::", in.next().place};
  return {unqualified(name),
          make_pattern(in, start, pattern::Tuple{{head, pattern_from(in, PatternLevel::Cons)}})};
}

PatternPtr pattern_from(Reader& in, PatternLevel loosest) {
  Reader::Subtree subtree(in, 0);
  const std::uint32_t start = in.mark();
  for (PatternPtr left = applied_pattern(in);; subtree.deepen()) {
    if (in.at("::")) {
      left = make_pattern(in, start, cons(in, start, left));
    } else if (loosest <= PatternLevel::Attribute && in.at("[@")) {
      attributes(in);
    } else if (loosest <= PatternLevel::Tuple && in.at(",")) {
      left = make_pattern(in, start, pattern::Tuple{continued(in, left, ",", PatternLevel::Attribute)});
    } else if (loosest <= PatternLevel::Or && in.at("|")) {
      left = make_pattern(in, start, pattern::Or{continued(in, left, "|", PatternLevel::Tuple)});
    } else if (loosest <= PatternLevel::Alias && in.accept("as")) {
      left = make_pattern(in, start, pattern::Alias{left, value_name(in)});
    } else {
      return left;
    }
  }
}

}  // namespace

PatternPtr any_pattern(Reader& in) { return pattern_from(in, PatternLevel::Alias); }

bool at_simple_pattern(const Reader& in) {
  return in.at(Kind::Lower) || in.at(Kind::Upper) || in.at(Kind::Extension) || at_constant(in) ||
         in.at_any({"_", "(", "[", "[|", "{", "`", "#", "true", "false", "[%"});
}

PatternPtr simple_pattern(Reader& in) {
  const std::uint32_t start = in.mark();
  return at_parenthesised(in) ? parenthesised_pattern(in) : make_pattern(in, start, delimited_pattern(in));
}

PatternPtr make_pattern(const Reader& in, std::uint32_t start, Pattern::Node node) {
  return std::make_shared<const Pattern>(Pattern{std::move(node), in.since(start)});
}

}  // namespace authcheck::syntax::grammar

// Expressions: the operators by precedence, and the forms that start with a keyword.

#include "model/syntax/grammar/grammar.h"
#include "model/syntax/literal.h"

namespace authcheck::syntax::grammar {
namespace {

/// From the loosest to the tightest.
enum class Level : std::uint8_t {
  Assign,
  Tuple,
  Or,
  And,
  Compare,
  Append,
  Attribute,
  Cons,
  Add,
  Multiply,
  Power,
  Sign
};

ExprPtr expression_from(Reader& in, Level loosest);

Level infix_level(std::string_view op) {
  if (op == ":=") return Level::Assign;
  if (op == "||" || op == "or") return Level::Or;
  if (op == "&&" || op == "&") return Level::And;
  if (op.starts_with("**") || op == "lsl" || op == "lsr" || op == "asr") return Level::Power;
  if (is_one_of(op[0], "=<>|&$!")) return Level::Compare;
  if (is_one_of(op[0], "@^")) return Level::Append;
  return is_one_of(op[0], "+-") ? Level::Add : Level::Multiply;
}

/// Of the next token, if it can continue an expression.
std::optional<Level> next_level(const Reader& in) {
  if (in.at(Kind::Infix)) return infix_level(in.peek().text);
  if (in.at("::")) return Level::Cons;
  if (in.at(",")) return Level::Tuple;
  if (in.at("[@")) return Level::Attribute;
  return std::nullopt;
}

/// An operator that associates to the left takes only tighter ones into its right operand.
Level right_operand_level(Level level) {
  switch (level) {
    case Level::Compare: return Level::Append;
    case Level::Add: return Level::Multiply;
    case Level::Multiply: return Level::Power;
    default: return level;
  }
}

/// `effect E, k`. Before OCaml 5.3 `effect` is a name, which no pattern can follow here.
PatternPtr case_pattern(Reader& in) {
  const std::uint32_t start = in.mark();
  PatternPtr pattern = any_pattern(in);
  const auto* name = std::get_if<pattern::Var>(&pattern->node);
  if (name == nullptr || name->name != "effect" || !at_simple_pattern(in)) return pattern;
  any_pattern(in);
  return make_pattern(in, start, Unsupported{"an effect handler"});
}

Case match_case(Reader& in) {
  Case result{case_pattern(in), in.accept("when") ? sequence(in) : nullptr};
  in.expect("->");
  const std::uint32_t start = in.mark();
  result.body = in.accept(".") ? make_expr(in, start, expr::Unreachable{}) : sequence(in);
  return result;
}

std::vector<Case> cases(Reader& in) {
  in.accept("|");
  return separated(in, "|", match_case);
}

/// A sequence, and the keyword that ends it.
ExprPtr sequence_until(Reader& in, std::string_view closing, const Token& opening) {
  ExprPtr body = sequence(in);
  in.close(closing, opening);
  return body;
}

expr::If conditional(Reader& in, const Token& opening) {
  return {sequence_until(in, "then", opening), expression(in), in.accept("else") ? expression(in) : nullptr};
}

expr::For for_loop(Reader& in, const Token& opening) {
  expr::For loop{any_pattern(in)};
  in.expect("=");
  loop.first = sequence(in);
  loop.upward = !in.accept("downto");
  if (loop.upward) in.expect("to");
  loop.last = sequence_until(in, "do", opening);
  loop.body = sequence_until(in, "done", opening);
  return loop;
}

Expr::Node let_form(Reader& in, const Token& opening, Marks& marks) {
  const auto body = [&] {
    in.close("in", opening);
    return sequence(in);
  };
  if (!in.at_any({"open", "module", "exception"})) {
    item::Let let = let_bindings(in, marks);
    return expr::Let{let.recursive, std::move(let.bindings), body()};
  }
  const std::string_view form = in.next().text;
  if (form == "open") in.accept("!");
  if (keyword_marks(in).extended) marks.extended = true;
  if (form == "open") return expr::Open{module_expression(in), body()};
  if (form == "module") return expr::LetModule{module_name(in), module_definition(in), body()};
  return expr::LetException{constructor_declaration(in), body()};
}

bool at_keyword_form(const Reader& in) {
  return in.at_any({"let", "fun", "function", "match", "try", "if", "while", "for", "assert", "lazy"});
}

Expr::Node after_keyword(Reader& in, const Token& keyword, Marks& marks) {
  const std::string_view form = keyword.text;
  if (form == "let") return let_form(in, keyword, marks);
  if (form == "fun") return lambda(in)->node;
  if (form == "function") return expr::Function{cases(in)};
  if (form == "match") return expr::Match{sequence_until(in, "with", keyword), cases(in)};
  if (form == "try") return expr::Try{sequence_until(in, "with", keyword), cases(in)};
  if (form == "if") return conditional(in, keyword);
  if (form == "while")
    return expr::While{sequence_until(in, "do", keyword), sequence_until(in, "done", keyword)};
  if (form == "for") return for_loop(in, keyword);
  if (form == "assert") return expr::Assert{simple_expression(in)};
  return expr::Lazy{simple_expression(in)};
}

ExprPtr keyword_form(Reader& in) {
  const Token& keyword = in.next();
  Marks marks = keyword_marks(in);
  Expr::Node node = after_keyword(in, keyword, marks);
  if (marks.extended) node = extension_node();
  return make_expr(in, keyword.place.begin, std::move(node));
}

/// The sign of a constant is part of it.
ExprPtr signed_expression(Reader& in) {
  const Token& sign = in.next();
  const std::uint32_t start = sign.place.begin;
  const ExprPtr operand = expression_from(in, Level::Sign);
  const auto* constant = std::get_if<Constant>(&operand->node);
  if (constant != nullptr &&
      (sign.text.ends_with('.') ? constant->kind == Constant::Kind::Float : is_number(*constant))) {
    return make_expr(in, start, sign.text.starts_with('-') ? negated(*constant) : *constant);
  }
  return call(in, start, unqualified({"~" + std::string(sign.text), sign.place}), {operand});
}

ExprPtr application(Reader& in) {
  const std::uint32_t start = in.mark();
  ExprPtr head = simple_expression(in, Assignment::Allowed);
  // A constructor in parentheses takes no argument.
  if (head->place.begin == start && at_simple_expression(in)) {
    if (const auto* bare = std::get_if<expr::Construct>(&head->node)) {
      return make_expr(in, start, expr::Construct{bare->constructor, simple_expression(in)});
    }
    if (const auto* bare = std::get_if<expr::Variant>(&head->node)) {
      return make_expr(in, start, expr::Variant{bare->tag, simple_expression(in)});
    }
  }
  std::vector<expr::Apply::Argument> given = arguments(in);
  return given.empty() ? head : make_expr(in, start, expr::Apply{head, std::move(given)});
}

bool at_sign(const Reader& in) { return in.at_any({"-", "-.", "+", "+."}); }

/// `let`, `match`, `if` and their kin can be the right operand of any operator, and reach as far as they can.
ExprPtr operand(Reader& in) {
  if (at_keyword_form(in)) return keyword_form(in);
  if (in.at(Kind::LetOperator)) return let_operator(in);
  if (at_sign(in)) return signed_expression(in);
  if (in.at(Kind::Lower) && in.at("<-", 1)) {
    const std::uint32_t start = in.next().place.begin;
    in.next();
    expression(in);
    return make_expr(in, start, Unsupported{"an assignment to an instance variable"});
  }
  return application(in);
}

ExprPtr continued(Reader& in, std::uint32_t start, const ExprPtr& left, Level level) {
  if (level == Level::Attribute) {
    attributes(in);
    return left;
  }
  if (level == Level::Tuple) {
    expr::Tuple tuple{{left}};
    while (in.accept(",")) tuple.items.push_back(expression_from(in, Level::Or));
    return make_expr(in, start, std::move(tuple));
  }
  const Token& token = in.next();
  const Path op = unqualified({std::string(token.text), token.place});
  const ExprPtr right = expression_from(in, right_operand_level(level));
  if (level != Level::Cons) return call(in, start, op, {left, right});
  return make_expr(in, start, expr::Construct{op, make_expr(in, start, expr::Tuple{{left, right}})});
}

ExprPtr expression_from(Reader& in, Level loosest) {
  Reader::Subtree subtree(in);
  const std::uint32_t start = in.mark();
  ExprPtr left = operand(in);
  for (auto level = next_level(in); level && *level >= loosest; level = next_level(in)) {
    subtree.deepen();
    left = continued(in, start, left, *level);
  }
  return left;
}

}  // namespace

ExprPtr expression(Reader& in) { return expression_from(in, Level::Assign); }

bool at_expression(const Reader& in) {
  return at_simple_expression(in) || at_keyword_form(in) || in.at(Kind::LetOperator) || at_sign(in);
}

ExprPtr sequence(Reader& in) {
  const std::uint32_t start = in.mark();
  std::vector<ExprPtr> items{expression(in)};
  bool extended = false;
  while (in.accept(";")) {
    if (in.at("%")) extended = keyword_marks(in).extended;
    if (!at_expression(in)) break;
    items.push_back(expression(in));
  }
  if (extended) return make_expr(in, start, extension_node());
  return items.size() == 1 ? items[0] : make_expr(in, start, expr::Sequence{std::move(items)});
}

ExprPtr call(const Reader& in, std::uint32_t start, const Path& function,
             const std::vector<ExprPtr>& arguments) {
  expr::Apply apply{std::make_shared<const Expr>(Expr{expr::Ident{function}, function.place}), {}};
  for (const ExprPtr& argument : arguments) apply.arguments.push_back({{}, argument});
  return make_expr(in, start, std::move(apply));
}

ExprPtr make_expr(const Reader& in, std::uint32_t start, Expr::Node node) {
  return std::make_shared<const Expr>(Expr{std::move(node), in.since(start)});
}

}  // namespace authcheck::syntax::grammar

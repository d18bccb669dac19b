// The expressions that bind tighter than application: names, brackets, fields and indices.

#include "model/syntax/grammar/grammar.h"

namespace authcheck::syntax::grammar {
namespace {

ExprPtr primary(Reader& in);

expr::Record::Field field_definition(Reader& in) {
  const std::uint32_t start = in.mark();
  Path label = lower_path(in);
  ExprPtr value = make_expr(in, start, expr::Ident{unqualified({label.name, label.place})});
  const Annotation type = annotation(in);
  if (in.accept("=")) value = expression(in);
  return {std::move(label), annotated(in, start, value, type)};
}

bool at_field_definition(const Reader& in) {
  std::size_t ahead = 0;
  while (in.at(Kind::Upper, ahead) && in.at(".", ahead + 1)) ahead += 2;
  return in.at(Kind::Lower, ahead) && in.at_any({"=", ":", ":>", ";", "}"}, ahead + 1);
}

expr::Record record(Reader& in) {
  const Reader::Subtree subtree(in);
  const Token& opening = in.next();
  ExprPtr base;
  if (!at_field_definition(in)) {
    base = simple_expression(in);
    in.expect("with");
  }
  if (in.at("}")) in.fail("a field");
  return {base, enclosed(in, opening, "}", field_definition)};
}

ExprPtr packed_module(Reader& in) {
  const std::uint32_t start = in.next().place.begin;
  const Marks marks = keyword_marks(in);
  const ExprPtr pack = make_expr(in, start, expr::Pack{module_expression(in)});
  const Annotation type{in.accept(":") ? package_type(in) : nullptr};
  return marks.extended ? make_expr(in, start, extension_node()) : annotated(in, start, pack, type);
}

ExprPtr parenthesised(Reader& in) {
  const Token& opening = in.next();
  const std::uint32_t start = in.mark();
  ExprPtr inner = in.at("module") ? packed_module(in) : sequence(in);
  inner = annotated(in, start, inner, annotation(in));
  in.close(")", opening);
  return inner;
}

ExprPtr block(Reader& in) {
  const Token& opening = in.next();
  const std::uint32_t start = opening.place.begin;
  const Marks marks = keyword_marks(in);
  ExprPtr inner = in.at("end") ? nullptr : sequence(in);
  in.close("end", opening);
  if (marks.extended) return make_expr(in, start, extension_node());
  return inner ? inner : make_expr(in, start, expr::Construct{unqualified({"()", in.since(start)})});
}

/// `M.x`, `M.C`, or `M.(e)` and its kin.
Expr::Node qualified_expression(Reader& in) {
  const std::uint32_t start = in.mark();
  const Path modules = qualifier(in);
  if (at_value_name(in)) return expr::Ident{qualified(modules, value_name(in))};
  if (in.at(Kind::Upper) || (in.at("(") && in.at("::", 1))) {
    return expr::Construct{qualified(modules, constructor_name(in))};
  }
  if (!in.at_any({"(", "[", "[|", "{", "{<"})) in.fail("a name");
  return expr::Open{make_module(in, start, module_expr::Ident{as_module(modules)}), primary(in)};
}

Unsupported object_form(Reader& in) {
  if (in.at("object")) {
    object_expression(in);
  } else if (in.at("{<")) {
    object_copy(in);
  } else {
    in.expect("new");
    keyword_marks(in);
    lower_path(in);
  }
  return {"an object"};
}

Expr::Node delimited(Reader& in) {
  if (at_value_name(in) || in.at(Kind::Upper)) return qualified_expression(in);
  if (at_constructor_name(in)) return expr::Construct{constructor_path(in)};
  if (in.at(Kind::Literal)) return in.next().constant;
  if (in.accept(Kind::CustomLiteral)) return Unsupported{"a number with a custom suffix"};
  if (in.at("`")) return expr::Variant{tag_name(in).text};
  if (in.at("{")) return record(in);
  if (in.at("[")) return expr::List{enclosed(in, in.next(), "]", expression)};
  if (in.at("[|")) return expr::Array{enclosed(in, in.next(), "|]", expression)};
  if (in.at_any({"object", "{<", "new"})) return object_form(in);
  if (accept_extension(in)) return extension_node();
  in.fail("an expression");
}

/// A prefix operator binds tighter than a field: `!a.b` is `(!a).b`.
ExprPtr primary(Reader& in) {
  const std::uint32_t start = in.mark();
  if (in.at(Kind::Prefix)) {
    const Reader::Subtree subtree(in);
    const Path op = unqualified(in.expect(Kind::Prefix, "an operator"));
    return call(in, start, op, {primary(in)});
  }
  if (in.at("begin")) return block(in);
  if (in.at("(") && !at_value_name(in) && !at_constructor_name(in)) return parenthesised(in);
  return make_expr(in, start, delimited(in));
}

bool at_argument(const Reader& in) {
  return at_simple_expression(in) || in.at(Kind::Label) || in.at(Kind::OptionalLabel) ||
         in.at_any({"~", "?"});
}

bool at_selection(const Reader& in) { return in.at(".") || in.at(Kind::DotOperator); }

/// The value after `<-`, or null.
ExprPtr assigned(Reader& in, Assignment assignment) {
  if (assignment == Assignment::Forbidden || !in.accept("<-")) return nullptr;
  ExprPtr value = expression(in);
  // The callers read on as after any simple expression, which an assignment is not.
  if (at_selection(in) || in.at("#") || in.at(Kind::HashOperator) || at_argument(in))
    in.fail("the end of the assignment");
  return value;
}

std::string_view closing_bracket(const Reader& in) {
  if (!in.at_any({"(", "[", "{"})) in.fail("`(`, `[` or `{`");
  return in.at("(") ? ")" : in.at("[") ? "]" : "}";
}

/// `.(i)`, `.[i]` or `.{i}`, after the dot.
ExprPtr builtin_index(Reader& in, std::uint32_t start, const ExprPtr& subject, Assignment assignment) {
  const std::string_view closing = closing_bracket(in);
  const Token& opening = in.next();
  std::vector<ExprPtr> operands{subject, sequence(in)};
  in.close(closing, opening);
  Path function{{{closing == ")" ? "Array" : "String", {}}}, "get", in.since(start)};
  if (const ExprPtr value = assigned(in, assignment)) {
    function.name = "set";
    operands.push_back(value);
  }
  return closing == "}" ? make_expr(in, start, Unsupported{"a big array"})
                        : call(in, start, function, operands);
}

/// `.%(i)`, which calls the value `( .%() )` of the given modules.
ExprPtr custom_index(Reader& in, std::uint32_t start, const ExprPtr& subject, Path function,
                     Assignment assignment) {
  function.place = in.peek().place;
  function.name = in.next().text;
  const std::string_view closing = closing_bracket(in);
  const Token& opening = in.next();
  if (in.at(closing)) in.fail("an index");
  const std::vector<ExprPtr> indices = enclosed(in, opening, closing, expression);
  const bool several = indices.size() > 1;
  function.name += std::string(opening.text) + (several ? ";.." : "") + std::string(closing);
  std::vector<ExprPtr> operands{subject, several ? make_expr(in, start, expr::Array{indices}) : indices[0]};
  if (const ExprPtr value = assigned(in, assignment)) {
    function.name += "<-";
    operands.push_back(value);
  }
  return call(in, start, function, operands);
}

ExprPtr selection(Reader& in, std::uint32_t start, const ExprPtr& subject, Assignment assignment) {
  if (!in.accept(".")) return custom_index(in, start, subject, {}, assignment);
  if (in.at_any({"(", "[", "{"})) return builtin_index(in, start, subject, assignment);
  Path modules = qualifier(in);
  if (in.at(Kind::Upper) && in.at(Kind::DotOperator, 1)) {
    modules.modules.push_back({upper_name(in).text, {}});
    return custom_index(in, start, subject, modules, assignment);
  }
  const Path label = qualified(modules, lower_name(in));
  if (const ExprPtr value = assigned(in, assignment))
    return make_expr(in, start, expr::SetField{subject, label, value});
  return make_expr(in, start, expr::GetField{subject, label});
}

ExprPtr hash_operand(Reader& in) {
  Reader::Subtree subtree(in);
  const std::uint32_t start = in.mark();
  ExprPtr operand = primary(in);
  for (; at_selection(in); subtree.deepen()) operand = selection(in, start, operand, Assignment::Forbidden);
  return operand;
}

/// What follows a bare `~` or `?`.
expr::Apply::Argument punned_argument(Reader& in, Label::Kind kind) {
  const Token& opening = in.peek();
  const bool parenthesised = kind == Label::Kind::Labelled && in.accept("(");
  const Name name = lower_name(in);
  ExprPtr value = make_expr(in, name.place.begin, expr::Ident{unqualified(name)});
  if (parenthesised) {
    value = annotated(in, name.place.begin, value, annotation(in));
    in.close(")", opening);
  }
  return {{kind, name.text}, value};
}

}  // namespace

bool at_simple_expression(const Reader& in) {
  switch (in.peek().kind) {
    case Kind::Lower:
    case Kind::Upper:
    case Kind::Prefix:
    case Kind::Literal:
    case Kind::CustomLiteral:
    case Kind::Extension: return true;
    default:
      return in.at_any({"(", "[", "[|", "{", "`", "true", "false", "begin", "new", "object", "{<", "[%"});
  }
}

ExprPtr simple_expression(Reader& in, Assignment assignment) {
  Reader::Subtree subtree(in, 0);
  const std::uint32_t start = in.mark();
  for (ExprPtr subject = primary(in);; subtree.deepen()) {
    if (at_selection(in)) {
      subject = selection(in, start, subject, assignment);
    } else if (in.at(Kind::HashOperator)) {
      const Path op = unqualified(in.expect(Kind::HashOperator, "an operator"));
      subject = call(in, start, op, {subject, hash_operand(in)});
    } else if (in.accept("#")) {
      const Name method = lower_name(in);
      subject =
          call(in, start, unqualified({std::string(kMethodMark) + method.text, method.place}), {subject});
    } else {
      return subject;
    }
  }
}

std::vector<expr::Apply::Argument> arguments(Reader& in) {
  std::vector<expr::Apply::Argument> given;
  while (at_argument(in)) {
    if (at_simple_expression(in)) {
      given.push_back({{}, simple_expression(in)});
    } else if (in.at(Kind::Label) || in.at(Kind::OptionalLabel)) {
      const Label::Kind kind = in.at(Kind::Label) ? Label::Kind::Labelled : Label::Kind::Optional;
      const Label label{kind, std::string(in.next().text)};
      given.push_back({label, simple_expression(in)});
    } else {
      given.push_back(
          punned_argument(in, in.next().text == "~" ? Label::Kind::Labelled : Label::Kind::Optional));
    }
  }
  return given;
}

}  // namespace authcheck::syntax::grammar

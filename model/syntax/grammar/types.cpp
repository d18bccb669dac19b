// Type expressions.

#include "model/syntax/grammar/grammar.h"

namespace authcheck::syntax::grammar {
namespace {

type::Variant::Tag tag_field(Reader& in) {
  type::Variant::Tag tag{tag_name(in), true, {}};
  if (in.accept("of")) {
    tag.constant = in.accept("&");
    tag.arguments = separated(in, "&", alias_type);
  }
  attributes(in);
  return tag;
}

type::Variant variant_type(Reader& in) {
  using Bound = type::Variant::Bound;
  type::Variant variant;
  if (in.at("[>")) variant.bound = Bound::AtLeast;
  if (in.at("[<")) variant.bound = Bound::AtMost;
  const Token& opening = in.next();
  if (variant.bound == Bound::AtLeast && in.accept("]")) return variant;
  in.accept("|");
  do {
    if (in.at("`")) {
      variant.tags.push_back(tag_field(in));
    } else {
      variant.inherited.push_back(core_type(in));
    }
  } while (in.accept("|"));
  if (variant.bound == Bound::AtMost && in.accept(">")) {
    do {
      variant.required.push_back(tag_name(in));
    } while (in.at("`"));
  }
  in.close("]", opening);
  return variant;
}

bool at_type_constructor(const Reader& in) { return in.at(Kind::Lower) || in.at(Kind::Upper) || in.at("#"); }

Type::Node type_application(Reader& in, std::vector<TypePtr> arguments) {
  if (!in.accept("#")) return type::Constr{type_path(in), std::move(arguments)};
  type_path(in);
  return Unsupported{"a class type"};
}

TypePtr parenthesised_type(Reader& in) {
  const Token& opening = in.next();
  const std::uint32_t start = opening.place.begin;
  if (in.accept("module")) {
    const Marks marks = keyword_marks(in);
    TypePtr package = package_type(in);
    in.close(")", opening);
    return marks.extended ? make_type(in, start, extension_node()) : package;
  }
  std::vector<TypePtr> items = separated(in, ",", core_type);
  in.close(")", opening);
  return items.size() == 1 ? items[0] : make_type(in, start, type_application(in, std::move(items)));
}

bool at_opened_type(const Reader& in) {
  std::size_t ahead = 0;
  while (in.at(Kind::Upper, ahead) && in.at(".", ahead + 1)) ahead += 2;
  return ahead > 0 && in.at("(", ahead);
}

Type::Node delimited_type(Reader& in) {
  if (in.accept("_")) return type::Any{};
  if (in.at("'")) return type::Var{type_variable(in).text};
  if (in.at_any({"[", "[>", "[<"})) return variant_type(in);
  if (at_opened_type(in)) return type::Open{as_module(qualifier(in)), parenthesised_type(in)};
  if (at_type_constructor(in)) return type_application(in, {});
  if (accept_extension(in)) return extension_node();
  if (!in.at("<")) in.fail("a type");
  object_type(in);
  return Unsupported{"an object type"};
}

TypePtr arrow_type(Reader& in) {
  const Reader::Subtree subtree(in);
  const std::uint32_t start = in.mark();
  const Label label = arrow_label(in);
  TypePtr from = tuple_type(in);
  if (label.kind == Label::Kind::None && !in.at("->")) return from;
  in.expect("->");
  return make_type(in, start, type::Arrow{label, from, arrow_type(in)});
}

type::Package::Equation package_equation(Reader& in) {
  in.expect("type");
  Path path = lower_path(in);
  in.expect("=");
  return {std::move(path), alias_type(in)};
}

}  // namespace

Name type_variable(Reader& in) {
  const std::uint32_t start = in.mark();
  in.expect("'");
  return {in.expect(in.at(Kind::Upper) ? Kind::Upper : Kind::Lower, "a type variable").text, in.since(start)};
}

Label arrow_label(Reader& in) {
  if (in.at(Kind::OptionalLabel)) return {Label::Kind::Optional, std::string(in.next().text)};
  const bool optional = in.accept("?");
  if (!optional && !(in.at(Kind::Lower) && in.at(":", 1))) return {};
  const Name name = lower_name(in);
  in.expect(":");
  return {optional ? Label::Kind::Optional : Label::Kind::Labelled, name.text};
}

TypePtr atomic_type(Reader& in) {
  Reader::Subtree subtree(in, 0);
  const std::uint32_t start = in.mark();
  TypePtr type = in.at("(") ? parenthesised_type(in) : make_type(in, start, delimited_type(in));
  while (at_type_constructor(in)) {
    subtree.deepen();
    type = make_type(in, start, type_application(in, {type}));
  }
  return type;
}

TypePtr tuple_type(Reader& in) {
  const std::uint32_t start = in.mark();
  std::vector<TypePtr> items = separated(in, "*", atomic_type);
  return items.size() == 1 ? items[0] : make_type(in, start, type::Tuple{std::move(items)});
}

TypePtr alias_type(Reader& in) {
  Reader::Subtree subtree(in, 0);
  const std::uint32_t start = in.mark();
  TypePtr type = arrow_type(in);
  while (in.accept("as")) {
    subtree.deepen();
    type = make_type(in, start, type::Alias{type, type_variable(in)});
  }
  return type;
}

TypePtr core_type(Reader& in) {
  TypePtr type = alias_type(in);
  attributes(in);
  return type;
}

TypePtr poly_type(Reader& in) {
  if (!in.at("'") || !in.at_any({"'", "."}, 2)) return core_type(in);
  const std::uint32_t start = in.mark();
  std::vector<Name> variables;
  while (in.at("'")) variables.push_back(type_variable(in));
  in.expect(".");
  return make_type(in, start, type::Poly{std::move(variables), core_type(in)});
}

TypePtr package_type(Reader& in) {
  const std::uint32_t start = in.mark();
  type::Package package{applied_path(in), {}};
  if (in.accept("with")) package.equations = separated(in, "and", package_equation);
  attributes(in);
  return make_type(in, start, std::move(package));
}

TypePtr make_type(const Reader& in, std::uint32_t start, Type::Node node) {
  return std::make_shared<const Type>(Type{std::move(node), in.since(start)});
}

}  // namespace authcheck::syntax::grammar

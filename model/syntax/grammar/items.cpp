// The items of structures and signatures.

#include "model/syntax/grammar/grammar.h"

namespace authcheck::syntax::grammar {
namespace {

item::Value value_description(Reader& in) {
  Name name = value_name(in);
  in.expect(":");
  return {std::move(name), poly_type(in)};
}

item::External external(Reader& in) {
  item::Value value = value_description(in);
  in.expect("=");
  const auto at_string = [&] {
    return in.at(Kind::Literal) && in.peek().constant.kind == Constant::Kind::String;
  };
  if (!at_string()) in.fail("the name of a primitive, as a string");
  std::vector<std::string> primitives;
  while (at_string()) primitives.push_back(in.next().constant.text);
  return {std::move(value.name), value.type, std::move(primitives)};
}

item::ModuleTypeDeclaration module_type_declaration(Reader& in) {
  item::ModuleTypeDeclaration declaration{in.at(Kind::Lower) ? lower_name(in) : upper_name(in)};
  declaration.destructive = in.accept(":=");
  if (declaration.destructive || in.accept("=")) declaration.type = module_type_expression(in);
  return declaration;
}

item::ModuleBinding module_binding(Reader& in) {
  attributes(in);
  item::ModuleBinding binding{module_name(in), module_definition(in)};
  item_attributes(in);
  return binding;
}

item::ModuleDeclaration module_declaration(Reader& in) {
  attributes(in);
  item::ModuleDeclaration declaration{module_name(in)};
  declaration.destructive = in.accept(":=");
  if (declaration.destructive || in.accept("=")) {
    const std::uint32_t start = in.mark();
    declaration.type = make_module_type(in, start, module_type::Alias{applied_path(in)});
    attributes(in);
  } else {
    declaration.type = module_specification(in);
  }
  item_attributes(in);
  return declaration;
}

/// The keywords that start an item, and their marks.
struct Heading {
  const Token& keyword;
  bool is_module_type = false;
  Marks marks;
};

Heading heading(Reader& in) {
  const Token& keyword = in.next();
  if (keyword.text == "open") in.accept("!");
  return {keyword, keyword.text == "module" && in.accept("type"), keyword_marks(in)};
}

/// The items that structures and signatures have in common.
template <class Node>
std::optional<Node> common_item(Reader& in, const Heading& heading) {
  const std::string_view form = heading.keyword.text;
  if (heading.is_module_type) return module_type_declaration(in);
  if (form == "external") return external(in);
  if (form == "exception") return item::Exception{extension_constructor(in)};
  if (form != "type") return std::nullopt;
  return std::visit([](auto definition) { return Node(std::move(definition)); },
                    type_definition(in, heading.marks));
}

/// An expression may stand only at the start of a structure, or after `;;`.
enum class Expression : std::uint8_t { Allowed, Forbidden };

StructureItem::Node let_item(Reader& in, const Heading& heading, Expression expression) {
  item::Let let = let_bindings(in, heading.marks);
  if (expression == Expression::Forbidden || !in.accept("in")) return let;
  return item::Eval{make_expr(in, heading.keyword.place.begin,
                              expr::Let{let.recursive, std::move(let.bindings), sequence(in)})};
}

StructureItem::Node after_structure_heading(Reader& in, const Heading& heading, Expression expression) {
  if (auto node = common_item<StructureItem::Node>(in, heading)) return std::move(*node);
  const std::string_view form = heading.keyword.text;
  if (form == "let") return let_item(in, heading, expression);
  if (form == "open") return item::Open{module_expression(in)};
  if (form == "include") return item::Include{module_expression(in)};
  if (in.accept("rec")) return item::RecursiveModules{separated(in, "and", module_binding)};
  return module_binding(in);
}

SignatureItem::Node after_signature_heading(Reader& in, const Heading& heading) {
  if (auto node = common_item<SignatureItem::Node>(in, heading)) return std::move(*node);
  const std::string_view form = heading.keyword.text;
  const std::uint32_t start = in.mark();
  if (form == "val") return value_description(in);
  if (form == "open") return item::Open{make_module(in, start, module_expr::Ident{applied_path(in)})};
  if (form == "include") return item::IncludeSignature{module_type_expression(in)};
  if (in.accept("rec")) return item::RecursiveModuleDeclarations{separated(in, "and", module_declaration)};
  return module_declaration(in);
}

bool at_common_heading(const Reader& in) {
  return in.at_any({"type", "exception", "external", "module", "open", "include"});
}

bool is_destructive(const StructureItem::Node& node) {
  const auto* types = std::get_if<item::Types>(&node);
  const auto* module_type = std::get_if<item::ModuleTypeDeclaration>(&node);
  return (types != nullptr && types->destructive) || (module_type != nullptr && module_type->destructive);
}

StructureItem::Node structure_item(Reader& in, Expression expression) {
  if (accept_item_extension(in)) return extension_node();
  if (in.at("class")) return class_item(in, ItemOf::Structure);
  if (at_common_heading(in) || (in.at("let") && !in.at_any({"open", "module", "exception"}, 1))) {
    const Heading start = heading(in);
    StructureItem::Node node = after_structure_heading(in, start, expression);
    if (is_destructive(node)) throw InputError(start.keyword.place, "syntax error: `:=` is for signatures");
    if (start.marks.extended) node = start.marks.is_test ? Unsupported{"an inline test"} : extension_node();
    return node;
  }
  if (expression == Expression::Forbidden || !at_expression(in)) in.fail("a definition");
  return item::Eval{sequence(in)};
}

SignatureItem::Node signature_item(Reader& in) {
  if (accept_item_extension(in)) return extension_node();
  if (in.at("class")) return class_item(in, ItemOf::Signature);
  if (!at_common_heading(in) && !in.at("val")) in.fail("a declaration such as `val` or `type`");
  const Heading start = heading(in);
  SignatureItem::Node node = after_signature_heading(in, start);
  if (start.marks.extended) node = extension_node();
  return node;
}

bool at_end_of_items(const Reader& in) { return in.at(Kind::End) || in.at_any({"end", "]"}); }

}  // namespace

bool at_signature_item(const Reader& in) {
  return at_common_heading(in) || in.at(Kind::ItemExtension) ||
         in.at_any({"val", "class", ";;", "[%%", "[@@@"});
}

Structure structure(Reader& in) {
  Structure items;
  Expression expression = Expression::Allowed;
  while (!at_end_of_items(in)) {
    const std::uint32_t start = in.mark();
    if (in.accept(";;")) {
      expression = Expression::Allowed;
      continue;
    }
    if (!accept_floating_attribute(in)) {
      StructureItem::Node node = structure_item(in, expression);
      item_attributes(in);
      items.push_back({std::move(node), in.since(start)});
    }
    expression = Expression::Forbidden;
  }
  return items;
}

Signature signature(Reader& in) {
  Signature items;
  while (!at_end_of_items(in)) {
    const std::uint32_t start = in.mark();
    if (in.accept(";;") || accept_floating_attribute(in)) continue;
    SignatureItem::Node node = signature_item(in);
    item_attributes(in);
    items.push_back({std::move(node), in.since(start)});
  }
  return items;
}

}  // namespace authcheck::syntax::grammar

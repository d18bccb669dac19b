// Module expressions and module types.

#include "model/syntax/grammar/grammar.h"

namespace authcheck::syntax::grammar {
namespace {

FunctorParameter functor_parameter(Reader& in) {
  const Token& opening = in.peek();
  in.expect("(");
  if (in.accept(")")) return {{"", in.since(opening.place.begin)}, nullptr};
  Name name = module_name(in);
  in.expect(":");
  FunctorParameter parameter{std::move(name), module_type_expression(in)};
  in.close(")", opening);
  return parameter;
}

/// What follows `functor` and its attributes.
ModulePtr functor_expression(Reader& in) {
  const Reader::Subtree subtree(in);
  const std::uint32_t start = in.mark();
  return make_module(in, start,
                     module_expr::Functor{functor_parameter(in),
                                          in.accept("->") ? module_expression(in) : functor_expression(in)});
}

ModuleTypePtr functor_type(Reader& in) {
  const Reader::Subtree subtree(in);
  const std::uint32_t start = in.mark();
  return make_module_type(
      in, start,
      module_type::Functor{functor_parameter(in),
                           in.accept("->") ? module_type_expression(in) : functor_type(in)});
}

module_expr::Unpack unpacked(Reader& in) {
  attributes(in);
  const std::uint32_t start = in.mark();
  const ExprPtr value = expression(in);
  const Annotation type{in.accept(":") ? package_type(in) : nullptr,
                        in.accept(":>") ? package_type(in) : nullptr};
  return {annotated(in, start, value, type)};
}

ModulePtr parenthesised_module(Reader& in) {
  const Token& opening = in.next();
  const std::uint32_t start = in.mark();
  ModulePtr module = in.accept("val") ? make_module(in, start, unpacked(in)) : module_expression(in);
  if (in.accept(":"))
    module = make_module(in, start, module_expr::Constraint{module, module_type_expression(in)});
  in.close(")", opening);
  return module;
}

ModulePtr simple_module(Reader& in) {
  const Token& first = in.peek();
  const std::uint32_t start = in.mark();
  if (in.at("(")) return parenthesised_module(in);
  if (in.at(Kind::Upper)) return make_module(in, start, module_expr::Ident{module_path(in)});
  if (accept_extension(in)) return make_module(in, start, extension_node());
  if (!in.accept("struct") && !in.accept("functor")) in.fail("a module");
  attributes(in);
  if (first.text == "functor") return functor_expression(in);
  Structure items = structure(in);
  in.close("end", first);
  return make_module(in, start, module_expr::Struct{std::move(items)});
}

/// Whether the sign is `:=`.
bool definition_sign(Reader& in) {
  if (in.accept(":=")) return true;
  in.expect("=");
  return false;
}

WithConstraint with_type(Reader& in) {
  const std::uint32_t start = in.mark();
  TypeDeclaration declaration = type_parameters(in);
  Path path = lower_path(in);
  declaration.name = {path.name, path.place};
  const bool destructive = definition_sign(in);
  declaration.is_private = in.accept("private");
  declaration.manifest = alias_type(in);
  declaration.constraints = type_constraints(in);
  declaration.place = in.since(start);
  return {std::move(path), std::move(declaration), destructive};
}

WithConstraint with_constraint(Reader& in) {
  if (in.accept("type")) return with_type(in);
  if (!in.accept("module")) in.fail("`type` or `module`");
  const bool of_type = in.accept("type");
  Path path = of_type ? applied_path(in) : module_path(in);
  const bool destructive = definition_sign(in);
  if (of_type) return {std::move(path), module_type_expression(in), destructive};
  return {std::move(path), applied_path(in), destructive};
}

ModuleTypePtr simple_module_type(Reader& in) {
  const Token& first = in.peek();
  const std::uint32_t start = in.mark();
  if (in.at(Kind::Upper) || in.at(Kind::Lower))
    return make_module_type(in, start, module_type::Ident{applied_path(in)});
  if (accept_extension(in)) return make_module_type(in, start, extension_node());
  if (in.at("(") && (in.at(")", 1) || in.at(":", 2))) return functor_type(in);
  if (in.accept("(")) {
    ModuleTypePtr inner = module_type_expression(in);
    in.close(")", first);
    return inner;
  }
  if (in.accept("module")) {
    in.expect("type");
    in.expect("of");
    attributes(in);
    return make_module_type(in, start, module_type::TypeOf{module_expression(in)});
  }
  if (!in.accept("sig") && !in.accept("functor")) in.fail("a module type");
  attributes(in);
  if (first.text == "functor") return functor_type(in);
  Signature items = signature(in);
  in.close("end", first);
  return make_module_type(in, start, module_type::Sig{std::move(items)});
}

}  // namespace

ModulePtr module_expression(Reader& in) {
  Reader::Subtree subtree(in);
  const std::uint32_t start = in.mark();
  ModulePtr module = simple_module(in);
  for (attributes(in); in.at("("); attributes(in)) {
    subtree.deepen();
    ModulePtr argument;
    if (in.at(")", 1)) {
      in.next();
      in.next();
    } else {
      argument = parenthesised_module(in);
    }
    module = make_module(in, start, module_expr::Apply{module, argument});
  }
  return module;
}

ModuleTypePtr module_type_expression(Reader& in) {
  Reader::Subtree subtree(in);
  const std::uint32_t start = in.mark();
  ModuleTypePtr type = simple_module_type(in);
  for (attributes(in); in.accept("with"); attributes(in)) {
    subtree.deepen();
    module_type::With with{type, {with_constraint(in)}};
    while (in.at("and") && in.at_any({"type", "module"}, 1)) {
      in.next();
      with.constraints.push_back(with_constraint(in));
    }
    type = make_module_type(in, start, std::move(with));
  }
  if (!in.accept("->")) return type;
  return make_module_type(in, start,
                          module_type::Functor{{{"_", type->place}, type}, module_type_expression(in)});
}

ModulePtr module_definition(Reader& in) {
  const Reader::Subtree subtree(in);
  const std::uint32_t start = in.mark();
  if (in.at("("))
    return make_module(in, start, module_expr::Functor{functor_parameter(in), module_definition(in)});
  const ModuleTypePtr type = in.accept(":") ? module_type_expression(in) : nullptr;
  in.expect("=");
  ModulePtr module = module_expression(in);
  return type ? make_module(in, start, module_expr::Constraint{module, type}) : module;
}

ModuleTypePtr module_specification(Reader& in) {
  const Reader::Subtree subtree(in);
  const std::uint32_t start = in.mark();
  if (in.at("("))
    return make_module_type(in, start, module_type::Functor{functor_parameter(in), module_specification(in)});
  in.expect(":");
  return module_type_expression(in);
}

ModulePtr make_module(const Reader& in, std::uint32_t start, Module::Node node) {
  return std::make_shared<const Module>(Module{std::move(node), in.since(start)});
}

ModuleTypePtr make_module_type(const Reader& in, std::uint32_t start, ModuleType::Node node) {
  return std::make_shared<const ModuleType>(ModuleType{std::move(node), in.since(start)});
}

}  // namespace authcheck::syntax::grammar

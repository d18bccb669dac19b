// Classes and objects. They are read to find their end and their faults, and leave no tree.

#include "model/syntax/grammar/grammar.h"
#include "model/syntax/literal.h"

namespace authcheck::syntax::grammar {
namespace {

void class_expression(Reader& in);
void class_signature(Reader& in);

/// `[a, b]` before the name of a class.
template <class Rule>
void class_type_list(Reader& in, Rule rule) {
  if (!in.at("[")) return;
  const Token& opening = in.next();
  separated(in, ",", rule);
  in.close("]", opening);
}

/// Reads `private`, `mutable` and `virtual` in any order, and says whether the last was among them.
bool member_flags(Reader& in) {
  bool is_virtual = false;
  while (in.at_any({"private", "mutable", "virtual"})) is_virtual = in.next().text == "virtual" || is_virtual;
  return is_virtual;
}

void type_equation(Reader& in) {
  core_type(in);
  in.expect("=");
  core_type(in);
}

void member_type(Reader& in) {
  lower_name(in);
  in.expect(":");
  poly_type(in);
}

void member_definition(Reader& in) {
  if (member_flags(in)) return member_type(in);
  lower_name(in);
  if (in.accept(":")) {
    if (in.accept("type")) {
      while (!in.accept(".")) lower_name(in);
    }
    poly_type(in);
  }
  function_definition(in);
}

void class_field(Reader& in, std::string_view form) {
  if (form == "constraint") return type_equation(in);
  if (form == "initializer") {
    sequence(in);
  } else if (form == "inherit") {
    class_expression(in);
    if (in.accept("as")) lower_name(in);
  } else {
    member_definition(in);
  }
}

void class_signature_field(Reader& in, std::string_view form) {
  if (form == "constraint") return type_equation(in);
  if (form == "inherit") return class_signature(in);
  member_flags(in);
  member_type(in);
}

/// `object (self) fields end`
template <class Self>
void object_body(Reader& in, Self self, void (*field)(Reader&, std::string_view)) {
  const Token& opening = in.next();
  keyword_marks(in);
  if (in.at("(")) self(in);
  while (true) {
    if (in.at_any({"val", "method", "inherit", "constraint", "initializer"})) {
      const std::string_view form = in.next().text;
      in.accept("!");
      attributes(in);
      field(in, form);
    } else if (!accept_item_extension(in) && !accept_floating_attribute(in)) {
      return in.close("end", opening);
    }
    item_attributes(in);
  }
}

/// `let open M in`, or a `let` with bindings.
void class_let(Reader& in) {
  const Token& opening = in.next();
  if (in.accept("open")) {
    in.accept("!");
    attributes(in);
    module_path(in);
  } else {
    let_bindings(in, attributes(in));
  }
  in.close("in", opening);
}

void class_signature(Reader& in) {
  const Reader::Subtree subtree(in);
  while (in.at("let")) class_let(in);
  if (in.at("object")) {
    object_body(in, atomic_type, class_signature_field);
  } else if (!accept_extension(in)) {
    class_type_list(in, core_type);
    type_path(in);
  }
  attributes(in);
}

/// The argument of an arrow and a class's name start alike, so this looks for the arrow.
bool at_class_argument(const Reader& in) {
  int depth = 0;
  for (std::size_t ahead = 0; depth >= 0 && !in.at(Kind::End, ahead); ++ahead) {
    if (!in.at(Kind::Keyword, ahead) && !in.at("=", ahead)) continue;
    const std::string_view text = in.peek(ahead).text;
    if (depth == 0 && text == "->") return true;
    if (depth == 0 && (text == "=" || (is_lower(text[0]) && text != "_" && text != "as"))) return false;
    if (text == "(" || text.starts_with('[')) ++depth;
    if (text == ")" || text.ends_with(']')) --depth;
  }
  return false;
}

void class_type(Reader& in) {
  while (at_class_argument(in)) {
    arrow_label(in);
    tuple_type(in);
    in.expect("->");
  }
  class_signature(in);
}

void simple_class_expression(Reader& in) {
  const Token& opening = in.peek();
  if (in.at("object")) return object_expression(in);
  if (in.accept("(")) {
    class_expression(in);
    if (in.accept(":")) class_type(in);
    in.close(")", opening);
  } else if (!accept_extension(in)) {
    class_type_list(in, core_type);
    lower_path(in);
  }
}

void class_expression(Reader& in) {
  const Reader::Subtree subtree(in);
  while (in.at("let")) class_let(in);
  if (in.accept("fun")) {
    attributes(in);
    do {
      parameter(in);
    } while (!in.accept("->"));
    return class_expression(in);
  }
  simple_class_expression(in);
  arguments(in);
  attributes(in);
}

void class_definition(Reader& in) {
  while (at_parameter(in)) parameter(in);
  if (in.accept(":")) class_type(in);
  in.expect("=");
  class_expression(in);
}

}  // namespace

void object_expression(Reader& in) { object_body(in, simple_pattern, class_field); }

void object_type(Reader& in) {
  const Reader::Subtree subtree(in);
  const Token& opening = in.next();
  while (!in.at(">") && !in.accept("..")) {
    if (in.at(Kind::Lower) && in.at(":", 1)) {
      member_type(in);
    } else {
      atomic_type(in);
    }
    if (!in.accept(";")) break;
    attributes(in);
  }
  in.close(">", opening);
}

void object_copy(Reader& in) {
  const Token& opening = in.next();
  enclosed(in, opening, ">}", [](Reader& field) {
    lower_name(field);
    return field.accept("=") ? expression(field) : nullptr;
  });
}

Unsupported class_item(Reader& in, ItemOf owner) {
  in.expect("class");
  const bool is_type = in.accept("type");
  Unsupported item{.what = "a class", .binds_unknown = keyword_marks(in).extended};
  do {
    attributes(in);
    in.accept("virtual");
    class_type_list(in, type_parameter);
    item.types.push_back(lower_name(in));
    if (is_type || owner == ItemOf::Signature) {
      in.expect(is_type ? "=" : ":");
      class_type(in);
    } else {
      class_definition(in);
    }
    item_attributes(in);
  } while (in.accept("and"));
  return item;
}

}  // namespace authcheck::syntax::grammar

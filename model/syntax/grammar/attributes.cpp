// Attributes and extension nodes. They leave no tree: preprocessors.h reads them from the text of an item.

#include "model/syntax/grammar/grammar.h"
#include "model/syntax/literal.h"
#include "model/syntax/preprocessors.h"

namespace authcheck::syntax::grammar {
namespace {

std::string attribute_name(Reader& in) {
  std::string name;
  do {
    if (in.peek().text.empty() || !is_name_part(in.peek().text[0])) in.fail("the name of an attribute");
    name += (name.empty() ? "" : ".") + std::string(in.next().text);
  } while (in.accept("."));
  return name;
}

void payload(Reader& in) {
  const Reader::Subtree subtree(in);
  if (in.accept("?")) {
    any_pattern(in);
    if (in.accept("when")) sequence(in);
  } else if (!in.accept(":")) {
    structure(in);
  } else if (at_signature_item(in) || in.at("]")) {
    signature(in);
  } else {
    core_type(in);
  }
}

/// Reads from the opening bracket to the closing one, and gives the name.
std::string bracketed(Reader& in) {
  const Token& opening = in.next();
  std::string name = attribute_name(in);
  payload(in);
  in.close("]", opening);
  return name;
}

Marks all_bracketed(Reader& in, std::string_view opening) {
  Marks marks;
  while (in.at(opening)) {
    const std::string name = bracketed(in);
    if (name == "unboxed" || name == "ocaml.unboxed") marks.unboxed = true;
    if (name.starts_with("immediate") || name.starts_with("ocaml.immediate")) marks.immediate = true;
  }
  return marks;
}

bool accept_bracketed(Reader& in, std::string_view opening) {
  if (!in.at(opening)) return false;
  bracketed(in);
  return true;
}

}  // namespace

Marks attributes(Reader& in) { return all_bracketed(in, "[@"); }

Marks item_attributes(Reader& in) { return all_bracketed(in, "[@@"); }

Marks keyword_marks(Reader& in) {
  const bool extended = in.accept("%");
  const bool is_test = extended && is_inline_test(attribute_name(in));
  const Marks marks = attributes(in);
  return {marks.unboxed, extended, is_test, marks.immediate};
}

bool accept_floating_attribute(Reader& in) { return accept_bracketed(in, "[@@@"); }

bool accept_extension(Reader& in) { return in.accept(Kind::Extension) || accept_bracketed(in, "[%"); }

bool accept_item_extension(Reader& in) {
  return in.accept(Kind::ItemExtension) || accept_bracketed(in, "[%%");
}

Unsupported extension_node() { return {.what = "an extension node", .binds_unknown = true}; }

}  // namespace authcheck::syntax::grammar

// Names, and paths through modules.

#include "model/syntax/grammar/grammar.h"
#include "model/syntax/literal.h"

namespace authcheck::syntax::grammar {
namespace {

constexpr std::string_view kBrackets = "()[]{}";

bool at_operator_name(const Reader& in) {
  if (!in.at("(")) return false;
  switch (in.peek(1).kind) {
    case Kind::DotOperator: return true;
    case Kind::Infix:
    case Kind::Prefix:
    case Kind::HashOperator:
    case Kind::LetOperator:
    case Kind::AndOperator: return in.at(")", 2);
    default: return false;
  }
}

/// The `[;..]<-` of `( .%[;..]<- )`.
std::string index_operator_tail(Reader& in) {
  if (!in.at_any({"(", "[", "{"})) in.fail("`(`, `[` or `{`");
  std::string text(in.next().text);
  const std::string_view closing = kBrackets.substr(kBrackets.find(text) + 1, 1);
  if (in.accept(";")) {
    in.expect("..");
    text += ";..";
  }
  in.expect(closing);
  text += closing;
  return in.accept("<-") ? text + "<-" : text;
}

}  // namespace

Path unqualified(const Name& name) { return {{}, name.text, name.place}; }

Name lower_name(Reader& in) { return in.expect(Kind::Lower, "a lower-case name"); }

Name upper_name(Reader& in) { return in.expect(Kind::Upper, "a capitalised name"); }

Name module_name(Reader& in) { return in.at("_") ? Name{"_", in.next().place} : upper_name(in); }

bool at_value_name(const Reader& in) { return in.at(Kind::Lower) || at_operator_name(in); }

Name value_name(Reader& in) {
  if (!at_operator_name(in)) return lower_name(in);
  const std::uint32_t start = in.next().place.begin;
  const Token& symbol = in.next();
  std::string text(symbol.text);
  if (symbol.kind == Kind::DotOperator) text += index_operator_tail(in);
  in.expect(")");
  return {text, in.since(start)};
}

bool at_constructor_name(const Reader& in) {
  if (in.at("(")) return in.at(")", 1) || (in.at("::", 1) && in.at(")", 2));
  return in.at(Kind::Upper) || in.at_any({"true", "false"}) || (in.at("[") && in.at("]", 1));
}

Name constructor_name(Reader& in) {
  if (!at_constructor_name(in)) in.fail("a constructor");
  const std::uint32_t start = in.mark();
  std::string text(in.next().text);
  if (text == "(" && in.accept("::")) {
    text = "::";
    in.expect(")");
  } else if (text == "(" || text == "[") {
    text += in.next().text;
  }
  return {text, in.since(start)};
}

Name tag_name(Reader& in) {
  const std::uint32_t start = in.mark();
  in.expect("`");
  return {in.expect(in.at(Kind::Lower) ? Kind::Lower : Kind::Upper, "the name of a tag").text,
          in.since(start)};
}

std::vector<Name> abstract_types(Reader& in) {
  if (!in.at("(") || !in.at("type", 1)) return {};
  const Token& opening = in.next();
  in.next();
  std::vector<Name> names{lower_name(in)};
  while (in.at(Kind::Lower)) names.push_back(lower_name(in));
  in.close(")", opening);
  return names;
}

Path qualifier(Reader& in) {
  const std::uint32_t start = in.mark();
  Path path;
  while (in.at(Kind::Upper) && in.at(".", 1)) {
    path.modules.push_back({std::string(in.next().text), {}});
    in.next();
  }
  path.place = in.since(start);
  return path;
}

Path qualified(Path qualifier, const Name& name) {
  qualifier.name = name.text;
  qualifier.place.end = name.place.end;
  return qualifier;
}

Path as_module(Path qualifier) {
  if (qualifier.modules.back().arguments.empty()) {
    qualifier.name = qualifier.modules.back().name;
    qualifier.modules.pop_back();
  }
  return qualifier;
}

Path constructor_path(Reader& in) {
  const Path modules = qualifier(in);
  return qualified(modules, constructor_name(in));
}

Path lower_path(Reader& in) {
  const Path modules = qualifier(in);
  return qualified(modules, lower_name(in));
}

Path module_path(Reader& in) {
  const Path modules = qualifier(in);
  return qualified(modules, upper_name(in));
}

Path applied_path(Reader& in) {
  const Reader::Subtree subtree(in);
  const std::uint32_t start = in.mark();
  Path path{.place = in.peek().place};
  do {
    if (in.at(Kind::Lower)) return qualified(path, lower_name(in));
    Path::Step step{in.expect(Kind::Upper, "a name").text, {}};
    while (in.at("(") && in.at(Kind::Upper, 1)) {
      const Token& opening = in.next();
      step.arguments.push_back(applied_path(in));
      in.close(")", opening);
    }
    path.modules.push_back(std::move(step));
  } while (in.accept("."));
  path.place = in.since(start);
  return as_module(path);
}

Path type_path(Reader& in) {
  Path path = applied_path(in);
  if (path.name.empty() || is_capitalised(path.name)) {
    throw InputError(path.place, "syntax error: expected a type, whose name starts in lower case");
  }
  return path;
}

}  // namespace authcheck::syntax::grammar

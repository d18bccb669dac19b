#include "model/syntax/parser.h"

#include "model/syntax/grammar/grammar.h"

namespace authcheck::syntax {
namespace {

template <class Rule>
auto parse_all(const Source& source, Rule rule) {
  Reader in(source);
  auto tree = rule(in);
  if (!in.at(Token::Kind::End)) in.fail("the end of the text");
  return tree;
}

}  // namespace

Structure parse_structure(const Source& source) { return parse_all(source, grammar::structure); }

Signature parse_signature(const Source& source) { return parse_all(source, grammar::signature); }

ModulePtr parse_module(const Source& source) { return parse_all(source, grammar::module_expression); }

ExprPtr parse_expression(const Source& source) { return parse_all(source, grammar::sequence); }

TypePtr parse_type(const Source& source) { return parse_all(source, grammar::core_type); }

}  // namespace authcheck::syntax

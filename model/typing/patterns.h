// Type inference for patterns.
#pragma once

#include <string_view>
#include <utility>
#include <vector>

#include "model/syntax/ast.h"
#include "model/typing/environment.h"

namespace authcheck::typing {

struct Bound {
  Variable* variable = nullptr;
  Type* type = nullptr;
  bool polymorphic = false;
};

struct TypedPattern {
  tree::PatternPtr pattern;
  std::vector<Bound> bound;
  std::vector<std::pair<Type*, std::string_view>> tags;  ///< Each tag that it tests, with its row.
  std::vector<const Variable*> exceptions;               ///< Each exception that it names.
};

TypedPattern check_pattern(const Environment& env, const syntax::Pattern& pattern, Type* expected);

/// Once all the patterns of a match are checked: fixes which tags its subject may have.
void settle_tags(Types& types, const std::vector<const TypedPattern*>& all);

Entry entry_of(const Bound& bound);
Environment with_bound(Environment env, const std::vector<Bound>& bound);

/// The type and the value of a literal.
std::pair<Type*, tree::ExprPtr> check_constant(const Environment& env, const syntax::Constant& constant,
                                               Place place);

/// Brackets stand for whichever `::` is in scope. Throws `Outside` unless it is that of lists.
void require_plain_cons(const Environment& env, Type* expected, Place place);

/// A type of the prelude.
Type* prelude_type(const Environment& env, std::string_view name, std::vector<Type*> arguments, Place place);

}  // namespace authcheck::typing

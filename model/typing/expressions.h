// Type inference for expressions. Each function checks a form against the type that its context expects, in
// OCaml's order, since that order decides which constructor or field a name means.
#pragma once

#include <functional>
#include <vector>

#include "model/syntax/ast.h"
#include "model/typing/environment.h"
#include "model/typing/patterns.h"
#include "model/typing/refusal.h"

namespace authcheck::typing {

// expressions.cpp

tree::ExprPtr check(const Environment& env, const syntax::Expr& expr, Type* expected);

/// Raises `Match_failure` or `Assert_failure` for a place.
tree::ExprPtr raise_failure(const Environment& env, std::string_view exception, Place place);

// applications.cpp

tree::ExprPtr check_identifier(const Environment& env, const syntax::Path& path, Type* expected);
tree::ExprPtr check_apply(const Environment& env, const syntax::expr::Apply& apply, Place place,
                          Type* expected);

/// As `check`, but a function loses the optional parameters that the context does not expect.
tree::ExprPtr check_argument(const Environment& env, const syntax::Expr& expr, Type* expected);

/// The value of an `external`, as a function.
tree::ExprPtr primitive_function(World& world, std::string_view primitive, Type* type, core::Risks risks,
                                 std::string_view name, Place place);

/// 0 if there is no such primitive.
std::size_t primitive_arity(std::string_view primitive);

// functions.cpp

/// `fun` and `function`.
tree::ExprPtr check_function(const Environment& env, const syntax::Expr& function, Type* expected);
tree::ExprPtr check_match(const Environment& env, const syntax::expr::Match& match, Place place,
                          Type* expected);
tree::ExprPtr check_try(const Environment& env, const syntax::expr::Try& attempt, Place place,
                        Type* expected);
tree::ExprPtr check_let_operator(const Environment& env, const syntax::expr::LetOperator& let, Place place,
                                 Type* expected);

/// `let pattern = value in body`, which raises `Match_failure` if the pattern does not fit.
tree::ExprPtr destructure(const Environment& env, const tree::PatternPtr& pattern, tree::ExprPtr value,
                          tree::ExprPtr body, Place place);

// bindings.cpp

struct Bindings {
  std::vector<Bound> bound;
  std::function<tree::ExprPtr(tree::ExprPtr body)> around;
};
Bindings check_bindings(const Environment& env, bool recursive, const std::vector<syntax::Binding>& bindings);

/// The value restriction, for a value that was checked against a rigid instance of the present level.
void check_general(const Environment& env, const tree::Expr& value, Type* rigid);

/// Makes `name` a type that stands for `rigid`.
void add_abstract_type(Environment& env, const syntax::Name& name, Type* rigid);

// records.cpp

tree::ExprPtr check_construct(const Environment& env, const syntax::expr::Construct& construct, Place place,
                              Type* expected);
tree::ExprPtr check_record(const Environment& env, const syntax::expr::Record& record, Place place,
                           Type* expected);
tree::ExprPtr check_get(const Environment& env, const syntax::expr::GetField& get, Place place,
                        Type* expected);
tree::ExprPtr check_set(const Environment& env, const syntax::expr::SetField& set, Place place,
                        Type* expected);

// formats.cpp

/// A string literal where a format is expected.
tree::ExprPtr check_format(const Environment& env, std::string_view text, Place place, Type* expected);

}  // namespace authcheck::typing

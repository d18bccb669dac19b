#include "model/typing/recursion.h"

#include <algorithm>
#include <map>

#include "model/typing/expressions.h"

namespace authcheck::typing {
namespace {

using tree::ExprPtr;

/// A record or tuple of functions and values, in which the group is used under the functions alone.
bool is_guarded(const tree::Expr& expr, const std::function<bool(const tree::Expr&)>& recurs) {
  if (std::holds_alternative<tree::Function>(expr.node)) return true;
  const auto* block = std::get_if<tree::Construct>(&expr.node);
  if (block == nullptr) return tree::is_value(expr) && !recurs(expr);
  return !block->is_mutable &&
         std::ranges::all_of(block->fields, [&](const ExprPtr& field) { return is_guarded(*field, recurs); });
}

/// `expr` with a call of its maker in place of each variable that has one.
ExprPtr through_makers(const ExprPtr& expr, const std::map<const Variable*, const Variable*>& makers) {
  const auto* path = std::get_if<tree::Path>(&expr->node);
  if (path == nullptr)
    return tree::map_children(*expr, [&](const ExprPtr& child) { return through_makers(child, makers); });
  if (!makers.contains(path->root)) return expr;
  return tree::make(tree::Apply{tree::use(makers.at(path->root), expr->place), {tree::unit(expr->place)}},
                    expr->place);
}

}  // namespace

std::function<ExprPtr(ExprPtr)> tie(const Environment& env, std::vector<Recursive> group, Place place) {
  World& world = env.world();
  const std::function<bool(const tree::Expr&)> recurs = [&](const tree::Expr& expr) {
    const auto in_group = [&](const tree::Path& path) {
      return std::ranges::count(group, path.root, &Recursive::variable) != 0;
    };
    if (const auto* path = std::get_if<tree::Path>(&expr.node)) return in_group(*path);
    if (std::holds_alternative<tree::Unsupported>(expr.node)) return false;
    bool found = false;
    tree::map_children(expr, [&](const ExprPtr& child) {
      found = found || recurs(*child);
      return child;
    });
    return found;
  };

  // A value that does not use the group comes first. An immutable block of functions is made anew at each
  // use, which only physical equality could notice.
  tree::LetRec functions;
  std::vector<tree::PatternPtr> patterns;
  std::vector<ExprPtr> values;
  std::map<const Variable*, const Variable*> makers;
  std::vector<const Variable*> made;
  for (const auto& [variable, value] : group) {
    if (std::holds_alternative<tree::Function>(value->node)) {
      functions.variables.push_back(variable);
      functions.functions.push_back(value);
    } else if (!recurs(*value)) {
      patterns.push_back(tree::bind(variable));
      values.push_back(value);
    } else if (is_guarded(*value, recurs)) {
      made.push_back(variable);
      functions.variables.push_back(makers[variable] = world.variable(variable->name, place));
      functions.functions.push_back(tree::make(
          tree::Function{std::string(variable->name), {world.variable("", place)}, value}, value->place));
    } else {
      patterns.push_back(tree::bind(variable));
      values.push_back(
          refuse(env, {value->place, "a cyclic value"}, value->place, Hazard::Kind::CyclicValue));
    }
  }
  for (ExprPtr& function : functions.functions)
    function = makers.empty() ? function : through_makers(function, makers);

  return [=](ExprPtr body) {
    for (const Variable* variable : made) {
      body = tree::make(
          tree::Let{variable, tree::generalizing_if(true, through_makers(tree::use(variable, place), makers)),
                    body},
          place);
    }
    tree::LetRec whole = functions;
    whole.body = body;
    return tree::bind_all(patterns, values,
                          whole.functions.empty() ? body : tree::make(std::move(whole), place), place);
  };
}

}  // namespace authcheck::typing

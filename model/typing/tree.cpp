#include "model/typing/tree.h"

#include <algorithm>

#include "model/base/overloaded.h"
#include "model/base/reversed.h"
#include "model/typing/coverage.h"
#include "model/typing/types.h"

namespace authcheck::typing::tree {
namespace {

/// With `effects`, a part whose value is dropped or only tested may do anything.
bool is_simple(const Expr& expr, bool effects) {
  if (effects && expr.generalizes) return *expr.generalizes;
  const auto simple = [&](const ExprPtr& part) { return part == nullptr || is_simple(*part, effects); };
  const auto all = [&](const std::vector<ExprPtr>& parts) { return std::ranges::all_of(parts, simple); };
  const auto simple_case = [&](const Case& arm) {
    return (effects || !reads_mutable(arm.pattern)) && simple(arm.guard) && simple(arm.body);
  };
  return match(
      expr.node, [&](const LetRec& node) { return simple(node.body); },
      [&](const Let& node) {
        return ((effects && node.variable == nullptr) || simple(node.value)) && simple(node.body);
      },
      [&](const Operate& node) {
        return node.primitive == core::Primitive::Unspecified ||
               (effects && node.primitive == core::Primitive::Raise && all(node.operands));
      },
      [&](const Construct& node) { return !node.is_mutable && all(node.fields); },
      [&](const GetField& node) { return effects && simple(node.block); },
      [&](const If& node) {
        return (effects || simple(node.condition)) && simple(node.then) && simple(node.otherwise);
      },
      [&](const Match& node) {
        return simple(node.subject) && node.handlers.empty() && std::ranges::all_of(node.cases, simple_case);
      },
      [&](const ConstructException& node) { return all(node.arguments); },
      [&](const Structure& node) { return std::ranges::all_of(node.items, simple, &Item::action); },
      [&](const Unsupported&) { return effects; }, [](const Apply&) { return false; },
      [](const SetField&) { return false; }, [](const core::NewException&) { return false; },
      [](const auto&) { return true; });
}

}  // namespace

Path member_of(Path module, std::uint32_t index) {
  module.members.push_back(index);
  return module;
}

ExprPtr make(Expr::Node node, Place place) {
  return std::make_shared<const Expr>(Expr{std::move(node), place});
}

ExprPtr at_risk(const ExprPtr& expr, core::Risks risks) {
  if (risks == core::Risks()) return expr;
  Expr marked = *expr;
  marked.risks |= risks;
  return std::make_shared<const Expr>(std::move(marked));
}

PatternPtr make_pattern(Pattern::Node node, std::size_t constructors, Type* row) {
  return std::make_shared<const Pattern>(Pattern{std::move(node), constructors, nullptr, row});
}

PatternPtr constructor_pattern(Pattern::Node node, const Declaration* variant) {
  return std::make_shared<const Pattern>(Pattern{std::move(node), variant->constructors.size(), variant});
}

ExprPtr unit(Place place) { return make(core::Integer{0, "()"}, place); }

ExprPtr boolean(bool value, Place place) {
  return make(core::Integer{value ? 1 : 0, value ? "true" : "false"}, place);
}

ExprPtr none(Place place) { return make(core::Integer{0, "None"}, place); }

ExprPtr some(const ExprPtr& value) { return make(Construct{{.label = "Some"}, {value}}, value->place); }

ExprPtr list(const std::vector<ExprPtr>& items, Place place) {
  ExprPtr result = make(core::Integer{0, "[]"}, place);
  for (const ExprPtr& item : reversed(items)) {
    result = make(Construct{{.label = "::"}, {item, result}}, place);
  }
  return result;
}

ExprPtr use(const Variable* variable, Place place) { return make(Path{variable, {}}, place); }

PatternPtr wildcard() { return make_pattern(core::Wildcard{}); }

PatternPtr bind(const Variable* variable) { return make_pattern(Bind{variable, wildcard()}); }

PatternPtr tuple_pattern(std::vector<PatternPtr> fields) {
  return make_pattern(Destructure{{}, std::move(fields)}, 1);
}

const Variable* sole_variable(const Pattern& pattern) {
  const auto* node = std::get_if<Bind>(&pattern.node);
  return node != nullptr && std::holds_alternative<core::Wildcard>(node->inner->node) ? node->variable
                                                                                      : nullptr;
}

ExprPtr bind_all(std::vector<PatternPtr> patterns, std::vector<ExprPtr> values, ExprPtr body, Place place) {
  if (std::ranges::count_if(values, [](const ExprPtr& value) { return !is_value(*value); }) > 1) {
    std::ranges::reverse(patterns);
    std::ranges::reverse(values);
    const Case only{tuple_pattern(std::move(patterns)), nullptr, std::move(body)};
    return make(Match{make(Construct{{}, std::move(values)}, place), {only}, {}}, place);
  }
  for (std::size_t i = values.size(); i-- > 0;) {
    const Variable* variable = sole_variable(*patterns[i]);
    body = variable != nullptr ? make(Let{variable, values[i], body}, place)
                               : make(Match{values[i], {{patterns[i], nullptr, body}}, {}}, place);
  }
  return body;
}

ExprPtr map_children(const Expr& expr, const std::function<ExprPtr(const ExprPtr&)>& change) {
  const auto one = [&](auto&... children) { ((children = children ? change(children) : nullptr), ...); };
  const auto all = [&](std::vector<ExprPtr>& children) { std::ranges::for_each(children, one); };
  Expr::Node node = expr.node;
  match(
      node, [&](Function& n) { one(n.body); }, [&](LetRec& n) { all(n.functions), one(n.body); },
      [&](Let& n) { one(n.value, n.body); }, [&](Apply& n) { one(n.function), all(n.arguments); },
      [&](Operate& n) { all(n.operands); }, [&](Construct& n) { all(n.fields); },
      [&](GetField& n) { one(n.block); }, [&](SetField& n) { one(n.block, n.value); },
      [&](If& n) { one(n.condition, n.then, n.otherwise); },
      [&](Match& n) {
        one(n.subject);
        for (Case& arm : n.cases) one(arm.guard, arm.body);
        for (Case& arm : n.handlers) one(arm.guard, arm.body);
      },
      [&](ConstructException& n) { all(n.arguments); },
      [&](Structure& n) {
        for (Item& item : n.items) one(item.action);
        all(n.members);
      },
      [](auto&) {});
  return std::make_shared<const Expr>(
      Expr{std::move(node), expr.place, expr.risks, expr.comparison, expr.type, expr.generalizes});
}

bool is_value(const Expr& expr) { return is_simple(expr, false); }

bool is_nonexpansive(const Expr& expr) { return is_simple(expr, true); }

ExprPtr generalizing_if(bool generalizes, const ExprPtr& expr) {
  Expr marked = *expr;
  marked.generalizes = generalizes;
  return std::make_shared<const Expr>(std::move(marked));
}

}  // namespace authcheck::typing::tree

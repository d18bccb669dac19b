#include "model/core/inspect.h"

#include "model/base/overloaded.h"

namespace authcheck::core {
namespace {

void walk(const Pattern& root, const std::function<void(const Pattern&)>& visit) {
  std::vector<const Pattern*> pending{&root};
  const auto add = [&](const std::vector<PatternPtr>& patterns) {
    for (const PatternPtr& pattern : patterns) pending.push_back(pattern.get());
  };
  while (!pending.empty()) {
    const Pattern* pattern = pending.back();
    pending.pop_back();
    if (pattern == nullptr) continue;
    visit(*pattern);
    match(
        pattern->node, [&](const Bind& p) { add({p.inner}); }, [&](const Destructure& p) { add(p.fields); },
        [&](const Catch& p) { add(p.arguments); },
        [&](const Either& p) {
          add({p.first, p.second});
        },
        [](const auto&) {});
  }
}

bool are_both_parameters(const std::vector<ExprPtr>& operands) {
  const auto is_slot = [&](Slot slot) {
    const auto* local = std::get_if<Local>(&operands[slot]->node);
    return local != nullptr && local->slot == slot;
  };
  return operands.size() == 2 && is_slot(0) && is_slot(1);
}

}  // namespace

std::vector<ExprPtr> children(const Expr& expr) {
  std::vector<ExprPtr> found;
  const auto add = [&](const std::vector<ExprPtr>& more) {
    found.insert(found.end(), more.begin(), more.end());
  };
  const auto add_group = [&](const Group& group) {
    for (const Function& function : group.functions) found.push_back(function.body);
  };
  match(
      expr.node, [&](const Member& e) { add({e.module}); }, [&](const Lambda& e) { add_group(*e.group); },
      [&](const LetRec& e) {
        add_group(*e.group);
        add({e.body});
      },
      [&](const Let& e) {
        add({e.value, e.body});
      },
      [&](const Apply& e) {
        add({e.function});
        add(e.arguments);
      },
      [&](const Operate& e) { add(e.operands); }, [&](const Construct& e) { add(e.fields); },
      [&](const GetField& e) { add({e.block}); },
      [&](const SetField& e) {
        add({e.block, e.value});
      },
      [&](const If& e) {
        add({e.condition, e.then, e.otherwise});
      },
      [&](const Match& e) {
        add({e.subject});
        for (const Case& one : e.cases) add({one.guard, one.body});
        for (const Case& one : e.handlers) add({one.guard, one.body});
      },
      [&](const ConstructException& e) { add(e.arguments); },
      [&](const Structure& e) {
        for (const Item& item : e.items) add({item.action});
        add(e.members);
      },
      [](const auto&) {});
  return found;
}

void walk(const Expr& root, const std::function<void(const Expr&)>& on_expr,
          const std::function<void(const Pattern&)>& on_pattern) {
  std::vector<const Expr*> pending{&root};
  while (!pending.empty()) {
    const Expr& expr = *pending.back();
    pending.pop_back();
    on_expr(expr);
    if (const auto* choice = std::get_if<Match>(&expr.node); choice != nullptr && on_pattern) {
      for (const Case& one : choice->cases) walk(*one.pattern, on_pattern);
      for (const Case& one : choice->handlers) walk(*one.pattern, on_pattern);
    }
    for (const ExprPtr& child : children(expr)) {
      if (child) pending.push_back(child.get());
    }
  }
}

bool recurs(const Group& group) {
  bool found = group.recursive;
  for (const Function& function : group.functions)
    walk(*function.body, [&](const Expr& expr) { found |= std::holds_alternative<LetRec>(expr.node); });
  return found;
}

bool sets_field(const Group& group) {
  bool found = false;
  for (const Function& function : group.functions) {
    walk(*function.body, [&](const Expr& expr) { found |= std::holds_alternative<SetField>(expr.node); });
  }
  return found;
}

Risks risks_in(const Expr& root) {
  Risks risks;
  walk(root, [&](const Expr& expr) { risks |= expr.risks; });
  return risks;
}

bool only_builds(const Expr& expr) {
  return match(
      expr.node, [](const Let& e) { return only_builds(*e.value) && only_builds(*e.body); },
      [](const LetRec& e) { return only_builds(*e.body); }, [](const Lambda&) { return true; },
      [](const Structure&) { return true; }, [](const Integer&) { return true; },
      [](const auto&) { return false; });
}

const Expr* forwarded_call(const Function& function) {
  if (function.parameters.size() != 2) return nullptr;
  const bool forwards = match(
      function.body->node, [](const Operate& e) { return are_both_parameters(e.operands); },
      [](const Apply& e) { return are_both_parameters(e.arguments); }, [](const auto&) { return false; });
  return forwards ? function.body.get() : nullptr;
}

}  // namespace authcheck::core

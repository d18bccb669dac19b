#include "checker/certificate/given.h"

#include <algorithm>
#include <set>
#include <utility>

namespace authcheck::checker::certificate {

using namespace logic;

Terms definition_of(const Function& function) {
  Terms parts{function.value, function.ends, function.real,
              function.choice ? function.choice->property : Term()};
  std::erase(parts, Term());
  return parts;
}

Given::Given(const obligations::Goal& goal) {
  const Theory& theory = goal.formula().theory();
  std::set<Symbol> called;
  std::set<Symbol> shaped;
  const auto add_shape = [&](const auto& self, Symbol shape) -> void {
    if (!shaped.insert(shape).second) return;
    for (const Shape::Case& one : theory.shapes()[shape].cases) {
      for (const Symbol field : one.fields) self(self, field);
    }
  };
  for (Terms left{goal.formula()}; !left.empty();) {
    walk(std::exchange(left, {}), [&](Term part) {
      if (part.is(Op::Has)) add_shape(add_shape, part->symbol);
      if (part->op < Op::Call || !called.insert(part->symbol).second) return;
      const Function& function = theory.functions()[part->symbol];
      std::ranges::copy(definition_of(function), std::back_inserter(left));
      for (Symbol i = 0; function.choice && i < function.choice->chosen.size(); ++i)
        called.insert(function.choice->first + i);
    });
  }
  functions.assign(called.begin(), called.end());
  shapes.assign(shaped.begin(), shaped.end());
  for (Symbol i = 0; i < theory.functions().size(); ++i) {
    const Function& function = theory.functions()[i];
    const bool is_ghost = function.choice || (function.value && function.real.is_null());
    if (!is_ghost && !called.contains(i)) functions.push_back(i);
  }
}

}  // namespace authcheck::checker::certificate

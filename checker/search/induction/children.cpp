// A step at a node with a list of children. The calls along that list get lemmas of their own: first those
// that go to its end, such as the ones that encode it, and then those that pick a child.
#include "checker/search/induction/step.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

/// What the function gives at the end of its list, if it may also leave at an item.
Term unless_it_leaves(Context& context, Symbol symbol) {
  const std::optional<std::size_t> place = walked_list(context, symbol);
  if (!place) return {};
  const Function& function = context.function(symbol);
  const auto at = [&](Term list) {
    return substitute(function.value, {&function.parameters[*place], 1}, {&list, 1});
  };
  const auto may_leave = [&](const auto& self, Term part) -> bool {
    if (part.is(Op::OfInt)) return self(self, part[0]);
    if (part.is(Op::If)) return self(self, part[1]) || self(self, part[2]);
    return !has_part(part, [&](Term one) { return one.is(Op::Call) && one->symbol == symbol; });
  };
  return may_leave(may_leave, at(spell_out(kCons, context.theory.variable(Sort::Value, "items"))))
             ? at(context.theory.immediate(0))
             : Term();
}

}  // namespace

/// The calls that lists and strings connect to the first, among those that `may_join`.
std::vector<std::size_t> Step::connected(std::size_t first,
                                         const std::function<bool(std::size_t)>& may_join) {
  const auto atoms = [&](std::size_t call) {
    Terms own = links_.leading(calls()[call].now);
    collect_atoms(path_.resolve(calls()[call].result), own);
    std::erase_if(own, [](Term atom) { return atom->sort == Sort::Int; });
    return own;
  };
  std::vector<std::size_t> group{first};
  for (std::size_t next = 0; next < group.size(); ++next) {
    const Terms own = atoms(group[next]);
    for (std::size_t call = 0; call < calls().size(); ++call) {
      if (std::ranges::count(group, call) == 0 && may_join(call) &&
          std::ranges::any_of(atoms(call), [&](Term atom) { return contains(own, atom); }))
        group.push_back(call);
    }
  }
  return group;
}

std::optional<bool> Step::relate_children(const Path::Next& again) {
  Context& context = path_.context();
  const auto is_nested = [&](const Call& call) { return context.is_nested(call.function()); };

  const auto is_aside = [&](std::size_t call) {
    return is_pending(call) && is_foreign(calls()[call]) && !is_nested(calls()[call]);
  };
  const auto goes_to_end = [&](std::size_t call) {
    const Term base = is_aside(call) ? unless_it_leaves(context, calls()[call].function()) : Term();
    return is_aside(call) && (base.is_null() || (base == path_.resolve(calls()[call].result) &&
                                                 base != context.theory.immediate(0)));
  };
  const auto holds_children = [&](std::size_t call) {
    const Symbol function = calls()[call].function();
    return is_aside(call) && walked_list(context, function) &&
           std::ranges::any_of(calls(), [&](const Call& other) {
             return is_nested(other) && context.reaches(function, other.function()) && goes_to_end(call);
           });
  };
  const bool has_children =
      std::ranges::any_of(own_, [&](std::size_t call) { return is_nested(calls()[call]); });
  const auto has_twin = [&](std::size_t call) {
    const auto is_twin = [&](const Call& other) {
      return other.is_open && other.function() == calls()[call].function() && number_of(other) != call &&
             is_aside(number_of(other)) &&
             std::ranges::any_of(atoms_of(Terms{path_.resolve(other.result)}), [&](Term atom) {
               return atom->sort == Sort::String && mentions(path_.resolve(calls()[call].result), atom);
             });
    };
    return goes_to_end(call) && walked_list(context, calls()[call].function()) &&
           !context.hashes(calls()[call].function()) && std::ranges::any_of(calls(), is_twin);
  };
  const auto picks = [&](std::size_t call) { return has_children && is_aside(call) && !goes_to_end(call); };
  std::vector<std::size_t> related;
  for (const bool is_picking : {false, true}) {
    for (std::size_t call = 0; call < calls().size(); ++call) {
      if (is_picking ? !picks(call) : !(has_children && holds_children(call)) && !has_twin(call)) continue;
      std::vector<std::size_t> group = connected(call, [&](std::size_t other) {
        return is_picking ? picks(other) || holds_children(other) : goes_to_end(other);
      });
      const auto is_new = [&](std::size_t member) {
        return path_.first_time(
            path_.theory().tuple(Terms{calls()[member].term, path_.theory().immediate(is_picking ? 1 : 0)}));
      };
      if (group.size() > 1) related.insert(related.end(), group.begin(), group.end());
      if (group.size() == 1 || std::ranges::count_if(group, is_new) == 0) continue;
      // A leader would keep its accumulator.
      const auto can_lead = [&](std::size_t member) {
        return walked_list(context, calls()[member].function()) &&
               !relations_.loops.builds(calls()[member].function());
      };
      if (const auto leader = std::ranges::find_if(group, can_lead); leader != group.end())
        std::iter_swap(group.begin(), leader);
      if (const auto settled = relations_.relate_aside(path_, group, again)) return settled;
    }
  }
  for (const std::size_t call : related) calls()[call].is_explained = true;
  return std::nullopt;
}

}  // namespace authcheck::checker::search

#include "checker/search/lists/algebra.h"

#include "checker/search/lists/induction.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

bool ListAlgebra::simplify(Path& path, const std::function<bool(const Call&)>& is_kept) {
  path.set_parent(-1);
  for (std::size_t i = 0; i < path.calls().size(); ++i) {
    const Call call = path.calls()[i];
    if (!call.is_open || !call.ends) continue;
    if (!is_kept(call) && slices_.has_law(call.function())) return slices_.replace(path, i), true;
    if (!is_kept(call) && frames_.take_out(path, i)) return true;
    const std::optional<std::size_t> place = list_of(call.function());
    if (!place) continue;
    const Term list = call.now[*place];
    const Spine spine(list);
    if (spine.tail->atoms == 0 && std::ranges::none_of(spine.pieces, is_atom))
      return path.unfold(i, call.origin == 0), true;
    if (is_kept(call)) continue;
    if (is_a(kCons, list) && call.generation > 0) return path.unfold(i), true;
    if (list.is(Op::Append))
      return appends_.split(path, i, list[0], list[1], path.theory().boolean(true)), true;
  }
  return cut_at_element(path, is_kept);
}

bool ListAlgebra::leave_arrays(Path& path) {
  for (std::size_t i = 0; i < path.calls().size(); ++i) {
    if (path.calls()[i].is_open && path.calls()[i].ends && walks_.replace(path, i)) return true;
  }
  return false;
}

bool ListAlgebra::cut_at_element(Path& path, const std::function<bool(const Call&)>& is_kept) {
  for (const auto& [term, value] : std::vector(path.applications())) {
    const auto is_given_it = [&, &element = term](const Call& call) {
      return call.is_open && call.ends && !is_kept(call) &&
             (mentions(call.now, element[0]) || mentions(path.resolve(call.result), element[0]));
    };
    if (!term.is(Op::Element) || !is_atom(term[0]) || std::ranges::none_of(path.calls(), is_given_it) ||
        !path.holds(make(Op::IsList, {term[0]}) && 0 <= term[1] && term[1] < make(Op::Count, {term[0]})))
      continue;
    const Slices::Cut cut = slices_.cut(path, term[1], term[0]);
    path.note("count", {cut.back});
    path.push(is(kCons, cut.back));
    return path.push(cut.formula), true;
  }
  return false;
}

void ListAlgebra::unfold_last(Path& path, std::size_t number) {
  const Call call = path.calls()[number];
  const Term list = call.now[*list_of(call.function())];
  const Term has_items = 1 <= make(Op::Count, {list});
  const Slices::Cut cut = slices_.cut(path, make(Op::Count, {list}) + -1, list);
  appends_.split(path, number, cut.front, cut.back, has_items);
  Context& context = path.context();
  const Term ends_at_once = context.formula(path.note(call.real ? "real" : "returns", {call.term}));
  path.note("count", {cut.back});
  path.note("count", {list});
  path.push(ite(has_items, cut.formula && is(kCons, cut.back), !is(kCons, list) && ends_at_once));
  postconditions_.offer(
      path, number,
      make(Op::IsList, {context.function(call.function()).parameters[*list_of(call.function())]}));
}

}  // namespace authcheck::checker::search

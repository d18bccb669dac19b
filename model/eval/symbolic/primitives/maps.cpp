// Finite maps, as the list of the changes that made them.
#include <algorithm>

#include "model/eval/symbolic/primitives/primitives.h"

namespace authcheck::symbolic {
namespace {

Term known_map(Run& run, Term map) {
  if (run.path().resolve(map).is_data_variable()) run.stuck("a map that a recursion changes is looked into");
  map = run.inspect(map);
  if (!map.is(Head::Kind::EmptyMap) && !map.is(Head::Kind::MapWith) && !map.is(Head::Kind::Native)) {
    run.fail("a value that is not a map is used as one");
  }
  return map;
}

Term find(Run& run, Term key, Term map) {
  for (map = known_map(run, map); map.is(Head::Kind::MapWith); map = known_map(run, map[2])) {
    if (run.equal(key, map[0])) return map[1];
  }
  return map.is(Head::Kind::Native) ? run.apply(map, {question(run.terms(), Lookup::InMap, key)})
                                    : run.terms().none();
}

/// `Some` of what the search finds, if the list ends in a native function. Else `None`.
Term search_list(Run& run, Lookup lookup, Term key, Term list) {
  Terms& terms = run.terms();
  TermList front;
  for (list = run.path().resolve(list); list.is_cons(); list = list[1]) front.push_back(list[0]);
  if (!list.is(Head::Kind::Native)) {
    bool may_be_native = false;
    if (!is_list(list))
      for_each_head(list,
                    [&](Head head) { may_be_native = may_be_native || head.kind == Head::Kind::Native; });
    if (may_be_native) run.stuck("a list that a recursion changes is searched");
    return terms.none();
  }
  for (const Term element : front) {
    const Term pair =
        lookup == Lookup::AmongPairs ? run.inspect(element) : terms.tuple({element, terms.unit()});
    if (!pair.is_cons()) run.fail("a value that is not a pair is used as one");
    if (run.equal(pair[0], key)) return terms.some(terms.some(pair[1]));
  }
  return terms.some(run.apply(list, {question(terms, lookup, key)}));
}

Term bindings(Run& run, Term map) {
  map = known_map(run, map);
  Terms& terms = run.terms();
  if (map.is(Head::Kind::Native)) run.stuck("a map that is not known is listed");
  if (map.is(Head::Kind::EmptyMap)) return terms.nil();
  TermList before;
  Term after = bindings(run, map[2]);
  for (; after.is_cons(); after = after[1]) {
    const Number sign = run.operate(core::Primitive::Compare, TermList{after[0][0], map[0]})->constant;
    if (sign > 0) break;
    if (sign < 0) before.push_back(after[0]);
  }
  if (const Term value = run.inspect(map[1]); !value.is_integer())
    before.push_back(terms.tuple({map[0], value[0]}));
  for (auto pair = before.rbegin(); pair != before.rend(); ++pair) after = terms.cons(*pair, after);
  return after;
}

}  // namespace

Term operate_on_maps(Run& run, core::Primitive primitive, Operands operands) {
  using enum core::Primitive;
  Terms& terms = run.terms();
  if (primitive == MapEmpty) return terms.compound({Head::Kind::EmptyMap}, {});
  if (primitive == MapFind) return find(run, operands[0], operands[1]);
  if (primitive == ListSearch)
    return search_list(run, run.truth(operands[0]) ? Lookup::AmongPairs : Lookup::AmongKeys, operands[1],
                       operands[2]);
  if (primitive == MapBindings) return bindings(run, operands[0]);
  // OCaml compares the key with those in the map now, so that must be harmless, and must not depend on when.
  if (run.path().resolve(operands[0])->has_cell) run.stuck("a key of a map is mutable");
  run.equal(operands[0], operands[0]);
  const Term value = primitive == MapAdd ? terms.some(operands[1]) : terms.none();
  return terms.compound({Head::Kind::MapWith}, {operands[0], value, known_map(run, operands.back())});
}

}  // namespace authcheck::symbolic

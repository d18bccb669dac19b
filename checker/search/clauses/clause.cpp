#include "checker/search/clauses/clause.h"

#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

/// `value = pattern`, as tests on which a path can split.
Term has_parts(Term value, Term pattern) {
  if (is_box(pattern) && pattern->atoms != 0)
    return make(pattern.is(Op::OfInt) ? Op::IsInt : Op::IsString, {value}) &&
           equal(unboxed(pattern, value), pattern[0]);
  if (!pattern.is(Op::Block)) return equal(value, pattern);
  Term all = is(pattern->symbol, value);
  for (std::size_t i = 0; i < pattern->args.size(); ++i)
    all = all && has_parts(field(pattern->symbol, i, value), pattern[i]);
  return all;
}

}  // namespace

Term Clause::formula() const {
  Terms all = facts;
  auto place = std::stable_partition(all.begin(), all.end(), [](Term fact) {
    return fact.is(Op::IsList) || (fact.is(Op::AtMost) && !has_part(fact, [](Term part) {
                                     return part->sort == Sort::String || part->sort == Sort::Value;
                                   }));
  });
  Terms of_calls;
  for (const Literal& one : calls)
    of_calls.push_back(about(one.flag, one.call) && has_parts(one.call, one.result));
  all.insert(place, of_calls.begin(), of_calls.end());
  return all_of(variables.at(0).theory(), all);
}

Clause Clause::tidied() const {
  Clause made = *this;
  const auto replace = [&](Args from, Args to) {
    for (Literal& one : made.calls)
      one.call = substitute(one.call, from, to), one.result = substitute(one.result, from, to);
    for (Term& fact : made.facts) fact = substitute(fact, from, to);
  };
  for (std::size_t i = 0; i < made.facts.size(); ++i) {
    const Term fact = made.facts[i];
    if (fact.is(Op::Equal) && fact[0].is(Op::Variable) && !mentions(fact[1], fact[0]))
      replace(Terms{fact[0]}, Terms{fact[1]});
  }
  std::erase_if(made.facts, [](Term fact) { return fact.is_true(); });
  std::erase_if(made.calls, [&](const Literal& one) {
    return one.call->atoms == 0 && one.result->atoms == 0 && made.calls.size() > 1;
  });
  Terms used;
  for (const Literal& one : made.calls) collect_atoms(one.call, used), collect_atoms(one.result, used);
  for (const Term fact : made.facts) collect_atoms(fact, used);
  if (used.empty()) used = {variables.at(0)};
  made.variables.clear(), made.values.clear();
  for (const Term old : used) {
    constexpr Number kFirst = 800;
    made.variables.push_back(old.theory().variable(old->sort, old->text, kFirst + made.variables.size()));
    made.values.push_back(substitute(old, variables, values));
  }
  replace(used, made.variables);
  return made;
}

bool descends(Context& context, Symbol function, std::size_t position) {
  const Term own = context.function(function).parameters[position];
  const auto is_part = [&](const auto& self, Term term) -> bool {
    if (term.is(Op::If)) return self(self, term[1]) || self(self, term[2]);
    return term.is(Op::Field) && (term[0] == own || self(self, term[0]));
  };
  return context.own_calls(function).empty() ||
         std::ranges::any_of(context.own_calls(function),
                             [&](Term next) { return is_part(is_part, next[position]); });
}

bool is_given(Context& context, Term call) {
  for (std::size_t i = 0; i < call->args.size(); ++i) {
    const Term top = is_tuple(call[i]) && call[i]->symbol != kCons ? call[i][0] : call[i];
    if ((top.is(Op::Block) || top->atoms == 0) && descends(context, call->symbol, i)) return true;
  }
  return call->atoms == 0;
}

}  // namespace authcheck::checker::search

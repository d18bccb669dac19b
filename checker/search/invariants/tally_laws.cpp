// What holds of every tally, and when a path is told.
#include "checker/search/invariants/tallies.h"

#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

/// An equation for each branch, since a path may defer a choice between integers.
Term equal_by_branches(Term term, Term value) {
  if (!value.is(Op::If)) return equal(term, value);
  return ite(value[0], equal_by_branches(term, value[1]), equal_by_branches(term, value[2]));
}

Term tally_of(Term call, Term value) { return make(call.head(), {call[0], value}); }

}  // namespace

void Tallies::add_total(Symbol function, std::size_t lemma) {
  totals_[function] = lemma;
  context_.operators.insert(function);
  context_.observe = std::bind_front(&Tallies::observe, this);
}

Symbol Tallies::define(const std::string& name, const Rule& rule) {
  const Symbol self = context_.theory.define(name, {rule_, value_}, Sort::Int, rule);
  const Term call = make({Op::Call, self}, {rule_, value_});
  Uses uses{context_.axiom("ends", {call}), context_.axiom("returns", {call})};
  walk({&context_.function(self).value, 1}, [&](Term part) {
    if (part.is(Op::Is)) uses.push_back(context_.axiom("depth", {spell_out(part->symbol, value_)}));
    if (part.is(Op::Quotient)) uses.push_back(context_.axiom("quotient", part->args));
    if (part.is(Op::Call))
      uses.push_back(part->symbol == self ? context_.use({Instance::Hypothesis{0}, part->args})
                                          : total(part));
  });
  add_total(self, context_.propose(call->args, named(about(Op::Ends, call) && 0 <= call),
                                   {make(Op::Depth, {value_})}, uses));
  return self;
}

/// With a list for `second`, that the tally of an append is the sum. With an integer, that the item at that
/// index has no more than the list.
Use Tallies::law_of_lists(Term call, Term list, Term second) {
  const bool is_append = second->sort == Sort::Value;
  const Term other = context_.theory.variable(second->sort, "other");
  const Term count = make(Op::Count, {value_});
  const Term made = make(is_append ? Op::Append : Op::Element, {value_, other});
  const Term is_list = make(Op::IsList, {value_});
  const auto of = [&](Term value) { return tally_of(call, value); };
  const Term claim = is_append ? implies(is_list, equal(of(made), of(value_) + of(other)))
                               : implies(0 <= other && other < count, of(made) <= of(value_));
  const auto [entry, is_new] = list_laws_.try_emplace(claim);
  if (is_new) {
    const Term cell = spell_out(kCons, value_);
    const Term nil = context_.theory.immediate(0);
    Uses uses{context_.use({Instance::Hypothesis{0}, {cell[1], is_append ? other : other + -1}}),
              context_.axiom("list", {value_}),
              context_.axiom("count", {value_}),
              context_.axiom("count", {cell[1]}),
              context_.axiom("congruence", {count, cell}),
              context_.axiom("congruence", {is_list, cell}),
              total(of(cell[0])),
              total(of(cell[1]))};
    for (const Term form : {cell, nil}) uses.push_back(context_.axiom("congruence", {made, form, other}));
    for (const Term form : {cell, nil, is_append ? make(Op::Append, {cell, other}) : cell})
      uses.insert(uses.end(), {total(of(form)), context_.axiom("returns", {of(form)})});
    entry->second = context_.propose({value_, other}, named(claim), {count}, uses);
  }
  return context_.use({Instance::Theorem{entry->second}, {list, second}});
}

void Tallies::add_laws(Path& path, Term call) {
  const Term value = call->args.back();
  if (is_built(value) || value.is(Op::Text) || value.is(Op::Byte)) {
    path.note("returns", {call});
    path.push(equal_by_branches(call, context_.at(call, context_.function(call->symbol).value)));
  } else if (value->sort == Sort::String) {
    strays_->add_laws(path, value);
  } else if (value.is(Op::Append)) {
    path.note(law_of_lists(call, value[0], value[1]));
    path.push(equal(call, tally_of(call, value[0]) + tally_of(call, value[1])));
  }
  path.note(total(call));
  path.push(0 <= call);
}

/// What the shape of a value, or an item of it, has to do with its flaws.
void Tallies::add_law_with(Path& path, Term call, Term other) {
  if (!flaws_ || !call.is(Op::Call) || (!other.is(Op::Has) && !other.is(Op::Element))) return;
  const auto flaw = std::ranges::find(*flaws_, call->symbol, &Flaw::function);
  if (flaw == flaws_->end() || call[1] != other[0]) return;
  if (other.is(Op::Has)) {
    if (path.shape_of(other[0]) == other->symbol && !may_have(*flaw, other->symbol))
      laws_.use(path, other->symbol, other[0], [&](Term any) { return equal(tally_of(call, any), 0); });
  } else if (path.holds(0 <= other[1] && other[1] < make(Op::Count, {other[0]}))) {
    path.note(law_of_lists(call, other[0], other[1]));
    path.push(tally_of(call, other) <= call);
  }
}

void Tallies::observe(Path& path, Term term) {
  if (term.is(Op::Call)) add_laws(path, term);
  if (!flaws_ || (!term.is(Op::Call) && !term.is(Op::Has) && !term.is(Op::Element))) return;
  for (std::size_t i = 0; i < path.applications().size(); ++i) {
    const Term other = path.applications()[i].term;
    term.is(Op::Call) ? add_law_with(path, term, other) : add_law_with(path, other, term);
  }
}

}  // namespace authcheck::checker::search

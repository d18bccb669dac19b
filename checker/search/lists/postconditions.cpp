#include "checker/search/lists/postconditions.h"

#include "checker/search/lists/appends.h"
#include "checker/search/path/trace.h"
#include "checker/search/patterns/pattern.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

/// The value with the items in front of one of its parts, in each way.
Terms with_items(Term value, Term items) {
  if (!is_tuple(value) && !is_outcome(value)) return {make(Op::Append, {items, value})};
  Terms all;
  for (std::size_t i = 0; i < value->args.size(); ++i) {
    Terms parts = value->args;
    for (const Term part : with_items(value[i], items))
      parts[i] = part, all.push_back(make(value.head(), parts));
  }
  return all;
}

/// Adds each integer in `now` that `next` raises by one, with what stands at its place in `last`.
void add_counters(Term now, Term next, Term last, std::vector<std::pair<Term, Term>>& found) {
  if (next == box(make(Op::Wrap, {make(Op::ToInt, {now}) + 1}))) found.emplace_back(now, last);
  for (std::size_t i = 0; next.is(Op::Block) && i < next->args.size(); ++i)
    add_counters(field(next->symbol, i, now), next[i], field(next->symbol, i, last), found);
}

/// That a part of the result counts the items of the list along which the call walks.
Terms counting_guesses(Context& context, Term call) {
  const std::optional<std::size_t> place = walked_list(context, call->symbol);
  if (!place) return {};
  const Term list = call[*place];
  const Term nil = context.theory.immediate(0);
  const Term base = substitute(context.function(call->symbol).value, {&list, 1}, {&nil, 1});
  std::vector<std::pair<Term, Term>> counters;
  if (base == nil &&
      has_part(context.function(call->symbol).value, [](Term part) { return part.is(Op::Wrap); }))
    counters.emplace_back(nil, call);
  const auto visit = [&](const auto& self, Term part, Term last) -> void {
    for (std::size_t i = 0; i < call->args.size(); ++i) {
      if (part == call[i]) add_counters(part, context.own_calls(call->symbol)[0][i], last, counters);
    }
    for (std::size_t i = 0; part.is(Op::Block) && i < part->args.size(); ++i)
      self(self, part[i], field(part->symbol, i, last));
  };
  visit(visit, base, call);
  Terms guesses;
  for (const auto& [first, last] : counters) {
    const Term start = make(Op::ToInt, {first});
    const Term goes_through = is_outcome(base) ? is(base->symbol, call) : context.theory.boolean(true);
    guesses.push_back(implies(goes_through && make(Op::IsInt, {first}) && is_word(start),
                              equal(last, box(make(Op::Wrap, {start + make(Op::Count, {list})})))));
  }
  return guesses;
}

/// That the call gives the position of one of its arguments in the list along which it walks.
Terms position_guesses(Context& context, Term call) {
  const std::optional<std::size_t> place = walked_list(context, call->symbol);
  if (!place || !has_part(context.function(call->symbol).value, [](Term part) { return part.is(Op::Wrap); }))
    return {};
  const Term list = call[*place];
  const Term count = make(Op::Count, {list});
  Term start = context.theory.integer(0);
  Term is_small = count <= kMaxSize;
  for (std::size_t i = 0; i < call->args.size(); ++i) {
    const Term own = call[i]->sort == Sort::Value ? make(Op::ToInt, {call[i]}) : call[i];
    if (context.own_calls(call->symbol)[0][i] == box(make(Op::Wrap, {own + 1})))
      start = own, is_small = make(Op::IsInt, {call[i]}) && 0 <= own && own + count <= kMaxInt;
  }
  Terms guesses;
  for (std::size_t i = 0; i < call->args.size(); ++i) {
    for (const Symbol found :
         context.changes(call->symbol, i) ? std::vector<Symbol>{} : std::vector<Symbol>{kSome, kReturned}) {
      if (!has_part(context.function(call->symbol).value,
                    [&](Term part) { return part.is(Op::Block) && part->symbol == found; }))
        continue;
      const Term position = make(Op::ToInt, {field(found, 0, call)}) - start;
      guesses.push_back(implies(is(found, call) && is_small,
                                make(Op::IsInt, {field(found, 0, call)}) && 0 <= position &&
                                    position < count && equal(make(Op::Element, {list, position}), call[i])));
    }
  }
  return guesses;
}

}  // namespace

void Postconditions::push(Path& path, std::size_t number, const Postcondition& one) {
  const Term call = path.calls()[number].term;
  if (one.is_exact) path.calls()[number].is_open = false;
  if (path.calls()[number].real) path.note("real_ends", {call});
  path.note(context_.use({Instance::Theorem{one.lemma}, call->args}));
  path.push(context_.at(call, one.formula));
}

void Postconditions::apply(Path& path, std::size_t number) {
  const Symbol function = path.calls()[number].function();
  if (!known_.contains(function)) find(function);
  for (const Postcondition& one : known_[function]) push(path, number, one);
}

void Postconditions::offer(Path& path, std::size_t number, Term formula) {
  const Symbol function = path.calls()[number].function();
  const Term call = make({Op::Call, function}, context_.function(function).parameters);
  const auto [entry, is_new] = offers_.try_emplace(about(Op::Ends, call) && formula);
  std::optional<Postcondition>& known = entry->second;
  if (Postcondition guess{formula}; is_new && prove(call, guess)) known = guess;

  if (known) push(path, number, *known);
}

void Postconditions::find(Symbol function) {
  std::vector<Postcondition>& found = known_[function];
  const Term call = context_.theory.make({Op::Call, function}, context_.function(function).parameters);
  for (Postcondition guess : guesses(call)) {
    if (found.empty() && prove(call, guess)) found.push_back(guess);
  }
  trace(Detail::Cases, "POST ", call, ": ", found.empty() ? Term() : found[0].formula);
  Terms more = counting_guesses(context_, call);
  std::ranges::copy(position_guesses(context_, call), std::back_inserter(more));
  for (const Term formula : more) {
    if (Postcondition guess{formula}; prove(call, guess)) found.push_back(guess);
  }
  const bool gives_list = !found.empty() && !found[0].is_exact && has_part(found[0].formula, [&](Term part) {
    return part == make(Op::IsList, {call});
  });
  for (std::size_t i = 0; gives_list && i < call->args.size(); ++i) {
    if (call[i]->sort != Sort::Value || !context_.changes(function, i)) continue;
    for (Postcondition guess : {Postcondition{make(Op::IsList, {call[i]})},
                                {equal(make(Op::Count, {call}), make(Op::Count, {call[i]}))}}) {
      if (prove(call, guess)) found.push_back(guess);
    }
  }
}

/// The strongest come first.
std::vector<Postconditions::Postcondition> Postconditions::guesses(Term call) {
  const Terms& own = call->args;
  std::vector<Postcondition> all;
  if (call->sort != Sort::Value) return all;
  // What it gives for an empty list shows where the items may go.
  const Term nil = context_.theory.immediate(0);
  for (const Term list : context_.own_calls(call->symbol).size() == 1 ? own : Terms{}) {
    const Term base = list->sort == Sort::Value
                          ? substitute(context_.function(call->symbol).value, {&list, 1}, {&nil, 1})
                          : call;
    if (has_part(base, [](Term part) { return part.is(Op::If) || part.is(Op::Call); })) continue;
    for (const Term items : {make(Op::Reverse, {list}), list}) {
      for (const Term result : with_items(base, items))
        all.push_back({make(Op::IsList, {list}) && equal(call, result), true});
    }
  }
  for (const Number width : context_.is_nested(call->symbol) ? widths() : std::vector<Number>{})
    all.push_back({make(Op::IsString, {call}) && equal(length(make(Op::ToString, {call})), width)});
  const Term integer = make(Op::ToInt, {call});
  if (context_.is_test(call->symbol)) all.push_back({make(Op::IsInt, {call}) && within(0, integer, 1)});
  all.push_back({make(Op::IsInt, {call}) && is_word(integer)});
  for (const Symbol shape : digest_lists())
    all.push_back({make(Op::IsList, {call}) && make({Op::Has, shape}, {call})});
  all.push_back({make(Op::IsList, {call})});

  return all;
}

/// Of digests, as they are and in hexadecimal.
std::vector<Number> Postconditions::widths() const {
  std::vector<Number> all;
  for (const HashFunction& hash : context_.theory.hashes())
    all.insert(all.end(), {hash.width, 2 * hash.width});
  return all;
}

const std::vector<Symbol>& Postconditions::digest_lists() {
  Theory& theory = context_.theory;
  for (const std::vector<Number> all = widths(); digest_lists_.size() < all.size();) {
    const Number width = all[digest_lists_.size()];
    const auto list = static_cast<Symbol>(theory.shapes().size());
    digest_lists_.push_back(theory.add({Shape{.integers = {{0, 0}}, .cases = {{kCons, {list + 1, list}}}},
                                        Shape{.lengths = Range{width, width}}}));
  }
  return digest_lists_;
}

bool Postconditions::prove(Term call, Postcondition& guess) {
  Path path(context_);
  path.introduce = [&](std::size_t number) {
    const Term other = path.calls()[number].term;
    if (other->symbol != call->symbol) return context_.is_nested(call->symbol) ? void() : apply(path, number);
    if (other == call) return path.unfold(number, true);
    path.note(context_.use({Instance::Hypothesis{0}, other->args}));
    path.push(context_.at(other, guess.formula));
  };
  path.opens_readers = false;
  const Term ends = about(Op::Ends, call);
  if (!path.assume(ends, [&] { return path.holds(guess.formula); })) return false;
  guess.lemma =
      context_.propose(call->args, implies(ends, guess.formula), {about(Op::Rank, call)}, path.uses);
  return true;
}

}  // namespace authcheck::checker::search

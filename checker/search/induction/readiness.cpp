// Which call of a step to unfold next.
#include "checker/search/induction/step.h"
#include "checker/search/path/trace.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

/// Whether the term starts with a constructor or a constant where the pattern has a variable.
bool has_new_head(Term pattern, Term term) {
  if (pattern.is(Op::Append) || pattern.is(Op::Concat)) pattern = pattern[0];
  if (!pattern.is(Op::Variable)) {
    return is_built(pattern) && pattern.head() == term.head() &&
           !std::ranges::equal(pattern->args, term->args, [](Term a, Term b) { return !has_new_head(a, b); });
  }
  if (term.is(Op::OfString) || term.is(Op::Concat)) return has_new_head(pattern, term[0]);
  if (is_tuple(term))
    return std::ranges::any_of(term->args, [&](Term part) { return has_new_head(pattern, part); });
  return term.is(Op::Block) || term->atoms == 0;
}

}  // namespace

bool Step::is_touched_at_argument(std::size_t number) {
  const Call& call = calls()[number];
  const Term pattern = call_at(static_cast<std::size_t>(call.origin));
  for (std::size_t i = 0; i < pattern->args.size(); ++i) {
    if (relations_.loops.changes(call.function(), i) && pattern[i]->sort != Sort::Int &&
        has_new_head(pattern[i], call.now[i]))
      return true;
  }
  return false;
}

bool Step::is_touched_at_result(std::size_t number) {
  const Term pattern = result_at(static_cast<std::size_t>(calls()[number].origin));
  return has_new_head(pattern, path_.resolve(calls()[number].result)) ||
         std::ranges::any_of(atoms_of({&pattern, 1}), [&](Term variable) {
           const Term now = path_.resolve(variable);
           return variable->sort == Sort::String && is_atom(now) && path_.meaning(now) != now;
         });
}

/// Whether another call of its function has taken a step, and has the same digest or gives the same text.
bool Step::follows_twin(std::size_t place) {
  const auto texts = [&](std::size_t one) {
    Terms atoms = links_.leading(call_at(one));
    collect_atoms(result_at(one), atoms);
    std::erase_if(atoms, [](Term atom) { return atom->sort != Sort::String; });
    return atoms;
  };
  const Symbol function = call_at(place)->symbol;
  for (std::size_t twin = 0; twin < size() && !relations_.is_view(function); ++twin) {
    if (call_at(twin)->symbol == function && calls()[own_[twin]].is_unfolded &&
        std::ranges::any_of(texts(twin), [own = texts(place)](Term atom) { return contains(own, atom); }))
      return true;
  }
  return false;
}

/// Whether it counts with an integer with which the leader does. For a loop, any call will do that has
/// taken a step.
bool Step::shares_counter(std::size_t place) {
  const bool is_loop = relations_.loops.is_after(call_at(place)->symbol);
  const Terms own = links_.leading(call_at(place));
  for (std::size_t other = 0; other < (is_loop ? size() : 1); ++other) {
    const auto is_shared = [&](Term atom) {
      return atom->sort == Sort::Int && contains(own, atom) &&
             (other == 0 || mentions(call_at(place)[0], atom));
    };
    if (!calls()[own_[other]].is_open && std::ranges::any_of(links_.leading(call_at(other)), is_shared))
      return true;
  }
  return false;
}

/// Whether its input starts with what a call gives of which nothing is known yet.
bool Step::is_waiting(std::size_t number) {
  const Call& call = calls()[number];
  for (std::size_t other = 0; other < calls().size() && call.origin > 0; ++other) {
    if (other == number || !is_pending(other) || relations_.is_view(calls()[other].function())) continue;
    for (Term argument : call.now->args) {
      while (argument.is(Op::OfString) || argument.is(Op::Concat) || argument.is(Op::Append) ||
             is_outcome(argument))
        argument = argument[0];
      if (is_atom(argument) && argument->sort != Sort::Int &&
          mentions(path_.resolve(calls()[other].result), argument) && !mentions(calls()[other].now, argument))
        return true;
    }
  }
  return false;
}

/// The front of such a result is what the call comes to last.
bool Step::builds_on_what_is_given(std::size_t call) {
  return is_left_over(call) && relations_.loops.builds(calls()[call].function());
}

/// Whether some of its input has been written on this path.
bool Step::is_spelt_out(std::size_t call) {
  return std::ranges::any_of(calls()[call].now->args, [](Term argument) {
    return argument.is(Op::OfString) && argument[0].is(Op::Concat);
  });
}

/// Whether the call has got as far as the leader has.
bool Step::is_level(std::size_t call) {
  if (calls()[call].origin <= 0 || calls()[call].generation == 0) return false;
  const std::optional<Succession> next = next_calls({});
  return next && (next->keeps_values || !awaited(*next).empty()) && std::ranges::count(next->calls, call) > 0;
}

/// A call that is only known to go on may do so for ever. So after its first step it needs a reason in its
/// input.
bool Step::may_go_on(std::size_t number) {
  const Call& call = calls()[number];
  if (is_successor(number) || is_level(number)) return false;
  if (relations_.loops.is_after(call.function()))
    return call.now[0].is(Op::Integer) || (call.generation < 2 && !is_left_over(number));
  if (relations_.loops.is_given_item(call.now) || is_spelt_out(number)) return true;
  if (path_.context().is_nested(call.function())) return call.generation == 0;
  return !is_left_over(number) && call.generation < (relations_.is_view(call.function()) ? 2 : 1);
}

std::optional<std::size_t> Step::ready_call(bool of_premise) {
  constexpr int kMostGenerations = 5;
  for (std::size_t i = 0; i < calls().size(); ++i) {
    const bool is_own = calls()[i].origin >= 0 && calls()[i].generation == 0;
    if (!is_pending(i) || is_own != of_premise || calls()[i].generation > kMostGenerations) continue;
    if (is_own && (is_touched_at_argument(i) || (is_touched_at_result(i) && !builds_on_what_is_given(i)) ||
                   shares_counter(static_cast<std::size_t>(calls()[i].origin)) ||
                   follows_twin(static_cast<std::size_t>(calls()[i].origin))))
      return i;
    if (is_waiting(i)) continue;
    const auto course = relations_.probe(path_, i, end_of(i));
    if (course) trace(Detail::Cases, " probe ", calls()[i].now, " ", course->recurring, "/", course->leaving);
    if (course && (course->recurring == 0 || (course->leaving == 0 && may_go_on(i)))) return i;
  }
  return std::nullopt;
}

}  // namespace authcheck::checker::search

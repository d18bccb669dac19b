// Terms that are left as atoms, so that independent branches do not multiply the cases. The solver knows what
// each stands for. The path looks into one only where a case stays open without that.
#include "checker/search/path/path.h"

namespace authcheck::checker::search {

using namespace logic;

Term Path::defer(Term term, Term definition, Term question) {
  const Term atom = named(term);
  if (std::ranges::count(facts_.deferred, atom, &Deferred::atom) == 0)
    facts_.deferred.push_back({atom, definition, question});
  return atom;
}

/// The condition of this integer or string has just asked a question.
Term Path::defer_choice(Term term) {
  const Term question = question_;
  const Term yes = constant_if(question, term);
  const Term no = yes ? constant_if(!question, term) : yes;
  if (no && yes == no) return yes;
  // A choice between two constants gets one name, however it is written.
  if (no) term = ite(question, yes, no);
  const Term atom = named(term);
  if (resolve(atom) != atom) return resolve(atom);
  defer(term, ite(term[0], equal(atom, term[1]), equal(atom, term[2])), question);
  if (no.is_null()) return atom;
  const auto size = [&](Term arm) {
    if (arm->sort == Sort::Int) return arm;
    return note("congruence", {length(atom), arm}), length(arm);
  };
  const auto [low, high] = std::minmax({size(yes)->number, size(no)->number});
  add(within(low, atom->sort == Sort::Int ? atom : length(atom), high));
  return resolve(atom);
}

/// What is left of an equation between a constant and a choice of two. Null if it is no such one.
Term Path::undefer(Term literal) {
  const auto is_constant = [](Term term) { return term.is(Op::Integer) || term.is(Op::Text); };
  for (const std::size_t side : {0, 1}) {
    const Term choice = literal[side].is(Op::Name) ? literal[side][0] : literal[side];
    const Term other = literal[1 - side];
    if (choice.is(Op::If) && is_constant(choice[1]) && is_constant(choice[2]) && is_constant(other))
      return ite(choice[0], equal(choice[1], other), equal(choice[2], other));
  }
  return {};
}

/// Those that the literal bears on go last, so that they are looked into first.
void Path::touch(Term literal) {
  std::stable_partition(facts_.deferred.begin(), facts_.deferred.end(), [&](const Deferred& one) {
    const Terms atoms = atoms_of(Terms{resolve(one.atom), one.question ? one.question : one.atom});
    return std::ranges::none_of(atoms, [&](Term atom) { return mentions(literal, atom); });
  });
}

bool Path::look_closer() {
  if (facts_.deferred.empty()) return false;
  const Deferred last = facts_.deferred.back();
  facts_.deferred.pop_back();
  if (last.definition) return push(last.definition), true;
  const Term term = last.atom[0];
  term.is(Op::Wrap) ? push(equal(last.atom, context_.formula(note("laps", term->args))[1]))
                    : add_bit_bounds(term);
  return true;
}

bool Path::in_detail(const Next& is_settled, const Next& next) {
  if (facts_.deferred.empty()) return next();
  return is_settled() ||
         assume(
             theory_.boolean(true), [&] { return in_detail(is_settled, next); }, [&] { look_closer(); });
}

}  // namespace authcheck::checker::search

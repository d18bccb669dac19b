#include "checker/search/state/keeper.h"

#include "checker/search/hints/hint.h"
#include "checker/search/lists/induction.h"
#include "checker/search/path/trace.h"
#include "checker/search/shapes/laws.h"
#include "obligations/codec/pattern.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

constexpr std::int64_t kStepsForState = 1'000'000;

/// As `of_each_part`, for a formula that holds. So the facts do not ask again for what it checks.
Term of_each_step(Term formula, const std::function<Term(Term)>& fact, TermMap<Term>& done) {
  if (done.contains(formula)) return done[formula];
  if (!formula.is(Op::If)) return done[formula] = of_each_part(formula, fact);
  const auto of = [&](std::size_t part) { return of_each_step(formula[part], fact, done); };
  const Term first = formula[2].is_false() ? of(0) : of_each_part(formula[0], fact);
  const Term rest = formula[2].is_false()   ? of(1)
                    : formula[1].is_false() ? of(2)
                                            : ite(formula[0], of(1), of(2));
  return done[formula] = first && rest;
}

}  // namespace

Keeper::Keeper(const Terms& initial, const std::vector<Symbol>& runs)
    : theory_(initial[0].theory()), flow_(initial, runs) {
  constexpr int kMostPasses = 24;
  Solver solver;
  Kernel kernel(solver);
  Context context(theory_, kernel);
  Lattice lattice(theory_);
  Path start(context);
  for (const Term value : initial) {
    const Term normal = start.value(value);
    initial_.push_back({value, slots_.size()});
    slots_.emplace_back(value, flow_.is_list(slots_.size()), lattice.of(start, normal ? normal : value));
  }
  const auto converges = [&] {
    for (int passes = 0; passes < kMostPasses; ++passes) {
      std::ranges::for_each(slots_, &Slot::define);
      if (pass(context)) return true;
    }
    return false;
  };
  if (context.within(kStepsForState, converges)) return;
  trace(Detail::Lemmas, "no invariant of the state");
  for (Slot& slot : slots_) slot.give_up(), slot.define();
}

Terms Keeper::invariants() const {
  const Term value = obligations::hole(theory_, "value");
  Terms all;
  for (std::size_t i = 0; i < slots_.size(); ++i)
    all.push_back(slots_[i].has_shape(value) && slots_[i].is_good(value) && sizes({}, {{value, i}}));
  return all;
}

Term Keeper::are_good(const std::vector<Version>& versions) const {
  Terms all;
  for (const auto& [value, slot] : versions) all.push_back(slots_[slot].is_good(value));
  return all_of(theory_, all);
}

/// A call that goes along a list is given any part of it, and keeps the length of that.
Term Keeper::sizes(Term call, const std::vector<Version>& versions) const {
  const bool walks = call && std::ranges::count(flow_.walkers(), call->symbol) > 0;
  Terms all;
  for (const auto& [value, slot] : versions) {
    const Term model = walks ? flow_.given(call)[0].term : slots_[slot].initial;
    if (slots_[slot].has_size && (!walks || value == call_in(call)))
      all.push_back(equal(make(Op::Count, {value}), make(Op::Count, {model})));
  }
  return all_of(theory_, all);
}

Term Keeper::before(Term call) const {
  const std::vector<Version> given = flow_.given(call);
  return given.empty() ? Term() : are_good(given) && sizes(call, given);
}

Term Keeper::after(Term call) const {
  return are_good(flow_.left(call)) && sizes(call, flow_.left(call)) && has_found(call);
}

Term Keeper::has_found(Term call) const {
  const std::optional<Version> entry = flow_.found(call);
  return entry ? implies(is(kSome, call),
                         flow_.test_of_found(call) && slots_[entry->slot].is_entry(entry->term))
               : theory_.boolean(true);
}

/// What a step knows of a call that it makes. Its proof assumes the lemma of that call instead of its
/// premise.
Term Keeper::of_call(Term call, Symbol caller, Path* proof) const {
  Terms facts{proof != nullptr ? after(call) : before(call)};
  if (proof != nullptr) {
    const Terms functions = flow_.functions();
    const auto own = std::ranges::find(functions, call->symbol, [](Term one) { return one->symbol; });
    proof->note(proof->context().use(
        {Instance::Hypothesis{static_cast<std::size_t>(own - functions.begin())}, call->args}));
  }
  for (const auto& [value, slot] : flow_.left(call)) facts.push_back(slots_[slot].found_in(value, {}, proof));
  if (const auto entry = flow_.found(call); entry && call->symbol != caller)
    facts.push_back(implies(is(kSome, call),
                            flow_.test_of_found(call) && slots_[entry->slot].kinds_of(entry->term, proof)));
  return all_of(theory_, facts);
}

/// What is known in one step of a call on its parameters.
Term Keeper::step_of(Term call, Path* proof) const {
  const auto fact = [&](Term part) {
    if (part.is(Op::Real) && !before(part).is_null()) return of_call(call_in(part), call->symbol, proof);
    if (!part.is(Op::Lookup) && !part.is(Op::Element)) return Term();
    Terms facts;
    for (const auto& [whole, slot] : flow_.sources(call->symbol, part[0]))
      facts.push_back(slots_[slot].found_in(whole, part.is(Op::Lookup) ? part[1] : box(part[1]), proof));
    return all_of(theory_, facts);
  };
  Terms facts;
  for (const auto& [value, slot] : flow_.given(call))
    facts.push_back(slots_[slot].found_in(value, {}, proof));
  const Function& function = theory_.functions()[call->symbol];
  TermMap<Term> done;
  facts.insert(facts.end(), {of_each_step(function.real, fact, done), of_each_part(function.value, fact)});
  return all_of(theory_, facts);
}

/// Whether all are good. If not, the invariants are widened.
bool Keeper::show(Path& path, Lattice& lattice, const std::vector<Version>& versions) {
  const auto is_apart = [&](Term call) { return !before(call).is_null(); };
  bool holds = true;
  for (const auto& [value, slot] : versions)
    holds = slots_[slot].show(path, lattice, value, is_apart) && holds;
  return holds;
}

/// The same for all the states that the call hands on, in each case of its step.
bool Keeper::show_step(Path& path, Lattice& lattice, Term call) {
  bool holds = true;
  const auto at_end = [&] {
    std::vector<Version> known = flow_.given(call);
    std::vector<Version> wanted = flow_.left(call);
    Term keeps_sizes = sizes(call, wanted);
    for (const Call& one : path.calls()) {
      if (!one.real || one.term == call) continue;
      keeps_sizes = keeps_sizes && sizes(one.term, flow_.given(one.term));
      std::ranges::copy(flow_.left(one.term), std::back_inserter(known));
      std::ranges::copy(flow_.given(one.term), std::back_inserter(wanted));
    }
    for (const auto& [value, slot] : known) slots_[slot].take_apart(path, value);
    if (const auto entry = flow_.found(call); entry && !path.holds(has_found(call)))
      slots_[entry->slot].give_up(), holds = false;
    if (!path.holds(keeps_sizes)) {
      for (Slot& slot : slots_) slot.has_size = holds = false;
    }
    return holds = show(path, lattice, wanted) && holds, true;
  };
  const Term step = step_of(call, &path);
  path.note("real_rank", {call});
  path.assume(before(call) && about(Op::Real, call), [&] {
    return path.assume(step, at_end, [&] {
      if (path.context().is_recursive(call->symbol)) path.unfold(path.call_of(call));
    });
  });
  return holds;
}

/// The lemma of each function, and then that of start-up. Nothing if the invariants had to be widened.
std::optional<std::vector<Lemma>> Keeper::pass(Context& context) {
  Lattice lattice(theory_);
  ShapeLaws laws(context, lattice);
  std::vector<Lemma> lemmas;
  bool holds = true;
  const auto attempt = [&](Lemma lemma, const std::function<void(Path&)>& work) {
    Path path(context);
    path.advise = [&](Term question) { return laws.advise(path, question); };
    work(path);
    lemma.uses = context.instances(path.uses);
    lemma.claim = named(lemma.claim);  // It is routine.
    lemmas.push_back(std::move(lemma));
  };
  for (const Term call : flow_.functions()) {
    const Term conclusion = after(call) && step_of(call, nullptr);
    attempt({call->args, implies(before(call) && about(Op::Real, call), conclusion), {about(Op::Rank, call)}},
            [&](Path& path) { holds = show_step(path, lattice, call) && holds; });
  }
  attempt({{}, are_good(initial_), {theory_.integer(0)}}, [&](Path& path) {
    const auto at_end = [&] { return holds = show(path, lattice, initial_) && holds, true; };
    path.assume(theory_.boolean(true), at_end, [&] { path.push_assumptions(); });
  });
  return holds ? std::optional(lemmas) : std::nullopt;
}

void Keeper::prove(Context& context) {
  std::optional<std::vector<Lemma>> group;
  const std::vector<Slot> found = slots_;
  context.within(kStepsForState, [&] { return (group = pass(context)).has_value(); });
  slots_ = found;
  if (!group) return;
  std::size_t number = context.kernel.propose(std::move(*group));
  for (const Term call : flow_.functions()) lemmas_[call->symbol] = {number++, step_of(call, nullptr)};
  start_up_ = number;
  std::ranges::copy(flow_.walkers(), std::back_inserter(context.bookkeepers));
}

void Keeper::use(Path& path, Term call) const {
  const auto known = lemmas_.find(call->symbol);
  if (known == lemmas_.end() || !path.holds(before(call))) return;
  path.note(path.context().use({Instance::Theorem{known->second.first}, call->args}));
  path.push(path.context().at(call, known->second.second));
}

std::vector<Instance> Keeper::upkeep(const obligations::Goal& goal) const {
  const Term last = goal.steps().back().formula;
  std::vector<Instance> uses;
  walk({&last, 1}, [&](Term call) {
    if (!call.is(Op::Call) || !lemmas_.contains(call->symbol)) return;
    const Term kept = are_good({flow_.left(call).at(0)});
    if (!has_part(last, [&](Term part) { return part == kept; })) return;
    uses = {{Instance::Theorem{start_up_}, {}},
            {Instance::Theorem{lemmas_.at(call->symbol).first}, call->args}};
    for (const auto& [left, slot] : flow_.left(call)) {
      for (const Term value : {left, slots_[slot].initial})
        std::ranges::copy(slots_[slot].meaning(value), std::back_inserter(uses));
    }
  });
  return uses;
}

std::optional<std::vector<Instance>> Keepers::prove(const obligations::Goal& goal, Context& context) {
  if (!context.use_state) {
    for (Keeper& one : all_) one.prove(context);
    context.state_before = [this](Term call) {
      const auto own =
          std::ranges::find_if(all_, [&](const Keeper& one) { return !one.before(call).is_null(); });
      return own == all_.end() ? Term() : own->before(call);
    };
    context.use_state = [this](Path& path, Term call) {
      for (const Keeper& one : all_) one.use(path, call);
    };
  }
  std::vector<Instance> uses;
  for (const Keeper& one : all_) std::ranges::copy(one.upkeep(goal), std::back_inserter(uses));
  return uses.empty() ? std::nullopt : std::optional(uses);
}

}  // namespace authcheck::checker::search

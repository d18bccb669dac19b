#include "checker/search/invariants/contracts.h"

#include "checker/search/path/trace.h"
#include "model/base/override.h"
#include "model/base/reversed.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

/// A mark for the path, which no formula has.
Term explained(Term call) { return box(about(Op::Rank, call)); }

void use_contract(const Contract& contract, const Sample& sample, Instance instance) {
  Path& path = sample.path;
  path.note(path.context().use(std::move(instance)));
  path.first_time(explained(sample.at(contract.call())));
  path.push(sample.at(contract.conclusion()));
}

}  // namespace

void Contracts::begin(Path& path, Effort effort) {
  is_fine_ = effort >= Effort::Fine;
  is_rich_ = effort == Effort::Rich;
  failure.reset();
  attach(path);
}

bool Contracts::may_be_richer(const std::set<Symbol>& functions) const {
  return std::ranges::any_of(functions, [&](Symbol one) {
    const Function& own = context_.function(one);
    const auto is_rich = [](Term part) { return part.is(Op::Hex) || part.is(Op::Power) || is_model(part); };
    return own.value && (has_part(own.value, is_rich) || has_part(own.ends, is_rich));
  });
}

Describer Contracts::describer() {
  return {.lattice = lattice_,
          .is_fine = is_fine_,
          .flaws = is_rich_ ? &tallies_ : nullptr,
          .weights = weighs_ ? &tallies_ : nullptr};
}

void Contracts::attach(Path& path) {
  path.marks_cases = path.marks_branches = true;
  path.opens_readers = false;
  path.bounds_bits = is_fine_;
  if (is_fine_) return;
  path.eager_choices = kEagerChoices;
  path.in_common = [this, &path](Term atom, Term definition) {
    return Describer{lattice_}.of_cases(path, atom->sort == Sort::Value ? atom : box(atom), definition);
  };
}

bool Contracts::advise(Path& path, Term question) {
  if (!question.is(Op::Ends)) return laws_.advise(path, question);
  if (hinted && hinted(path, question)) return true;
  if (context_.function(question->symbol).ends.is_null()) return false;
  const Term call = context_.theory.make({Op::Call, question->symbol}, question->args);
  if (is_rich_ && path.look_closer()) return true;
  if (!apply(path, call)) return false;
  if (is_rich_) bit_counts_.apply(path, call);
  return true;
}

bool Contracts::apply(Path& path, Term call, const Lemma& lemma) {
  const auto sample = lemma.contract.fit(path, call);
  if (sample) use_contract(lemma.contract, *sample, {Instance::Theorem{lemma.number}, sample->values});
  return sample.has_value();
}

/// Those with the fewest cases come first, and of those the latest.
std::vector<const Contracts::Lemma*> Contracts::lemmas_of(Symbol function) const {
  std::vector<const Lemma*> all;
  for (const Lemma& one : reversed(lemmas_)) {
    const Describer& own = one.contract.describer();
    const bool says_less = (is_rich_ && own.flaws == nullptr) || (weighs_ && own.weights == nullptr);
    if (one.contract.call()->symbol == function && !says_less) all.push_back(&one);
  }
  std::ranges::stable_sort(all, {}, [](const Lemma* one) { return one->contract.cases(); });
  return all;
}

bool Contracts::apply(Path& path, Term call) {
  if (group_ != nullptr && is_with(call->symbol, *group_)) return recur(path, call, *group_), true;
  return (is_fine_ ? apply_fine(path, call) || apply_known(path, call)
                   : apply_known(path, call) || apply_coarse(path, call) || apply_fine(path, call)) ||
         apply_weighed(path, call);
}

/// A recursion for which no measure is found may be going through a work list.
bool Contracts::apply_weighed(Path& path, Term call) {
  if (weighs_ || !failure || !failure->may_loop || failure->function != call->symbol) return false;
  const Override weighed(weighs_, true);
  return (!is_fine_ && apply_coarse(path, call)) || apply_fine(path, call);
}

bool Contracts::apply_own(Path& path, Term call) {
  const Lemma* lemma = lemma_for({path, call, describer()});
  return lemma != nullptr && apply(path, call, *lemma);
}

bool Contracts::sharpen(Path& path) {
  const Override kept(failure, {});
  for (std::size_t i = 0; is_fine_ && i < path.calls().size(); ++i) {
    const Call call = path.calls()[i];
    const Term result = path.resolve(call.result);
    const bool raises = is_a(kRaised, is_tuple(result) ? result[0] : result);
    if (!call.is_open || !call.real || !raises) continue;
    const auto apply_again = [&] { apply_own(path, call.now) || apply_weighed(path, call.now); };
    if (path.attempt([&] {
          return path.assume(
              context_.theory.boolean(true), [] { return false; }, apply_again);
        }))
      return true;
  }
  return false;
}

bool Contracts::apply_known(Path& path, Term call) {
  const std::vector<const Lemma*> known = lemmas_of(call->symbol);
  return std::ranges::any_of(known, [&](const Lemma* one) { return apply(path, call, *one); }) &&
         (failure.reset(), true);
}

bool Contracts::apply_coarse(Path& path, Term call) {
  if (path.look_closer()) return true;
  const Override coarse(is_fine_, false);
  // A function that is called again and again is not to get a contract for each length of its arguments.
  for (const Lemma* old : lemmas_of(call->symbol)) {
    std::optional<Contract> wider = old->contract.stretched(path, call);
    if (!wider) continue;
    if (const Lemma* lemma = lemma_for(std::move(*wider))) return apply(path, call, *lemma);
    break;
  }
  return apply_own(path, call);
}

bool Contracts::apply_fine(Path& path, Term call) {
  if (path.look_closer()) return true;
  if (const auto lagging = lagging_call(path, call)) return path.unfold(*lagging), true;
  for (std::size_t i = 0; i < path.calls().size(); ++i) {
    const Call& other = path.calls()[i];
    if (other.generation > 0 && other.is_open && other.ends && explain(path, other.now)) return true;
  }
  const Override fine(is_fine_, true);
  return apply_own(path, call);
}

const Contracts::Lemma* Contracts::lemma_for(Contract first) {
  const std::tuple key(first.call()->symbol, is_fine_, is_rich_, weighs_, first.premise()->id);
  if (!outcomes_.contains(key)) {
    Group group;
    group.members.push_back(std::move(first));
    const Override inside(group_, &group);
    try {
      outcomes_.emplace(key, infer(group));
    } catch (const Failure& cause) {
      trace(Detail::Lemmas, cause.may_loop ? "no measure for " : "no contract for ", group.members[0].call(),
            ": ", group.members[0].premise());
      outcomes_.emplace(key, cause);
    }
  }
  if (const auto* cause = std::get_if<Failure>(&outcomes_.at(key))) return failure = *cause, nullptr;
  failure.reset();
  return std::get<const Lemma*>(outcomes_.at(key));
}

/// Throws `Failure`.
const Contracts::Lemma* Contracts::infer(Group& group) {
  constexpr int kMostRounds = 60;
  for (int round = 0; round < kMostRounds; ++round) {
    group.descents = {};
    group.uses.clear();
    group.has_changed = group.has_wider_premise = false;
    for (group.current = 0; group.current < group.members.size(); ++group.current) pass(group);
    if (!group.has_changed) return propose(group);
    // A case leaves out what the premise says.
    if (group.has_wider_premise) std::ranges::for_each(group.members, &Contract::forget_results);
  }
  throw Failure{group.members[0].call()->symbol, false};
}

const Contracts::Lemma* Contracts::propose(Group& group) {
  std::vector<Terms> sizes;
  for (const Contract& one : group.members) sizes.push_back(one.sizes(context_, group.members.size() > 1));
  const auto measures = group.descents.measures(sizes);
  if (!measures) throw Failure{group.members[0].call()->symbol, true};
  std::vector<Draft> all;
  for (std::size_t i = 0; i < group.members.size(); ++i) {
    const Contract& one = group.members[i];
    trace(Detail::Lemmas, "contract ", one.call(), ": ", one.premise(), " => ", one.conclusion());
    Uses uses = (*measures)[i].uses;
    std::ranges::copy(group.uses[i], std::back_inserter(uses));
    all.push_back({one.parameters(), implies(one.premise(), one.conclusion()), (*measures)[i].row, uses});
  }
  const std::size_t first = propose_in_pieces(context_, all);
  for (std::size_t i = group.members.size(); i-- > 0;)
    lemmas_.push_back({std::move(group.members[i]), first + i});
  return &lemmas_.back();
}

/// Goes along each path through the body of the current member.
void Contracts::pass(Group& group) {
  Contract& contract = group.members[group.current];
  const Term call = contract.call();
  const Function& function = context_.function(call->symbol);
  Path path(context_);
  path.advise = [&](Term question) {
    const bool is_settled = advise(path, question);
    if (!is_settled && question.is(Op::Ends)) throw failure.value_or(Failure{call->symbol, false});
    return is_settled;
  };
  path.measures_depth = true;
  path.defers_wraps = !is_fine_;
  attach(path);
  // To join branches costs more than to go through some thousands of cases.
  constexpr std::int64_t kMostSplits = 20'000;
  if (!group.has_many_cases) path.patience = kMostSplits;
  const auto unfold_companions = [&] {
    for (std::size_t i = 0; i < path.calls().size(); ++i) {
      if (path.calls()[i].is_open && path.calls()[i].ends) path.unfold(i);
    }
    if (contract.has_companions())
      path.introduce = [&](std::size_t i) { explain(path, path.calls()[i].now); };
  };
  const Term fails = context_.theory.variable(Sort::Bool, "fails");
  const auto is_covered = [&] {
    return path.value(fails).is_false() && (group.has_wider_premise || contract.covers_result(path));
  };
  const auto widen = [&] {
    if (is_covered()) return true;
    if (path.value(fails).is_true()) throw Failure{call->symbol, false};
    contract.widen_result(path);
    return group.has_changed = true;
  };
  const auto finish = [&] { return path.in_detail(is_covered, widen); };
  // With its constructor spelt out, the solver need not tell a reader's argument from each of the others.
  const bool is_reader = context_.is_reader(call->symbol);
  const Term split = is_reader ? is(kCons, call[0]) || !is(kCons, call[0]) : context_.theory.boolean(true);
  path.assume(contract.premise() && split, [&] {
    const Term now = is_reader ? make(call.head(), {path.resolve(call[0])}) : call;
    path.note("ends", {now});
    path.note("returns", {now});
    const Term gives = equal(call, context_.at(now, function.value));
    // A test may give what it has been told, and is then to have a case for each answer.
    const auto by_answers = [&] {
      const Term answer = make(Op::ToInt, {call});
      const bool is_test = is_rich_ && path.value(fails).is_false() &&
                           path.holds(make(Op::IsInt, {call}) && within(0, answer, 1));
      return is_test ? path.assume(one_of(context_.theory, Terms{equal(call, context_.theory.immediate(0)),
                                                                 equal(call, context_.theory.immediate(1))}),
                                   finish)
                     : finish();
    };
    return path.assume(ite(context_.at(now, function.ends), !fails && gives, fails), by_answers,
                       unfold_companions);
  });
  group.has_many_cases = group.has_many_cases || path.splits() > kMostSplits;
  // The solver would have to show all the rest in each of the ways in which it may raise.
  if (!is_fine_ && path.splits() > kMostSplits / 10 && contract.abridge()) group.has_changed = true;
  group.uses.push_back(std::move(path.uses));
}

/// A call that ends because a companion does still needs a contract, to say what it gives.
bool Contracts::explain(Path& path, Term call) {
  const Override kept(failure, {});
  if ((group_ != nullptr && is_with(call->symbol, *group_)) || !path.first_time(explained(call)))
    return false;
  const std::vector<const Lemma*> known = lemmas_of(call->symbol);
  return std::ranges::count_if(known, [&](const Lemma* one) { return apply(path, call, *one); }) > 0 ||
         apply_coarse(path, call);
}

void Contracts::recur(Path& path, Term call, Group& group) {
  const auto function = [](const Contract& one) { return one.call()->symbol; };
  const auto place = static_cast<std::size_t>(std::ranges::find(group.members, call->symbol, function) -
                                              group.members.begin());
  if (place == group.members.size() && path.look_closer()) return;
  if (place == group.members.size())
    group.members.emplace_back(path, call, describer()), group.has_changed = true;
  Contract& callee = group.members[place];
  const auto sample = callee.fit(path, call);
  if (!sample) {
    if (path.look_closer()) return;
    callee.widen_premise(path, call);
    group.has_changed = group.has_wider_premise = true;
    return path.push(context_.theory.boolean(false));
  }
  if (const bool has_others = group.members.size() > 1; !group.has_changed)
    group.descents.add(*sample, group.members[group.current].fixed_sizes(context_), group.current,
                       group.members[group.current].sizes(context_, has_others), place,
                       callee.sizes(context_, has_others));
  use_contract(callee, *sample, {Instance::Hypothesis{place}, sample->values});
}

bool Contracts::is_with(Symbol function, Group& group) const {
  const Symbol first = group.members[0].call()->symbol;
  const auto [entry, is_new] = group.has.try_emplace(function);
  if (is_new) entry->second = context_.reaches(function, first) && context_.reaches(first, function);
  return entry->second;
}

}  // namespace authcheck::checker::search

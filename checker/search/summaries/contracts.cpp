#include "checker/search/summaries/contracts.h"

#include "model/base/override.h"
#include "model/base/reversed.h"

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

bool Contracts::advise(Path& path, Term question) {
  if (!question.is(Op::Ends)) return laws_.advise(path, question);
  if (hinted && hinted(path, question)) return true;
  return !context_.function(question->symbol).ends.is_null() &&
         apply(path, context_.theory.make({Op::Call, question->symbol}, question->args));
}

bool Contracts::apply(Path& path, Term call, const Lemma& lemma) {
  const auto sample =
      lemma.contract.call()->symbol == call->symbol ? lemma.contract.fit(path, call) : std::nullopt;
  if (sample) use_contract(lemma.contract, *sample, {Instance::Theorem{lemma.number}, sample->values});
  return sample.has_value();
}

bool Contracts::apply(Path& path, Term call) {
  if (group_ != nullptr && is_with(call->symbol, *group_)) return recur(path, call, *group_), true;
  if (!is_fine_) {
    for (const Lemma& lemma : reversed(lemmas_)) {
      if (apply(path, call, lemma)) return true;
    }
    if (path.look_closer()) return true;
    if (const Lemma* lemma = lemma_for({path, call, lattice_, false})) return apply(path, call, *lemma);
  }
  if (path.look_closer()) return true;
  const Override fine(is_fine_, true);
  const Lemma* lemma = lemma_for({path, call, lattice_, true});
  return lemma != nullptr && apply(path, call, *lemma);
}

const Contracts::Lemma* Contracts::lemma_for(Contract first) {
  const std::tuple key(first.call()->symbol, is_fine_, first.premise()->id);
  if (!outcomes_.contains(key)) {
    Group group;
    group.members.push_back(std::move(first));
    const Override inside(group_, &group);
    try {
      outcomes_.emplace(key, infer(group));
    } catch (const Failure& cause) {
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
  std::vector<checker::Lemma> all;
  for (std::size_t i = 0; i < group.members.size(); ++i) {
    const Contract& one = group.members[i];
    std::ranges::copy((*measures)[i].uses, std::back_inserter(group.uses[i]));
    all.push_back({one.parameters(), implies(one.premise(), one.conclusion()), (*measures)[i].row,
                   context_.instances(group.uses[i])});
  }
  const std::size_t first = context_.kernel.propose(std::move(all));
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
  path.opens_readers = false;
  path.defers_wraps = !is_fine_;
  path.bounds_bits = is_fine_;
  if (!is_fine_) path.eager_choices = kEagerChoices;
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
    return path.assume(ite(context_.at(now, function.ends), !fails && gives, fails), finish,
                       unfold_companions);
  });
  group.uses.push_back(std::move(path.uses));
}

/// A call that ends because a companion does still needs a contract, to say what it gives.
void Contracts::explain(Path& path, Term call) {
  const Override coarse(is_fine_, false);
  const Override kept(failure, {});
  if (!is_with(call->symbol, *group_) && path.first_time(explained(call))) apply(path, call);
}

void Contracts::recur(Path& path, Term call, Group& group) {
  const auto function = [](const Contract& one) { return one.call()->symbol; };
  const auto place = static_cast<std::size_t>(std::ranges::find(group.members, call->symbol, function) -
                                              group.members.begin());
  if (place == group.members.size() && path.look_closer()) return;
  if (place == group.members.size())
    group.members.emplace_back(path, call, lattice_, is_fine_), group.has_changed = true;
  Contract& callee = group.members[place];
  const auto sample = callee.fit(path, call);
  if (!sample) {
    if (path.look_closer()) return;
    callee.widen_premise(path, call);
    group.has_changed = group.has_wider_premise = true;
    return path.push(context_.theory.boolean(false));
  }
  if (const bool has_others = group.members.size() > 1; !group.has_changed)
    group.descents.add(*sample, group.current, group.members[group.current].sizes(context_, has_others),
                       place, callee.sizes(context_, has_others));
  use_contract(callee, *sample, {Instance::Hypothesis{place}, sample->values});
}

bool Contracts::is_with(Symbol function, Group& group) const {
  const Symbol first = group.members[0].call()->symbol;
  const auto [entry, is_new] = group.has.try_emplace(function);
  if (is_new) entry->second = context_.reaches(function, first) && context_.reaches(first, function);
  return entry->second;
}

}  // namespace authcheck::checker::search

#include "checker/search/invariants/contracts.h"

#include "checker/search/path/trace.h"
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

void Contracts::attach(Path& path) {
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
  return !context_.function(question->symbol).ends.is_null() &&
         apply(path, context_.theory.make({Op::Call, question->symbol}, question->args));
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
    if (one.contract.call()->symbol == function) all.push_back(&one);
  }
  std::ranges::stable_sort(all, {}, [](const Lemma* one) { return one->contract.cases(); });
  return all;
}

bool Contracts::apply(Path& path, Term call) {
  if (group_ != nullptr && is_with(call->symbol, *group_)) return recur(path, call, *group_), true;
  return is_fine_ ? apply_fine(path, call) || apply_known(path, call)
                  : apply_known(path, call) || apply_coarse(path, call) || apply_fine(path, call);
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
  const Lemma* lemma = lemma_for({path, call, lattice_, false});
  return lemma != nullptr && apply(path, call, *lemma);
}

bool Contracts::apply_fine(Path& path, Term call) {
  if (path.look_closer()) return true;
  if (const auto lagging = lagging_call(path, call)) return path.unfold(*lagging), true;
  for (std::size_t i = 0; i < path.calls().size(); ++i) {
    const Call& other = path.calls()[i];
    if (other.generation > 0 && other.is_open && other.ends && explain(path, other.now)) return true;
  }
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
    trace(Detail::Lemmas, "contract ", one.call(), ": ", one.premise(), " => ", one.conclusion());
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
  path.defers_wraps = !is_fine_;
  attach(path);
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

#include "checker/search/state/keeper.h"

#include "checker/search/backend/generalise.h"
#include "checker/search/backend/ghosts.h"
#include "checker/search/hints/hint.h"
#include "checker/search/lists/induction.h"
#include "checker/search/path/trace.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;
using obligations::is_true;

namespace {

constexpr std::int64_t kStepsForState = 1'000'000;

/// Notes the definition of a ghost function that does not recur, at this argument.
void note_value(Path& path, Symbol ghost, Term argument) {
  for (const char* axiom : {"ends", "returns"}) path.note(axiom, {make({Op::Call, ghost}, {argument})});
}

/// Notes that the `for_all_keys` of this value speaks of the key too.
void note_key(Path& path, Symbol ghost, Term value, Term key) {
  note_value(path, ghost, value);
  path.note("choice", {make({Op::Call, ghost - 1}, {value}), key});
}

}  // namespace

struct Keeper::Pass {
  Path& path;
  Lattice& lattice;
  bool has_changed = false;
};

Keeper::Keeper(const Terms& initial, const std::vector<Symbol>& runs)
    : theory_(initial[0].theory()), flow_(theory_, runs, initial.size()) {
  constexpr int kMostPasses = 24;
  Solver solver;
  Kernel kernel(solver);
  Context context(theory_, kernel);
  Lattice lattice(theory_);
  Path start(context);
  for (const Term value : initial) {
    const Term normal = start.value(value);
    slots_.push_back({value, lattice.of(start, normal ? normal : value)});
  }
  const auto converges = [&] {
    for (int passes = 0; passes < kMostPasses; ++passes) {
      for (Slot& slot : slots_) define(slot);
      if (pass(context)) return true;
    }
    return false;
  };
  if (context.within(kStepsForState, converges)) return;
  for (Slot& slot : slots_) slot.is_free = true, slot.shape = theory_.add({Shape{.any = true}}), define(slot);
}

/// An integer is no entry: it is a counter, or says that there is none.
Terms Keeper::alternatives(const Slot& slot, Term entry) const {
  if (slot.is_free) return {theory_.boolean(true)};
  Terms all = slot.entries.kinds_of(entry);
  if (!is_map(slot.initial)) all.insert(all.begin(), make(Op::IsInt, {entry}));
  return all;
}

void Keeper::define(Slot& slot) {
  const Term value = theory_.variable(Sort::Value, "state");
  const Term key = theory_.variable(Sort::Value, "key");
  slot.is_entry = theory_.define("is_entry", {value}, Sort::Value, [&](Symbol) {
    return ite(one_of(theory_, alternatives(slot, value)), theory_.immediate(1), theory_.immediate(0));
  });
  const auto is_entry = [&](Term entry) { return is_true(make({Op::Call, slot.is_entry}, {entry})); };
  const Term found = make(Op::Lookup, {value, key});
  const Term entries =
      slot.is_free ? theory_.boolean(true)
      : is_map(slot.initial)
          ? implies(is(kSome, found), is_entry(theory_.tuple(Terms{key, field(kSome, 0, found)})))
          : is_entry(value);
  for_all_keys({value}, key, make({Op::Has, slot.shape}, {value}) && entries);
  slot.is_good = static_cast<Symbol>(theory_.functions().size() - 1);
}

Term Keeper::is_good(const Version& version) const {
  return is_true(make({Op::Call, slots_[version.slot].is_good}, {version.term}));
}

Terms Keeper::invariants() const {
  const Term value = obligations::hole(theory_, "value");
  Terms all;
  for (std::size_t i = 0; i < slots_.size(); ++i)
    all.push_back(make({Op::Has, slots_[i].shape}, {value}) && is_good({value, i}));
  return all;
}

Term Keeper::before(Term call) const {
  Terms all;
  for (const Version& one : flow_.given(call)) all.push_back(is_good(one));
  return all.empty() ? Term() : all_of(theory_, all);
}

Term Keeper::after(Term call) const {
  Terms all;
  for (const Version& one : flow_.left(call)) all.push_back(is_good(one));
  return all_of(theory_, all);
}

/// What a good map has at a key, or with a null key what a good slot of another kind holds. A proof notes
/// why.
Term Keeper::found_in(const Version& version, Term key, Path* proof) const {
  const Slot& slot = slots_[version.slot];
  if (proof != nullptr) note_key(*proof, slot.is_good, version.term, key ? key : theory_.immediate(0));
  const Term shape =
      proof != nullptr && key.is_null() ? make({Op::Has, slot.shape}, {version.term}) : theory_.boolean(true);
  if (slot.is_free || is_map(slot.initial) == key.is_null() ||
      (key.is_null() && slot.entries.kinds_of(version.term).empty()))
    return shape;
  const Term found = key ? make(Op::Lookup, {version.term, key}) : Term();
  const Term entry = key ? theory_.tuple(Terms{key, field(kSome, 0, found)}) : version.term;
  if (proof != nullptr) note_value(*proof, slot.is_entry, entry);
  return shape &&
         implies(key ? is(kSome, found) : theory_.boolean(true), one_of(theory_, alternatives(slot, entry)));
}

/// What is known in one step of a call on its parameters. Its proof may assume the lemma of each callee.
Term Keeper::step_of(Term call, Path* proof) const {
  const Terms functions = flow_.functions();
  const auto fact = [&](Term part) {
    Terms facts;
    for (const Version& one :
         part.is(Op::Lookup) ? flow_.sources(call->symbol, part[0]) : std::vector<Version>{})
      facts.push_back(found_in(one, part[1], proof));
    if (!part.is(Op::Real) || before(part).is_null()) return all_of(theory_, facts);
    const auto place =
        std::ranges::find(functions, part->symbol, [](Term one) { return one->symbol; }) - functions.begin();
    if (proof != nullptr)
      proof->note(proof->context().use({Instance::Hypothesis{static_cast<std::size_t>(place)}, part->args}));
    facts.push_back(proof != nullptr ? after(call_in(part)) : before(part));
    for (const Version& one : flow_.left(call_in(part))) facts.push_back(found_in(one, {}, proof));
    return all_of(theory_, facts);
  };
  Terms facts;
  for (const Version& one : flow_.given(call)) facts.push_back(found_in(one, {}, proof));
  const Function& function = theory_.functions()[call->symbol];
  for (const Term part : {function.real, function.value}) facts.push_back(of_each_part(part, fact));
  return all_of(theory_, facts);
}

/// The lemma of each function, and then that of start-up. Nothing if the invariants had to be widened.
std::optional<std::vector<Lemma>> Keeper::pass(Context& context) {
  Lattice lattice(theory_);
  ShapeLaws laws(context, lattice);
  std::vector<Lemma> lemmas;
  bool has_changed = false;
  const auto attempt = [&](Lemma lemma, const std::function<void(Pass&)>& work) {
    Path path(context);
    path.advise = [&](Term question) { return laws.advise(path, question); };
    Pass own{path, lattice};
    work(own);
    has_changed = has_changed || own.has_changed;
    lemma.uses = context.instances(path.uses);
    lemmas.push_back(std::move(lemma));
  };
  for (const Term call : flow_.functions()) {
    const Term premise = before(call) && about(Op::Real, call);
    attempt({call->args, implies(premise, after(call) && step_of(call, nullptr)), {about(Op::Rank, call)}},
            [&](Pass& own) {
              Path& path = own.path;
              const Term step = step_of(call, &path);
              const auto at_end = [&] {
                std::vector<Version> all = flow_.left(call);
                for (const Call& one : path.calls()) {
                  if (one.real && one.term != call)
                    std::ranges::copy(flow_.given(one.term), std::back_inserter(all));
                }
                for (const Version& one : all) own.has_changed = !show(own, one) || own.has_changed;
                return true;
              };
              path.note("real_rank", {call});
              path.assume(premise, [&] {
                const std::size_t number = path.call_of(call);
                return path.assume(step, at_end, [&] {
                  if (context.is_recursive(call->symbol)) path.unfold(number);
                });
              });
            });
  }
  Terms at_start;
  for (std::size_t i = 0; i < slots_.size(); ++i) at_start.push_back(is_good({slots_[i].initial, i}));
  attempt({{}, all_of(theory_, at_start), {theory_.integer(0)}}, [&](Pass& own) {
    const auto at_end = [&] {
      for (std::size_t i = 0; i < slots_.size(); ++i)
        own.has_changed = !show(own, {slots_[i].initial, i}) || own.has_changed;
      return true;
    };
    own.path.assume(theory_.boolean(true), at_end, [&] { own.path.push_assumptions(); });
  });
  return has_changed ? std::nullopt : std::optional(lemmas);
}

/// Whether the value is good on the path. If not, the invariant is widened.
bool Keeper::show(Pass& pass, const Version& version) {
  Path& path = pass.path;
  Slot& slot = slots_[version.slot];
  const auto is_known = [&](Term value) { return path.holds(is_good({value, version.slot})); };
  if (is_known(version.term)) return true;
  const Term value = path.value(version.term);
  if (value.is_null()) return slot.is_free = true, slot.shape = theory_.add({Shape{.any = true}}), false;
  note_value(path, slot.is_good, value);
  bool holds = true;
  const auto cover = [&](Term entry) {
    note_value(path, slot.is_entry, entry);
    if (slot.is_free || entry.is(Op::OfInt)) return;
    const auto calls = Entries::calls_behind(path, entry, [&](Term call) { return !before(call).is_null(); });
    holds = slot.entries.cover(path, entry, calls) && holds;
    slot.is_free = slot.entries.has_given_up();
  };
  Term rest = value;
  for (; is_map(slot.initial) && is_a(kMapWith, rest) && !is_known(rest); rest = rest[2]) {
    if (is_a(kSome, rest[1])) cover(theory_.tuple(Terms{rest[0], rest[1][0]}));
  }
  if (!is_map(slot.initial)) {
    cover(value);
  } else if (is_known(rest)) {
    note_key(path, slot.is_good, rest, make({Op::Call, slot.is_good - 1}, {value}));
  } else if (!is_a(kEmptyMap, rest) && !std::exchange(slot.is_free, true)) {
    holds = false;
  }
  return show_shape(pass, slot, value) && holds;
}

/// What a reader gives has no shape until that is unfolded.
bool Keeper::show_shape(Pass& pass, Slot& slot, Term value) {
  Path& path = pass.path;
  if (path.holds(make({Op::Has, slot.shape}, {value}))) return true;
  const auto is_apart = [&](Term call) { return !path.context().is_reader(call->symbol); };
  if (const auto calls = Entries::calls_behind(path, path.resolve(value), is_apart); !calls.empty()) {
    bool holds = true;
    const auto next = [&] { return holds = show_shape(pass, slot, value) && holds, true; };
    path.assume(theory_.boolean(true), next, [&] { path.unfold(calls[0]); });
    return holds;
  }
  slot.shape = pass.lattice.join(slot.shape, pass.lattice.of(path, value), true);
  trace(Detail::Lemmas, "state ", path.resolve(value));
  return false;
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
}

void Keeper::use(Path& path, Term call) const {
  const auto known = lemmas_.find(call->symbol);
  if (known == lemmas_.end() || !path.holds(before(call))) return;
  path.note(path.context().use({Instance::Theorem{known->second.first}, call->args}));
  path.push(path.context().at(call, known->second.second));
}

std::vector<Instance> Keeper::upkeep(const obligations::Goal& goal) const {
  Term call;
  walk({&goal.steps().back().formula, 1}, [&](Term part) {
    if (part.is(Op::Call) && part->symbol == slots_[0].is_good) call = part[0][0][0];
  });
  if (call.is_null() || !lemmas_.contains(call->symbol)) return {};
  std::vector<Instance> uses{{Instance::Theorem{start_up_}, {}},
                             {Instance::Theorem{lemmas_.at(call->symbol).first}, call->args}};
  for (const auto& [left, slot] : flow_.left(call)) {
    for (const Term value : {left, slots_[slot].initial}) {
      for (const char* axiom : {"ends", "returns"})
        uses.push_back({&axiom_named(axiom), {make({Op::Call, slots_[slot].is_good}, {value})}});
    }
  }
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

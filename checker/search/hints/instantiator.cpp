#include "checker/search/hints/instantiator.h"

#include "checker/search/path/trace.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

std::set<Symbol> functions_under(Term formula) {
  std::set<Symbol> found;
  for (Terms left{formula}; !left.empty();) {
    walk(std::exchange(left, {}), [&](Term part) {
      if (part->op < Op::Call || !found.insert(part->symbol).second) return;
      if (const Term value = part.theory().functions()[part->symbol].value) left.push_back(value);
    });
  }
  return found;
}

}  // namespace

Instantiator::Instantiator(Routine& routine, const obligations::Goal& goal, const std::vector<Rule*>& rules,
                           const Terms& measure)
    : routine_(routine),
      goal_(goal),
      triggers_(routine, goal, measure),
      told_(std::make_unique<Told>(routine.session, 0)) {
  // A lemma about functions that the goal never calls leads away from it.
  const std::set<Symbol> own = functions_under(goal.formula());
  for (Rule* rule : rules) {
    if (rule->has_failed()) continue;
    const auto foreign = std::ranges::count_if(functions_under(rule->premise && rule->conclusion),
                                               [&](Symbol one) { return !own.contains(one); });
    rules_.emplace_back(rule, measure.empty() ? 0 : kUnfolding * static_cast<int>(foreign));
  }
}

bool Instantiator::prove(Reach reach) try {
  constexpr std::int64_t kWork = 200'000;
  last_level_ = kUnfolding * (reach == Reach::Full ? 8 : 3) - 1;
  work_left_ = reach == Reach::Full ? 15 * kWork : kWork;
  Theory& theory = routine_.context.theory;
  for (const Term assumption : theory.assumptions()) {
    all_.push_back(needed_.emplace_back(Instance{&axiom_named("assumption"), {assumption}}));
    give(assumption);
  }
  for (const auto& step : goal_.steps()) {
    if (!step.claim.empty() && (stuck_ = step, !show(step.formula, theory.boolean(true)))) return false;
    give(step.formula);
  }
  trace(Detail::Lemmas, "  ", rounds_, " models, ", told_->instances.size(), " instances, work left ",
        work_left_);
  return true;
} catch (const Malformed& error) {
  trace(Detail::Lemmas, error.what());
  return false;
}

/// What a lemma's own steps bring is a level further than its premise.
void Instantiator::give(Term formula) {
  given_.emplace(stuck_.claim.empty() ? 0 : 1, formula);
  define_parts(formula);
  told_->session.add(formula);
}

/// Each part of a conjunction is shown by itself.
bool Instantiator::show(Term claim, Term guard) {
  if (claim.is(Op::Boolean) && claim.is_true()) return true;
  for (const std::size_t arm : {1, 2}) {
    if (!claim.is(Op::If) || !claim[arm].is(Op::Boolean) || claim[3 - arm].is(Op::Boolean)) continue;
    const Term first = arm == 2 ? claim[0] : !claim[0];
    return (claim[arm].is_true() || show(first, guard)) && show(claim[3 - arm], guard && first);
  }
  const Term denial = guard && !claim;
  define_parts(denial);
  if (!refute(denial)) return false;
  forget_the_needless();
  return true;
}

/// Once Z3 carries many instances that no claim has needed, it starts anew without them.
void Instantiator::forget_the_needless() {
  constexpr std::size_t kMostNeedless = 150;
  std::vector<Candidate> kept;
  for (const auto& [candidate, formula] : told_->instances) {
    const auto* rule = std::get_if<Rule*>(&candidate.of);
    const Instance use{rule != nullptr ? (*rule)->of.value() : std::get<const Axiom*>(candidate.of),
                       candidate.args};
    const auto [entry, is_new] = is_needed_.try_emplace(formula);
    if (is_new) all_.push_back(use);
    if (told_->session.has_needed(formula) && !std::exchange(entry->second, true)) needed_.push_back(use);
    if (entry->second) kept.push_back(candidate);
  }
  if (told_->instances.size() > 2 * kept.size() + kMostNeedless) start_anew(kept);
}

void Instantiator::start_anew(const Candidates& kept) {
  told_ = std::make_unique<Told>(routine_.session, setbacks_);
  for (const Candidate& one : kept) add(one);
  for (const auto& [level, formula] : given_) define_parts(formula), told_->session.add(formula);
}

std::optional<Rule::Source> Instantiator::confirm(const Lemma& lemma) const {
  Kernel& kernel = routine_.context.kernel;
  for (const bool all : {false, true}) {
    Lemma whole = lemma;
    std::ranges::copy(instances(all), std::back_inserter(whole.uses));
    if (const std::size_t number = kernel.propose({whole}); kernel.holds(number))
      return Instance::Theorem{number};
  }
  return std::nullopt;
}

bool Instantiator::refute(Term denial) {
  constexpr unsigned kMostSetbacks = 6;
  for (int level = 0;; ++rounds_) {
    const auto is_allowed = told_->session.allows(denial);
    // Z3 may lose its way among integers, and seldom does so twice.
    if (!is_allowed && ++setbacks_ <= kMostSetbacks) {
      Candidates all;
      for (const auto& [candidate, formula] : told_->instances) all.push_back(candidate);
      start_anew(all);
      define_parts(denial);
      continue;
    }
    if (!is_allowed) manner_ = " in good time";
    if (is_allowed != true) return is_allowed.has_value();
    Scene scene(told_->session);
    const Pending pending = pending_in(scene, denial, true);
    const std::int64_t work = std::ssize(told_->defined);
    routine_.context.spend(work);
    if ((work_left_ -= work) < 0 || pending.empty()) {
      trace(Detail::Lemmas, "  stuck after ", rounds_, " models, ", told_->instances.size(),
            " instances, work left ", work_left_);
      if (work_left_ < 0) manner_ = " in good time";
      if (is_traced(Detail::Cases)) write_trace(scene.describe());
      return false;
    }
    level = std::max(std::min(level, kUnfolding + 1), pending.begin()->first);
    for (auto one = pending.begin(); one != pending.upper_bound(level); ++one) add(one->second);
  }
}

Instantiator::Key Instantiator::key_of(const Candidate& candidate) {
  Key key{candidate.of, {}};
  for (const Term argument : candidate.args) key.second.push_back(argument->id);
  return key;
}

Instantiator::Family Instantiator::family_of(const Candidate& candidate) {
  if (std::holds_alternative<Rule*>(candidate.of)) return {candidate.of, Op::Call, 0};
  return {candidate.of, candidate.args[0]->op, candidate.args[0]->symbol};
}

/// Fills the scene from the goal outwards. Gives the candidates that Z3 has not been told of, by their
/// levels.
Instantiator::Pending Instantiator::pending_in(Scene& scene, Term denial, bool may_redo) {
  constexpr int kCrowd = 8;
  std::multimap<int, Term> agenda = given_;
  agenda.emplace_hint(agenda.begin(), 0, denial);
  std::vector<std::size_t> met(told_->facts.size());
  Pending pending;
  while (!agenda.empty()) {
    for (; !agenda.empty(); agenda.erase(agenda.begin())) {
      const auto [level, formula] = *agenda.begin();
      std::size_t next = scene.terms.size();
      for (scene.visit(formula, level); next < scene.terms.size(); ++next) {
        const auto watchers = told_->watchers.find(scene.terms[next]);
        if (watchers == told_->watchers.end()) continue;
        for (const std::size_t i : watchers->second) {
          if (i < met.size() && ++met[i] == told_->facts[i].triggers)
            agenda.emplace(level + told_->facts[i].cost, told_->facts[i].formula);
        }
      }
    }
    Candidates found = triggers_.in(scene);
    for (const auto& [rule, cost] : rules_) {
      std::size_t next = found.size();
      for (match_rule(*rule, scene, found); next < found.size(); ++next) found[next].cost += cost;
    }
    pending.clear();
    bool is_stale = false;
    for (Candidate& one : found) {
      int level = 0;
      for (const Term trigger : one.triggers)
        level = std::max(level, scene.has(trigger) ? scene.level(trigger) : 0);
      const auto known = told_->formulas.find(key_of(one));
      if (known == told_->formulas.end()) {
        // One that has many instances makes way for the others.
        const int crowding = one.cost > 0 ? told_->costly[family_of(one)] / kCrowd : 0;
        if (level + one.cost <= last_level_) pending.emplace(level + one.cost + crowding, std::move(one));
      } else if (!known->second.is(Op::Boolean) &&
                 (!scene.has(known->second) || scene.level(known->second) > level + one.cost + one.delay)) {
        watch(one, known->second);
        is_stale = is_stale || scene.has(known->second);
        agenda.emplace(level + one.cost + one.delay, known->second);
      }
    }
    // The levels are too high, now that a shorter way to some fact is known.
    if (is_stale && may_redo) return pending_in(scene.cleared(), denial, false);
    if (is_stale) std::erase_if(agenda, [&](const auto& one) { return scene.has(one.second); });
  }
  return pending;
}

void Instantiator::add(const Candidate& candidate) {
  Theory& theory = routine_.context.theory;
  const auto [entry, is_new] = told_->formulas.try_emplace(key_of(candidate), theory.boolean(true));
  if (!is_new) return;
  Term& formula = entry->second;
  if (const auto* axiom = std::get_if<const Axiom*>(&candidate.of)) {
    formula = instantiate(**axiom, candidate.args);
  } else if (Rule& rule = *std::get<Rule*>(candidate.of); rule.holds()) {
    formula = rule.at(implies(rule.premise, rule.conclusion), candidate.args);
  }
  if (formula.is_true()) return;
  if (candidate.cost > 0) ++told_->costly[family_of(candidate)];
  told_->session.add(formula, true);
  told_->instances.emplace_back(candidate, formula);
  watch(candidate, formula);
  define_parts(formula);
}

void Instantiator::watch(const Candidate& candidate, Term formula) {
  for (const Term trigger : candidate.triggers) told_->watchers[trigger].push_back(told_->facts.size());
  told_->facts.push_back({formula, candidate.triggers.size(), candidate.cost + candidate.delay});
}

/// What needs no model is added at once, which spares Z3 a turn.
void Instantiator::define_parts(Term formula) {
  if (!told_->defined.emplace(formula, 1).second) return;
  constexpr std::int64_t kLargest = 1'000'000;
  std::int64_t size = 0;
  for (const Term part : formula->args) {
    define_parts(part);
    const std::int64_t own = told_->defined.at(part);
    size = formula.is(Op::If) ? std::max(size, own) : size + own;
  }
  // A session of Z3 that is told such a term spells it out, and cannot be stopped meanwhile.
  if (size > kLargest) throw Malformed("a term is too large without its sharing");
  told_->defined[formula] += size;
  Candidates found;
  define_term(formula, found);
  for (const Candidate& one : found) add(one);
}

}  // namespace authcheck::checker::search

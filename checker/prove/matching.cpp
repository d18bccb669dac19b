#include "checker/prove/matching.h"

#include <algorithm>

namespace authcheck::checker::prover {

using namespace symbolic;
using enum Term::Kind;

namespace {

constexpr std::size_t kMaxVisits = 300;
constexpr std::uint8_t kLatestTrigger = 3;

class Matcher {
 public:
  Matcher(Terms& terms, const Clause& clause, const Facts& facts, std::span<const std::size_t> triggers,
          const std::function<bool(const Binding&)>& promising)
      : terms_(terms), clause_(clause), facts_(facts), promising_(promising), may_skip_(triggers.empty()) {
    for (std::size_t i = 0; i < clause.facts.calls.size(); ++i) {
      const Call& call = clause.facts.calls[i];
      if (may_skip_ ? !call.is_recursive() : std::ranges::find(triggers, i) == triggers.end()) continue;
      Pattern& pattern = patterns_.emplace_back(Pattern{&call});
      collect_variables(call.argument, pattern.inputs);
      collect_variables(call.result, pattern.outputs);
      std::erase_if(pattern.outputs, [&](Term v) { return !gives(call, v); });
    }
  }

  std::vector<Match> run() {
    extend(0, {Binding(clause_.variables.size())}, {});
    std::ranges::stable_sort(found_, {},
                             [](const Match& match) { return std::pair(-match.calls, match.doubts); });
    return std::move(found_);
  }

 private:
  struct Pattern {
    const Call* call;
    TermList inputs, outputs;
  };

  void accept(Match match, const TermList& computed) {
    if (match.calls == 0) return;
    // The sums that had to wait.
    for (const Call* call : match.found) {
      for (const Pattern& pattern : patterns_) {
        Binding trial = match.binding;
        if (pattern.call->function == call->function && code_of(*pattern.call) == code_of(*call) &&
            fit(terms_, pattern.call->argument, call->argument, trial) == Fit::Yes)
          match.binding = std::move(trial);
      }
    }
    for (const Term variable : computed) match.binding[static_cast<std::size_t>(variable->constant)] = {};
    found_.push_back(std::move(match));
  }

  /// `computed` are the results of the calls that were skipped. `complete` will find them; a guess would only
  /// mislead.
  void extend(std::size_t done, const Match& match, const TermList& computed) {
    if (++visits_ > kMaxVisits || (promising_ && !promising_(match.binding))) return;
    if (done == patterns_.size()) return accept(match, computed);
    const auto& [pattern, inputs, outputs] = patterns_[done];
    const auto is_computed = [&](Term v) { return std::ranges::find(computed, v) != computed.end(); };
    const auto is_open = [&](Term v) {
      return !is_computed(v) && !match.binding[static_cast<std::size_t>(v->constant)];
    };
    const bool follows = std::ranges::any_of(inputs, is_computed);
    TermList with_outputs = computed;
    std::ranges::copy_if(outputs, std::back_inserter(with_outputs), is_open);
    if (follows && std::ranges::none_of(inputs, is_open)) return extend(done + 1, match, with_outputs);

    const Term known = apply_binding(terms_, pattern->argument, match.binding);
    bool settled = false;
    for (const Call& fact : facts_.calls) {
      const bool reaches =
          !may_skip_ && pattern->function == Call::Function::Reach && fact.function == Call::Function::Loop;
      const Call call = reaches ? as_reach(terms_, fact) : fact;
      if (call.function != pattern->function || code_of(call) != code_of(*pattern) ||
          (known && known != call.argument) || (!may_skip_ && call.generation > kLatestTrigger))
        continue;
      Match longer = match;
      if (!known && fit(terms_, pattern->argument, call.argument, longer.binding) < Fit::ButForSums) continue;
      settled = settled || known || call.generation > 0;
      const Fit result = fit(terms_, pattern->result, call.result, longer.binding);
      if (result == Fit::No || (pattern->ran && !call.ran)) continue;
      longer.calls += call.generation > 0 ? 2 : 1;
      longer.found.push_back(&fact);
      longer.doubts += result == Fit::Yes ? 0 : 1;
      extend(done + 1, longer, follows ? with_outputs : computed);
    }
    if (may_skip_ && !settled) extend(done + 1, match, with_outputs);
  }

  Terms& terms_;
  const Clause& clause_;
  const Facts& facts_;
  const std::function<bool(const Binding&)>& promising_;
  std::vector<Pattern> patterns_;
  bool may_skip_;
  std::size_t visits_ = 0;
  std::vector<Match> found_;
};

class Completer {
 public:
  Completer(Engine& engine, Path& path, Binding& binding)
      : engine_(engine), path_(path), terms_(engine.terms), binding_(binding) {}

  bool run(const Clause& clause, std::uint8_t generation, const TermList& defaults) {
    std::vector<Call> pending = clause.facts.calls;
    while (!pending.empty()) {
      const auto ready = std::ranges::find_if(
          pending, [&](const Call& call) { return static_cast<bool>(bound(call.argument)); });
      if (ready == pending.end()) {
        if (!borrow(pending) && !fall_back(pending[0], defaults)) return true;
        continue;
      }
      const Call pattern = *ready;
      pending.erase(ready);
      const Term result = ghost_call(engine_, path_, pattern, binding_, generation);
      if (!result || !narrow(pattern.result, result)) return false;
    }
    return true;
  }

 private:
  Term bound(Term pattern) {
    for (Term& value : binding_) value = value ? path_.resolve(value) : value;
    return apply_binding(terms_, pattern, binding_);
  }

  /// Binds the argument of some call to that of a fact, best one that has its result too.
  bool borrow(const std::vector<Call>& pending) {
    for (const bool by_result : {true, false}) {
      for (const Call& pattern : pending) {
        if (by_result && !bound(pattern.result)) continue;
        for (auto call = path_.facts().calls.rbegin(); call != path_.facts().calls.rend(); ++call) {
          Binding trial = binding_;
          if (call->function != pattern.function ||
              fit(terms_, pattern.argument, call->argument, trial) != Fit::Yes)
            continue;
          if (fit(terms_, pattern.result, call->result, trial) < (by_result ? Fit::Yes : Fit::Perhaps))
            continue;
          binding_ = std::move(trial);
          return true;
        }
      }
    }
    return false;
  }

  bool fall_back(const Call& pattern, const TermList& defaults) {
    TermList inputs;
    collect_variables(pattern.argument, inputs);
    for (const Term input : inputs) {
      Term& value = binding_[static_cast<std::size_t>(input->constant)];
      const auto is_like = [&](Term own) { return own->label == input->label && own->shape == input->shape; };
      const auto found =
          std::ranges::find_if(defaults, [&](Term own) { return own == input && is_like(own); });
      const auto like = found != defaults.end() ? found : std::ranges::find_if(defaults, is_like);
      if (!value && like == defaults.end()) return false;
      if (!value) value = path_.resolve(*like);
    }
    return true;
  }

  bool narrow(Term pattern, Term target) {
    if (const Term known = bound(pattern))
      return has_real_bytes(path_, pattern, binding_) && path_.equal(known, target);
    target = path_.resolve(target);
    Binding trial = binding_;
    const Fit plain = fit(terms_, pattern, target, trial);
    if (plain == Fit::No || plain == Fit::Yes) {
      binding_ = std::move(trial);
      return plain == Fit::Yes;
    }
    if (pattern.is(Append)) return true;
    target = path_.expose(target);
    if (pattern.is(Variable)) return fit(terms_, pattern, target, binding_) != Fit::No;
    if (pattern.is_string()) return target.is_string() && narrow_row(segments(pattern), target);
    if (pattern.is_integer()) return target.is_integer() && narrow_sum(pattern, target);
    return target.is(Compound) && pattern->head == target->head &&
           std::ranges::equal(pattern->parts, target->parts, [&](Term p, Term t) { return narrow(p, t); });
  }

  bool narrow_sum(Term pattern, Term target) {
    if (fit(terms_, pattern, target, binding_) == Fit::Yes || !pattern.is(Sum) || pattern->parts.size() != 1)
      return true;
    const Number factor = pattern->coefficients[0];
    if (factor < 0 || !pattern[0].is(Variable)) return true;
    return narrow(pattern[0], path_.quotient(terms_.add(target, -pattern->constant), factor));
  }

  /// Cuts the target where the pattern's segments end. The first whose length is open gets all that is spare.
  bool narrow_row(const TermList& pattern, Term target) {
    const auto size_of = [&](Term segment) {
      const Term known = bound(segment);
      return known ? terms_.length(known) : terms_.integer(bounds(terms_.length(segment)).low);
    };
    for (auto segment = pattern.begin(); segment != pattern.end(); ++segment) {
      const Term whole = terms_.length(path_.resolve(target));
      Term size = size_of(*segment);
      if (!bound(*segment) && !terms_.length(*segment).is_ground()) {
        size = whole;
        for (auto later = segment + 1; later != pattern.end(); ++later)
          size = terms_.subtract(size, size_of(*later));
      }
      if (!path_.test(path_.at_most(terms_.integer(0), size)) || !path_.test(path_.at_most(size, whole)))
        return false;
      const auto [front, back] = path_.cut(target, size);
      target = back;
      if (!(segment->is(Byte) ? narrow((*segment)[0], path_.byte_at(front, terms_.integer(0)))
                              : narrow(*segment, front)))
        return false;
    }
    return true;
  }

  Engine& engine_;
  Path& path_;
  Terms& terms_;
  Binding& binding_;
};

}  // namespace

std::vector<Match> matches(Terms& terms, const Clause& clause, const Facts& facts,
                           std::span<const std::size_t> triggers,
                           const std::function<bool(const Binding&)>& promising) {
  return Matcher(terms, clause, facts, triggers, promising).run();
}

bool complete(Engine& engine, Path& path, const Clause& clause, Binding& binding, std::uint8_t generation,
              const TermList& defaults) {
  return Completer(engine, path, binding).run(clause, generation, defaults);
}

std::vector<std::size_t> triggers_of(const Clause& clause) {
  const auto& calls = clause.facts.calls;
  TermList inputs;
  TermList known;
  for (const Call& call : calls) {
    TermList own;
    collect_variables(call.argument, own);
    std::ranges::copy_if(own, std::back_inserter(inputs),
                         [&](Term v) { return std::ranges::find(known, v) == known.end(); });
    collect_variables(call.argument, known);
    collect_variables(call.result, known);
  }
  std::vector<std::size_t> triggers;
  for (;;) {
    const auto gain = [&](const Call& call) {
      return call.is_recursive()
                 ? std::ranges::count_if(inputs, [&](Term v) { return call.argument.mentions(v); })
                 : 0;
    };
    const auto best = std::ranges::max_element(calls, {}, gain);
    if (best == calls.end() || gain(*best) == 0) break;
    triggers.push_back(static_cast<std::size_t>(best - calls.begin()));
    std::erase_if(inputs, [&](Term v) { return best->argument.mentions(v); });
  }
  // What a trigger is given must be matched where it is made.
  for (std::size_t next = 0; next < triggers.size(); ++next) {
    TermList given;
    collect_variables(calls[triggers[next]].argument, given);
    for (std::size_t earlier = 0; earlier < triggers[next]; ++earlier) {
      const auto makes = [&](Term v) { return gives(calls[earlier], v); };
      const bool is_new = std::ranges::find(triggers, earlier) == triggers.end();
      if (is_new && calls[earlier].is_recursive() && std::ranges::any_of(given, makes))
        triggers.push_back(earlier);
    }
  }
  std::ranges::sort(triggers);
  return triggers;
}

}  // namespace authcheck::checker::prover

#include "checker/prove/widen.h"

#include <algorithm>

#include "checker/prove/correspondence.h"
#include "checker/prove/linear.h"

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

constexpr int kMaxWidenings = 8;
constexpr std::int64_t kWideningWork = 400'000;
constexpr std::size_t kMaxLeaves = 24;

/// Builds the wider clause for one case of a step. Each of its terms has a value `before` the step, over the
/// variables of the old clause, and one `after` it, over those of the case.
class Widening {
 public:
  Widening(Engine& engine, const Clause& clause, const Facts& stepped, Correspondence found)
      : engine_(engine),
        terms_(engine.terms),
        clause_(clause),
        wider_(clause.facts),
        before_(clause.variables),
        after_(std::move(found.images)),
        clashes_(std::move(found.clashes)),
        old_(engine, clause.facts, trail_),
        new_(engine, stepped, trail_) {}

  std::optional<Instance> run() {
    wider_.constraints.clear();
    for (const Clash& clash : clashes_) {
      Term& made = replacements_[terms_.tuple({clash.before, clash.after})];
      if (!made) made = clash.shape->is_range() ? free_integer(clash) : free_value(clash);
      Call& call = wider_.calls[clash.call];
      Term& half = clash.position[0] == 0 ? call.argument : call.result;
      const Position at(clash.position.begin() + 1, clash.position.end());
      // A loop ends with its fixed parts as they were.
      if (call.function == Call::Function::Loop && !clash.before.is_ground() &&
          part_at(call.result, at) == clash.before)
        call.result = replace_at(terms_, call.result, at, made);
      half = replace_at(terms_, half, at, made);
    }
    bool changed = !clashes_.empty();
    for (const Constraint& constraint : clause_.facts.constraints) changed = !carry(constraint) || changed;
    TermMap<Term> roomier;
    for (const Term variable : clause_.variables) {
      if (const Term room = with_more_room(variable)) roomier[variable] = room;
    }
    if (!changed && roomier.empty()) return std::nullopt;
    Instance made =
        make_clause(terms_, map_terms(wider_, [&](Term term) { return replace(terms_, term, roomier); }));
    return through(terms_, std::move(made), before_);
  }

 private:
  Term add_variable(const Shape* shape, std::string_view name, Term before, Term after) {
    before_.push_back(before);
    after_.push_back(after);
    return new_variable(terms_, wider_, shape, name);
  }

  Term before(Term term) { return apply_binding(terms_, term, before_); }
  Term after(Term term) { return apply_binding(terms_, term, after_); }

  bool is_never_negative(Term term) {
    return old_.entails({Constraint::Kind::NotNegative, before(term)}) &&
           new_.entails({Constraint::Kind::NotNegative, after(term)});
  }

  void require(Term not_negative) {
    if (bounds(not_negative).low < 0)
      wider_.constraints.push_back({Constraint::Kind::NotNegative, not_negative});
  }

  Term free_value(const Clash& clash) {
    const Term back = clash.before.is(Term::Kind::Variable) ? after(clash.before) : Term();
    const Term front =
        back && is_sequence(clash.before->shape) ? front_of(terms_, clash.after, back) : Term();
    if (!front) return add_variable(clash.shape, "any", clash.before, clash.after);
    const bool text = back.is_string();
    const Term passed = add_variable(text ? engine_.shapes.strings() : clash.before->shape, "passed",
                                     text ? terms_.text("") : terms_.nil(), front);
    drifts_.push_back(terms_.length(passed));
    return text ? terms_.concat(passed, clash.before) : terms_.append(passed, clash.before);
  }

  /// A multiple of a term that is `start` before the step and `end` after it, made of `start` and the drifts.
  std::pair<Number, Term> follow(Term start, Term end) {
    const Term stepped = after(start);
    std::vector<TermList> basis;
    for (const Term drift : drifts_) basis.push_back({after(drift) ? after(drift) : terms_.integer(0)});
    const auto found = stepped ? express({terms_.subtract(end, stepped)}, basis) : std::nullopt;
    if (!found) return {};
    Term sum = terms_.scale(found->denominator, start);
    for (std::size_t i = 0; i < drifts_.size(); ++i)
      sum = terms_.combine(sum, found->numerators[i], drifts_[i]);
    return {found->denominator, sum};
  }

  Interval range_of(Term start, Term end, Interval widest) {
    Interval range = widest;
    const auto holds = [&](Interval tighter) {
      return widest.contains(tighter) && old_.within(start, tighter) && new_.within(end, tighter);
    };
    for (const Number low : {-1, 0, 1}) range.low = holds({low, widest.high}) ? low : range.low;
    if (holds({range.low, 0})) range.high = 0;
    return range;
  }

  Term free_integer(const Clash& clash) {
    const Interval widest = clash.shape->range;
    const auto [multiple, sum] = follow(clash.before, clash.after);
    if (multiple == 1) {
      require(terms_.add(sum, -widest.low));
      require(terms_.subtract(terms_.integer(widest.high), sum));
      return sum;
    }
    TermList others{clash.before};
    for (const Term variable : clause_.variables) {
      if (const Term size = size_of(terms_, variable); size && !is_output(variable)) others.push_back(size);
    }
    others.insert(others.end(), counters_.begin(), counters_.end());
    const Term counter = add_variable(engine_.shapes.integers(range_of(clash.before, clash.after, widest)),
                                      "i", clash.before, clash.after);
    counters_.push_back(counter);
    if (sum) {
      wider_.constraints.push_back({Constraint::Kind::Zero, terms_.combine(sum, -multiple, counter)});
      return counter;
    }
    drifts_.push_back(terms_.subtract(counter, clash.before));
    for (const Term other : others) {
      if (!other.is_ground() && after(other)) relate(counter, other);
    }
    return counter;
  }

  /// Keeps the order of the two, and the bound on their sum that saves the first from wrapping.
  void relate(Term counter, Term other) {
    for (const Term gap : {terms_.subtract(counter, other), terms_.subtract(other, counter)}) {
      if (is_never_negative(gap)) require(is_never_negative(terms_.add(gap, -1)) ? terms_.add(gap, -1) : gap);
    }
    const Term both = terms_.add(counter, other);
    const Term was = new_.resolve(before(both));
    const Number most = bounds(before(both)).high;
    if (most <= kIntegers.high && after(other) != new_.resolve(before(other)) &&
        new_.entails(new_.at_most(after(both), was)))
      require(terms_.subtract(terms_.integer(most), both));
  }

  [[nodiscard]] bool is_output(Term variable) const {
    return std::ranges::any_of(clause_.facts.calls, [&](const Call& call) { return gives(call, variable); });
  }

  /// Returns whether the constraint stays as it is.
  bool carry(const Constraint& constraint) {
    const auto [kind, term] = constraint;
    const Term stepped = after(term);
    const bool holds = !stepped || new_.entails({kind, stepped});
    if (const Term moved = holds ? Term() : follow(term, new_.resolve(term)).second) {
      wider_.constraints.push_back({kind, moved});
      return moved == term;
    }
    // What is said of a result is the point of the clause.
    const auto is_about = [&, term = term](Term v) { return term.mentions(v) && is_output(v); };
    if (holds || std::ranges::any_of(clause_.variables, is_about)) {
      wider_.constraints.push_back(constraint);
      return true;
    }
    if (kind == Constraint::Kind::NotNegative && term->constant == -1 &&
        is_never_negative(terms_.add(term, 1)))
      require(terms_.add(term, 1));
    return false;
  }

  /// A variable with a wider range, if a step takes this one well out of its own. One value just outside is a
  /// base case.
  Term with_more_room(Term variable) {
    const Term stepped = variable.is_integer() && !is_output(variable) ? after(variable) : Term();
    if (!stepped) return {};
    const Interval own = variable->shape->range;
    if (new_.within(stepped, {own.low - 1, own.high + 1}) || !kIntegers.contains(own)) return {};
    return add_variable(engine_.shapes.integers(range_of(variable, stepped, kIntegers)), variable->label,
                        variable, stepped);
  }

  Engine& engine_;
  Terms& terms_;
  const Clause& clause_;
  Facts wider_;
  Binding before_, after_;
  std::vector<Clash> clashes_;
  TermMap<Term> replacements_;
  TermList drifts_;  ///< Integer terms that are 0 before the step.
  TermList counters_;
  Trail trail_;
  Path old_, new_;
};

/// With an integer in the place of each sequence of which only the length is used.
Instance without_counted(Engine& engine, Instance start) {
  Terms& terms = engine.terms;
  Facts facts = start.clause.facts;
  for (const Term variable : start.clause.variables) {
    const Term length =
        variable.is_data_variable() || variable.is_string() ? size_of(terms, variable) : Term();
    if (!length || !length.is(Term::Kind::Length)) continue;
    Facts counted = facts;
    const Term count = new_variable(terms, counted, engine.shapes.integers(bounds(length)), "count");
    bool needed = false;
    counted = map_terms(counted, [&](Term term) {
      term = replace(terms, term, {{length, count}});
      needed = needed || term.mentions(variable);
      return term;
    });
    if (needed) continue;
    facts = std::move(counted);
    start.binding.push_back(apply_binding(terms, length, start.binding));
  }
  return through(terms, make_clause(terms, facts), start.binding);
}

}  // namespace

Widened widen(Engine& engine, ContradictionSearch search, const Clause& clause) {
  Widened found{{clause, clause.variables}};
  Instance current = without_counted(engine, found.instance);
  for (int round = 0; round < kMaxWidenings; ++round) {
    std::optional<Instance> wider;
    std::size_t leaves = 0;
    within(engine, kWideningWork, [&] {
      return search.for_each_recurrence(current.clause, [&](const Facts& stepped) {
        auto pairing = correspond(engine, current.clause, stepped);
        if (!pairing) return true;
        wider = Widening(engine, current.clause, stepped, std::move(*pairing)).run();
        return !wider && ++leaves < kMaxLeaves;
      });
    });
    found.steady = round == 0 && !wider && leaves > 0;
    if (!wider) break;
    found.instance = current = through(engine.terms, std::move(*wider), current.binding);
  }
  return found;
}

}  // namespace authcheck::checker::prover

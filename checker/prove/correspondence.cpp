#include "checker/prove/correspondence.h"

#include <algorithm>

#include "checker/prove/cases.h"
#include "checker/prove/driver.h"
#include "checker/prove/matching.h"

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

constexpr int kMaxPairings = 600;

// What speaks against a pairing.
constexpr int kIntegerClash = 1;
constexpr int kStandsStill = 2;
constexpr int kOtherClash = 3;

/// Where a call holds arguments of its function, in the pair of its argument and its result.
std::vector<Position> states_of(Call::Function function) {
  if (function == Call::Function::Reach) return {{0, 0}, {0, 1}};
  return function == Call::Function::Loop ? std::vector<Position>{{0}, {1}} : std::vector<Position>{{0}};
}

class Pairing {
 public:
  Pairing(Engine& engine, const Clause& clause, const Facts& stepped)
      : terms_(engine.terms),
        clause_(clause),
        stepped_(stepped),
        path_(engine, stepped, trail_),
        resting_(resting_values(engine, clause.facts)) {
    const std::vector<Call>& calls = clause.facts.calls;
    for (std::size_t index = 0; index < calls.size(); ++index) {
      Call call = calls[index];
      if (!call.is_recursive()) continue;
      const Term whole = terms_.tuple({call.argument, call.result});
      if (call.function == Call::Function::Reach) call.argument = call.argument[0];
      const Shape* shape = summary_of(engine, clause.facts, call).argument;
      for (const Position& state : states_of(call.function)) {
        for (const Position& open : open_positions(shape)) {
          Position at = state;
          at.insert(at.end(), open.begin(), open.end());
          const Term part = part_at(whole, at);
          // Of the end of a loop, only what it has left over is in question.
          if (part && (at[0] == 0 || (part.is_ground() && !shape_at(shape, open)->is_range())))
            add_parts({index, at, shape_at(shape, open), part, {}});
        }
      }
    }
  }

  std::optional<Correspondence> best() {
    choose();
    return best_;
  }

 private:
  /// A function stays what it is, but its captures may change.
  void add_parts(const Clash& whole) {
    if (!whole.before) return;
    if (!whole.before.is(Term::Kind::Compound) || !whole.before->head.is_function())
      return parts_.push_back(whole);
    const Shape::Case* found = whole.shape->find(whole.before->head, whole.before->parts.size());
    for (std::size_t i = 0; found != nullptr && i < found->parts.size(); ++i) {
      Clash part{whole.call, whole.position, found->parts[i], whole.before[i], {}};
      part.position.push_back(i);
      add_parts(part);
    }
  }

  /// The calls that may have taken the place of one. An honest value may also stay as it is.
  std::vector<const Call*> successors(const Call& call) const {
    std::vector<const Call*> found;
    for (const Call& other : stepped_.calls) {
      if (rests(call, resting_) && other.argument == call.argument) return {&other};
    }
    for (const bool moved : {true, false}) {
      if (!call.is_recursive() || is_decoding(call) || (!found.empty() && !is_honest(call))) break;
      for (const Call& other : stepped_.calls) {
        if (other.function == call.function && code_of(other) == code_of(call) &&
            (other.generation > 0) == moved && (!other.unfolded || moved || is_honest(call)) &&
            std::ranges::find(chosen_, &other) == chosen_.end())
          found.push_back(&other);
      }
    }
    // A call that a law has restated is no successor.
    const auto is_restated = [&](const Call* one) {
      return one->unfolded && one->generation > 0 && !is_honest(*one) &&
             std::ranges::any_of(found, [&](const Call* other) {
               return !other->unfolded && other->generation == one->generation;
             });
    };
    std::vector<const Call*> current = found;
    std::erase_if(current, is_restated);
    found = std::move(current);
    return found.empty() ? std::vector<const Call*>{nullptr} : found;
  }

  void choose() {
    if (++pairings_ > kMaxPairings) return;
    int cost = 0;
    Correspondence so_far = compare(cost);
    if (best_ && cost >= least_) return;
    if (chosen_.size() == clause_.facts.calls.size()) {
      const auto descends = [](const Call* call) {
        return call != nullptr && is_honest(*call) && call->generation > 0;
      };
      if (std::ranges::any_of(clause_.facts.calls, is_honest) && std::ranges::none_of(chosen_, descends))
        return;
      best_ = std::move(so_far);
      least_ = cost;
      return;
    }
    for (const Call* next : successors(clause_.facts.calls[chosen_.size()])) {
      chosen_.push_back(next);
      choose();
      chosen_.pop_back();
    }
  }

  /// Who gets to say what a variable has become: a sequence that moves on, and an integer that stays.
  int precedence(const Clash& part) {
    const bool moves = path_.resolve(part.before) != part.after;
    if (!part.before.is_integer()) return moves ? 0 : 1;
    // An index into a list moves on with the list.
    const auto looks_up = [&](const Call& call) {
      return call.function == Call::Function::Element && call.argument[1] == part.before;
    };
    const auto is_limit = [&](const Constraint& limit) {
      const auto is_length = [](Term atom) { return atom.is(Term::Kind::Length); };
      return limit.term.mentions(part.before) && std::ranges::any_of(limit.term->parts, is_length);
    };
    const bool is_index =
        part.before.is(Term::Kind::Variable) && (std::ranges::any_of(clause_.facts.calls, looks_up) ||
                                                 std::ranges::any_of(clause_.facts.constraints, is_limit));
    if (part.before.is(Term::Kind::Variable)) return moves == is_index ? 2 : 3;
    return part.before.is_ground() ? 4 : 5;
  }

  /// What another of the user's calls gives is passed on as it is, and a pattern waits for a split.
  [[nodiscard]] bool may_be_freed(const Clash& part) const {
    if (part.before.is_integer() && part.shape->is_range()) return true;
    if (part.position[0] == 1) return part.after.is_cons();
    const bool is_end =
        clause_.facts.calls[part.call].function == Call::Function::Reach && part.position[1] == 1;
    if (part.after.is(Term::Kind::Variable) && !part.before.is(Term::Kind::Variable) && !is_end) return false;
    return std::ranges::none_of(clause_.facts.calls, [&](const Call& call) {
      return (call.is_recursive() && feeds(call, part.before)) ||
             (is_honest(call) && !subject_of(call).is_ground() && part.before.mentions(subject_of(call)));
    });
  }

  Correspondence compare(int& cost) {
    Correspondence found{Binding(clause_.variables.size()), {}};
    for (std::size_t index = 0; index < chosen_.size(); ++index) {
      if (chosen_[index] == nullptr) continue;
      cost += chosen_[index]->generation == 0 ? kStandsStill : chosen_[index]->generation - 1;
      // A loop's result repeats its fixed parts, which are for its argument to settle.
      Binding trial = found.images;
      const Call& call = clause_.facts.calls[index];
      fit(terms_, call.result, chosen_[index]->result, trial);
      for (std::size_t v = 0; v < trial.size(); ++v) {
        if (gives(call, clause_.variables[v]) && !is_given_before(index, clause_.variables[v]))
          found.images[v] = trial[v];
      }
    }
    std::vector<std::pair<int, Clash>> parts;
    for (Clash part : parts_) {
      if (part.call >= chosen_.size() || chosen_[part.call] == nullptr) continue;
      part.after =
          part_at(terms_.tuple({chosen_[part.call]->argument, chosen_[part.call]->result}), part.position);
      if (part.after) parts.emplace_back(precedence(part), part);
    }
    std::ranges::stable_sort(parts, {}, [](const auto& ranked) { return ranked.first; });
    for (const auto& [rank, part] : parts) {
      Binding trial = found.images;
      if (fit(terms_, part.before, part.after, trial) >= Fit::ButForSums) {
        found.images = std::move(trial);
        continue;
      }
      const bool integer = part.before.is_integer() && part.shape->is_range();
      // A reader with a cursor keeps all of a text of which the writer has moved on to the end.
      const Term end = part.before.is(Term::Kind::Variable) && part.before.is_string()
                           ? apply_binding(terms_, part.before, found.images)
                           : Term();
      const bool keeps_end = end && end.is(Term::Kind::Variable) && front_of(terms_, part.after, end);
      cost += integer || keeps_end ? kIntegerClash : kOtherClash;
      if (keeps_end || may_be_freed(part)) found.clashes.push_back(part);
    }
    std::ranges::stable_sort(found.clashes, {}, [](const Clash& clash) {
      return !clash.shape->is_range() ? 0 : clash.before.is_ground() ? 1 : 2;
    });
    return found;
  }

  [[nodiscard]] bool is_given_before(std::size_t index, Term variable) const {
    return std::ranges::any_of(std::span(clause_.facts.calls).first(index), [&](const Call& call) {
      return call.is_recursive() && call.argument.mentions(variable);
    });
  }

  Terms& terms_;
  const Clause& clause_;
  const Facts& stepped_;
  Trail trail_;
  Path path_;
  TermList resting_;
  std::vector<Clash> parts_;  ///< Of all the arguments, with nothing `after`.
  std::vector<const Call*> chosen_;
  std::optional<Correspondence> best_;
  int least_ = 0;
  int pairings_ = 0;
};

}  // namespace

Term front_of(Terms& terms, Term sequence, Term back) {
  if (sequence == back) return back.is_string() ? terms.text("") : terms.nil();
  if (sequence.is(Term::Kind::Concat) && sequence->parts.back() == back)
    return terms.concat(std::span(sequence->parts).first(sequence->parts.size() - 1));
  if (!sequence.is_cons() && !sequence.is(Term::Kind::Append)) return {};
  const Term rest = front_of(terms, sequence[1], back);
  return rest ? terms.rebuild(sequence, {sequence[0], rest}) : rest;
}

std::optional<Correspondence> correspond(Engine& engine, const Clause& clause, const Facts& stepped) {
  return Pairing(engine, clause, stepped).best();
}

}  // namespace authcheck::checker::prover

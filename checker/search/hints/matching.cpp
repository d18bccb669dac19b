// Reads the parameters of a rule off the terms of a scene, up to what is equal there.
#include "checker/search/hints/triggers.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

/// Calls, and the operators of which the axioms say little.
bool is_pattern(Term term) {
  return term->op >= Op::Element || (term->op >= Op::BitAnd && term->op <= Op::Power) ||
         (term.is(Op::Quotient) && !term[1].is(Op::Integer));
}

/// Whether a match of the pattern reads off the variable, which it cannot under arithmetic.
bool gives(Term pattern, Term variable) {
  if (pattern == variable) return true;
  if (pattern.is(Op::If) || pattern.is(Op::Field)) return false;
  return std::ranges::any_of(pattern->args, [&](Term part) {
    return (part->sort != Sort::Int || part.is(Op::ToInt)) && gives(part, variable);
  });
}

class RuleMatcher {
 public:
  RuleMatcher(Rule& rule, Scene& scene, Candidates& found) : rule_(rule), scene_(scene), found_(found) {
    for (const Term formula : {rule.conclusion, rule.premise}) {
      Terms own;
      walk({&formula, 1}, [&](Term part) {
        const Term pattern = part->op > Op::Call ? call_under(part) : part;
        if (is_pattern(part) && !contains(own, pattern) && !contains(patterns_, pattern))
          own.push_back(pattern);
      });
      patterns_.insert(patterns_.end(), own.rbegin(), own.rend());
    }
    for (const Term pattern : patterns_) {
      if (pattern->op >= Op::BitAnd && pattern->op <= Op::BitXor && rule.defaults.empty())
        on_bits_.push_back(pattern);
    }
  }

  void run() {
    const Match none{Terms(rule_.parameters.size())};
    const auto is_full = [&](Term pattern) {
      return std::ranges::all_of(rule_.parameters, [&](Term one) { return gives(pattern, one); });
    };
    // Several together match far more often than one.
    std::ranges::copy_if(patterns_, std::back_inserter(triggers_), is_full);
    if (triggers_.empty() || !rule_.defaults.empty()) triggers_ = patterns_;
    extend(0, none);
  }

 private:
  struct Match {
    Terms values;  ///< Null where a parameter is not known yet.
    Terms triggers;
    std::vector<std::pair<Term, Term>> waiting;  ///< Patterns that cannot be taken apart, with their terms.
  };
  using Next = std::function<void(const Match&)>;

  void extend(std::size_t next, const Match& so_far) {
    if (!contains(so_far.values, Term()) || (!rule_.defaults.empty() && next > 0)) finish(so_far);
    for (std::size_t i = next; i < triggers_.size(); ++i) {
      const Term pattern = triggers_[i];
      if (is_closed(pattern, so_far)) continue;
      for (const Term term : like(pattern)) {
        Match more = so_far;
        more.triggers.push_back(term);
        match_from(0, pattern, term, more, [&](const Match& made) {
          if (made.values != so_far.values) extend(i + 1, made);
        });
      }
    }
  }

  /// A call counts as there if it is only known to end.
  Terms like(Term pattern) {
    Terms all = scene_.with_head(pattern.head());
    if (!pattern.is(Op::Call)) return all;
    for (const Term ends : scene_.with_head({Op::Ends, pattern->symbol})) {
      if (!scene_.value(call_under(ends))) all.push_back(ends);
    }
    return all;
  }

  [[nodiscard]] bool is_closed(Term pattern, const Match& match) {
    const auto [entry, is_new] = variables_.try_emplace(pattern);
    for (std::size_t i = 0; is_new && i < match.values.size(); ++i) {
      if (mentions(pattern, rule_.parameters[i])) entry->second.push_back(i);
    }
    return std::ranges::none_of(entry->second, [&](std::size_t i) { return match.values[i].is_null(); });
  }

  bool agree(Term pattern, Term term, Terms values) {
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = values[i] ? values[i] : rule_.parameters[i];
    return scene_.value(rule_.at(pattern, values)) == scene_.value(term);
  }

  void match_from(std::size_t place, Term pattern, Term term, const Match& so_far, const Next& next) {
    if (place == pattern->args.size()) return next(so_far);
    match(pattern[place], term[place], so_far,
          [&](const Match& more) { match_from(place + 1, pattern, term, more, next); });
  }

  void match(Term pattern, Term term, Match so_far, const Next& next) {
    const auto unboxes = [](Term one) { return one.is(Op::ToInt) || one.is(Op::ToString); };
    if (is_closed(pattern, so_far)) return agree(pattern, term, so_far.values) ? next(so_far) : void();
    if (pattern.is(Op::Variable)) {
      so_far.values[variables_.at(pattern)[0]] = term;
      return next(so_far);
    }
    if (unboxes(pattern)) return match(pattern[0], box(term), so_far, next);
    if (is_built(pattern) && !pattern.is(Op::Block) && unboxes(pattern[0]))
      return match(pattern[0][0], term, so_far, next);
    if (pattern.is(Op::Field) && pattern[0].is(Op::Variable) &&
        term.theory().constructors()[pattern->symbol].arity == 1)
      return match(pattern[0], make({Op::Block, pattern->symbol}, {term}), so_far, next);
    if (pattern->sort == Sort::Int || pattern.is(Op::If) || pattern.is(Op::Field))
      return so_far.waiting.emplace_back(pattern, term), next(so_far);
    for (const Term other : scene_.equals(term)) {
      if (pattern.is(Op::Block)
              ? is_a(pattern->symbol, other)
              : other.head() == pattern.head() && other->args.size() == pattern->args.size()) {
        so_far.triggers.push_back(other);
        match_from(0, pattern, other, so_far, next);
        so_far.triggers.pop_back();
      }
    }
  }

  /// An instance is dearer if it brings new calls.
  void finish(Match match) {
    std::vector<Number> key;
    for (std::size_t i = 0; i < match.values.size(); ++i) {
      if (match.values[i].is_null()) match.values[i] = rule_.defaults[i];
      key.push_back(scene_.value(match.values[i]).value_or(-Number{match.values[i]->id}));
    }
    const auto agrees = [&](const auto& pair) { return agree(pair.first, pair.second, match.values); };
    if (done_.contains(key) || !std::ranges::all_of(match.waiting, agrees)) return;
    done_.insert(key);
    if (scene_.is_false(rule_.at(rule_.premise, match.values))) return;
    const auto is_there = [&](Term pattern) {
      const Term own = rule_.at(pattern, match.values);
      return scene_.value(own) || (own.is(Op::Call) && scene_.value(about(Op::Ends, own)));
    };
    if (!on_bits_.empty() && std::ranges::none_of(on_bits_, is_there)) return;
    const bool is_whole = std::ranges::all_of(patterns_, is_there);
    // Arithmetic alone would go on from one power to the next.
    if (!is_whole && std::ranges::none_of(patterns_, [](Term one) { return one.is(Op::Call); })) return;
    found_.push_back({&rule_, match.values, match.triggers, is_whole ? 0 : 1, is_whole ? 1 : 2});
  }

  Rule& rule_;
  Scene& scene_;
  Candidates& found_;
  Terms patterns_;  ///< Those of the conclusion first, and of those the outer ones.
  Terms triggers_;
  Terms on_bits_;  ///< A lemma about such operators is of no use where none of them stands.
  TermMap<std::vector<std::size_t>> variables_;
  std::set<std::vector<Number>> done_;
};

}  // namespace

void match_rule(Rule& rule, Scene& scene, Candidates& found) {
  if (!rule.has_failed()) RuleMatcher(rule, scene, found).run();
}

}  // namespace authcheck::checker::search

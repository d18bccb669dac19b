// Matches the calls of a clause with those of a path. Arguments have to fit, and results only must not clash:
// what is not known of one yet is for the clause to tell.
#include "checker/search/clauses/clause.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

class Fitter {
 public:
  Fitter(Path& path, const Clause& clause, std::size_t most_gaps,
         const std::function<bool(std::size_t, std::size_t)>& may_take)
      : path_(path), clause_(clause), most_gaps_(most_gaps), may_take_(may_take) {
    fit_.values.resize(clause.variables.size());
    fit_.calls.assign(clause.calls.size(), kNone);
  }

  void extend() {
    constexpr std::size_t kMostFits = 24;
    const std::size_t place = next_place();
    if (place == kNone) return read_positions(), found.push_back(fit_);
    const auto& [pattern, outcome, flag, is_explained] = clause_.calls[place];
    const Fit before = fit_;
    const std::size_t known = found.size();
    for (std::size_t i = 0; i < path_.calls().size() && found.size() < kMostFits; ++i) {
      const Call call = path_.calls()[i];
      if (call.function() != pattern->symbol || call.is_merged ||
          !(flag == Op::Real ? call.real : call.ends) || std::ranges::count(fit_.calls, i) > 0 ||
          !may_take_(place, i))
        continue;
      path_.context().spend(2);
      fit_.calls[place] = i;
      if (parts(pattern, call.now) && result(outcome, path_.resolve(call.result))) extend();
      fit_ = before;
    }
    if (found.size() == known && fit_.gaps.size() < most_gaps_ && unbound(pattern).empty()) invent(place);
    fit_ = before;
  }

  std::vector<Fit> found;

 private:
  static constexpr std::size_t kNone = -1;

  Term& value_of(Term variable) {
    return fit_.values[std::ranges::find(clause_.variables, variable) - clause_.variables.begin()];
  }
  Terms unbound(Term pattern) {
    Terms atoms = atoms_of({&pattern, 1});
    std::erase_if(atoms, [&](Term variable) { return !value_of(variable).is_null(); });
    return atoms;
  }
  Term normal(Term pattern) {
    return path_.value(rewrite(pattern, [&](Term part) {
      const Term inner = part.is(Op::OfString) && is_atom(part[0]) ? value_of(part[0]) : Term();
      return inner && inner.is(Op::ToString) ? inner[0] : is_atom(part) ? value_of(part) : Term();
    }));
  }

  /// A position in a list is one at which the path has looked. Another integer may follow from an equation.
  void read_positions() {
    walk(clause_.facts, [&](Term part) {
      if (!part.is(Op::Element) || !unbound(part[0]).empty() || unbound(part[1]).empty()) return;
      const Term list = normal(part[0]);
      for (const auto& [term, value] : std::vector(path_.applications())) {
        if (term.is(Op::Element) && term[0] == list && argument(part[1], term[1])) return;
      }
    });
    for (const Term fact : clause_.facts) {
      const Terms open = fact.is(Op::Equal) && fact[0]->sort == Sort::Int ? unbound(fact) : Terms{};
      if (open.size() == 1 && open[0]->sort == Sort::Int)
        argument(fact[0] - fact[1], path_.theory().integer(0));
    }
  }

  /// A call that is not on the path is a gap too.
  void invent(std::size_t place) {
    const Term pattern = clause_.calls[place].call;
    const Term outcome = clause_.calls[place].result;
    const Op flag = clause_.calls[place].flag;
    Terms args = pattern->args;
    for (Term& argument : args) argument = normal(argument);
    if (contains(args, Term()) || !may_take_(place, Fit::kMissing)) return;
    const Term call = make(pattern.head(), args);
    if (std::ranges::any_of(path_.calls(), [&](const Call& one) {
          return one.now == call && (flag == Op::Real ? one.real : one.ends);
        }))
      return;
    const Term wanted = unbound(outcome).empty() ? normal(outcome) : Term();
    fit_.gaps.push_back(about(flag, call) && (wanted ? equal(call, wanted) : path_.theory().boolean(true)));
    fit_.calls[place] = Fit::kMissing;
    if (wanted || result(outcome, call)) extend();
  }

  /// One whose sequences can be taken apart by now, and of those the one of which most is known.
  std::size_t next_place() {
    std::pair<std::ptrdiff_t, std::size_t> best{1 << 20, kNone};
    for (std::size_t place = 0; place < fit_.calls.size(); ++place) {
      if (fit_.calls[place] != kNone) continue;
      const Term call = clause_.calls[place].call;
      const bool must_wait = has_part(call, [&](Term part) {
        return !is_built(part) && part != call && !unbound(part).empty() &&
               (unbound(part).size() > 1 || part.is(Op::Quotient) || part.is(Op::Count) ||
                part.is(Op::Element));
      });
      const Term whole = path_.theory().tuple(Terms{call, clause_.calls[place].result});
      const bool is_linked = unbound(whole).size() < atoms_of({&whole, 1}).size();
      const bool may_be_missing =
          most_gaps_ > 0 && path_.context().is_view(call->symbol) && !unbound(call).empty();
      best = std::min(best, {(must_wait ? 4 : 0) + (may_be_missing ? 2 : 0) + (is_linked ? 0 : 1), place});
    }
    return best.second;
  }

  bool parts(Term pattern, Term term) {
    return std::ranges::equal(pattern->args, term->args, [&](Term a, Term b) { return argument(a, b); });
  }

  bool agrees(Term wanted, Term term) {
    if (wanted == term || wanted.is_null()) return wanted == term;
    const Term same = equal(wanted, term);
    const Term known = path_.value(same);
    if (known) return known.is_true();
    if (most_gaps_ == 0 || (term.is(Op::Block) && mentions(term, wanted)) ||
        (wanted.is(Op::Block) && mentions(wanted, term)))
      return false;
    if (!contains(fit_.gaps, same)) fit_.gaps.push_back(same);
    return fit_.gaps.size() <= most_gaps_;
  }

  bool argument(Term pattern, Term term) {
    const Terms open = unbound(pattern);
    if (open.empty()) return agrees(normal(pattern), term);
    if (pattern.is(Op::Variable)) return value_of(pattern) = term, true;
    if (pattern.is(Op::Append) || pattern.is(Op::Concat)) return sequence(pattern, term);
    if (pattern.is(Op::OfString) && pattern[0].is(Op::Variable) && is_atom(term) && most_gaps_ > 0)
      return argument(pattern[0], make(Op::ToString, {term}));
    if (pattern.is(Op::Reverse)) return argument(pattern[0], make(Op::Reverse, {term}));
    const Linear sum(pattern.is(Op::Sum) ? pattern : path_.theory().integer(0));
    for (const auto& [variable, factor] : sum.parts) {
      if (open != Terms{variable}) continue;
      const Term rest = normal(pattern - factor * variable);
      Linear multiple(rest ? term - rest : term);
      if (rest.is_null() || multiple.constant % factor != 0 || multiple.common_factor() % factor != 0)
        return false;
      multiple.constant /= factor;
      for (auto& part : multiple.parts) part.second /= factor;
      return value_of(variable) = multiple.term(path_.theory()), true;
    }
    if (is_atom(term)) term = path_.meaning(term);
    return (pattern.is(Op::Block) ? is_a(pattern->symbol, term) : pattern.head() == term.head()) &&
           parts(pattern, term);
  }

  /// Works inward from both ends.
  bool sequence(Term pattern, Term term) {
    const Terms all_wanted = pieces_of(pattern);
    const Terms all_given = pieces_of(term);
    Args wanted = all_wanted;
    Args given = all_given;
    for (const bool at_front : {true, false}) {
      while (wanted.size() > 1) {
        const Term piece = at_front ? wanted.front() : wanted.back();
        const bool is_known = unbound(piece).empty();
        if (!is_known && (is_atom(piece) || piece.is(Op::Reverse))) break;
        const Term spelt = is_known ? normal(piece) : piece;
        if (spelt.is_null()) return false;
        const std::size_t size = is_known ? pieces_of(spelt).size() : 1;
        if (size > given.size() ||
            !argument(piece,
                      of_pieces(path_.theory(), term->sort, at_front ? given.first(size) : given.last(size))))
          return false;
        wanted = wanted.subspan(at_front ? 1 : 0, wanted.size() - 1);
        given = given.subspan(at_front ? size : 0, given.size() - size);
      }
    }
    if (wanted.size() == 1) return argument(wanted[0], of_pieces(path_.theory(), term->sort, given));
    // Nothing else tells where the first variable ends, so it gets one piece.
    return !given.empty() && argument(wanted[0], given[0]) &&
           argument(of_pieces(path_.theory(), term->sort, wanted.subspan(1)),
                    of_pieces(path_.theory(), term->sort, given.subspan(1)));
  }

  bool result(Term pattern, Term term) {
    if (pattern.is(Op::Variable)) {
      if (value_of(pattern).is_null()) return value_of(pattern) = term, true;
      const Term known = path_.value(term);
      return known.is_null() || agrees(normal(pattern), known);
    }
    if (!is_built(pattern)) return unbound(pattern).empty() || argument(pattern, term);
    if (equal(pattern, term).is_false()) return false;
    for (std::size_t i = 0; i < pattern->args.size(); ++i) {
      const Term part = pattern.is(Op::Block) ? field(pattern->symbol, i, term) : unboxed(pattern, term);
      const bool is_unknown =
          !is_built(term) && pattern[i].is(Op::Variable) && !value_of(pattern[i]).is_null();
      if (!is_unknown && !result(pattern[i], part)) return false;
    }
    return true;
  }

  Path& path_;
  const Clause& clause_;
  std::size_t most_gaps_;
  const std::function<bool(std::size_t, std::size_t)>& may_take_;
  Fit fit_;
};

}  // namespace

std::vector<Fit> fits(Path& path, const Clause& clause, std::size_t most_gaps,
                      const std::function<bool(std::size_t, std::size_t)>& may_take) {
  Fitter fitter(path, clause, most_gaps, may_take);
  fitter.extend();
  return std::move(fitter.found);
}

}  // namespace authcheck::checker::search

#include "checker/search/explain/open_case.h"

#include "checker/search/explain/facts.h"
#include "checker/search/explain/printer.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

/// What the printer would give names to.
void add_unknowns(Term term, Terms& found, TermMap<bool>& seen) {
  term = bare(term);
  if (!seen.emplace(term, true).second) return;
  if (is_atom(term)) return found.push_back(term);
  for (const Term part : term->args) add_unknowns(part, found, seen);
}

Terms unknowns_in(Term term) {
  Terms found;
  TermMap<bool> seen;
  add_unknowns(term, found, seen);
  return found;
}

struct Fact {
  explicit Fact(Term whole) : formula(whole), unknowns(unknowns_in(whole)) {
    for (std::size_t i = 0; i < 2 && whole.is(Op::Equal); ++i) {
      if (whole[i].is(Op::Call)) call = whole[i], result = bare(whole[1 - i]);
    }
    if (result && result.is(Op::Block) && result->symbol == kReturned) result = bare(result[0]);
  }

  /// Whether it only bounds sizes, not all of which are those of arguments. Contracts say much of that.
  [[nodiscard]] bool is_about_sizes() const {
    if ((!formula.is(Op::AtMost) && !formula.is(Op::Equal)) || formula[0]->sort != Sort::Int) return false;
    const auto is_size = [](const auto& part) {
      return bare(part.first).is(Op::Length) || bare(part.first).is(Op::Count);
    };
    const auto is_made = [](Term unknown) { return unknown.is(Op::Name) && unknown[0].is(Op::Call); };
    return std::ranges::all_of(Linear(formula[1] - formula[0]).parts, is_size) &&
           std::ranges::any_of(unknowns, [&](Term one) { return has_part(one, is_made); });
  }

  Term formula;
  Terms unknowns;
  Term call, result;  ///< If it is what a call gives.
};

using Facts = std::vector<Fact>;

std::size_t uses_of(Term unknown, const Facts& facts) {
  return std::ranges::count_if(facts, [&](const Fact& one) { return contains(one.unknowns, unknown); });
}

/// Drops the facts about what no argument and no call holds, and those that only give something a name.
void drop_loose_ends(Facts& facts) {
  Terms held;
  for (const Fact& one : facts) {
    const auto is_argument = [](Term unknown) { return unknown.is(Op::Variable); };
    const bool gives_value = one.formula.is(Op::Equal) && std::ranges::any_of(one.formula->args, is_argument);
    const Terms own = one.call && is_raise(one.result) ? unknowns_in(one.call) : one.unknowns;
    if (one.call || gives_value) held.insert(held.end(), own.begin(), own.end());
  }
  const auto is_loose = [&](Term unknown) { return unknown.is(Op::Name) && !contains(held, unknown); };
  std::erase_if(facts, [&](const Fact& one) {
    return one.call.is_null() && std::ranges::any_of(one.unknowns, is_loose);
  });
  for (std::size_t i = facts.size(); i-- > 0;) {
    const auto is_unused = [&](Term side) {
      return bare(side).is(Op::Name) && uses_of(bare(side), facts) == 1;
    };
    const Fact& one = facts[i];
    if (one.call ? is_unused(one.result)
                 : one.formula.is(Op::Equal) && std::ranges::any_of(one.formula->args, is_unused))
      facts.erase(facts.begin() + static_cast<std::ptrdiff_t>(i));
  }
}

/// A recursion that gives a function is called twice: to build that, and to run it.
void drop_first_halves(Facts& facts, const translate::Legend& legend) {
  const Facts all = facts;
  std::erase_if(facts, [&](const Fact& one) {
    if (one.call.is_null() || is_raise(one.result) || !legend.origins.contains(one.call->symbol))
      return false;
    const Terms& own = legend.origins.at(one.call->symbol).call;
    return std::ranges::any_of(all, [&](const Fact& other) {
      const auto longer = other.call ? legend.origins.find(other.call->symbol) : legend.origins.end();
      return longer != legend.origins.end() && longer->second.call[0] == own[0] &&
             longer->second.call.size() > own.size();
    });
  });
}

/// With no name around an operator, so that a path sees what it is.
Term unnamed(Term term) {
  return rewrite(term, [](Term part) {
    if (!part.is(Op::Name)) return Term();
    return bare(part) == part ? part : unnamed(part[0]);
  });
}

/// Drops what follows from the facts before it, such as the laws of the operators.
void drop_consequences(Facts& facts, logic::Theory& theory, Kernel& kernel) {
  constexpr std::int64_t kSteps = 100'000;
  const auto is_left_to_lemmas = [](Term part) {
    return part.is(Op::Depth) || ((part.is(Op::Length) || part.is(Op::Parse)) && part[0].is(Op::Decimal));
  };
  Context context(theory, kernel);
  context.set_limit(kSteps);
  Path path(context);
  std::erase_if(facts, [&](const Fact& one) {
    if (one.call) return false;
    if (has_part(unnamed(one.formula), is_left_to_lemmas)) return true;
    try {
      return path.holds(unnamed(one.formula)) || (path.add(unnamed(one.formula)), false);
    } catch (const Exhausted&) {
      return false;
    }
  });
}

/// An exception comes first, then the latest call, and of the facts about that a test of its result.
Facts::const_iterator met_last(const Facts& facts) {
  const auto lateness = [&](const Fact& fact) {
    std::ptrdiff_t latest = -1;
    for (const Fact& one : facts) {
      const auto is_given = [&](Term unknown) {
        return unknown.is(Op::Name) && contains(unknowns_in(one.result), unknown);
      };
      if (one.call &&
          (&one == &fact || (fact.call.is_null() && std::ranges::any_of(fact.unknowns, is_given))))
        latest = &one - facts.data();
    }
    const bool is_strict =
        fact.formula.is(Op::AtMost) && Linear(fact.formula[1] - fact.formula[0]).constant < 0;
    const bool says_little = fact.call ? fact.result.is(Op::Name) && uses_of(fact.result, facts) > 2
                                       : fact.is_about_sizes() && !is_strict;
    const int test = is_negation(fact.formula) ? 3 : fact.call ? 1 : fact.is_about_sizes() ? 0 : 2;
    return std::tuple(fact.call && is_raise(fact.result), !says_little, latest, test, &fact);
  };
  return std::ranges::max_element(facts, {}, lateness);
}

/// Writes a call in the place of its result, where that makes no line much longer. Its fact then goes.
void spell_out_results(Facts& facts, Term needed, Printer& print) {
  constexpr int kDeepest = 2;
  const Terms in_needed = needed ? unknowns_in(needed) : Terms{};
  TermMap<int> depths;
  for (auto one = facts.begin(); one != facts.end();) {
    if (one->call.is_null() || !one->result.is(Op::Name) || depths.contains(one->result)) {
      ++one;
      continue;
    }
    const Terms given = unknowns_in(one->call);
    int depth = 1;
    for (const Term unknown : given)
      depth = std::max(depth, depths.try_emplace(unknown, 0).first->second + 1);
    const std::size_t uses = uses_of(one->result, facts) - 1 + (contains(in_needed, one->result) ? 1 : 0);
    const bool is_short = depth == 1 && one->call->args.size() == 1;
    if (contains(given, one->result) || (!is_short && (uses > 1 || depth > kDeepest))) {
      ++one;
      continue;
    }
    depths[one->result] = depth;
    print.write_as(one->result, one->call);
    one = facts.erase(one);
  }
}

/// That a call does not end, or that a value does not have its type. Null if the case denies neither.
Term denial_in(const Terms& facts) {
  const auto is_denial = [](Term fact) {
    return is_negation(fact) && (fact[0].is(Op::Ends) || fact[0].is(Op::Has));
  };
  const auto last = std::find_if(facts.rbegin(), facts.rend(), is_denial);
  return last == facts.rend() ? Term() : *last;
}

}  // namespace

Terms known_on(Path& path, Term claim) {
  Terms facts;
  walk({&claim, 1}, [&](Term part) {
    if (part.is(Op::Variable) && part->sort != Sort::Bool) facts.push_back(equal(part, path.resolve(part)));
  });
  // A call that the search has exchanged for a ghost's is shown as the code makes it.
  for (const Call& call : path.calls()) {
    const bool is_exchanged = call.generation == 0 && !call.is_unfolded && !call.is_merged;
    if (call.ends && (call.is_open || is_exchanged) && path.context().function(call.function()).real &&
        !path.context().is_idle(call.function()))
      facts.push_back(equal(call.now, path.resolve(call.result)));
  }
  // An atom that only stands for an operator is written as that.
  TermMap<Term> meanings;
  for (const auto& [term, stale] : std::vector(path.applications())) {
    const Term value = path.resolve(stale);
    const bool defines = value.is(Op::Name) && value[0].head() == term.head() && !term.is(Op::Field) &&
                         meanings.emplace(value, term).second;
    if (!defines)
      facts.push_back(term->sort != Sort::Bool ? equal(term, value) : value.is_true() ? term : !term);
  }
  const Arithmetic& arithmetic = path.arithmetic();
  for (const Term atom : atoms_of(facts)) {
    if (atom->sort != Sort::Int && atom->sort != Sort::String) continue;
    const Term size = atom->sort == Sort::Int ? atom : named(length(atom));
    const Range range = arithmetic.range(Linear(size));
    facts.push_back(within(range.low, size, range.high));
  }
  for (const Term sum : arithmetic.not_negative()) facts.push_back(0 <= sum);
  for (const Term sum : arithmetic.not_zero()) facts.push_back(!equal(sum, 0));
  const auto spell = [&](const auto& self, Term fact, int depth) -> Term {
    return rewrite(fact, [&](Term part) {
      if (!part.is(Op::Name)) return Term();
      return depth > 0 && meanings.contains(part) ? named(self(self, meanings.at(part), depth - 1)) : part;
    });
  };
  for (Term& fact : facts) fact = spell(spell, fact, 4);
  return facts;
}

Synopsis::Synopsis(const Terms& facts, const obligations::Goal& goal, Kernel& kernel,
                   const translate::Translator& translator) {
  const Term all = all_of(translator.theory(), facts);
  const auto is_alias = [](Term atom, Term value) {
    return atom.is(Op::Name) && bare(value).is(Op::Variable);
  };
  Facts shown;
  for (const Term fact : telling_conjuncts(solved(all, all, is_alias))) shown.emplace_back(fact);
  drop_first_halves(shown, translator.legend());
  drop_consequences(shown, translator.theory(), kernel);
  Term denied = denial_in(facts);
  if (denied) denied = shown.emplace_back(solved(denied, all, is_alias)).formula;
  drop_loose_ends(shown);
  if (denied.is_null() && !shown.empty()) denied = met_last(shown)->formula;
  std::erase_if(shown, [&](const Fact& one) { return one.formula != denied && one.is_about_sizes(); });
  drop_loose_ends(shown);
  for (const Fact& one : shown) {
    if (one.call) calls.push_back(one.call);
  }
  std::erase_if(shown, [&](const Fact& one) { return one.formula == denied; });

  Terms all_terms = facts;
  all_terms.push_back(goal.formula());
  Printer print(translator, all_terms);
  spell_out_results(shown, denied, print);
  for (const Fact& one : shown) {
    known.push_back(print(one.formula));
    // Once an argument has been taken apart, its name still stands for the whole.
    for (std::size_t i = 0; i < 2 && one.formula.is(Op::Equal); ++i) {
      const Term whole = one.formula[1 - i];
      if (one.formula[i].is(Op::Variable) && whole.is(Op::Block) && whole->atoms != 0)
        print.write_as(whole, one.formula[i]);
    }
  }
  if (denied) needed = print(!denied);
}

}  // namespace authcheck::checker::search

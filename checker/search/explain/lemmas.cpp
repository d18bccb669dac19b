#include "checker/search/explain/lemmas.h"

#include <fmt/format.h>

#include "checker/search/explain/facts.h"
#include "checker/search/explain/printer.h"
#include "checker/search/patterns/pattern.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

/// With a name for each field, and an equation for each test of a constructor.
Term with_blocks(Term formula) {
  return rewrite(formula, [](Term part) {
    if (part.is(Op::Field)) return named(part);
    return part.is(Op::Is) ? equal(with_blocks(part[0]), with_blocks(spell_out(part->symbol, part[0])))
           : part.is(Op::Name) && part->sort != Sort::Bool ? part
                                                           : Term();
  });
}

/// A claim, taken apart: where the premises hold, these calls end, and one of the cases holds.
struct Statement {
  explicit Statement(Term claim) {
    claim = with_blocks(claim);
    Term given = claim.theory().boolean(true);
    for (; claim.is(Op::If) && claim[2].is_true(); claim = claim[1]) given = given && claim[0];
    const auto is_constant = [](Term /*atom*/, Term value) {
      return (value->atoms == 0 && !value.is(Op::Call)) || is_tuple(value);
    };
    premises = telling_conjuncts(solved(given, given, is_constant));
    claim = solved(claim, given, is_constant);
    Terms parts;
    add_conjuncts(claim, parts);
    for (const Term part : parts) {
      if (part.is(Op::Ends)) ending.push_back(claim.theory().make({Op::Call, part->symbol}, part->args));
    }
    std::erase_if(parts, [](Term part) { return part.is(Op::Ends); });
    Term rest = all_of(claim.theory(), parts);
    for (; rest.is(Op::If) && rest[1].is_true(); rest = rest[2]) add_case(rest[0]);
    if (!rest.is_false()) add_case(rest);
    is_absurd = cases.empty();
    if (std::ranges::any_of(cases, &Terms::empty)) cases.clear();
  }

  void add_case(Term formula) {
    const auto is_chosen = [](Term atom, Term value) {
      return atom.is(Op::Name) && bare(value)->op != Op::Sum;
    };
    Terms facts = telling_conjuncts(solved(formula, formula, is_chosen));
    std::erase_if(facts, [&](Term fact) { return contains(premises, fact); });
    if (std::ranges::count(cases, facts) == 0) cases.push_back(std::move(facts));
  }

  Terms premises, ending;
  std::vector<Terms> cases;
  bool is_absurd = false;
};

/// Such a lemma only says what a ghost function of the search computes.
bool restates_ghost(const Lemma& lemma) {
  bool found = false;
  walk({&lemma.claim, 1}, [&](Term part) {
    if (!part.is(Op::Call) || part->args != lemma.parameters) return;
    const Function& function = part.theory().functions()[part->symbol];
    found = found || (function.value && function.real.is_null() && function.parameters == lemma.parameters);
  });
  return found;
}

std::string state(const Lemma& lemma, const Statement& statement, const translate::Translator& translator) {
  Terms all = lemma.measure;
  all.push_back(lemma.claim);
  for (const Terms& facts : statement.cases) all.insert(all.end(), facts.begin(), facts.end());
  Printer print(translator, all);
  const auto rows = [&](std::string_view first, const Terms& facts) {
    std::string text;
    for (const Term fact : facts)
      text += fmt::format("\n{:4} {}", text.empty() ? first : "  &&", print(fact));
    return text;
  };
  std::string text = rows("if", statement.premises);
  std::vector<std::string> measure;
  for (const Term part : lemma.measure) {
    measure.push_back(part.is(Op::Rank) ? "the calls of " + Names(translator).of_function(part->symbol)
                                        : print(part));
  }
  for (const Term call : statement.ending) {
    text += fmt::format("\n{}{} ends", statement.premises.empty() ? "" : "then ", print(call));
    if (!statement.cases.empty()) text += ", and gives " + print.abbreviate(call, "result");
  }
  std::string_view first = !statement.ending.empty() ? "with" : statement.premises.empty() ? "" : "then";
  for (const Terms& facts : statement.cases) text += rows(std::exchange(first, "or"), facts);
  if (statement.is_absurd) text += "\nthen false";
  return (lemma.by_bits     ? "lemma, over bit-vectors:"
          : measure.empty() ? "lemma:"
                            : fmt::format("lemma, by induction on {}:", fmt::join(measure, ", then "))) +
         text;
}

}  // namespace

std::vector<std::size_t> lemmas_under(const Kernel& kernel, const std::vector<Instance>& uses) {
  std::set<std::size_t> groups;
  std::vector<std::size_t> found;
  const auto visit = [&](const auto& self, const std::vector<Instance>& instances) -> void {
    for (const Instance& use : instances) {
      const auto* theorem = std::get_if<Instance::Theorem>(&use.of);
      if (theorem == nullptr) continue;
      const Kernel::Entry& entry = kernel.lemmas()[theorem->number];
      if (!groups.insert(entry.first).second) continue;
      for (std::size_t i = entry.first; i < entry.end; ++i) self(self, kernel.lemmas()[i].lemma.uses);
      for (std::size_t i = entry.first; i < entry.end; ++i) found.push_back(i);
    }
  };
  visit(visit, uses);
  return found;
}

std::vector<std::string> explain_proof(const Kernel& kernel, const std::vector<Instance>& uses,
                                       const translate::Translator& translator) {
  std::vector<std::string> texts;
  for (const std::size_t number : lemmas_under(kernel, uses)) {
    const Lemma& lemma = kernel.lemmas()[number].lemma;
    // The search puts the claim of a routine lemma under a name.
    if (restates_ghost(lemma) || lemma.claim.is(Op::Name)) continue;
    const Statement statement(lemma.claim);
    if (!statement.ending.empty() || !statement.cases.empty() ||
        (statement.is_absurd && !statement.premises.empty()))
      texts.push_back(state(lemma, statement, translator));
  }
  return texts;
}

}  // namespace authcheck::checker::search

// The integers of a case as a lemma over bit-vectors, where an operator on bits is among them.
#include "checker/search/induction/relations.h"
#include "checker/search/path/trace.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

bool is_on_bits(Term term) { return term->op >= Op::BitAnd && term->op <= Op::Power; }
bool is_arithmetic(Term term) { return is_on_bits(term) || term.is(Op::Times) || term.is(Op::Quotient); }

}  // namespace

bool refute_by_bits(Path& path) {
  Context& context = path.context();
  const Arithmetic& arithmetic = path.arithmetic();
  std::vector<Path::Application> operations;
  Terms atoms;
  for (const auto& [term, value] : path.applications()) {
    if (is_arithmetic(term)) operations.push_back({term, path.resolve(value)});
    if (is_on_bits(term)) collect_atoms(term, atoms), collect_atoms(path.resolve(value), atoms);
  }
  if (atoms.empty()) return false;
  const auto is_among = [&](Term term) {
    return std::ranges::any_of(atoms, [&](Term atom) { return mentions(term, atom); });
  };
  for (std::size_t before = 0; std::exchange(before, atoms.size()) != atoms.size();
       atoms = arithmetic.component(atoms)) {
    for (const auto& [term, value] : operations) {
      if (is_among(term) || is_among(value)) collect_atoms(term, atoms), collect_atoms(value, atoms);
    }
  }

  // An atom that names an operation is spelt out. Each of the others is a parameter, if it has 63 bits.
  Terms parameters;
  Terms args;
  TermMap<Term> images;
  const auto image = [&](const auto& self, Term whole) -> Term {
    for (const Term atom : atoms_of({&whole, 1})) {
      if (!images.try_emplace(atom).second) continue;
      const auto own = std::ranges::find(operations, atom, &Path::Application::value);
      Term made = own == operations.end() ? Term() : self(self, own->term);
      if (made.is_null() && arithmetic.entails(Linear(atom + -kMinInt)) &&
          arithmetic.entails(Linear(-1 * atom + kMaxInt))) {
        args.push_back(atom);
        made = parameters.emplace_back(context.theory.variable(Sort::Int, "n", parameters.size()));
      }
      images[atom] = made;
    }
    return translated(whole, images);
  };
  Terms facts;
  const auto add = [&](Term fact) {
    if (const Term made = is_among(fact) ? image(image, fact) : Term()) facts.push_back(made);
  };
  for (const Term atom : atoms) {
    const Range range = arithmetic.range(Linear(atom));
    if (range.low > kMinInt) add(range.low <= atom);
    if (range.high < kMaxInt) add(atom <= range.high);
  }
  for (const auto& [term, value] : operations) add(equal(value, term));
  for (const Term row : arithmetic.not_zero()) add(!equal(row, 0));
  for (const Term row : arithmetic.not_negative()) {
    // What an axiom says of a product or a power only burdens the solver.
    const auto is_axiomatic = [&](const Path::Application& one) {
      const auto undoes = [&](const Path::Application& other) {
        return other.term.is(Op::Quotient) && contains(one.term->args, other.term[1]);
      };
      return one.term.is(Op::Times) && is_atom(one.value) && mentions(row, one.value) &&
             std::ranges::any_of(operations, undoes);
    };
    if (std::ranges::none_of(operations, is_axiomatic)) add(0 <= row);
  }

  const Term claim = !all_of(context.theory, facts);
  const auto [entry, is_new] = context.bit_lemmas.try_emplace(claim);
  if (is_new)
    entry->second = context.kernel.propose({{.parameters = parameters, .claim = claim, .by_bits = true}});
  trace(Detail::Cases, "over bits: ", claim);
  if (!context.kernel.holds(entry->second)) return false;
  path.note(context.use({Instance::Theorem{entry->second}, args}));
  // The solver has to see what the lemma's terms are simplified to.
  path.holds(substitute(!claim, parameters, args));
  return true;
}

}  // namespace authcheck::checker::search

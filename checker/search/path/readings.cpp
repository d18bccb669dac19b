// What a reader gives on a text that is spelt out. Many cases and lemmas read one and the same encoding, so
// that is worked out once, as a lemma on a text with variables for its pieces:
//
//     if   d = string_of_int (length a)  &&  the call is real
//     then read ("p" ^ d ^ ":" ^ a ^ b) = Some (a, b)
#include "checker/search/path/path.h"
#include "checker/search/path/trace.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

/// What the course of the call may depend on: the bytes and the numerals in its text, and the lengths
/// that those give.
Terms circumstances(Path& path, Term call) {
  const Terms pieces = atoms_of(call->args);
  Terms numerals;
  Terms counted;
  for (const auto& [term, value] : path.applications()) {
    if (!term.is(Op::Decimal) || !contains(pieces, path.resolve(value))) continue;
    numerals.push_back(equal(path.resolve(value), path.resolve(term)));
    collect_atoms(path.resolve(term), counted);
  }
  Terms facts;
  for (const Term segment : segments(call[0][0])) {
    if (segment.is(Op::Byte)) facts.push_back(within(0, segment[0], 255));
  }
  for (const Term piece : pieces) {
    for (const auto& [term, value] : path.applications()) {
      if (!term.is(Op::Length) || path.resolve(term[0]) != piece) continue;
      const Term size = path.resolve(value);
      const auto is_counted = [&](Term atom) { return mentions(size, atom); };
      if (size.is(Op::Integer) || std::ranges::any_of(counted, is_counted))
        facts.push_back(equal(length(piece), size));
    }
  }
  facts.insert(facts.end(), numerals.begin(), numerals.end());
  facts.push_back(about(Op::Real, call));
  return facts;
}

}  // namespace

/// There is one only if the call has a single course, and makes no call that stays folded.
std::optional<std::size_t> Path::prove_reading(const Terms& variables, Term premise, Term call) const {
  constexpr std::int64_t kMostSteps = 20'000;
  Path own(context_);
  own.cites_readings_ = false;
  const Term fits = length(call[0][0]) <= kMaxSize;
  Term result;
  const auto conclude = [&] {
    if (result || std::ranges::any_of(own.calls(), &Call::is_open)) return false;
    result = own.value(call);
    // What is learnt of a piece, such as its first byte, would be lost.
    const auto is_refined = [&](Term one) { return one->sort == Sort::String && !is_atom(own.resolve(one)); };
    return result && std::ranges::none_of(variables, is_refined);
  };
  // The bound comes first, since a numeral can be read back only if its number has not wrapped.
  const auto work = [&] {
    return own.assume(fits && premise, conclude) && result &&
           own.assume(!fits && about(Op::Real, call), [] { return false; });
  };
  if (!context_.within(kMostSteps, work)) return std::nullopt;
  trace(Detail::Lemmas, "READING ", premise, ": ", call, " = ", result);
  const std::size_t lemma =
      context_.propose(variables, implies(premise, equal(call, result) && fits), {}, own.uses);
  return context_.kernel.holds(lemma) ? std::optional(lemma) : std::nullopt;
}

bool Path::cite_reading(Term call) {
  if (!cites_readings_ || !call[0].is(Op::OfString)) return false;
  const Term premise = all_of(theory_, circumstances(*this, call));
  const Terms atoms = atoms_of(Terms{call, premise});
  TermMap<Term> images;
  Terms variables;
  for (const Term atom : atoms)
    images[atom] = variables.emplace_back(theory_.variable(atom->sort, "s", -std::ssize(variables) - 1));
  const Term general = translated(premise, images);
  const auto [entry, is_new] = context_.readings.try_emplace(general);
  std::optional<std::size_t>& lemma = entry->second;
  if (is_new) lemma = prove_reading(variables, general, translated(call, images));
  if (!lemma) return false;
  note(context_.use({Instance::Theorem{*lemma}, atoms}));
  push(substitute(context_.kernel.lemmas()[*lemma].lemma.claim[1], variables, atoms));
  return true;
}

}  // namespace authcheck::checker::search

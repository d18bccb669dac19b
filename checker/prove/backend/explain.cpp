#include "checker/prove/backend/explain.h"

#include <fmt/format.h>

#include <algorithm>

#include "checker/prove/goals/backend/execution.h"
#include "model/term/print.h"

namespace authcheck::checker {

using namespace symbolic;
using namespace obligations;
using Lines = std::vector<std::string>;

namespace {

/// Holes keep their names, and the parts of a cell that are no data are left out.
std::string show(Terms& terms, Term pattern) {
  const std::function<Term(Term)> plain = [&](Term term) {
    if (term.is(Term::Kind::Variable)) return terms.compound({}, {}, term->label);
    if (!term.is(Term::Kind::Compound)) return term;
    TermList parts;
    for (const Term part : term->parts) parts.push_back(plain(part));
    return terms.rebuild(term, std::move(parts));
  };
  return Printer()(plain(pattern));
}

void add_alternatives(Terms& terms, const Shape* shape, std::string_view verb, Lines& ways) {
  for (const Term constant : shape->constants)
    ways.push_back(fmt::format("{} {}", verb, show(terms, constant)));
  for (const Shape::Case& alternative : shape->cases) {
    const TermList parts(alternative.parts.size(), terms.compound({}, {}, "_"));
    ways.push_back(
        fmt::format("{} {}", verb, show(terms, terms.compound(alternative.head, parts, alternative.label))));
  }
}

std::string ways_to_fail(Terms& terms, const Shape* results, const Shape* exceptions) {
  Lines ways;
  add_alternatives(terms, results, "giving", ways);
  add_alternatives(terms, exceptions, "raising", ways);
  return fmt::format("{}", fmt::join(ways, " or "));
}

/// The cells in which something changes.
std::string changing(Terms& terms, const TermList& contents) {
  Lines cells;
  for (const Term pattern : contents) {
    if (!pattern.is_ground()) cells.push_back(fmt::format("{{{}}}", show(terms, pattern)));
  }
  return fmt::format("{}", fmt::join(cells, ", "));
}

std::string explain_cache(Terms& terms, Side side, const Slot& slot, const Entries& entries) {
  std::string text = fmt::format("each entry of {}'s {} maps {} to {}", the(side), slot.name,
                                 show(terms, entries.pattern[0]), show(terms, entries.pattern[1]));
  const auto has = [&](Entries::Part::Kind kind) {
    return std::ranges::count(entries.parts, kind, &Entries::Part::kind) > 0;
  };
  if (has(Entries::Part::Kind::Digest)) text += ", where some item was really hashed to digest";
  if (has(Entries::Part::Kind::Value)) text += ", and value is what that item encodes, at any type";
  return text;
}

}  // namespace

Lines explain_computations(const Interpretation& monad) {
  Terms& terms = monad.world.engine().terms;
  Lines lines;
  for (const Side side : kSides) {
    const Layout& layout = monad.layout(side);
    Lines arguments;
    for (const Term pattern : layout.arguments) arguments.push_back(show(terms, pattern));
    std::string line = fmt::format("{}'s computations take {} and give {}", the(side),
                                   fmt::join(arguments, " and "), show(terms, layout.success));
    if (const std::string cells = changing(terms, layout.running); !cells.empty())
      line += ", with the cells " + cells;
    if (side == Side::Prover) {
      line += layout.backward ? "; items has the last item first" : "; items is in the order of the proof";
      if (layout.difference) line += ", as a difference list";
    }
    if (side == Side::Verifier)
      line += "; they reject by " + ways_to_fail(terms, layout.rejections, layout.exceptions);
    lines.push_back(line);
  }
  return lines;
}

Lines explain_invariant(const Interpretation& monad) {
  Terms& terms = monad.world.engine().terms;
  const Backend& backend = monad.world.backend();
  Lines lines{"the verifier's unread items start with the items that the prover is yet to add"};
  for (const Side side : kSides) {
    const Layout& layout = monad.layout(side);
    for (const Slot& slot : layout.slots) {
      if (slot.kind == Slot::Kind::Cache)
        lines.push_back(explain_cache(terms, side, slot, layout.caches[slot.entries]));
    }
    if (const std::string cells = changing(terms, layout.idle); !cells.empty())
      lines.push_back(fmt::format("between runs, {} keeps the cells {}", the(side), cells));
    if (backend.stated[side])
      lines.push_back(fmt::format("{}'s state meets {}", the(side), spelling(*backend.stated[side])));
  }
  for (const CacheLink& link : monad.invariant.links) {
    if (link.prover_within || !link.verifier_within) lines.push_back(monad.claim_of(link, Side::Prover));
    if (link.verifier_within) lines.push_back(monad.claim_of(link, Side::Verifier));
  }
  if (backend.stated_jointly) lines.push_back("the two states meet " + spelling(*backend.stated_jointly));
  return lines;
}

Lines explain_evidence(const Interpretation& monad) {
  Terms& terms = monad.world.engine().terms;
  const Format& format = monad.codec.format();
  Lines lines{
      fmt::format("the prover's evidence is {}, and the verifier's is {}",
                  show(terms, format.layouts.prover.pattern), show(terms, format.layouts.verifier.pattern)),
      fmt::format("both write the same bytes for a value, and from those, read gives {}",
                  show(terms, format.success))};
  lines.push_back(format.refusals
                      ? "read may be given any string, which it refuses by " +
                            ways_to_fail(terms, format.refusals->results, format.refusals->exceptions)
                      : "read is given nothing but encodings");
  if (monad.caches.hold_values())
    lines.emplace_back("values with the same bytes are the same, whatever their types");
  return lines;
}

}  // namespace authcheck::checker

#include "obligations/codec/pattern.h"

namespace authcheck::obligations {

using namespace logic;
using translate::Body;
using translate::Opaque;
using translate::Translator;

namespace {

bool may_be_cell(const Translator& translator, Term value) {
  return value.is(Op::If) ? may_be_cell(translator, value[1]) || may_be_cell(translator, value[2])
                          : cell_of(translator, value).has_value();
}

/// Two terms for cells may be equal though the cells are not, since each definition numbers its own.
Term is_same(const Translator& translator, Term a, Term b) {
  if (!holds_cell(translator, a) && !holds_cell(translator, b)) return equal(a, b);
  if (a == b || !b.is(Op::If)) return a.theory().boolean(a == b);
  return ite(b[0], is_same(translator, a, b[1]), is_same(translator, a, b[2]));
}

}  // namespace

std::optional<translate::Cell> cell_of(const Translator& translator, Term value) {
  const Opaque* own = translator.opaque(value);
  return own != nullptr && own->kind == Opaque::Kind::Cell ? std::optional(own->number) : std::nullopt;
}

bool holds_cell(const Translator& translator, Term value) {
  TermMap<bool> seen;
  const auto visit = [&](const auto& self, Term part) -> bool {
    if (part->sort != Sort::Value || !seen.emplace(part, true).second) return false;
    return cell_of(translator, part) ||
           std::ranges::any_of(part->args, [&](Term one) { return self(self, one); });
  };
  return visit(visit, value);
}

Term kept(Translator& translator, Term value) {
  return holds_cell(translator, value) ? translator.make({Opaque::Kind::Refused}) : value;
}

Term fill(Term pattern, const Holes& holes) {
  if (pattern.is_null()) throw Malformed("a part of a guess is missing");
  return rewrite(pattern, [&](Term part) {
    if (!part.is(Op::Variable)) return Term();
    return holes.contains(part) ? holes.at(part) : throw Malformed("a guess speaks of what it is not given");
  });
}

Term fits(Body& body, Term pattern, Term value, Holes& found) {
  Translator& translator = body.translator();
  if (pattern.is_null()) throw Malformed("a part of a guess is missing");
  if (value.is_null()) return body.theory().boolean(false);
  if (pattern.is(Op::Variable))
    return is_same(translator, found.try_emplace(pattern, value).first->second, value);
  if (!pattern.is(Op::Block) || cell_of(translator, pattern))
    return is_same(translator, fill(pattern, {}), value);
  Term all =
      may_be_cell(translator, value) ? body.theory().boolean(false) : body.test(pattern->symbol, value);
  for (std::size_t i = 0; i < pattern->args.size() && !all.is_false(); ++i)
    all = all && fits(body, pattern[i], body.project(pattern->symbol, i, value), found);
  return all;
}

translate::Cell new_flag(Body& body) {
  return cell_of(body.translator(), body.allocate(body.theory().tuple(Terms{body.theory().immediate(0)})))
      .value();
}

Term apply_purely(Body& body, Term function, Args arguments) {
  for (const Term argument : arguments)
    function = body.moment([&] { return body.apply(function, {argument}); });
  return function;
}

}  // namespace authcheck::obligations

#include "checker/search/backend/generalise.h"

#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

Term common_pattern(const Terms& examples, const std::function<Term(const Terms&, bool)>& image) {
  const Term first = examples.front();
  const bool differ = !std::ranges::all_of(
      examples, [&](Term one) { return first.is(Op::Block) ? is_a(first->symbol, one) : one == first; });
  if (const Term made = image(examples, differ)) return made;
  if (!first.is(Op::Block)) return first;
  Terms fields;
  for (std::size_t i = 0; i < first->args.size(); ++i) {
    Terms column;
    for (const Term one : examples) column.push_back(one[i]);
    fields.push_back(common_pattern(column, image));
  }
  return first.theory().make(first.head(), fields);
}

Term replaced(Term term, const obligations::Holes& pairs) {
  return rewrite(term, [&](Term part) { return pairs.contains(part) ? pairs.at(part) : Term(); });
}

Terms leaves_of(Term value) {
  if (!value.is(Op::If)) return {value};
  Terms all = leaves_of(value[1]);
  for (const Term leaf : leaves_of(value[2])) {
    if (!contains(all, leaf)) all.push_back(leaf);
  }
  return all;
}

Term is_like(Term example, Term value, bool is_exact) {
  Theory& theory = value.theory();
  if (example.is(Op::If)) return is_like(example[1], value, is_exact) || is_like(example[2], value, is_exact);
  if (example.is(Op::OfString)) return make(Op::IsString, {value});
  if (example.is(Op::OfInt)) {
    Term any = theory.boolean(false);
    for (const Term number : leaves_of(example[0])) {
      if (!is_exact || !number.is(Op::Integer)) return make(Op::IsInt, {value});
      any = any || equal(value, box(number));
    }
    return any;
  }
  if (!example.is(Op::Block) || theory.constructors()[example->symbol].family == Constructor::Family::Opaque)
    return theory.boolean(true);
  Term all = is(example->symbol, value);
  for (std::size_t i = 0; i < example->args.size(); ++i)
    all = all && is_like(example[i], field(example->symbol, i, value), is_exact);
  return all;
}

bool is_function(const translate::Translator& translator, Term value) {
  const translate::Opaque* own = translator.opaque(value);
  return own != nullptr && own->is_function();
}

bool is_map(Term value) { return is_a(kEmptyMap, value) || is_a(kMapWith, value); }

}  // namespace authcheck::checker::search

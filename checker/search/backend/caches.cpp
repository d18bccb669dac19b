#include "checker/search/backend/caches.h"

#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;
using namespace obligations;

namespace {

/// The string of which `digest` is made as `recipe` is of its one variable.
Term undone(Term recipe, Term digest) {
  if (recipe.is(Op::Hash)) return undone(recipe[0], text_of(make({Op::Preimage, recipe->symbol}, {digest})));
  if (recipe.is(Op::Hex)) return undone(recipe[0], make(Op::Unhex, {digest}));
  if (!recipe.is(Op::Concat) || !recipe[0].is(Op::Text)) return digest;
  const Term rest = recipe.theory().make(Op::Concat, Args(recipe->args).subspan(1));
  return undone(rest, make(Op::Sub, {digest, length(recipe[0]), length(digest) - length(recipe[0])}));
}

Term has_key(Term map, Term key) { return is(kSome, make(Op::Lookup, {map, key})); }

}  // namespace

/// The pair of a key and a value, with the holes `digest`, `bytes` and `value`, and others that are unused.
Term Caches::entry_pattern(const Terms& examples) {
  Holes holes;
  for (const auto& [value, item, digest] : openings_)
    holes.insert({{value, hole(theory_, "value")},
                  {box(item), hole(theory_, "bytes")},
                  {box(digest), hole(theory_, "digest")}});
  Terms entries;
  for (Term map : examples) {
    for (; is_a(kMapWith, map); map = map[2]) {
      if (is_a(kSome, map[1])) entries.push_back(replaced(theory_.tuple(Terms{map[0], map[1][0]}), holes));
    }
  }
  if (entries.empty()) return hole(theory_, "unused");
  int unused = 0;
  return common_pattern(entries, [&](const Terms& parts, bool differ) {
    const bool is_plain = parts[0].is(Op::Block) || parts[0].is(Op::Variable) || parts[0]->atoms == 0;
    return differ || !is_plain ? theory_.variable(Sort::Value, "unused", ++unused) : Term();
  });
}

Term Caches::fits_entry(Term pattern, Term map, Term key, Holes& parts) {
  translate::Body body(translator_);
  return fits(body, pattern, theory_.tuple(Terms{key, field(kSome, 0, make(Op::Lookup, {map, key}))}), parts);
}

Term Caches::invariant(Side side, Term map, const Terms& examples) {
  const Term own = hole(theory_, "map");
  const Term key = hole(theory_, "key");
  const Term pattern = entry_pattern(examples);
  Term& known = invariants_[{side, pattern->id}];
  if (known.is_null()) {
    Holes parts;
    Term all = fits_entry(pattern, own, key, parts);
    const auto found = [&](std::string_view name) { return parts[hole(theory_, name)]; };
    for (const Term text : {found("digest"), found("bytes")}) {
      if (text) all = all && make(Op::IsString, {text});
    }
    const Term stored = found("bytes");
    if (const Term digest = found("digest"); digest && (side == Side::Verifier || stored)) {
      const Term item = stored ? text_of(stored) : undone(format_.digest, text_of(digest));
      all = all && format_.is_honest(item) && equal(text_of(digest), format_.digest_of(item));
      if (const Term value = found("value"); value && side == Side::Verifier) {
        is_untyped = true;
        all = all && equal(value, make({Op::Call, untyped_}, {box(item)}));
      }
    }
    known = for_all_keys({own}, key,
                         (is(kEmptyMap, own) || is(kMapWith, own)) && implies(has_key(own, key), all));
  }
  return substitute(known, {&own, 1}, {&map, 1});
}

Term Caches::link(const Column& provers, const Column& verifiers, bool are_equal) {
  const Term key = hole(theory_, "key");
  const auto digest_in = [&](const Column& cache) {
    Holes parts;
    fits_entry(entry_pattern(cache.values), cache.slot, key, parts);
    return parts.try_emplace(hole(theory_, "digest"), key).first->second;
  };
  const Term has_it = has_key(verifiers.slot, key);
  return for_all_keys(
      {provers.slot, verifiers.slot}, key,
      ite(has_key(provers.slot, key), has_it && equal(digest_in(provers), digest_in(verifiers)),
          are_equal ? !has_it : theory_.boolean(true)));
}

}  // namespace authcheck::checker::search

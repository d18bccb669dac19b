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

Term entry_at(Term map, Term key) {
  return key.theory().tuple(Terms{key, field(kSome, 0, make(Op::Lookup, {map, key}))});
}
Term has_key(Term map, Term key) { return is(kSome, make(Op::Lookup, {map, key})); }

}  // namespace

/// An item of a list, or the pair of a key and a value, with the holes `digest`, `bytes` and `value`, and
/// others that are unused.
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
    for (; is_a(kCons, map); map = map[1]) entries.push_back(replaced(map[0], holes));
  }
  if (entries.empty()) return hole(theory_, "unused");
  int unused = 0;
  return common_pattern(entries, [&](const Terms& parts, bool differ) {
    const bool is_plain = parts[0].is(Op::Block) || parts[0].is(Op::Variable) || parts[0]->atoms == 0;
    return differ || !is_plain ? theory_.variable(Sort::Value, "unused", ++unused) : Term();
  });
}

bool Caches::is_cache(const Terms& examples) const {
  if (is_map(examples[0])) return true;
  const auto is_list = [&](Term list) {
    for (; is_a(kCons, list); list = list[1]) {
      const auto holds = [&](const Opening& one) {
        return replaced(list[0], {{box(one.digest), list}}) != list[0];
      };
      if (std::ranges::none_of(openings_, holds)) return false;
    }
    return list == theory_.immediate(0);
  };
  return std::ranges::all_of(examples, is_list) &&
         std::ranges::any_of(examples, [](Term one) { return is_a(kCons, one); });
}

Term Caches::is_good(Side side, Term pattern, Term entry) {
  translate::Body body(translator_);
  Holes parts;
  Term all = fits(body, pattern, entry, parts);
  const auto found = [&](std::string_view name) { return parts[hole(theory_, name)]; };
  for (const Term text : {found("digest"), found("bytes")}) {
    if (text) all = all && make(Op::IsString, {text});
  }
  const Term stored = found("bytes");
  const Term digest = found("digest");
  if (digest.is_null() || (side != Side::Verifier && stored.is_null())) return all;
  const Term item = stored ? text_of(stored) : undone(format_.digest, text_of(digest));
  all = all && format_.is_honest(item) && equal(text_of(digest), format_.digest_of(item));
  const Term value = found("value");
  if (value.is_null() || side != Side::Verifier) return all;
  is_untyped = true;
  return all && equal(value, make({Op::Call, untyped_}, {box(item)}));
}

Term Caches::invariant(Side side, Term map, const Terms& examples) {
  const Term own = hole(theory_, "map");
  const Term key = hole(theory_, "key");
  const Term pattern = entry_pattern(examples);
  const bool is_list = !is_map(examples[0]);
  Term& known = invariants_[{side, pattern->id, is_list}];
  if (known.is_null())
    known = is_list
                ? for_all_entries({own}, {key}, is_good(side, pattern, key))
                : for_all_keys({own}, key,
                               (is(kEmptyMap, own) || is(kMapWith, own)) &&
                                   implies(has_key(own, key), is_good(side, pattern, entry_at(own, key))));
  return substitute(known, {&own, 1}, {&map, 1});
}

Term Caches::digest_in(const Column& cache, Term entry, Term otherwise) {
  translate::Body body(translator_);
  Holes parts;
  fits(body, entry_pattern(cache.values), entry, parts);
  return parts.try_emplace(hole(theory_, "digest"), otherwise).first->second;
}

Term Caches::link(const Column& provers, const Column& verifiers, bool are_equal) {
  const Term key = hole(theory_, "key");
  if (is_map(provers.values[0]) != is_map(verifiers.values[0])) return theory_.boolean(true);
  if (!is_map(provers.values[0])) {
    const Term other = hole(theory_, "other");
    return for_all_entries({provers.slot, verifiers.slot}, {key, other},
                           equal(digest_in(provers, key, key), digest_in(verifiers, other, key)));
  }
  const auto digest_at = [&](const Column& cache) {
    return digest_in(cache, entry_at(cache.slot, key), key);
  };
  const Term has_it = has_key(verifiers.slot, key);
  return for_all_keys(
      {provers.slot, verifiers.slot}, key,
      ite(has_key(provers.slot, key), has_it && equal(digest_at(provers), digest_at(verifiers)),
          are_equal ? !has_it : theory_.boolean(true)));
}

}  // namespace authcheck::checker::search

// The bindings of a finite map, by ascending key. The map is a chain of updates, which are made in turn to a
// sorted list.
#include "model/translate/body.h"

namespace authcheck::translate {

using namespace logic;

/// The arguments are a key, an option of its value, and the bindings.
Term Body::updated_bindings(Symbol self, Args given) {
  const Term key = given[0];
  const auto onto = [](Term head, Term tail) { return tail ? cons(head, tail) : tail; };
  const auto before = [&](Term rest) {
    return ite(is(kSome, given[1]), onto(theory_->tuple(Terms{key, field(kSome, 0, given[1])}), rest), rest);
  };
  const auto by_first = [&] {
    const Term first = field(kCons, 0, given[2]);
    const Term others = field(kCons, 1, given[2]);
    const Term own = fields(theory_->tuple_of(2), first).at(0);
    check(make(Op::Comparable, {own, key}));
    return branch(
        make(Op::Order, {own, key}) <= -1,
        [&] {
          return onto(first, call(self, Terms{key, given[1], others}));
        },
        [&] { return before(ite(equal(own, key), others, given[2])); });
  };
  return branch(is(kCons, given[2]), by_first, [&] { return before(given[2]); });
}

Term Body::bindings(Term map) {
  const Term none = theory_->immediate(0);
  if (test(kEmptyMap, map).is_true()) return none;
  std::optional<Symbol>& listing = translator_->bindings_;
  if (!listing) {
    const Symbol update = translator_->declare("with_binding", {"key", "value", "bindings"});
    translator_->define(update, [&](Body& body, Args given) { return body.updated_bindings(update, given); });
    const Symbol self = listing.emplace(translator_->declare("bindings", {"map"}));
    translator_->define(self, [&](Body& body, Args given) {
      const auto by_last = [&] {
        const Terms last = body.fields(kMapWith, given[0]);
        return body.call(update, Terms{last.at(0), last.at(1), body.call(self, Terms{last.at(2)})});
      };
      return body.branch(
          is(kEmptyMap, given[0]), [&] { return none; }, by_last);
    });
  }
  return call(*listing, {&map, 1});
}

}  // namespace authcheck::translate

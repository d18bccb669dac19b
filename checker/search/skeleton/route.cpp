#include "checker/search/skeleton/route.h"

#include "checker/search/explain/names.h"
#include "checker/search/hints/locals.h"
#include "model/translate/body.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

class Router {
 public:
  Router(Term closure, const translate::Translator& translator, const HintScope& scope)
      : closure_(closure), translator_(translator), scope_(scope), wanted_(*code_of(translator, closure)) {}

  /// `local` throws once it has no further function of the name.
  std::optional<Route> from(const HintScope::Function& start) try {
    const Term outer = own_.import(scope_.machine(), start.closure);
    for (int count = 1;; ++count) {
      Route route{start.path, wanted_.name + (count == 1 ? "" : " " + std::to_string(count))};
      Term found = local_function(own_, outer, route.name);
      for (translate::Body body(own_); code_of(own_, found) == nullptr; route.captured.emplace_back())
        found = body.apply(found, {theory_.variable(Sort::Value, "captured", route.captured.size())});
      route.is_path = found == outer;
      if (TermMap<bool> seen; fits(found, closure_, route.captured, seen)) return route;
    }
  } catch (const Malformed&) {
    return std::nullopt;
  }

  /// The lower, the more natural it is to start there.
  [[nodiscard]] int distance(const HintScope::Function& start) const {
    const core::Function& code = start.closure.group().functions[start.closure.index()];
    const bool encloses = code.place.source == wanted_.place.source &&
                          code.place.begin <= wanted_.place.begin && wanted_.place.end <= code.place.end;
    return &code == &wanted_ ? 0 : encloses ? 1 : is_users(code.place) == is_users(wanted_.place) ? 2 : 3;
  }

 private:
  /// The results of one functor differ in the functions that they hold.
  bool fits(Term found, Term given, Terms& captured, TermMap<bool>& seen) const {
    if (!seen.emplace(found, true).second) return true;
    if (found.is(Op::Variable)) captured.at(static_cast<std::size_t>(found->number)) = given;
    if (code_of(own_, found) == nullptr) return true;
    const auto part_fits = [&](Term a, Term b) { return fits(a, b, captured, seen); };
    return code_of(own_, found) == code_of(translator_, given) &&
           std::ranges::equal(found->args, given->args, part_fits);
  }

  Term closure_;
  const translate::Translator& translator_;
  const HintScope& scope_;
  const core::Function& wanted_;
  Theory theory_;
  translate::Translator own_{theory_};
};

}  // namespace

std::optional<Route> route_to(Term closure, const translate::Translator& translator, const HintScope& scope) {
  Router router(closure, translator, scope);
  std::vector<HintScope::Function> starts = scope.functions();
  std::ranges::stable_sort(starts, {}, [&](const HintScope::Function& one) { return router.distance(one); });
  for (const HintScope::Function& start : starts) {
    if (std::optional<Route> route = router.from(start)) return route;
  }
  return std::nullopt;
}

}  // namespace authcheck::checker::search

// How a hint gets at a closure: by a path, or through `local`.
#pragma once

#include "checker/search/skeleton/scope.h"
#include "model/translate/translator.h"

namespace authcheck::checker::search {

struct Route {
  std::string path;
  std::string name;       ///< For `local`: "go", or "for 2".
  logic::Terms captured;  ///< What `local` takes first.
  bool is_path = false;   ///< The path itself gives the closure.
};

/// It tries `local` on the functions in scope, in a theory of its own, until that gives the closure.
std::optional<Route> route_to(logic::Term closure, const translate::Translator& translator,
                              const HintScope& scope);

}  // namespace authcheck::checker::search

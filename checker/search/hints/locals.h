// Functions that OCaml gives a hint no name for: local ones, loops, and those behind a signature.
#pragma once

#include "model/translate/translator.h"

namespace authcheck::checker::search {

/// The function called `name` that `outer` defines or can reach; "for 2" is the second `for` there. It first
/// takes the local variables that it captures, in the order in which they are bound. Throws
/// `logic::Malformed`.
logic::Term local_function(translate::Translator& translator, logic::Term outer, const std::string& name);

}  // namespace authcheck::checker::search

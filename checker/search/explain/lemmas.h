// The lemmas of a proof, for `--explain`.
#pragma once

#include "checker/search/path/context.h"
#include "model/translate/translator.h"

namespace authcheck::checker::search {

/// The numbers of the lemmas that these instances rest on, however indirectly, in a certificate's order.
std::vector<std::size_t> lemmas_under(const Kernel& kernel, const std::vector<Instance>& uses);

/// A text for each of those, but for the routine ones about shapes and about the ghost functions of loops.
std::vector<std::string> explain_proof(const Kernel& kernel, const std::vector<Instance>& uses,
                                       const translate::Translator& translator);

}  // namespace authcheck::checker::search

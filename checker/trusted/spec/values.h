// The kinds of value that several keys of a spec take. Each function throws `InputError`.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "checker/trusted/spec/shapes.h"
#include "model/loader.h"

namespace authcheck::checker {

/// A text of the spec as OCaml, whose lines are numbered as in the spec.
SourcePtr ocaml(const yaml::Entry& entry, std::string_view expected);

/// None if the entry is null.
std::vector<yaml::Entry> optional_items(const yaml::Entry* entry, std::string_view expected);

/// Those of `rejects_with`.
std::vector<SourcePtr> exception_names(const yaml::Entry* entry);

/// The bytes of an item of `no_preimage`.
std::string digest_constant(const yaml::Entry& item);

}  // namespace authcheck::checker

// Values of a spec's types, apart from any side: what the search makes, changes and shrinks.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "checker/trusted/ledger/counterexample.h"
#include "obligations/relation/type.h"

namespace authcheck::checker::refuter {

using obligations::Type;

struct Sample {
  const Type* type = nullptr;
  std::int64_t number = 0;    ///< An immediate, or which alternative of a variant.
  std::string bytes;          ///< A string. For an `auth` that was read from a side, its digest.
  std::vector<Sample> parts;  ///< Fields, the items of a list, or what any other kind wraps.

  bool operator==(const Sample&) const = default;
  [[nodiscard]] bool is(Type::Kind kind) const { return type->kind == kind; }
};

/// Calls `visit` on a sample and on all that is in it, parents first.
template <class S, class Visit>
void each_node(S& sample, const Visit& visit) {
  visit(sample);
  for (auto& part : sample.parts) each_node(part, visit);
}

/// The same nodes, in the same order.
void add_nodes(Sample& sample, std::vector<Sample*>& nodes);
std::vector<Sample*> nodes_of(Sample& sample);

/// Whether each `auth` in it shows its content.
bool is_whole(const Sample& sample);

std::size_t count_nodes(const Sample& sample);
/// Of the tree that the `auth` nodes make.
std::size_t count_leaves(const Sample& sample);
std::size_t height(const Sample& sample);

/// The types of the parts of `sample`, in order.
const Type& part_type(const Sample& sample, std::size_t index);

Datum to_datum(const Sample& sample);

/// Types that every search needs, whatever the interface names.
const Type& string_type();
const Type& string_auth_type();
const Type& string_list_type();
Sample string_sample(std::string bytes);

using obligations::Combinator;

}  // namespace authcheck::checker::refuter

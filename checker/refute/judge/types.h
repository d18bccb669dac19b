// The types that a search makes for itself, beside those of the spec.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "checker/refute/judge/trial.h"

namespace authcheck::checker::refuter {

/// Equal types are one node.
class Types {
 public:
  /// A `PolymorphicVariant` is the sum of its two parts.
  const Type* make(Type::Kind kind, const std::vector<const Type*>& parts = {});
  const Type* result_of(const Action& action);

  /// The type with an `auth` around the whole, around each node of a tree and around each item of a list. So
  /// plain data is made, searched and changed as an authenticated structure is. No value has those wrappers.
  const Type* as_structure(const Type& type) { return make(Type::Kind::Auth, {with_nodes(type)}); }

  Sample integer(std::int64_t number) { return {.type = make(Type::Kind::Int), .number = number}; }
  Sample string(std::string bytes) { return {.type = make(Type::Kind::String), .bytes = std::move(bytes)}; }
  Sample pair(Sample first, Sample second);
  Sample auth(Sample content);
  /// `left` if `side` is 0, and else `right`.
  Sample sum(std::size_t side, Sample content, const Type* other);

 private:
  const Type* with_nodes(const Type& type);

  std::map<std::pair<Type::Kind, std::vector<const Type*>>, Type> types_;
  std::map<const Type*, Type> with_nodes_;
};

/// The types of the parts of all its values.
std::vector<const Type*> children(const Type& type);
/// The same, at any depth.
std::vector<const Type*> types_below(const Type& type);
/// Whether it has values of any size.
bool grows(const Type& type);

}  // namespace authcheck::checker::refuter

// Which constructor or field a name means. As in OCaml, a type that is already known decides.
#pragma once

#include <optional>
#include <vector>

#include "model/syntax/ast.h"
#include "model/typing/environment.h"

namespace authcheck::typing {

struct SelectedConstructor {
  Type* result = nullptr;
  std::vector<Type*> arguments;
  const Constructor* constructor = nullptr;  ///< Null for an extension.
  const Declaration* declaration = nullptr;
  tree::Path extension;
  const Variable* origin = nullptr;  ///< Of an extension.
};

/// A new instance of the constructor.
SelectedConstructor select_constructor(const Environment& env, const syntax::Path& name, Type* expected);

/// The parts of `C (a, b)`: one for each argument of the constructor.
template <class Tuple, class Node>
std::vector<const Node*> spread(const Node* argument, std::size_t arity) {
  if (argument == nullptr) return {};
  const Tuple* tuple = arity > 1 ? std::get_if<Tuple>(&argument->node) : nullptr;
  if (tuple == nullptr) return {argument};
  std::vector<const Node*> parts;
  for (const auto& item : tuple->items) parts.push_back(item.get());
  return parts;
}

void check_arity(const syntax::Path& name, std::size_t expected, std::size_t given);

struct SelectedRecord {
  Type* type = nullptr;  ///< A new instance.
  const Declaration* declaration = nullptr;
  std::vector<std::uint32_t> positions;  ///< Of each label.
};

/// The record with these labels; with no others if `complete`.
SelectedRecord select_record(const Environment& env, const std::vector<const syntax::Path*>& labels,
                             Type* expected, bool complete);

/// The parameters of the record's declaration, each with its argument.
Instance arguments_of(const SelectedRecord& record);

bool is_polymorphic(const Declaration& record, const Field& field);

core::Constructor block_of(const Declaration& record);

}  // namespace authcheck::typing

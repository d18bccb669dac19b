// Reads OCaml text into trees. Each function takes the whole source, which must outlive the tree, and throws
// InputError.
#pragma once

#include "model/base/source.h"
#include "model/syntax/ast.h"

namespace authcheck::syntax {

/// How deep a tree may be. Whatever walks a tree may recurse on it, given the stack of `with_large_stack`.
/// The items of a file, a list, a sequence or a match do not nest; a chain of `let ... in` or of operators
/// does.
inline constexpr int max_nesting = 5000;

/// A `.ml` file.
Structure parse_structure(const Source& source);

/// A `.mli` file: the items, without `sig` and `end`.
Signature parse_signature(const Source& source);

/// Such as `Merkle.Make (Kit.Prover)`.
ModulePtr parse_module(const Source& source);

ExprPtr parse_expression(const Source& source);

TypePtr parse_type(const Source& source);

}  // namespace authcheck::syntax

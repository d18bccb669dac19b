// When a function matches a parameter with its pattern, or evaluates a default. Releases of OCaml differ in
// that.
//
//     let f { contents } ?(step = next ()) x = fun y -> ...
//
// Up to 5.1, each pattern is matched as its argument comes, so `contents` is read after one argument. A
// default waits for as long as plain parameters follow, so `next` is called after four. From 5.2 on, all
// waits for the last parameter before the `=` or `->`, so both happen after three.
#pragma once

#include <cstddef>
#include <set>
#include <span>

#include "model/base/release.h"
#include "model/syntax/ast.h"

namespace authcheck::typing {

/// One of a row of parameters, with nothing between them but `fun`, `function` and annotations.
struct WrittenParameter {
  const syntax::Pattern* pattern = nullptr;  ///< Of a `function`, that of its first case.
  const syntax::Expr* fallback = nullptr;
  bool is_timeless = true;  ///< Its pattern cannot fail, and reads no mutable field.
  bool is_case = false;     ///< It is that of a `function`.
};

/// The parameters upon whose arrival some of the releases deals with the one at `index`.
std::set<std::size_t> moments_of(std::span<const WrittenParameter> row, std::size_t index, Releases releases);

}  // namespace authcheck::typing

// Tells the mutations that leave valid OCaml from those that do not.
#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <vector>

#include "checker/mutate/mutation.h"
#include "model/loader.h"
#include "model/parse_cache.h"

namespace authcheck::checker {

/// The spec must outlive it. It needs `with_large_stack`.
class Sieve {
 public:
  explicit Sieve(const obligations::SpecText& spec) : spec_(spec) {}

  /// Whether the mutant is well typed, with the changed expression at the type that it had.
  bool passes(const Mutation& mutation);

  /// Those that pass, in their order. Unless `most` is 0, no more than that, from all over `mutations`.
  std::vector<Mutation> select(const std::vector<Mutation>& mutations, std::size_t most);

 private:
  void type_alone(const Mutation& mutation);

  const obligations::SpecText& spec_;
  std::shared_ptr<ParseCache> parses_ = std::make_shared<ParseCache>();
  std::map<const Source*, Loader> loaders_;  ///< For a file: the sources that come before it.
  std::size_t bytes_typed_ = 0;              ///< By those loaders, which keep them all.
};

}  // namespace authcheck::checker

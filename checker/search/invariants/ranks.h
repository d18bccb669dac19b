// Why a recursion ends. Each call is compared with its caller in some sizes, and a row of those sizes is then
// chosen that falls at every call.
#pragma once

#include <set>

#include "checker/search/invariants/description.h"

namespace authcheck::checker::search {

/// Integers over a leaf that are not negative, and that may fall.
Terms sizes_of(const Description::Leaf& leaf, Lattice& lattice);

/// Whether the function compares two things that both change from call to call.
bool may_chase(Context& context, Symbol symbol);

/// The calls among some functions, which are numbered.
class Descents {
 public:
  /// The first size of each function is the constant 0. If the caller may chase, `fixed` has the sizes of the
  /// arguments that it does not change.
  void add(const Sample& call, const std::optional<Terms>& fixed, std::size_t caller, const Terms& old_sizes,
           std::size_t callee, const Terms& new_sizes);

  struct Measure {
    Terms row;
    Uses uses;  ///< They show that it falls at the function's calls.
  };
  /// One for each function, given its sizes. Nothing if none is found.
  [[nodiscard]] std::optional<std::vector<Measure>> measures(const std::vector<Terms>& sizes) const;

 private:
  struct Comparison {
    bool falls;  ///< Else it does not rise.
    Uses uses;
  };
  /// The end of OCaml's integers stops a counter only after memory has run out, if what it is compared with
  /// runs away from it. So such a counter needs a bound that does not rise.
  struct Descent {
    std::size_t caller, callee;
    std::map<std::size_t, std::set<std::size_t>> bounds;              ///< Of each old size that needs one.
    std::map<std::pair<std::size_t, std::size_t>, Comparison> sizes;  ///< By the old one and the new one.
  };
  using Left = std::vector<const Descent*>;

  using Choice = std::vector<std::size_t>;
  static bool choose(const Left& left, const std::vector<Terms>& sizes, Choice& chosen,
                     const std::function<bool()>& is_good);
  static bool falls_within_bounds(const Left& left, const std::vector<Terms>& sizes, const Choice& chosen);
  static void order(Left& left, std::vector<Measure>& measures, logic::Theory& theory);

  std::vector<Descent> descents_;
};

}  // namespace authcheck::checker::search

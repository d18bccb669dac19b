// What the code puts in a cache. Each kind of entry is a pattern, with the hashes and the calls that led to
// it:
//
//     (place, (digest, node))    where for some item,  read item = Some node  and  digest = hash item, really
#pragma once

#include "checker/search/patterns/pattern.h"

namespace authcheck::checker::search {

class Entries {
 public:
  /// The calls on the path that tell how the value came about. Those that `is_apart` are left out.
  static std::vector<std::size_t> calls_behind(Path& path, Term value,
                                               const std::function<bool(Term)>& is_apart);

  /// Whether the entry is of some kind, with all that the solver needs to see that. If not, the kinds grow.
  bool cover(Path& path, Term entry, const std::vector<std::size_t>& calls);
  /// The alternatives for an entry.
  [[nodiscard]] Terms kinds_of(Term entry) const;
  [[nodiscard]] bool has_given_up() const;

 private:
  struct Kind {
    std::vector<Number> key;  ///< Samples with one key are joined.
    Pattern pattern;          ///< For the entry, and then for each call and its result.
    Term entry;               ///< A variable.
    Term property;            ///< Over that, and the variables of the pattern.
    Terms chosen;             ///< Values for those, over `entry`.
  };

  std::vector<Kind> kinds_;
};

}  // namespace authcheck::checker::search

// Caches of any size. One that is not known is a function from keys, which gives only the entries of its
// invariant.
#pragma once

#include "checker/prove/goals/backend/layout.h"
#include "checker/prove/goals/codec/laws.h"

namespace authcheck::obligations::inline by_paths {

class Caches {
 public:
  /// The arguments must outlive the caches.
  Caches(symbolic::Engine& engine, const Invariant& invariant, const Codec& codec, const Laws& laws);
  Caches(const Caches&) = delete;
  Caches& operator=(const Caches&) = delete;

  /// Any contents of a slot. `moment` is a variable; if `linked`, the links hold between the caches of one
  /// moment.
  [[nodiscard]] symbolic::Term arbitrary(Side side, std::size_t slot, symbolic::Term moment,
                                         bool linked) const;
  /// Whether the map surely has only such entries as the slot allows.
  bool holds(symbolic::Run& run, Side side, std::size_t slot, symbolic::Term map) const;
  /// Whether, under an arbitrary key, the link from the map of `side` to that of the other side surely holds.
  bool is_within(symbolic::Run& run, const CacheLink& link, Side side, symbolic::Term own,
                 symbolic::Term other) const;

  /// Whether some cache holds decoded values, so that the law `Laws::untyped` is needed.
  [[nodiscard]] bool hold_values() const;
  /// Assumes what that law says of an abstract value.
  void assume_untyped(symbolic::Run& run, symbolic::Term value) const;

 private:
  struct Entry {
    const Entries* entries;
    Side side;
    symbolic::TermList parts;
  };

  /// The changes that made a cache, the last first, as pairs of a key and an option; and what it was before
  /// them.
  std::pair<symbolic::TermList, symbolic::Term> history(symbolic::Run& run, symbolic::Lookup lookup,
                                                        symbolic::Term cache) const;
  symbolic::Term find(symbolic::Run& run, symbolic::Lookup lookup, symbolic::Term cache,
                      symbolic::Term key) const;
  [[nodiscard]] const Entries& entries_of(Side side, std::size_t slot) const;
  symbolic::Term look_up(symbolic::Run& run, Side side, std::size_t slot,
                         std::span<const symbolic::Term> given) const;
  symbolic::Term item_under(symbolic::Run& run, Side side, std::size_t slot, symbolic::Term moment,
                            symbolic::Term key) const;
  symbolic::Term part_for(symbolic::Run& run, Side side, const Entries::Part& part,
                          symbolic::Term item) const;
  std::optional<Entry> take_apart(symbolic::Run& run, Side side, std::size_t slot, symbolic::Term key,
                                  symbolic::Term value) const;
  bool is_made_from(symbolic::Run& run, const Entry& entry, symbolic::Term item) const;
  bool share_an_item(symbolic::Run& run, const std::vector<Entry>& entries) const;

  symbolic::Engine* engine_;
  const Invariant* invariant_;
  const Codec* codec_;
  const Laws* laws_;
  Sides<std::map<std::size_t, symbolic::Term>>
      maps_;  ///< By slot. Each holds a moment, and whether it is linked.
  Sides<std::map<std::size_t, symbolic::Term>>
      items_;                ///< Uninterpreted: from a moment and a key to an option.
  symbolic::Term value_of_;  ///< Uninterpreted: from an item to its `Value`.
};

}  // namespace authcheck::obligations::inline by_paths

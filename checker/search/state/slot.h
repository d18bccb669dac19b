// The invariant of one slot: it has a shape, and each of its entries is of a kind that the code has made. A
// slot that is no map and no list is its own entry.
#pragma once

#include "checker/search/shapes/lattice.h"
#include "checker/search/state/entries.h"

namespace authcheck::checker::search {

class Slot {
 public:
  Slot(Term its_initial, bool is_list, Symbol shape);

  Term initial;
  /// Whether it is a list that keeps the length which it starts with, as that of an array does.
  bool has_size;

  /// Defines the ghost functions anew, for what is guessed now.
  void define();
  void give_up();

  [[nodiscard]] Term has_shape(Term value) const { return logic::make({Op::Has, shape_}, {value}); }
  [[nodiscard]] Term is_good(Term value) const;
  [[nodiscard]] Term is_entry(Term entry) const;
  /// The instances by which `is_good` of a value says all that it does, and follows from that.
  [[nodiscard]] std::vector<Instance> meaning(Term value) const;

  // What follows from `is_good`, spelt out. With a path, they note why.

  /// For a map at a key, or for a list at an index. With a null key, for the value as a whole.
  Term found_in(Term value, Term key, Path* proof) const;
  /// From `is_entry`.
  Term kinds_of(Term entry, Path* proof) const;

  /// Adds that the parts of a good list are good, as far as it is spelt out.
  void take_apart(Path& path, Term value) const;
  /// Whether the value is good on the path. If not, the guess is widened. No entry is explained by a call
  /// that `is_apart`.
  bool show(Path& path, Lattice& lattice, Term value, const std::function<bool(Term)>& is_apart);

 private:
  enum class Kind : std::uint8_t { Map, List, Single };

  [[nodiscard]] Term alternatives(Term entry) const;
  [[nodiscard]] Term witness(Term value) const { return logic::make({Op::Call, is_good_ - 1}, {value}); }
  void note_key(Path& path, Term value, Term key) const;
  bool show_entries(Path& path, Term value, const std::function<bool(Term)>& cover);
  bool show_shape(Path& path, Lattice& lattice, Term value);

  Kind kind_;
  Symbol shape_;
  Entries entries_;
  bool is_free_ = false;  ///< Nothing is said of its entries.
  Symbol is_entry_ = 0;
  Symbol is_good_ = 0;  ///< A `for_all_keys`, so the function before it gives a key at which it fails.
};

}  // namespace authcheck::checker::search

// The top-level definitions that were passed over, and the values that they have put out of reach of a proof.
//
// A plain write is allowed for by spoiling the cell. These are not, so they *expose* what they reach:
//
//     let () = print_newline (); Obj.magic limits := 0       changes a value that has no cell
//     let () = at_exit (fun () -> seen := [])                writes at a time that no run controls
//
// Checked code that can reach an exposed value is refused.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "model/concrete/value.h"
#include "model/core/expr.h"

namespace authcheck::concrete {

class Omissions {
 public:
  struct Omission {
    const core::Expr* code = nullptr;
    std::vector<Value> held;  ///< All that it could have got hold of is reached from these.
    Value refused;            ///< What stands for its results.
    bool writes = false;
    bool is_dormant = false;  ///< See `core::Item`.
  };

  /// Comes before its cells are spoilt, which hides what they hold.
  void add(Omission omission);

  /// A cast has run. What it gave is the same object at another type, so from now on a plain write may change
  /// a value that has no cell.
  void note_cast() { has_cast_ = true; }

  /// After a write: a callback that only read may now find a function that writes.
  void review();

  /// Why an exposed value is in reach of `roots`, or null if none is.
  [[nodiscard]] const Refusal* exposure(std::span<const Value> roots) const;
  /// The same for code, whose constants are shared by all its runs.
  [[nodiscard]] const Refusal* exposure(const core::Expr& code) const;
  [[nodiscard]] bool exposes_any() const { return !exposed_.empty(); }

  /// Of those in the user's code that would have run, in order, each once.
  [[nodiscard]] std::vector<Place> places() const;

  [[nodiscard]] std::size_t size() const { return records_.size(); }
  void truncate(std::size_t size);

 private:
  struct Record : Omission {
    core::Risks risks;  ///< Of its own code, and of all the code that it could call.
    Refusal exposure;
  };

  /// What a definition could reach and do, through the results of earlier ones too.
  struct Scope {
    std::vector<Value> values;
    core::Risks risks;
  };

  Scope scope_of(const Omission& omission);
  core::Risks risks_of(const core::Group& group);
  void expose(const Scope& scope);
  void expose(Value value);

  bool has_cast_ = false;
  std::vector<Record> records_;
  // Each gives an index of `records_`.
  std::unordered_map<std::uintptr_t, std::size_t> by_result_;
  std::unordered_map<const void*, std::size_t> exposed_;  ///< Objects, and the expressions of closures.
  std::unordered_map<const core::Group*, core::Risks> known_risks_;
};

}  // namespace authcheck::concrete

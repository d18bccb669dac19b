// The state that some code has in reach after start-up, as a side's machine shows it.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <unordered_set>
#include <vector>

#include "model/concrete/machine.h"
#include "model/concrete/writes.h"
#include "model/typing/module.h"
#include "obligations/resolve/resolve.h"

namespace authcheck::obligations {

class Footprint {
 public:
  /// Evaluates a module expression of the spec. What that reads and writes is part of the footprint.
  concrete::Value load(concrete::Machine& machine, std::uint32_t unit);
  /// Adds all that `roots` hold, but does not look into the values that `is_apart`.
  void add(std::span<const concrete::Value> roots, const std::function<bool(concrete::Value)>& is_apart = {});

  [[nodiscard]] const std::vector<concrete::Value>& objects() const { return objects_; }
  [[nodiscard]] const std::vector<concrete::Value>& cells() const { return cells_; }
  [[nodiscard]] bool holds(concrete::Value object) const { return held_.contains(object.identity()); }
  /// One of its cells that `writer` is at least that sure to write to, or null.
  [[nodiscard]] concrete::Value written_by(const Footprint& writer,
                                           concrete::Write least = concrete::Write::Possible) const;

 private:
  [[nodiscard]] std::optional<concrete::Write> write_to(concrete::Value cell) const;

  std::vector<concrete::Value> objects_;
  std::vector<concrete::Value> cells_;
  std::unordered_set<std::uintptr_t> held_;
  std::unordered_set<const concrete::Value*> written_;  ///< The fields that loading has set.
  mutable std::optional<concrete::Writes> writable_;
};

/// As `Machine::lookup`, but a value that is refused is no error.
concrete::Value peek(concrete::Machine& machine, const core::Symbol& symbol);

/// What a side runs of a component: its operations, and the functions under `digests:`.
std::vector<core::Symbol> code_of(const Component& component, Side side);

/// All that each side may run of a spec, apart from its clients and from the operations of this component.
Sides<std::vector<core::Symbol>> code_beside(const Resolved& resolved, const Component& component);

/// A value or a module that a source offers.
struct Offered {
  std::string path;
  const typing::Module* module = nullptr;  ///< Its type, if it is a module.
  typing::Type* type = nullptr;            ///< Its type, if it is a value.
  concrete::Value value;
};
/// All of them, at any depth.
std::vector<Offered> offered_by_sources(const Resolved& resolved, concrete::Machine& machine);

}  // namespace authcheck::obligations

// Which definitions a piece of code can come to run, or be affected by.
#pragma once

#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "model/typing/world.h"
#include "obligations/linking/link.h"

namespace authcheck::obligations::linking {

inline bool is_builtin(const Place& place) { return place.source != nullptr && place.source->builtin; }

inline bool contains(const Place& text, const Place& inner) {
  return text.source != nullptr && text.source == inner.source && text.begin <= inner.begin &&
         inner.end <= text.end;
}

/// Whether `test` holds of the type, or of one that a value of the type may hold. It does not look into a
/// function, nor at a phantom argument.
bool holds(typing::Types& types, typing::Type* type, const std::function<bool(const typing::Type&)>& test);

bool is_cell(const typing::Type& type);

/// All the definitions of a trace, and who needs whom.
class Dependencies {
 public:
  struct Edge {
    const typing::Definition* target = nullptr;
    const typing::Use* use = nullptr;  ///< Null for a definition that is part of another.
  };

  explicit Dependencies(typing::World& world);

  [[nodiscard]] const typing::Trace& trace() const { return trace_; }
  [[nodiscard]] const typing::Definition* definition_of(const typing::Variable* variable) const;
  [[nodiscard]] std::vector<Edge> needs(const typing::Definition& definition) const;

  /// Whether what it binds may be, or may hide, a mutable cell that it has made.
  [[nodiscard]] bool holds_state(const typing::Definition& definition) const {
    return stateful_.contains(&definition);
  }

  /// Whether that state may hold more than plain data.
  [[nodiscard]] bool may_hide_code(const typing::Definition& definition) const {
    return stateful_.at(&definition);
  }

  /// Those that name what it binds, and a write of the library.
  [[nodiscard]] std::vector<const typing::Definition*> writers(const typing::Definition* definition) const;

  /// Adds to `found` all that need `definition`, at any distance, and returns those that are new.
  std::vector<const typing::Definition*> dependants(
      const typing::Definition* definition, std::unordered_set<const typing::Definition*>& found) const;

 private:
  [[nodiscard]] std::vector<const typing::Definition*> users(const typing::Definition* definition) const;

  typing::World& world_;
  const typing::Trace& trace_;
  std::unordered_map<const typing::Definition*, std::vector<const typing::Definition*>> needed_by_;
  std::unordered_map<const typing::Definition*, bool> stateful_;
};

/// The roots and all that they need.
class Reach {
 public:
  /// For which of the state among these it also has every computation that could touch that state when the
  /// program starts, and so leave a function there, or share the cell.
  enum class StartUp : std::uint8_t {
    Never,
    WhereWritten,  ///< For all state, but only its `writers`.
    WhereCodeMayHide,
    Always,
  };

  Reach(const Dependencies& dependencies, const std::vector<const typing::Definition*>& roots,
        StartUp start_up);

  [[nodiscard]] const std::vector<const typing::Definition*>& definitions() const { return order_; }
  [[nodiscard]] const std::vector<const typing::Use*>& uses() const { return uses_; }

  /// The uses in the sources that lead from a root to a definition.
  [[nodiscard]] std::vector<Objection::Step> way_to(const typing::Definition* definition) const;

 private:
  struct Entrance {
    const typing::Definition* from = nullptr;
    const typing::Use* use = nullptr;
  };
  std::unordered_map<const typing::Definition*, Entrance> entrances_;
  std::vector<const typing::Definition*> order_;
  std::vector<const typing::Use*> uses_;
};

/// As the source spells it.
Objection::Step step_of(const typing::Use& use);

}  // namespace authcheck::obligations::linking

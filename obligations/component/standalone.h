// The goals of a subject with no monad: a library of the usual shape, or a property.
#pragma once

#include <deque>
#include <map>

#include "obligations/component/assertion.h"
#include "obligations/component/scheme.h"
#include "obligations/relation/views.h"

namespace authcheck::obligations {

/// Every property rests on safety, which shows that the functions end and return. One process runs them
/// all, which is sound because none may set a cell that outlives its call.
class StandaloneGoals {
 public:
  /// Each throws `logic::Malformed` where the code is beyond translation.
  StandaloneGoals(const core::Program& program, const Scheme& scheme);
  StandaloneGoals(const core::Program& program, const Assertion& assertion);

  /// One for each run that a property speaks of.
  [[nodiscard]] const std::deque<Goal>& safety() const { return safety_; }
  [[nodiscard]] const Goal& of(Property property) const { return goals_.at(property); }
  [[nodiscard]] World& world() { return world_; }
  [[nodiscard]] const Views& views() const { return views_; }

 private:
  logic::Term arbitrary(Goal& goal, const Type* type, const std::string& name, bool is_safety);
  logic::Symbol define_verify(const Scheme& scheme);
  Goal goal_of(const Scheme& scheme, Property property, bool is_safety);

  World world_;
  Views views_{world_};
  std::deque<Goal> safety_;
  std::map<Property, Goal> goals_;
  std::map<const core::Symbol*, logic::Symbol> functions_;
};

}  // namespace authcheck::obligations

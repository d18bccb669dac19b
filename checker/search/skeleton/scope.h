// What a file of hints can name: the functions and the types of the sources, by their paths.
#pragma once

#include <map>

#include "model/concrete/machine.h"
#include "model/typing/units.h"
#include "obligations/resolve/resolve.h"

namespace authcheck::checker::search {

/// It types the sources again, since the spec's own types are in use on other threads.
class HintScope {
 public:
  struct Function {
    std::string path;
    concrete::Value closure;
  };

  /// `program` is that of `text`. A side of `operation`, which may be null, can be a functor's result.
  HintScope(const obligations::SpecText& text, const core::Program& program,
            const obligations::Operation* operation);

  [[nodiscard]] const concrete::Machine& machine() const { return machine_; }
  /// The shortest paths come first.
  [[nodiscard]] const std::vector<Function>& functions() const { return functions_; }
  /// The definitions of the modules that stand for sides, as far as the code uses them.
  [[nodiscard]] std::string modules_for(const std::string& code) const;

  /// The type of the variable that is used there, as it is at run time. Null if there is none.
  [[nodiscard]] typing::Type* type_at(const Place& place) const;
  /// These three give nothing for a type that has a variable, or a part with no path.
  [[nodiscard]] std::optional<std::string> spell(typing::Type* type, int depth = 0) const;
  [[nodiscard]] std::optional<std::string> path_of(const typing::Declaration* declaration) const;
  [[nodiscard]] std::optional<std::string> type_in(const core::Symbol& side, const std::string& name) const;

 private:
  void add(const typing::Member& member, const std::string& prefix, concrete::Value value);

  obligations::Resolved copy_;
  typing::Units units_;
  concrete::Machine machine_;
  std::vector<Function> functions_;
  std::map<const typing::Declaration*, std::string> types_;
  std::map<std::string, std::string> sides_;  ///< The module expressions that are no paths, by new names.
};

}  // namespace authcheck::checker::search

// The modules that a client is applied to. They have the types of the interfaces, and no implementation.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "model/typing/units.h"
#include "obligations/linking/adapter.h"
#include "obligations/resolve/interface.h"
#include "obligations/resolve/resolve.h"

namespace authcheck::obligations::linking {

struct UsedComponent {
  const Component* component = nullptr;
  const ComponentText* text = nullptr;
  const typing::Module* signature = nullptr;
  std::vector<std::pair<typing::Type*, std::string>> digests;  ///< Each type, with the text of its function.
  bool as_functor =
      false;  ///< The client applies it to the backend itself. `Parameters::apply` finds that out.
};

class Parameters {
 public:
  Parameters(typing::Units& units, const SpecText& spec, const Resolved& resolved, const ClientText& client);

  /// Applies the client's functor. Throws `InputError` if it defines a type that is to be abstract.
  [[nodiscard]] const typing::Module* apply(const typing::Module* functor, Place place);

  /// Null unless the variable or module is a member of the client's signatures that no interface covers.
  [[nodiscard]] const StandIn* stand_in(const void* member) const;

  /// The name of a value of the backend, such as "Authenticatable.pair"; empty for any other variable.
  [[nodiscard]] std::string_view kit_name(const typing::Variable* variable) const;

  /// The operation that a variable stands for, if any.
  [[nodiscard]] std::pair<const Component*, const Operation*> operation(
      const typing::Variable* variable) const;

  [[nodiscard]] const std::vector<UsedComponent>& components() const { return components_; }
  [[nodiscard]] const Abstract& abstract() const { return abstract_; }

 private:
  const typing::Module* adapted(const typing::Module* actual, const typing::Module& functor,
                                const std::string& owner);
  const typing::Module* argument_for(UsedComponent& used, const typing::Module& functor);

  typing::World& world_;
  const typing::Module* kit_ = nullptr;
  Abstract abstract_;
  std::vector<UsedComponent> components_;
  StandIns stand_ins_;
  std::map<const typing::Variable*, std::string> kit_names_;
  std::map<const typing::Variable*, std::pair<const Component*, const Operation*>> operations_;
};

/// Calls `visit` with the dotted path of each value of a module and of the structures in it.
void for_each_value(const typing::Module& module,
                    const std::function<void(const std::string& path, const typing::Value&)>& visit,
                    const std::string& prefix = "");

}  // namespace authcheck::obligations::linking

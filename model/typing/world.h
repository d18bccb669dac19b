// Everything that inference has made so far: types, modules, variables.
#pragma once

#include <deque>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "model/base/named_hash.h"
#include "model/base/override.h"
#include "model/base/release.h"
#include "model/typing/module.h"
#include "model/typing/trace.h"
#include "model/typing/tree.h"
#include "model/typing/types.h"

namespace authcheck::typing {

/// Valid OCaml that has no meaning here. The nearest expression or item around it becomes `Unsupported`.
struct Outside {
  Place place;
  std::string what;
  std::string name;                    ///< The path, if it is a name that no source defines.
  const std::string* cause = nullptr;  ///< If it follows from an unknown type, that type's cause.
};

/// The text names a source that has to be checked first.
struct Awaited {
  std::string name;
  Place place;
  bool is_used = true;  ///< Else refused text mentions the name, which may mean something else there.
};

struct Predefined {
  Type* integer = nullptr;
  Type* character = nullptr;
  Type* string = nullptr;
  Type* floating = nullptr;
  Type* int32 = nullptr;
  Type* int64 = nullptr;
  Type* boolean = nullptr;
  Type* unit = nullptr;
  Type* exception = nullptr;
  const Declaration* list = nullptr;
  const Declaration* option = nullptr;
  const Declaration* format = nullptr;
  const Module* module = nullptr;  ///< All of them, by name.
};

/// Where a known type has decided what a text means, by the text's node. A transparent world has other types,
/// and must still check the program that runs.
struct Choices {
  std::unordered_map<const void*, Place> declarations;  ///< Of the constructor or field that a name means.
  std::unordered_set<const void*> calls_in_order;  ///< Those that give labelled parameters without labels.
};

class World {
 public:
  enum class Mode : std::uint8_t {
    Ordinary,
    /// For code that is known to be valid. Sealing hides names but no type, a functor's body is checked at
    /// each application, and there is a trace. So each type is the one that the value has at run time.
    Transparent,
  };

  struct Application {
    const Module* result = nullptr;
    const Definition* definition = nullptr;
  };

  explicit World(Mode mode);

  [[nodiscard]] bool transparent() const { return trace != nullptr; }

  const Variable* variable(std::string_view name, Place place) { return &new_variable({name, place}); }
  Variable& new_variable(Variable variable) { return variables_.emplace_back(std::move(variable)); }
  Binder* new_binder() { return &binders_.emplace_back(); }
  /// These two belong to the present binder and level.
  Declaration* declare(Declaration declaration);
  Module* new_module(Module module);
  Module* structure(const std::vector<Member>& members) { return new_module({.members = Members(members)}); }
  Module* opaque(std::string what);

  /// The type of what is refused.
  Type* unknown(const Outside& outside);

  Type* list_of(Type* item) { return types.named(predefined.list, {item}); }
  Type* option_of(Type* item) { return types.named(predefined.option, {item}); }

  /// Keeps a tree alive, since names point into it.
  template <class Tree>
  const Tree& keep(Tree tree) {
    const auto kept = std::make_shared<const Tree>(std::move(tree));
    trees_.push_back(kept);
    return *kept;
  }

  // These do nothing without a trace.
  void record(Use use);
  void record(Hazard hazard);
  [[nodiscard]] std::size_t uses_so_far() const { return trace ? trace->uses.size() : 0; }

  /// Notes a value that has no model. `library` is empty if it may be that of any library, or of none.
  void note_unmodelled(std::string_view library, std::string_view name, Place place);

  /// The type of a value at one use.
  Type* use(const Value& value, Place place);

  /// A rigid instance, for a value that has to be as general as `scheme`.
  Type* demand(Type* scheme, Place place, Instance given = {});

  Releases releases;
  std::vector<std::shared_ptr<const Source>> derived;  ///< The code that is written for `[@@deriving]`.
  Types types;
  Predefined predefined;
  std::unique_ptr<Trace> trace;
  std::shared_ptr<Choices> choices = std::make_shared<Choices>();
  /// Where each was first named, by library and name. Unlike the trace, it covers functors that are not
  /// applied.
  std::map<std::pair<std::string, std::string>, Place> unmodelled;
  const Binder* binder = nullptr;  ///< Owns what is declared now.
  std::map<std::pair<const Module*, const Module*>, Application> applications;
  const Module* prelude = nullptr;  ///< With the helpers that sources cannot name; null while it is checked.
  const Variable* prelude_unit = nullptr;
  /// The modules of the libraries' models that have been read, which any other module of the name hides.
  std::map<std::string_view, std::pair<Member, tree::Path>> libraries;
  std::set<std::string_view> used_libraries;
  bool is_in_model = false;
  std::vector<NamedHash> hashes;
  std::set<std::pair<const void*, const NamedHash*>> hash_definitions;  ///< By the item that defines each.

 private:
  std::deque<Variable> variables_;
  std::deque<Binder> binders_;
  std::deque<Module> modules_;
  std::vector<std::shared_ptr<const void>> trees_;
};

/// While it lives, the trace attributes everything to a new definition.
class Defining {
 public:
  /// A definition that is not `nested` is reached only through the variables that it binds.
  Defining(World& world, Place place, bool nested);
  Defining(const Defining&) = delete;
  Defining& operator=(const Defining&) = delete;
  ~Defining();

  void binds(const Variable* variable, Type* type);
  void computes();
  [[nodiscard]] const Definition* definition() const { return definition_; }

 private:
  Trace* trace_;
  Definition* outer_ = nullptr;
  Definition* definition_ = nullptr;
};

}  // namespace authcheck::typing

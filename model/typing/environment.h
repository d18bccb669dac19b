// The names in scope at one point of a text. An environment is a value: to extend a copy is cheap.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/typing/world.h"

namespace authcheck::syntax {
struct Path;
}

namespace authcheck::typing {

/// A member, and the way to it at run time if it is stored.
struct Entry {
  Member member;
  tree::Path path;
};

/// The named type variables of one item of a structure.
struct TypeVariables {
  std::map<std::string_view, Type*> named;
  int level = 0;
  bool closed = false;  ///< In a type declaration, where only the parameters exist.
};

/// What the build does to a text before it is compiled.
struct Preprocessing {
  bool is_run = false;   ///< Some preprocessor may see it.
  bool derives = false;  ///< ppx_deriving does.
};

class Environment {
 public:
  explicit Environment(World& world) : world_(&world) {}

  [[nodiscard]] World& world() const { return *world_; }
  [[nodiscard]] Types& types() const { return world_->types; }

  void add(Entry entry);
  void open(const Module* module, tree::Path path, Place place = {});

  /// The meanings of a name, the innermost first; only that one unless `all`.
  /// Throws `Outside` if a module whose names are unknown may hide it.
  [[nodiscard]] std::vector<Entry> find(Space space, std::string_view name, Place place,
                                        bool all = false) const;

  /// All that is in scope, for "did you mean".
  [[nodiscard]] std::vector<std::string> names(Space space) const;

  struct Found {
    std::vector<Entry> entries;
    const Module* unlisted = nullptr;  ///< An opened module that may hide them.
    Place opened_at;                   ///< If that is known.
    core::Risks risks;                 ///< Of all such modules.
  };
  /// As `find`, but it does not throw.
  [[nodiscard]] Found search(Space space, std::string_view name, bool all = false) const;

  std::shared_ptr<TypeVariables> type_variables;
  std::string_view prefix;  ///< The path of the enclosing module, with its last dot.
  Preprocessing preprocessing;

 private:
  struct Binding;
  struct Node;
  struct Opened;

  [[nodiscard]] const Binding* bound(Space space, std::string_view name) const;

  World* world_;
  std::shared_ptr<const Node> root_;
  std::shared_ptr<const Opened> opened_;
  std::size_t clock_ = 0;  ///< Orders the bindings and the opened modules.
};

/// The module that the qualifiers of a path name. One that no source defines is opaque.
Entry find_qualifier(const Environment& env, const syntax::Path& path);
Entry find_module(const Environment& env, const syntax::Path& path);

/// As `Environment::find`, for a path. Throws `Outside` for a name that is not supported.
std::vector<Entry> find_all(const Environment& env, Space space, const syntax::Path& path, bool all = true);

/// Also throws `InputError` if there is none.
Entry find(const Environment& env, Space space, const syntax::Path& path);

std::vector<std::string> names_in(const Module& module, Space space);

[[noreturn]] void unbound(const Environment& env, Space space, const syntax::Path& path);

/// What the prelude has at a dotted path, whatever hides it here. Throws `Outside` with `what` if nothing.
Entry find_in_prelude(const Environment& env, Space space, std::string_view path, Place place,
                      std::string_view what);

inline const Module* module_of(const Entry& entry) { return std::get<const Module*>(entry.member.meaning); }

}  // namespace authcheck::typing

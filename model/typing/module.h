// The types of modules: what a module offers, and where each part of it is at run time.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <variant>
#include <vector>

#include "model/core/risks.h"
#include "model/typing/types.h"

namespace authcheck::typing {

struct Module;
struct Variable;

/// What owns the declarations and modules made inside a functor, a module type or a functor's application.
/// To use a functor or a module type is to copy what its binder owns.
struct Binder {
  // Set for an application. `F (X)` is made once, which is why its types are the same each time.
  const Module* functor = nullptr;
  const Module* argument = nullptr;
  const Module* result = nullptr;
};

struct Value {
  Type* type = nullptr;
  bool polymorphic = true;
  const Variable* origin = nullptr;
  std::string_view primitive;  ///< Of an `external`.
};

/// A constructor or a field.
struct Part {
  const Declaration* declaration = nullptr;
  std::size_t index = 0;
};

/// A constructor of `exn` or of another extensible type.
struct Extension {
  std::vector<Type*> arguments;
  Type* result = nullptr;
  const Variable* origin = nullptr;
};

struct ModuleType {
  const Module* module = nullptr;
  const Binder* binder = nullptr;
};

/// When the name of a source that is not checked yet throws `Awaited`. With `Always`, a mention counts as a
/// use.
enum class Wait : std::uint8_t { Never, IfUsed, IfMentioned, Always };

/// A name that exists and is outside the supported OCaml.
struct Missing {
  std::string_view library;  ///< Empty if a source defines it, or may.
  std::string_view reason;   ///< What follows its name in a message.
  Wait wait = Wait::Never;
  std::string_view source;  ///< The full name of the one that is awaited.
};

enum class Space : std::uint8_t { Value, Type, Constructor, Field, Module, ModuleType };

std::string_view describe(Space space);

struct Member {
  using Meaning = std::variant<Value, Declaration*, Part, Extension, const Module*, ModuleType, Missing>;
  Space space = Space::Value;
  std::string_view name;
  Place place;
  Meaning meaning;
  std::uint32_t index = 0;  ///< In the module's block, if it `is_stored`.
  /// Set if only some of the releases have it. It is then refused, for this reason, where it would hide
  /// another.
  std::string_view history;

  template <class T>
  [[nodiscard]] const T* as() const {
    return std::get_if<T>(&meaning);
  }
};

/// What the name of a member starts with if no text can spell it.
inline constexpr std::string_view kHiddenName = "(hidden)";

/// Whether it exists at run time.
bool is_stored(const Member& member);

/// The members of a structure, in order.
class Members {
 public:
  Members() = default;
  /// Drops those that a later one hides, but for fields and plain constructors, and numbers the stored ones.
  explicit Members(const std::vector<Member>& members);

  [[nodiscard]] const Member* find(Space space, std::string_view name) const;
  /// The earlier constructors or fields of this name, the latest first.
  [[nodiscard]] std::vector<const Member*> hidden(Space space, std::string_view name) const;
  [[nodiscard]] const std::vector<Member>& all() const { return members_; }

  /// The member keeps its place in the block, under a name that no text can spell.
  void hide(Space space, std::string_view name);

 private:
  std::vector<Member> members_;
  std::array<std::unordered_map<std::string_view, std::size_t>, 6> positions_;
  std::multimap<std::string_view, std::size_t> hidden_;
};

struct Module {
  enum class Kind : std::uint8_t { Structure, Functor, Opaque };
  Kind kind = Kind::Structure;
  Members members;           ///< An opaque module has them only if its names are known.
  bool partial = false;      ///< It has further members, which are outside the supported OCaml.
  bool unlisted = false;     ///< And nothing is known of their names.
  std::string opaque;        ///< What it is that is not supported: "the module Unix".
  std::string_view library;  ///< The name of a module that no source defines.
  std::string_view absence;  ///< Of an opaque library: why it is, if that helps to mend a spec.
  core::Risks risks;         ///< Of the members that are not supported, beyond those that their names tell.

  Place place;                        ///< Of a functor's parameter.
  const Module* parameter = nullptr;  ///< Null for `functor ()`.
  const Module* result = nullptr;     ///< Null if there is `expand`.
  const Binder* binder = nullptr;     ///< Owns `parameter` and `result`.
  /// In a transparent world: checks the functor's body anew for this argument.
  std::function<const Module*(const Module* argument, Place place)> expand;

  const Module* original = nullptr;  ///< The module that this one is a view of, if any.
  const Binder* owner = nullptr;
  int level = 0;
};

inline const Module* identity(const Module* module) {
  return module->original != nullptr ? module->original : module;
}

/// The member at a dotted path, and the way down to it.
struct Located {
  const Member* member = nullptr;
  std::vector<std::uint32_t> indices;
};
std::optional<Located> locate(const Module& module, Space space, std::string_view path);

/// A type, with its constructors and fields.
std::vector<Member> members_of(std::string_view name, Declaration* declaration);

}  // namespace authcheck::typing

// OCaml's types as a graph that unification updates in place, and the declarations that name them.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "model/base/override.h"
#include "model/base/source.h"

namespace authcheck::typing {

struct Binder;
struct Declaration;

struct Label {
  enum class Kind : std::uint8_t { None, Labelled, Optional };
  Kind kind = Kind::None;
  std::string_view name;

  bool operator==(const Label&) const = default;
};

/// A case of a polymorphic variant type.
struct Tag {
  std::string_view name;
  bool has_argument = false;
  bool required = false;  ///< In the lower bound.
};

struct Type {
  enum class Kind : std::uint8_t {
    Variable,
    Link,     ///< Unified with `parts[0]`.
    Arrow,    ///< From `parts[0]`, an option if the label is optional, to `parts[1]`.
    Tuple,    ///< Of `parts`.
    Named,    ///< `parts declaration`.
    Row,      ///< A polymorphic variant. `tags` is sorted, and `parts[i]` is the argument of `tags[i]`.
    Unknown,  ///< Outside the supported OCaml. It fits every type.
  };
  Kind kind = Kind::Variable;
  bool closed = false;   ///< A row with no tags but its own.
  bool generic = false;  ///< A variable that each use replaces.
  bool rigid = false;    ///< A variable that stands for all types, and so equals only itself.
  int level = 0;         ///< The depth of the outermost `let` that can see a variable.
  std::vector<Type*> parts;
  std::vector<Tag> tags;
  Label label;
  const Declaration* declaration = nullptr;
  /// Of an unknown type: what it is that is not supported, if that is known. Of a variable: see `doubt.h`.
  const std::string* cause = nullptr;

  // Scratch space for the traversals of `Types`.
  std::uint32_t visited = 0;
  std::uint32_t copied = 0;
  Type* copy = nullptr;
};

/// The end of a chain of links.
Type* resolve(Type* type);

/// A variable, or a row that can still gain or lose tags: such a row is its own row variable.
bool is_variable(const Type& type);

/// The position of a tag in a row, or -1.
int find_tag(const Type& row, std::string_view name);

/// The variables of a type, each once.
std::vector<Type*> variables_of(Type* type);

/// The integer that OCaml represents a tag by.
std::int64_t hash_tag(std::string_view name);

struct Field {
  std::string_view name;
  Type* type = nullptr;  ///< A generic variable that is no parameter makes the field polymorphic.
  bool is_mutable = false;
};

struct Constructor {
  std::string_view name;
  std::vector<Type*> arguments;
  std::int64_t tag = 0;
  bool inline_record = false;  ///< Its one argument is a record, which is the constructor's own block.
};

/// Two declarations are the same type only if they are one object, or through their manifests.
struct Declaration {
  enum class Kind : std::uint8_t { Abstract, Variant, Record, Extensible };
  std::string name;
  Place place;
  Kind kind = Kind::Abstract;
  std::vector<Type*> parameters;
  std::vector<bool> covariant;
  Type* manifest = nullptr;
  Type* private_manifest = nullptr;  ///< `= private t`: a coercion alone sees through it.
  Type* representation = nullptr;    ///< Of a type that a source seals: see sealing.h.
  std::vector<Constructor> constructors;
  std::vector<Field> fields;
  bool is_private = false;
  bool is_immediate = false;         ///< An attribute says that no value of it is a block.
  bool stands_for_variable = false;  ///< `(type a)`: where it is written, its manifest is meant.
  std::string_view unsupported;      ///< Why its constructors and fields have no meaning, if they have none.
  std::int64_t block_tag = 0;        ///< Of an inline record, with its constructor's name.
  std::string_view block_label;
  int level = 0;  ///< No variable of a lower level may come to hold it.
  const Binder* owner = nullptr;
};

bool has_mutable_field(const Declaration& declaration);

/// Generic variables, each with what replaces it.
using Instance = std::vector<std::pair<Type*, Type*>>;

/// Owns the nodes, and knows how deep in `let`s inference is.
class Types {
 public:
  /// One level deeper, for as long as it lives.
  class Deeper {
   public:
    explicit Deeper(Types& types) : types_(types) { ++types_.level_; }
    Deeper(const Deeper&) = delete;
    Deeper& operator=(const Deeper&) = delete;
    ~Deeper() { --types_.level_; }

   private:
    Types& types_;
  };

  [[nodiscard]] int level() const { return level_; }
  [[nodiscard]] Override<int> at_level(int level) { return {level_, level}; }

  Type* make(Type type);
  Type* variable();
  Type* generic_variable();
  Type* arrow(Type* from, Type* to, Label label = {});
  Type* tuple(std::vector<Type*> parts);
  Type* named(const Declaration* declaration, std::vector<Type*> arguments = {});
  Type* row(std::vector<std::pair<Tag, Type*>> cases, bool closed);
  Type* unknown() { return make({.kind = Type::Kind::Unknown}); }
  Declaration* declare(Declaration declaration);

  /// Copies `schemes`. A generic variable that `instance` does not replace gets a new one, which is added.
  std::vector<Type*> instantiate(const std::vector<Type*>& schemes, Instance& instance, bool rigid = false);
  Type* instantiate(Type* scheme, Instance& instance, bool rigid = false);
  Type* instantiate(Type* scheme);

  /// A type from the declaration of `named`, at the arguments of `named`.
  Type* apply(const Type& named, Type* inner);

  /// Without links and abbreviations at its head.
  Type* expand(Type* type);

  /// Makes generic the variables that are deeper than the present level. Says if the type has any.
  bool generalize(Type* type);

  /// The relaxed value restriction: moves each variable that is not purely covariant out to `level`.
  void restrict_to_covariant(Type* type, int level);

  /// A value for `Type::visited` that no node has.
  std::uint32_t new_visit() { return ++visits_; }

  /// How often something was taken on trust because a type is unknown.
  [[nodiscard]] std::size_t guesses() const { return guesses_; }
  void guess() { ++guesses_; }

  /// Counts work that can grow faster than the text, a step for each node visited. Throws `TooLarge`.
  void spend(std::size_t steps);
  /// Each unit has a budget of its own.
  void renew_budget() { spent_ = 0; }

  /// Off where sealing is transparent, since a local type can then show through an outer one.
  bool checks_scopes = true;

 private:
  Type* copy(Type* type, Instance& instance, bool rigid);

  std::deque<Type> nodes_;
  std::deque<Declaration> declarations_;
  /// Sharing the expansions keeps the graph of a recursive abbreviation finite.
  std::map<std::pair<const Declaration*, std::vector<Type*>>, Type*> expansions_;
  int level_ = 0;
  std::uint32_t visits_ = 0;
  std::uint32_t copies_ = 0;
  std::size_t guesses_ = 0;
  std::size_t spent_ = 0;
};

/// Thrown when types grow past all reason, as they can with a few lines of OCaml.
struct TooLarge {};

/// Spells types as OCaml does, with the same name for a variable each time.
class Printer {
 public:
  std::string operator()(Type* type);

 private:
  std::string print(Type* type, int precedence);
  std::string print_row(const Type& row);
  std::string name_of(const Type* variable);

  std::vector<const Type*> variables_;
  std::vector<const Type*> enclosing_;
  int budget_ = 0;
};

}  // namespace authcheck::typing

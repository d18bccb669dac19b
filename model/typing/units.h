// The compilation units of a program, each of which sees the prelude and the files before it.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "model/typing/environment.h"

namespace authcheck::syntax {
struct StructureItem;
struct SignatureItem;
struct Module;
struct Expr;
}  // namespace authcheck::syntax

namespace authcheck::typing {

/// A parsed text. Exactly one of `structure`, `module` and `value` is set.
struct UnitText {
  Place place;
  std::string name;  ///< By which later units know it; may be empty.
  std::shared_ptr<const std::vector<syntax::StructureItem>> structure;
  std::shared_ptr<const std::vector<syntax::SignatureItem>> signature;  ///< Optional.
  std::shared_ptr<const syntax::Module> module;
  std::shared_ptr<const syntax::Expr> value;  ///< Becomes the one member of a module, named `kValueName`.
  bool isolated = false;                      ///< It sees the prelude alone.
};

inline constexpr std::string_view kValueName = "value";

class Units {
 public:
  explicit Units(World::Mode mode);

  /// The first unit is the prelude. Returns the code of the unit's module. `awaited` has the sources that are
  /// still to come. If the text names one, it throws `Awaited` and adds nothing.
  tree::ExprPtr add(UnitText text, const std::vector<Member>& awaited = {});

  /// A module that the build has and the spec does not list. It hides a library's module of its name.
  void add_unlisted(const std::string& name);

  /// The same units, checked again in a transparent world.
  [[nodiscard]] Units transparent() const;

  [[nodiscard]] const Module& module(std::uint32_t unit) const { return *modules_.at(unit); }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(modules_.size()); }
  [[nodiscard]] const UnitText& text(std::uint32_t unit) const { return *texts_.at(unit); }
  /// In a transparent world: all that the unit defines.
  [[nodiscard]] const Definition& definition(std::uint32_t unit) const { return *definitions_.at(unit); }
  /// What a further unit would see.
  [[nodiscard]] const Environment& environment() const { return environment_; }
  [[nodiscard]] const Environment& prelude() const { return prelude_; }
  [[nodiscard]] World& world() const { return *world_; }

 private:
  void open_prelude(const Module* prelude, const tree::Path& path);

  std::unique_ptr<World> world_;
  Environment environment_;
  Environment prelude_;
  std::vector<std::string> unlisted_;
  std::vector<const UnitText*> texts_;
  std::vector<const Module*> modules_;
  std::vector<const Definition*> definitions_;
};

}  // namespace authcheck::typing

// The compilation units of a program, each of which sees the prelude and the files before it.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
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
  std::string name;  ///< By which later units know it: `Tree`, or `Merkle.Tree` in a library. May be empty.
  std::shared_ptr<const std::vector<syntax::StructureItem>> structure;
  std::shared_ptr<const std::vector<syntax::SignatureItem>> signature;  ///< Optional.
  std::shared_ptr<const syntax::Module> module;
  std::shared_ptr<const syntax::Expr> value;  ///< Becomes the one member of a module, named `kValueName`.
  bool isolated = false;               ///< It sees the prelude alone, with its helpers if it is built in.
  bool is_model = false;               ///< Of a library. It defines `World::libraries`.
  std::optional<std::string> wrapper;  ///< Of the dune stanza that builds it, if that is known.
  std::vector<std::shared_ptr<const syntax::Module>> opens;  ///< As with `-open`.
  std::optional<Preprocessing> preprocessing;
  /// Why it cannot be read, such as an error that an earlier try met. The file then has no meaning, and a
  /// spec that names it gets the error.
  std::optional<InputError> flaw;
};

/// What the build has beside the sources.
struct Surroundings {
  std::vector<std::string> unlisted;  ///< As `UnitText::name`. Each hides a library's module of its name.
  std::vector<std::pair<std::string, std::string>> absent;   ///< A library's module that it lacks, and why.
  Preprocessing preprocessing;                               ///< Of a file that has none of its own.
  std::vector<std::shared_ptr<const syntax::Module>> opens;  ///< In each text that is not a file.
};

inline constexpr std::string_view kValueName = "value";

class Units {
 public:
  explicit Units(World::Mode mode);

  /// The first unit is the prelude. Returns the code of the unit's module. `awaited` has the sources that are
  /// still to come. If the text names one, it throws `Awaited` and adds nothing.
  tree::ExprPtr add(UnitText text, const std::vector<Member>& awaited = {});

  /// Comes just after the prelude.
  void surround(const Surroundings& around);

  /// The same units, checked again in a transparent world.
  [[nodiscard]] Units transparent() const;

  [[nodiscard]] const Module& module(std::uint32_t unit) const { return *modules_.at(unit); }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(modules_.size()); }
  [[nodiscard]] const UnitText& text(std::uint32_t unit) const { return *texts_.at(unit); }
  /// In a transparent world: all that the unit defines.
  [[nodiscard]] const Definition& definition(std::uint32_t unit) const { return *definitions_.at(unit); }
  /// What a text of the spec sees.
  [[nodiscard]] Environment environment() const { return scope_of({}, {}); }
  [[nodiscard]] const Environment& prelude() const { return prelude_; }
  [[nodiscard]] World& world() const { return *world_; }

 private:
  void open_prelude(const Module* prelude, const tree::Path& path);
  void require_no_flaw(Place text) const;
  [[nodiscard]] Entry opaque_entry(const std::string& name, const std::string& absence) const;
  [[nodiscard]] Environment scope_of(const UnitText& text, const std::vector<Member>& awaited) const;

  std::unique_ptr<World> world_;
  Environment prelude_;
  Environment helpers_;  ///< The prelude, with the modules that no source can name.
  Surroundings around_;
  std::vector<Entry> named_;  ///< The sources so far, and the unlisted modules.
  std::vector<const UnitText*> texts_;
  std::vector<const Module*> modules_;
  std::vector<const Definition*> definitions_;
};

}  // namespace authcheck::typing

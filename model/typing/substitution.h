// Copies a module type, with new declarations or given ones in place of those that a binder owns.
#pragma once

#include <unordered_map>
#include <unordered_set>

#include "model/typing/world.h"

namespace authcheck::typing {

class Substitution {
 public:
  /// What `binder` owns is copied when it is met. The copies belong to the world's present binder.
  Substitution(World& world, const Binder* binder);

  /// The types and modules that `binder` owns in `formal` stand for those of `actual` with the same names.
  void identify(const Module* formal, const Module* actual, const Binder* binder);

  /// Also copies the types and modules of `module`, whoever owns them.
  void renew(const Module* module);

  /// Also copies what `binder` owns.
  void open(const Binder* binder) { binders_[binder] = target_; }

  void set_level(int level) { level_ = level; }

  Type* operator()(Type* type);
  const Module* operator()(const Module* module);
  Declaration* operator()(const Declaration* declaration);

 private:
  void forget(const Member& formal, const Binder* binder);
  bool is_copied(const Binder* owner);
  const Module* identity_of(const Module* module);
  const Binder* copy_binder(const Binder* binder);
  Member::Meaning copy_meaning(const Member& member);

  World& world_;
  const Binder* target_;
  int level_;
  std::unordered_map<const Binder*, const Binder*> binders_;
  std::unordered_set<const Binder*> examined_;
  std::unordered_set<const void*> renewed_;
  std::unordered_map<const Declaration*, Declaration*> declarations_;
  std::unordered_map<const Module*, const Module*> modules_;
  std::unordered_map<const Module*, const Module*> identities_;
  std::unordered_map<const Type*, Type*> types_;
};

/// A module of this type, whose abstract types are new.
const Module* instantiate(World& world, ModuleType type);

/// Declarations and modules are `const` to keep them from change by accident. Those that own them, while
/// they build a signature, may change them.
template <class T>
T* edit(const T* owned) {
  return const_cast<T*>(owned);  // NOLINT(cppcoreguidelines-pro-type-const-cast)
}

}  // namespace authcheck::typing

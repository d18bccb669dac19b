// A component's `interface`: its OCaml types, and the graph that the relation interprets.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "model/loader.h"
#include "model/typing/environment.h"
#include "obligations/relation/type.h"
#include "obligations/resolve/meanings.h"

namespace authcheck::obligations {

/// The abstract types of Authentikit.
struct Abstract {
  typing::Declaration* auth = nullptr;
  typing::Declaration* m = nullptr;
};

struct Interface {
  Abstract abstract;
  const typing::Module* signature = nullptr;
  typing::Environment inside;  ///< Also has the interface's own types.
};

Interface read_interface(typing::Environment env, const Source& text, Abstract abstract);

/// The type that a key of `digests:` names.
typing::Type* read_type(const Interface& interface, const Source& text);

Place whole(const Source& source);

/// A function that tells whether an exception has this constructor.
core::Symbol test_for(Loader& loader, const Source& exception);

/// The parameters of a function, and then its result.
struct Arrows {
  std::vector<typing::Type*> parameters;
  std::vector<typing::Label> labels;
  typing::Type* result = nullptr;
};
Arrows split_arrows(typing::Types& types, typing::Type* type);

class GraphBuilder {
 public:
  /// With `meanings` it also takes mutable records and the libraries' types, and sees through seals.
  GraphBuilder(typing::World& world, Abstract abstract, Meanings* meanings = nullptr)
      : world_(world), abstract_(abstract), meanings_(meanings) {}

  /// Throws for a type that is not first-order, immutable data.
  const Type* data(typing::Type* type, Place place);

  [[nodiscard]] std::shared_ptr<const TypeGraph> graph() const { return graph_; }

 private:
  void define_named(Type& node, typing::Type* type, Place place);
  void define_library(Type& node, const Meanings::Range& range, Place place);
  void define_variant(Type& node, const typing::Type& type, Place place);

  typing::World& world_;
  Abstract abstract_;
  Meanings* meanings_;
  std::shared_ptr<TypeGraph> graph_ = std::make_shared<TypeGraph>();
  std::vector<std::pair<typing::Type*, Type*>> known_;
};

}  // namespace authcheck::obligations

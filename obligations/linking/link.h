// Linking: whether a client is generic, so that what holds of a backend and of components holds of it.
//
// The paper's fundamental theorem covers every well-typed client in a language that cannot look at a value
// of an abstract type. OCaml can. So the client is applied to a backend and to components of which only the
// interfaces are known, and then everything that it can reach is searched for a way around their types.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "model/base/source.h"
#include "obligations/resolve/resolve.h"

namespace authcheck::obligations {

/// A reason why a client could tell the sides apart, or does not fit its parameters.
struct Objection {
  struct Step {
    std::string name;
    Location location;
  };
  Location location;
  std::string reason;
  std::string advice;
  std::vector<Step> chain;  ///< The uses that lead from the client's text to the fault, the outermost first.
};

struct Link {
  /// A value that the client exports.
  struct Offer {
    std::string name;
    std::string type;
  };
  /// An operation of a component that the client reaches.
  struct Call {
    const Component* component = nullptr;
    const Operation* operation = nullptr;
    Location location;
  };
  /// An offer through which an operation with a `requires` may be reached.
  struct Entry {
    std::string name;
    std::size_t arity = 0;
    bool is_monadic = false;
  };

  std::vector<Objection> objections;  ///< The client is generic if there are none.
  std::vector<Objection> doubts;  ///< Uses that are generic only if they are careful, which is not checked.
  /// Uses whose effect no rejection can take back. They are doubts if the verifier checks late.
  std::vector<Objection> lasting;
  std::vector<Offer> offers;
  std::vector<Call> calls;
  /// Nothing unless each is a plain function of immutable data, and there is no state and no cast.
  std::optional<std::vector<Entry>> entries;
  std::set<std::string> derived;  ///< The backend's further values that the client reaches.
  /// The components with `digests:` whose values the client may put inside data that the backend encodes.
  std::vector<const Component*> embedded;
  std::vector<std::string> assumptions;  ///< On the code that runs the client.
};

/// The first few of these, and how many are left, for a report.
std::string some_of(std::vector<std::string> names);

/// `resolved` is `resolve(spec)`, and must outlive the result. Throws `InputError` for a client that is
/// invalid, or that reaches something outside the supported OCaml.
Link link(const SpecText& spec, const Resolved& resolved, const ClientText& client);

}  // namespace authcheck::obligations

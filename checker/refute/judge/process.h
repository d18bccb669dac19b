// The machine of one side, with the subject's code loaded. It turns samples into values, and back.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "checker/refute/judge/representation.h"
#include "checker/refute/judge/subject.h"
#include "model/concrete/machine.h"

namespace authcheck::checker::refuter {

/// Thrown by a call that does not return.
struct Interrupted {
  /// As it stands, it says that a sample has no value on this side, which is nobody's fault.
  concrete::Outcome outcome{.kind = concrete::Outcome::Kind::OutOfFuel};
};

/// The steps of a trace that hashed one honest `auth`.
struct Sealing {
  const Sample* node;
  std::size_t begin;
  std::size_t end;
};

/// Values borrow the bytes of the samples that they were made from, and last until `restart`.
class Process {
 public:
  Process(const Subject& subject, Side side);

  /// Back to a process that has made no run, with fuel for inputs of this weight.
  void restart(std::size_t weight);

  [[nodiscard]] Value value_of(const core::Symbol& symbol) const { return symbols_.at(&symbol); }
  Value call(Value function, std::span<const Value> arguments);
  Value call(Value function, std::initializer_list<Value> arguments) {
    return call(function, std::span(arguments.begin(), arguments.size()));
  }
  Value call(const core::Symbol& function, std::initializer_list<Value> arguments) {
    return call(value_of(function), arguments);
  }
  /// An OCaml function. `body` may throw `Interrupted`.
  Value function(std::function<Value(Value)> body);
  /// Does the work, and forgets the branches that it takes: they say nothing of the code under test.
  Value aside(const std::function<Value()>& work);

  Value evidence(const Type& type) { return evidence(side_, type); }
  /// Whether a generic client may open a value of this `auth` type.
  [[nodiscard]] bool can_open(const Type& auth) const;

  /// A fresh value, in which each `auth` is honest.
  Value embody(const Sample& sample);
  /// With the content and the digest of each `auth`, as far as this side shows them. Nothing if the value is
  /// not of that type.
  std::optional<Sample> read(Value value, const Type& type);
  /// What `read` gives for this side's honest value of `sample`. Nothing if it has none.
  std::optional<Sample> view(const Sample& sample);

  /// The user's code that is under test, and that by which it is judged.
  [[nodiscard]] const std::vector<Value>& code() const { return code_; }
  [[nodiscard]] const Layout& layout() const { return layouts_[side_]; }
  [[nodiscard]] const std::vector<Sealing>& sealings() const { return sealings_; }
  concrete::Trace& trace() { return trace_; }
  concrete::Machine& machine() { return machine_; }
  concrete::Heap& heap() { return machine_.heap(); }

 private:
  /// The prover needs the verifier's value too, to give it to a function of `digests:`.
  struct Views {
    Value own;
    Value verifier;
  };

  void load(const core::Symbol& symbol, bool is_under_test);
  void load_kit(Side side);
  void prepare(Side side);
  void load_conversion(const Type& type);
  Value evidence(Side side, const Type& type);
  Views views(const Sample& sample);
  Views authenticate(const Type& content, Views views);
  Value convert(const Type& type, Value meant);
  bool read(Value value, Sample& sample);

  const Subject& subject_;
  Side side_;
  bool needs_verifier_;
  concrete::Machine machine_;
  concrete::Trace trace_;
  std::vector<Sealing> sealings_;
  concrete::Machine::Checkpoint fresh_{};
  std::map<const core::Symbol*, Value> symbols_;
  std::vector<Value> code_;
  Sides<std::map<const Type*, Value>> evidence_;  ///< For the types of a component.
  Sides<Layout> layouts_;
  std::map<const Type*, Value> digests_;  ///< One value of each library's type of digests.
};

}  // namespace authcheck::checker::refuter

// The process of one side: it builds honest values with its own backend, and makes runs.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "checker/refute/component/representation.h"
#include "checker/refute/component/trial.h"
#include "model/concrete/machine.h"

namespace authcheck::checker::refuter {

/// How a run ended on one side.
struct Reply {
  enum class Kind : std::uint8_t {
    Absent,
    Returned,
    Rejected,
    Raised,
    Misused,
    Unsupported,
    Stopped,  ///< Out of fuel, or without honest arguments. That is no fault.
  };
  Kind kind = Kind::Absent;
  std::vector<Value> results;  ///< One for each action.
  Proof sent;                  ///< By the prover.
  concrete::Outcome outcome;   ///< For Raised, Misused and Unsupported.
  Place place;                 ///< Where it stopped, or else its last test.

  [[nodiscard]] bool failed() const { return kind == Kind::Raised || kind == Kind::Misused; }
};

/// The steps of a trace that hashed one honest `auth`.
struct Sealing {
  const Sample* node;
  std::size_t begin;
  std::size_t end;
};

/// Values borrow the bytes of the samples and proofs that they were made from, and last until `restart`.
class Party {
 public:
  Party(const Subject& subject, Side side);

  /// Back to a process that has made no run, with fuel for inputs of this weight.
  void restart(std::size_t weight);
  void set_limits(const concrete::Limits& limits) { machine_.set_limits(limits); }

  /// Only the verifier looks at `proof`. The round must outlive the party's next restart.
  Reply run(const Round& round, const Proof& proof);

  /// Whether a predicate of the ideal's arguments answers true.
  bool holds(const core::Symbol& predicate, const std::vector<Sample>& arguments);

  /// What this side holds for `value`, with the content and the digest of each `auth` as far as it has them.
  /// Nothing if the value is not of that type.
  [[nodiscard]] std::optional<Sample> read(Value value, const Type& type) const;

  /// What `read` gives for this side's honest value of `sample`. Nothing if it has none.
  std::optional<Sample> view(const Sample& sample);

  /// Whether a generic client may open a value of this `auth` type.
  [[nodiscard]] bool can_open(const Type& auth) const;

  /// The operation, and what else of the user's code it is judged by.
  [[nodiscard]] std::vector<Value> code() const;

  [[nodiscard]] const Layout& layout() const { return layouts_[side_]; }
  [[nodiscard]] const concrete::Trace& trace() const { return trace_; }
  [[nodiscard]] const std::vector<Sealing>& sealings() const { return sealings_; }
  [[nodiscard]] const concrete::Machine& machine() const { return machine_; }

 private:
  /// The prover needs the verifier's value too, to give it to a function of `digests:`.
  struct Views {
    Value own;
    Value verifier;
  };

  void load(Side side);
  void load_evidence(Side side, const Type& type);
  Value value_of(const core::Symbol& symbol) const { return symbols_.at(&symbol); }
  Value call(Value function, std::initializer_list<Value> arguments);

  Value embody(const Sample& sample);
  Views views(const Sample& sample);
  Views authenticate(const Type& content, Views views);

  Value computation(const Action& action);
  Value apply_operation(const Action& action);
  Value rest(Value items);
  Value sequence(const std::vector<Value>& computations, const std::vector<Value>& results);
  void unpack(Value answer, const Round& round, Reply& reply) const;

  const Subject& subject_;
  Side side_;
  bool needs_verifier_;
  concrete::Machine machine_;
  concrete::Trace trace_;
  std::vector<Sealing> sealings_;
  concrete::Machine::Checkpoint fresh_{};
  std::map<const core::Symbol*, Value> symbols_;
  Sides<std::map<const Type*, Value>> evidence_;
  Sides<Layout> layouts_;
  const Action* last_call_ = nullptr;
  std::vector<Value> applications_;  ///< The last call's function, after each number of arguments.
};

}  // namespace authcheck::checker::refuter

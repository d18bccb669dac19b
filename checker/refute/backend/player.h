// The process of one side, which runs clients on its kit exactly as their OCaml text would.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "checker/refute/backend/client.h"
#include "model/concrete/machine.h"
#include "obligations/backend/backend.h"

namespace authcheck::checker::refuter::backend {

/// How a run ended on one side.
struct Reply {
  enum class Kind : std::uint8_t {
    Absent,
    Returned,
    Rejected,
    GaveUp,  ///< The client's own exception came out.
    Raised,
    Misused,
    Unsupported,
    Stopped,  ///< At a limit of the evaluator. That is no fault.
  };
  Kind kind = Kind::Absent;
  Sample result;  ///< Without the contents of its `auth` parts, which a client can only see by opening them.
  Proof sent;     ///< By the prover.
  std::string text;  ///< The exception, or the cause.
  Place place;       ///< Where it stopped, or else its last test.

  [[nodiscard]] bool is(Kind wanted) const { return kind == wanted; }
  [[nodiscard]] bool failed() const { return kind == Kind::Raised || kind == Kind::Misused; }
};

class Player {
 public:
  Player(const core::Program& program, const obligations::Kit& kit, Side side, Types& types);

  /// Back to a process that has made no run. The trial must last until the next start.
  void start(const Trial& trial);
  /// Only the verifier looks at `proof`, which must last as long as the trial.
  Reply run(std::size_t round, const Proof& proof);

  /// On a fresh process: the `auth` of `value` if that is a string, and else the last digest that it took.
  std::string fingerprint(const Sample& value);

  [[nodiscard]] std::vector<concrete::Value> code() const;
  /// The branches taken since the start.
  [[nodiscard]] const std::vector<std::uint32_t>& branches() const { return trace_.branches; }
  [[nodiscard]] concrete::Trace& trace() { return trace_; }
  [[nodiscard]] std::int64_t work() const { return machine_.work(); }

 private:
  using Value = concrete::Value;

  // All that give a value give null once something has not returned, and leave the reason in `stop_`.
  Value call(Value function, std::initializer_list<Value> arguments);
  Value guarded(const std::function<Value()>& work);
  Value function(std::function<Value(Value)> body);
  Value unit_of(Value value) { return call(return_, {value}); }
  Value bind(Value computation, std::function<Value(Value)> next);

  Value evidence(const Type& type);
  Value embody(const Sample& sample);
  Value authenticate(const Sample& content);
  Value through(Value evidence, Value content);

  Value build(const Client& client);
  Value build_open(const Client& client);
  Value descend(Value computation, const Client& client, std::size_t level);
  Value sweep(std::int64_t from, std::int64_t end);
  Value chain(const Client& client, const std::vector<Value>& built, const std::vector<Value>& results);
  Value give_up(std::size_t exception);

  void unpack(Value answer, const Type& type, Reply& reply) const;
  void explain_stop(Reply& reply) const;

  Side side_;
  Types& types_;
  concrete::Machine machine_;
  concrete::Trace trace_;
  concrete::Machine::Checkpoint fresh_{};
  Value return_, bind_, auth_, unauth_, run_;
  std::map<std::string, Value> combinators_;
  std::vector<Value> exceptions_;  ///< As `kExceptions` names them.

  struct Early {
    const Sample* content;
    Value evidence, auth;
  };
  const Trial* trial_ = nullptr;
  bool started_ = false;
  std::vector<Early> early_;
  std::vector<Value> computations_;  ///< By the round that built them.
  std::int64_t count_ = 0;
  Value raised_;
  concrete::Outcome stop_;
};

}  // namespace authcheck::checker::refuter::backend

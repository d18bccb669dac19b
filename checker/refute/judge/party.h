// One side of a trial: it makes the runs, and says how each ended.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "checker/refute/judge/client.h"

namespace authcheck::checker::refuter {

struct Reply {
  enum class Kind : std::uint8_t {
    Absent,
    Returned,
    Rejected,
    GaveUp,  ///< The client's own exception came out.
    Raised,
    Misused,
    Unsupported,
    Stopped,  ///< At a limit of the evaluator, or without honest arguments. That is no fault.
  };
  Kind kind = Kind::Absent;
  std::vector<std::optional<Sample>> results;  ///< One for each action; nothing for one of another type.
  std::optional<Sample> sent;                  ///< The prover's proof.
  std::optional<Sample> root;                  ///< What `commit` gave the verifier.
  std::string_view function;                   ///< With no monad: the last one that was called.
  std::string text;                            ///< The exception, or the cause.
  Place place;                                 ///< Where it stopped, or else its last test.

  [[nodiscard]] bool is(Kind wanted) const { return kind == wanted; }
  [[nodiscard]] bool failed() const { return kind == Kind::Raised || kind == Kind::Misused; }
  [[nodiscard]] bool refused() const { return kind == Kind::Rejected || kind == Kind::GaveUp; }
};

class Party {
 public:
  Party(const Subject& subject, Side side)
      : subject_(subject), side_(side), process_(subject, side), client_(subject, side, process_) {}

  /// Back to a process that has made no run. The trial must last until the next restart.
  void restart(const Trial& trial, std::size_t weight);

  /// Only the verifier has a `proof`, which must last as long as the trial.
  Reply run(std::size_t round, const Sample* proof = nullptr);

  /// Whether a predicate of the ideal's arguments answers true.
  bool holds(const core::Symbol& predicate, const Action& action);

  Process& process() { return process_; }

 private:
  void run_client(std::size_t round, const Sample* proof, Reply& reply);
  bool is_rejection(const concrete::Outcome& outcome, const std::vector<core::Symbol>& tests);
  void unpack(Value answer, const Round& round, Reply& reply);
  bool accepts(const Round& round, const Sample* proof, Reply& reply);
  bool verifies(const Round& round, const Sample& proof, Reply& reply);
  bool verify(Value root, const Sample& query, const Sample& proof, Reply& reply);
  Value commit(const Sample& data, Reply& reply);
  Value apply(const core::Symbol& function, std::span<const Sample> arguments);

  const Subject& subject_;
  Side side_;
  Process process_;
  Client client_;
  const Trial* trial_ = nullptr;
};

}  // namespace authcheck::checker::refuter

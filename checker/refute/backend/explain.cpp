#include "checker/refute/backend/explain.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "checker/refute/backend/repro.h"
#include "checker/refute/backend/wording.h"
#include "checker/refute/narrowing.h"
#include "model/base/override.h"

namespace authcheck::checker::refuter::backend {
namespace {

Datum visible(Datum datum) {
  if (datum.kind == Datum::Kind::Auth) return {.text = "<auth>"};
  for (Datum& part : datum.parts) part = visible(std::move(part));
  return datum;
}

Answer answer_of(Side side, const Reply& reply) {
  switch (reply.kind) {
    case Reply::Kind::Returned: return {side, Answer::Kind::Returned, visible(to_datum(reply.result))};
    case Reply::Kind::Rejected: return {side, Answer::Kind::Rejected};
    case Reply::Kind::Misused: return {side, Answer::Kind::Misused, {.text = reply.text}};
    default: return {side, Answer::Kind::Raised, {.text = reply.text}};
  }
}

ShownRun run_of(const Round& round, const Sides<Reply>& replies, const Wording& wording, Stage& stage) {
  ShownRun run{.call = wording.text(round.client)};
  if (!replies.verifier.is(Reply::Kind::Absent)) {
    const Proof honest = round.forged ? stage.honest_proof(round.client) : replies.prover.sent;
    run.proof.emplace();
    for (const std::string& item : round.forged.value_or(honest)) {
      run.proof->push_back({.bytes = item, .forged = std::ranges::count(honest, item) == 0});
    }
  }
  for (const Side side : obligations::kSides) {
    if (!replies[side].is(Reply::Kind::Absent)) run.answers.push_back(answer_of(side, replies[side]));
  }
  return run;
}

/// The last test of a run that returned is most often one of a decoder's, and says nothing about the fault.
Place culprit(const obligations::Kit& kit, const Client& client, const Reply& reply) {
  if (!reply.is(Reply::Kind::Returned) && reply.place.source != nullptr) return reply.place;
  bool opens = false;
  each_client(client, [&](const Client& part) {
    opens = opens || part.has_value() || part.kind == Client::Kind::Sweep;
  });
  return opens ? kit.unauth.place : kit.bind.place;
}

void look_for_narrowing(Stage& stage, const Trial& trial, Counterexample& found) {
  for (const Side side : {Side::Prover, Side::Verifier}) {
    concrete::Trace& trace = stage.player(side).trace();
    const Override recording(trace.record_steps, true);
    trace.steps.clear();
    stage.play(trial);
    if (blame_narrowing(trace, found)) return;
  }
}

}  // namespace

Counterexample explain(const obligations::Backend& backend, Stage& stage, Types& types, const Trial& trial,
                       Property property) {
  const Playback playback = stage.play(trial);
  const Breach* breach = playback.breach_of(property);
  if (breach == nullptr) throw std::logic_error("a trial of a backend does not replay");

  const Wording wording(trial);
  Counterexample found{.property = property,
                       .side = breach->side,
                       .summary = std::string(breach->summary),
                       .location = locate(culprit(backend.kits[breach->side], trial.back().client,
                                                  playback.rounds.back()[breach->side])),
                       .repro = write_repro(backend, types, trial, *breach)};
  for (std::size_t i = 0; i < trial.size(); ++i) {
    (i + 1 < trial.size() ? found.earlier_runs.emplace_back() : found.run) =
        run_of(trial[i], playback.rounds[i], wording, stage);
    if (builder_of(trial, i) != i)
      found.notes.push_back(fmt::format("Run {} uses the computation of run {} again.", i + 1, i));
  }
  for (const std::string& definition : wording.definitions()) {
    found.notes.push_back(fmt::format("The client starts with `{}`.", definition));
  }
  if (property != Property::Safety) look_for_narrowing(stage, trial, found);
  return found;
}

}  // namespace authcheck::checker::refuter::backend

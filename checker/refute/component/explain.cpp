#include "checker/refute/component/explain.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "checker/refute/component/dataflow.h"
#include "checker/refute/component/repro.h"
#include "checker/refute/narrowing.h"
#include "model/base/quote.h"
#include "model/concrete/show.h"

namespace authcheck::checker::refuter {
namespace {

/// Gives each `auth` the digest that the verifier holds for it.
void add_digests(Sample& sample, Party& verifier) {
  if (sample.is(Type::Kind::Auth) && !sample.parts.empty()) {
    if (const auto view = verifier.view(sample)) sample.bytes = view->bytes;
  }
  for (Sample& part : sample.parts) add_digests(part, verifier);
}

Datum with_digests(Sample sample, Stage& stage) {
  add_digests(sample, stage.party(Side::Verifier));
  return to_datum(sample);
}

std::string name_of(const Action& action) {
  return action.kind == Action::Kind::Call ? action.operation->name : "unauth";
}

std::string text_of(const Action& action) {
  if (action.kind == Action::Kind::Rest) {
    return "a reader of all that is left, for which the prover sends " +
           to_ocaml(to_datum(action.arguments[0]));
  }
  std::string text = name_of(action);
  for (const Sample& argument : action.arguments) {
    const std::string value = to_ocaml(to_datum(argument));
    const bool closed = value.find(' ') == std::string::npos || value.find_first_of("\"([{") == 0;
    text += closed && !value.starts_with('-') ? " " + value : " (" + value + ")";
  }
  return text;
}

Answer answer_of(Side side, const Reply& reply, const Round& round, Stage& stage) {
  if (reply.kind == Reply::Kind::Rejected) return {side, Answer::Kind::Rejected};
  if (reply.kind == Reply::Kind::Raised)
    return {side, Answer::Kind::Raised, {.text = show(reply.outcome.value)}};
  if (reply.kind == Reply::Kind::Misused)
    return {side, Answer::Kind::Misused, {.text = std::string(reply.outcome.cause)}};
  Datum all{.kind = Datum::Kind::Tuple};
  for (std::size_t i = 0; i < reply.results.size(); ++i) {
    const auto result = stage.party(side).read(reply.results[i], round.actions[i].result());
    if (!result) {
      all.parts.push_back({.text = show(reply.results[i])});
    } else {
      all.parts.push_back(side == Side::Ideal ? with_digests(*result, stage) : to_datum(*result));
    }
  }
  return {side, Answer::Kind::Returned, all.parts.size() == 1 ? all.parts[0] : all};
}

ShownRun run_of(const Round& round, const Sides<Reply>& replies, const Proof& honest, Stage& stage) {
  const Action& first = round.actions[0];
  ShownRun run{.call = name_of(first)};
  for (std::size_t i = 0; i < first.arguments.size(); ++i) {
    const bool named = first.operation != nullptr && i < first.operation->parameter_names.size();
    run.arguments.push_back(
        {named ? first.operation->parameter_names[i] : "", with_digests(first.arguments[i], stage)});
  }
  for (std::size_t i = 1; i < round.actions.size(); ++i)
    run.followed_by += (i > 1 ? "; " : "") + text_of(round.actions[i]);
  if (!round.prover_alone && std::ranges::any_of(round.actions, &Action::monadic)) {
    run.proof.emplace();
    Proof unused = honest;
    for (const std::string& item : round.forged.value_or(replies.prover.sent)) {
      const auto found = std::ranges::find(unused, item);
      run.proof->push_back({item, round.forged && stage.has(Side::Prover) && found == unused.end()});
      if (found != unused.end()) unused.erase(found);
    }
  }
  for (const Side side : obligations::kSides) {
    const Reply::Kind kind = replies[side].kind;
    if (kind >= Reply::Kind::Returned && kind <= Reply::Kind::Misused)
      run.answers.push_back(answer_of(side, replies[side], round, stage));
  }
  return run;
}

/// What the prover sends in each round, had it taken part in all.
std::vector<Proof> honest_proofs(Trial trial, Stage& stage) {
  std::vector<Proof> proofs(trial.rounds.size());
  if (!stage.has(Side::Prover)) return proofs;
  for (Round& round : trial.rounds) round.forged.reset();
  const Playback playback = stage.play(trial);
  for (std::size_t i = 0; i < playback.rounds.size(); ++i) proofs[i] = playback.rounds[i].prover.sent;
  return proofs;
}

std::vector<std::string> notes_on(const Trial& trial, const Proof& honest, bool has_prover) {
  std::vector<std::string> notes;
  const Action* last = nullptr;
  for (const Round& round : trial.rounds) {
    for (const Action& action : round.actions) {
      if (action.kind != Action::Kind::Call) continue;
      if (const std::size_t shared = shared_arguments(action, last); shared > 0) {
        notes.push_back(
            shared == action.arguments.size()
                ? "The computation is built once, and run again."
                : fmt::format("`{}` is applied to its first {} once, and that function is used again.",
                              action.operation->name,
                              shared == 1 ? "argument" : fmt::format("{} arguments", shared)));
      }
      last = &action;
    }
  }
  const auto& forged = trial.last().forged;
  const auto is_honest = [&](const std::string& item) { return std::ranges::count(honest, item) > 0; };
  if (has_prover && forged && *forged != honest && std::ranges::all_of(*forged, is_honest)) {
    notes.push_back(fmt::format("The proof is not the prover's, which has {} item{}.", honest.size(),
                                honest.size() == 1 ? "" : "s"));
  }
  return notes;
}

/// Says which of the arguments' strings hold a digest that no node has, and of what.
void note_recipes(const Round& round, const Party& verifier, std::vector<std::string>& notes) {
  std::set<std::string_view> explained;
  const std::vector<Step>& steps = verifier.trace().steps;
  for (const Sealing& sealing : verifier.sealings()) {
    for (std::size_t i = sealing.begin; i < sealing.end; ++i) {
      if (steps[i].primitive == core::Primitive::Hash) explained.insert(steps[i].result.string());
    }
  }
  const auto look_into = [&](const Sample& node) {
    if (!node.is(Type::Kind::String)) return;
    for (const auto& [preimage, digest] : verifier.machine().hashed()) {
      if (node.bytes.find(digest) == std::string::npos || !explained.insert(digest).second) continue;
      notes.push_back(fmt::format("{} is the digest of {}.", quote(digest), quote(preimage)));
    }
  };
  for (const Action& action : round.actions) {
    for (const Sample& argument : action.arguments) each_node(argument, look_into);
  }
}

std::vector<std::string> walk_of(const Party& verifier) {
  const std::vector<Step>& steps = verifier.trace().steps;
  std::vector<bool> sealed(steps.size());
  for (const Sealing& sealing : verifier.sealings()) {
    for (std::size_t i = sealing.begin; i < sealing.end; ++i) sealed[i] = true;
  }
  std::vector<std::string> digests;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (!sealed[i] && steps[i].primitive == core::Primitive::Hash)
      digests.emplace_back(steps[i].result.string());
  }
  return digests;
}

}  // namespace

std::optional<Counterexample> explain(const Trial& trial, Property property, Stage& stage) {
  const std::vector<Proof> honest = honest_proofs(trial, stage);
  const Playback playback = stage.play(trial);
  const Breach* breach = playback.breach_of(property);
  if (breach == nullptr) return std::nullopt;

  Counterexample counterexample{
      .property = property, .side = breach->side, .summary = std::string(breach->summary)};
  for (std::size_t i = 0; i < trial.rounds.size(); ++i) {
    ShownRun run = run_of(trial.rounds[i], playback.rounds[i], honest[i], stage);
    (i + 1 < trial.rounds.size() ? counterexample.earlier_runs.emplace_back() : counterexample.run) =
        std::move(run);
  }
  counterexample.walk = walk_of(stage.party(Side::Verifier));
  counterexample.notes = notes_on(trial, honest.back(), stage.has(Side::Prover));
  note_recipes(trial.last(), stage.party(Side::Verifier), counterexample.notes);
  const Place& place = playback.rounds.back()[breach->side].place;
  counterexample.location =
      locate(place.source != nullptr ? place : stage.subject().operation.code[breach->side].value().place);
  for (const Side side : {Side::Prover, Side::Verifier}) {
    if (property == Property::Safety || !trial.last().involves(side) || !stage.has(side)) continue;
    if (blame_narrowing(stage.party(side).trace(), counterexample)) break;
  }
  counterexample.repro = write_repro(trial, *breach, stage);
  return counterexample;
}

}  // namespace authcheck::checker::refuter

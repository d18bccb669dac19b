#include "checker/refute/show/notes.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "checker/refute/show/wording.h"
#include "model/base/quote.h"

namespace authcheck::checker::refuter {
namespace {

using Notes = std::vector<std::string>;

void note_reuse(const Trial& trial, Notes& notes) {
  for (std::size_t i = 0; i < trial.size(); ++i) {
    if (builder_of(trial, i) != i)
      notes.push_back(fmt::format("Run {} uses the computation of run {} again.", i + 1, i));
  }
  const Action* last = nullptr;
  each_action(trial, [&](const Action& action) {
    if (!action.is(Action::Kind::Call)) return;
    const std::size_t shared = shared_arguments(action, std::exchange(last, &action));
    if (shared == 0) return;
    notes.push_back(
        shared == action.arguments.size()
            ? "The computation is built once, and run again."
            : fmt::format("`{}` is applied to its first {} once, and that function is used again.",
                          action.operation->name,
                          shared == 1 ? "argument" : fmt::format("{} arguments", shared)));
  });
}

/// No item of such a proof is marked as forged.
void note_rearranged(const Sample& forged, const Sample& honest, Notes& notes) {
  const auto is_honest = [&](const Sample& item) { return std::ranges::count(honest.parts, item) > 0; };
  if (forged == honest || !std::ranges::all_of(forged.parts, is_honest)) return;
  const std::size_t count = honest.parts.size();
  notes.push_back(
      fmt::format("The proof is not the prover's, which has {} item{}.", count, count == 1 ? "" : "s"));
}

/// Says which of the chosen strings hold a digest that no node has, and of what.
void note_recipes(const Round& round, bool with_proof, Process& verifier, Notes& notes) {
  constexpr std::size_t kMostNotes = 8;
  std::set<std::string_view> explained;
  const std::vector<const concrete::Trace::Step*> unsealed = unsealed_hashes(verifier);
  for (const concrete::Trace::Step& step : verifier.trace().steps) {
    if (step.primitive == core::Primitive::Hash && !std::ranges::binary_search(unsealed, &step))
      explained.insert(step.result.string());
  }
  const auto look_into = [&](const Sample& node) {
    for (const concrete::Trace::Step* step : unsealed) {
      const std::string_view digest = step->result.string();
      if (node.bytes.find(digest) == std::string::npos || !explained.insert(digest).second ||
          notes.size() >= kMostNotes)
        continue;
      notes.push_back(
          fmt::format("{} is the digest of {}.", quote(digest), quote(step->operands[2].string())));
    }
  };
  each_argument(round, [&](const Sample& argument) { each_node(argument, look_into); });
  if (with_proof && round.forged) each_node(*round.forged, look_into);
}

}  // namespace

std::vector<const concrete::Trace::Step*> unsealed_hashes(Process& process) {
  const std::vector<concrete::Trace::Step>& steps = process.trace().steps;
  std::vector<bool> sealed(steps.size());
  for (const Sealing& sealing : process.sealings()) {
    for (std::size_t i = sealing.begin; i < sealing.end; ++i) sealed[i] = true;
  }
  std::vector<const concrete::Trace::Step*> hashes;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (!sealed[i] && steps[i].primitive == core::Primitive::Hash) hashes.push_back(&steps[i]);
  }
  return hashes;
}

Notes notes_on(const Trial& trial, const std::optional<Sample>& honest, Stage& stage) {
  const Subject& subject = stage.subject();
  Notes notes;
  note_reuse(trial, notes);
  if (subject.has_items() && honest && trial.back().forged)
    note_rearranged(*trial.back().forged, *honest, notes);
  if (subject.has(Side::Verifier))
    note_recipes(trial.back(), !subject.has_monad(), stage.process(Side::Verifier), notes);
  const Wording wording(trial);
  for (const std::string& definition : wording.definitions())
    notes.push_back(fmt::format("The client starts with `{}`.", definition));
  return notes;
}

}  // namespace authcheck::checker::refuter

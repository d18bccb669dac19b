#include "checker/refute/show/explain.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "checker/refute/show/narrowing.h"
#include "checker/refute/show/notes.h"
#include "checker/refute/show/program.h"
#include "checker/refute/show/wording.h"
#include "model/base/override.h"

namespace authcheck::checker::refuter {
namespace {

class Explainer {
 public:
  Explainer(const Trial& trial, Stage& stage)
      : trial_(trial), stage_(stage), subject_(stage.subject()), wording_(trial) {}

  Counterexample run(Property property) {
    const Trial twin = honest_twin(trial_);
    Playback honest = stage_.play(twin);
    honest.rounds.resize(trial_.size());
    const Playback playback = stage_.play(trial_);
    const Breach* breach = playback.breach_of(property);
    if (breach == nullptr) throw std::logic_error("a trial does not replay");

    Counterexample found{.property = property,
                         .side = breach->side,
                         .summary = breach->summary,
                         .notes = notes_on(trial_, honest.rounds.back().prover.sent, stage_),
                         .location = locate(culprit(breach->side, playback.rounds.back()[breach->side])),
                         .repro = write_repro(trial_, property, stage_)};
    if (subject_.operation != nullptr) found.walk = walk();
    for (std::size_t i = 0; i < trial_.size(); ++i) {
      (i + 1 < trial_.size() ? found.earlier_runs.emplace_back() : found.run) =
          subject_.has_monad() ? run_of(trial_[i], playback.rounds[i], honest.rounds[i].prover.sent)
                               : calls_in(trial_[i], playback.rounds[i]);
    }
    if (property != Property::Safety) look_for_narrowing(found);
    return found;
  }

 private:
  /// An expression of the spec most often only names a function.
  Place definition(Side side) {
    const core::Symbol& symbol = subject_.operation->code[side].value();
    const Value code = stage_.process(side).value_of(symbol);
    if (subject_.has_monad() || !code.is(Value::Kind::Closure)) return symbol.place;
    const Place& place = code.group().functions[code.index()].place;
    return place.source == nullptr || place.source->builtin ? symbol.place : place;
  }

  /// Where a side has returned, its last test is a decoder's in a backend, and anywhere at all in a property.
  Place culprit(Side side, const Reply& reply) {
    const bool is_telling = subject_.is(Subject::Kind::Backend)     ? !reply.is(Reply::Kind::Returned)
                            : subject_.is(Subject::Kind::Assertion) ? reply.failed()
                                                                    : true;
    if (is_telling && reply.place.source != nullptr) return reply.place;
    if (subject_.operation != nullptr) return definition(side);
    bool opens = false;
    each_action(trial_.back(),
                [&](const Action& part) { opens |= part.opens() || part.is(Action::Kind::Sweep); });
    return (opens ? subject_.backend.kits[side].unauth : subject_.backend.kits[side].bind).place;
  }

  void look_for_narrowing(Counterexample& found) {
    for (const Side side : {Side::Prover, Side::Verifier}) {
      if (!subject_.has(side)) continue;
      concrete::Trace& trace = stage_.process(side).trace();
      const Override recording(trace.record_steps, true);
      stage_.play(trial_);
      if (blame_narrowing(trace, found)) return;
    }
  }

  /// The digests that the verifier took, but for those of its honest arguments.
  std::vector<std::string> walk() {
    Process& verifier = stage_.process(subject_.has(Side::Verifier) ? Side::Verifier : Side::Ideal);
    std::vector<std::string> digests;
    for (const concrete::Trace::Step* step : unsealed_hashes(verifier))
      digests.emplace_back(step->result.string());
    for (const concrete::Trace::Step& step : verifier.trace().steps) {
      const bool spells_digest = step.primitive == core::Primitive::Hex &&
                                 std::ranges::count(digests, step.operands[0].string()) > 0;
      if (spells_digest && !subject_.has_monad()) digests.emplace_back(step.result.string());
    }
    return digests;
  }

  // With a monad.

  /// Gives each `auth` the digest that the verifier holds for it.
  void add_digests(Sample& sample) {
    if (sample.is(Type::Kind::Auth) && !sample.parts.empty()) {
      if (const auto view = stage_.process(Side::Verifier).view(sample)) sample.bytes = view->bytes;
    }
    for (Sample& part : sample.parts) add_digests(part);
  }

  Datum with_digests(Sample sample) {
    add_digests(sample);
    return to_datum(sample);
  }

  static Answer answer_of(Side side, const Reply& reply, Datum result) {
    Answer answer{side, Answer::Kind::Raised, {.text = reply.text}, std::string(reply.function)};
    if (reply.is(Reply::Kind::Misused)) answer.kind = Answer::Kind::Misused;
    if (reply.is(Reply::Kind::Returned) || reply.is(Reply::Kind::Rejected)) {
      const bool rejects = reply.is(Reply::Kind::Rejected) && reply.function.empty();
      answer.kind = rejects ? Answer::Kind::Rejected : Answer::Kind::Returned;
      answer.value = std::move(result);
    }
    return answer;
  }

  static bool has_answered(const Reply& reply) {
    return !reply.is(Reply::Kind::Absent) && reply.kind <= Reply::Kind::Misused;
  }

  Datum results_of(Side side, const Reply& reply) {
    Datum all{.kind = Datum::Kind::Tuple};
    for (const std::optional<Sample>& result : reply.results) {
      all.parts.push_back(!result               ? Datum{.text = "a value of another type"}
                          : side == Side::Ideal ? with_digests(*result)
                                                : to_datum(*result));
    }
    return all.parts.size() == 1 ? all.parts[0] : all;
  }

  /// With no prover there is no honest proof to tell a forged item from.
  [[nodiscard]] std::vector<ProofItem> items_of(const Sample& proof,
                                                const std::optional<Sample>& honest) const {
    if (!subject_.has_items())
      return {{proof.is(Type::Kind::String) ? proof.bytes : to_ocaml(plain(proof)),
               subject_.has(Side::Prover) && proof != honest}};
    std::vector<ProofItem> items;
    std::vector<Sample> unused = honest ? honest->parts : std::vector<Sample>();
    for (const Sample& item : proof.parts) {
      const auto found = std::ranges::find(unused, item);
      items.push_back({item.bytes, subject_.has(Side::Prover) && found == unused.end()});
      if (found != unused.end()) unused.erase(found);
    }
    return items;
  }

  ShownRun run_of(const Round& round, const Sides<Reply>& replies, const std::optional<Sample>& honest) {
    const Action& first = round.actions[0];
    ShownRun run{.call = first.is(Action::Kind::Call) ? first.operation->name : wording_.text(first)};
    for (std::size_t i = 0; i < first.arguments.size() && first.is(Action::Kind::Call); ++i)
      run.arguments.push_back({first.operation->parameter_names[i], with_digests(first.arguments[i])});
    for (std::size_t i = 1; i < round.actions.size(); ++i)
      run.followed_by += (i > 1 ? "; " : "") + wording_.text(round.actions[i]);
    if (!replies.verifier.is(Reply::Kind::Absent) && std::ranges::any_of(round.actions, &Action::monadic)) {
      const std::optional<Sample>& sent = replies.prover.sent;
      run.proof = round.forged ? items_of(*round.forged, honest) : items_of(sent.value(), sent);
    }
    for (const Side side : obligations::kSides) {
      if (has_answered(replies[side]))
        run.answers.push_back(answer_of(side, replies[side], results_of(side, replies[side])));
    }
    return run;
  }

  // With none.

  static Datum plain(const Sample& sample) { return without_auth(to_datum(sample)); }

  ShownRun calls_in(const Round& round, const Sides<Reply>& replies) {
    const Action& action = round.actions[0];
    const bool equivocates = subject_.equivocates(round);
    ShownRun run{.call = subject_.component.name};
    for (std::size_t i = 0; i < action.arguments.size(); ++i)
      run.arguments.push_back({action.operation->parameter_names[i], plain(action.arguments[i])});
    if (round.forged)
      run.arguments.push_back({"proof", plain(equivocates ? round.forged->parts[0] : *round.forged)});
    if (equivocates) run.arguments.push_back({"proof'", plain(round.forged.value().parts[1])});
    if (const std::optional<Sample>& root = replies.verifier.root)
      run.answers.push_back({Side::Prover, Answer::Kind::Returned, plain(*root), "commit"});
    for (const Side side : {Side::Ideal, Side::Prover, Side::Verifier}) {
      const Reply& reply = replies[side];
      if (!has_answered(reply)) continue;
      const bool truth = reply.is(Reply::Kind::Returned) != (equivocates && side == Side::Ideal);
      const char* spelt = !truth ? "false" : equivocates && side == Side::Verifier ? "true for both" : "true";
      run.answers.push_back(answer_of(side, reply, reply.sent ? plain(*reply.sent) : Datum{.text = spelt}));
    }
    return run;
  }

  const Trial& trial_;
  Stage& stage_;
  const Subject& subject_;
  Wording wording_;
};

}  // namespace

Counterexample explain(const Trial& trial, Property property, Stage& stage) {
  return Explainer(trial, stage).run(property);
}

}  // namespace authcheck::checker::refuter

#include "checker/prove/bundles.h"

#include <algorithm>

#include "checker/prove/cases.h"

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

TermList arguments_of(const Call& call) {
  return {call.argument[0]->parts.begin() + 1, call.argument[0]->parts.end()};
}

class Bundler {
 public:
  Bundler(Engine& engine, const Facts& facts) : engine_(engine), terms_(engine.terms), facts_(facts) {}

  std::optional<Clause> around(const Call& seed) {
    const std::vector<const Call*> honest = honest_behind(seed);
    if (honest.empty()) return std::nullopt;
    for (const Call* call : honest) add_honest(*call);
    const TermList inputs = arguments_of(seed);
    for (const Call& call : facts_.calls) {
      if (call.function != Call::Function::Apply || call.unfolded || !is_users(call)) continue;
      const TermList own = arguments_of(call);
      const auto is_read = [&](Term given) { return given.is(Term::Kind::Append) && gives(seed, given[0]); };
      const bool same_query = std::ranges::all_of(own, [&](Term given) {
        return given == subject_of(*honest[0]) || std::ranges::find(inputs, given) != inputs.end();
      });
      const bool same_value = std::ranges::find(own, subject_of(*honest[0])) != own.end();
      if (&call == &seed || std::ranges::any_of(own, is_read) || (same_value && same_query)) add_users(call);
    }
    return make_clause(terms_, general_).clause;
  }

 private:
  /// The digest and the views of the outermost honest value whose view the call is given.
  std::vector<const Call*> honest_behind(const Call& seed) const {
    const auto viewed = std::ranges::find_if(facts_.calls, [&](const Call& call) {
      const Term made = is_honest(call) ? part_at(call.result, kPayload) : Term();
      return made && !made.is_string() && std::ranges::any_of(arguments_of(seed), [&](Term given) {
               return given == made || (given.is_cons() && given[0] == made);
             });
    });
    std::vector<const Call*> all;
    for (const Call& call : facts_.calls) {
      if (viewed != facts_.calls.end() && is_honest(call) && subject_of(call) == subject_of(*viewed) &&
          part_at(call.result, kPayload))
        all.push_back(&call);
    }
    return all;
  }

  Term variable_for(Term term, const Shape* shape) {
    const auto [image, is_new] = images_.try_emplace(term);
    if (is_new)
      image->second =
          new_variable(terms_, general_, shape, term.is(Term::Kind::Variable) ? term->label : "x");
    return image->second;
  }

  void add_honest(Call call) {
    const Summary& summary = summary_of(engine_, facts_, call);
    const Position subject{0, call.argument[0]->parts.size() - 1};
    const Shape::Case* returns = summary.result->cases[0].parts[0]->find(call.result[0]->head, 1);
    if (returns == nullptr) return;
    call.argument = replace_at(terms_, call.argument, subject,
                               variable_for(subject_of(call), shape_at(summary.argument, subject)));
    call.result = replace_at(terms_, call.result, kPayload,
                             variable_for(part_at(call.result, kPayload), returns->parts[0]));
    general_.calls.push_back(call);
  }

  void add_users(Call call) {
    const Summary& summary = summary_of(engine_, facts_, call);
    for (const Position& at : open_positions(summary.argument)) {
      const Term given = part_at(call.argument, at);
      const Shape* shape = shape_at(summary.argument, at);
      if (!given) continue;
      const bool goes_on = given.is(Term::Kind::Append) && images_.contains(given[0]);
      call.argument =
          replace_at(terms_, call.argument, at,
                     goes_on ? terms_.append(images_[given[0]], new_variable(terms_, general_, shape, "rest"))
                             : variable_for(given, shape));
    }
    call.result = outline(call.result, summary.result, true);
    general_.calls.push_back(call);
  }

  /// Keeps the constructors down to the first that could have been another.
  Term outline(Term result, const Shape* shape, bool may_choose) {
    const bool chooses = shape->alternatives() != 1;
    const Shape::Case* found =
        result.is(Term::Kind::Compound) ? shape->find(result->head, result->parts.size()) : nullptr;
    if (is_sequence(shape) || shape->is_range() || shape->any || (chooses && !may_choose) ||
        result.is(Term::Kind::Variable)) {
      const Term free = new_variable(terms_, general_, shape, "result");
      if (result.is(Term::Kind::Variable)) images_.emplace(result, free);
      return free;
    }
    if (found == nullptr) return result;
    TermList parts = result->parts;
    for (std::size_t i = 0; i < parts.size(); ++i)
      parts[i] = outline(parts[i], found->parts[i], may_choose && (!chooses || result->label == "returns"));
    return terms_.rebuild(result, std::move(parts));
  }

  Engine& engine_;
  Terms& terms_;
  const Facts& facts_;
  Facts general_;
  TermMap<Term> images_;
};

}  // namespace

std::vector<Clause> bundles_of(Engine& engine, const Facts& facts,
                               const std::function<bool(const Call&)>& seeds) {
  std::vector<Clause> bundles;
  for (const Call& call : facts.calls) {
    if (call.function != Call::Function::Apply || call.unfolded || !is_users(call) || !seeds(call)) continue;
    if (auto bundle = Bundler(engine, facts).around(call)) bundles.push_back(std::move(*bundle));
  }
  return bundles;
}

}  // namespace authcheck::checker::prover

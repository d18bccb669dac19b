// Lemmas that are read off small examples: "the decoder gives back what the encoder was given".
#include <fmt/format.h>

#include <algorithm>

#include "checker/prove/conjecture.h"

#include "model/term/print.h"

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

constexpr int kDepth = 4;
constexpr std::int64_t kWork = 100'000;
constexpr std::size_t kFewestExamples = 3;
constexpr std::size_t kMostExamples = 14;

bool shares(Term a, Term b) {
  TermList variables;
  collect_variables(a, variables);
  return std::ranges::any_of(variables, [&](Term v) { return b.mentions(v); });
}

/// The producer, the honest values behind it, and the consumer with nothing known of its result. What follows
/// the producer's output in the consumer's argument is arbitrary.
Clause setting(Engine& engine, Facts facts, const Call& producer, Call consumer) {
  Terms& terms = engine.terms;
  const Summary& summary = summary_of(engine, facts, consumer);
  for (const Position& at : open_positions(summary.argument)) {
    const std::function<Term(Term)> open_end = [&](Term list) {
      if ((list.is_cons() || list.is(Term::Kind::Append)) && shares(list, producer.result))
        return terms.rebuild(list, {list[0], open_end(list[1])});
      return shares(list, producer.result)
                 ? list
                 : new_variable(terms, facts, engine.shapes.list_of(terms, engine.shapes.strings()), "rest");
    };
    const Term part = part_at(consumer.argument, at);
    const Shape* shape = shape_at(summary.argument, at);
    if (part && is_list(shape) && shape->cons() != nullptr && shape->cons()->parts[0]->is_string() &&
        shares(part, producer.result)) {
      consumer.argument = replace_at(terms, consumer.argument, at, open_end(part));
    }
  }
  consumer.result = terms.unit();
  // The honest value that the producer is given becomes arbitrary, however much is known of it.
  Facts kept;
  TermMap<Term> images;
  const auto abstract = [&](Term value, const Shape* shape, std::string_view name) {
    const auto [image, is_new] = images.try_emplace(value);
    if (is_new) image->second = new_variable(terms, facts, shape, name);
    return image->second;
  };
  const auto value_of = [](const Call& honest) { return part_at(honest.result, {0, 0}); };
  for (const Call& call : std::vector(facts.calls)) {
    if (!is_honest(call) || !value_of(call)) continue;
    const Term seen = replace(terms, producer.argument, images);
    const bool feeds = std::ranges::any_of(facts.calls, [&](const Call& twin) {
      return is_honest(twin) && twin.argument[0][1] == call.argument[0][1] && value_of(twin) &&
             !value_of(twin).is_ground() && replace(terms, seen, {{value_of(twin), terms.text("")}}) != seen;
    });
    if (!feeds && !images.contains(call.argument[0][1])) continue;
    const Summary& honest = summary_of(engine, facts, call);
    if (honest.result->cases.empty() || honest.result->cases[0].parts[0]->alternatives() != 1) continue;
    Call& general = kept.calls.emplace_back(call);
    general.argument = replace_at(terms, call.argument, Position{0, 1},
                                  abstract(call.argument[0][1], shape_at(honest.argument, {0, 1}), "t"));
    general.result = replace_at(
        terms, call.result, Position{0, 0},
        abstract(value_of(call), shape_at(honest.result, {0, 0}), engine.name_of(call.argument[0][0])));
  }
  for (Call call : {producer, consumer}) {
    call.argument = replace(terms, call.argument, images);
    kept.calls.push_back(call);
  }
  return make_clause(terms, kept).clause;
}

/// Assumes the setting of arbitrary values, and gives those values with the consumer's result last.
TermList enter(Engine& engine, Path& path, const Clause& setting) {
  Binding values;
  for (const Term variable : setting.variables)
    values.push_back(path.fresh(variable->shape, variable->label));
  const auto instance = [&](Term pattern) {
    return path.resolve(apply_binding(engine.terms, pattern, values));
  };
  Term result;
  for (const Call& call : setting.facts.calls) {
    result = ghost_call(engine, path, call, instance(call.argument), 0);
    if (&call != &setting.facts.calls.back()) path.unify(result, instance(call.result));
  }
  values.push_back(result);
  return values;
}

/// What each example has at one place of the result, as a term over the setting's variables. `hole` stands
/// where they have nothing in common.
Term common_form(Terms& terms, const TermList& parts, const TermList& candidates,
                 const std::vector<TermList>& examples, Term hole) {
  for (const Term candidate : candidates) {
    const auto is_part = [&](const TermList& example, Term part) {
      return apply_binding(terms, candidate, example) == part;
    };
    if (std::ranges::equal(examples, parts, is_part)) return candidate;
  }
  const Term first = parts[0];
  if (first.is_ground() && std::ranges::count(parts, first) == std::ssize(parts)) return first;
  const auto is_alike = [&](Term part) {
    return part.is(Term::Kind::Compound) && part->head == first->head &&
           part->parts.size() == first->parts.size();
  };
  if (!std::ranges::all_of(parts, is_alike)) return hole;
  TermList forms;
  for (std::size_t i = 0; i < first->parts.size(); ++i) {
    TermList below;
    for (const Term part : parts) below.push_back(part[i]);
    forms.push_back(common_form(terms, below, candidates, examples, hole));
  }
  return terms.rebuild(first, std::move(forms));
}

void add_subterms(Term term, TermList& found) {
  if (term.is_ground() || std::ranges::find(found, term) != found.end()) return;
  for (const Term part : term->parts) add_subterms(part, found);
  found.push_back(term);
}

bool has_form(Path& path, Term value, Term form, Term hole, const Binding& values) {
  if (form == hole) return true;
  if (!form.mentions(hole)) return path.equal(value, apply_binding(path.terms(), form, values));
  value = path.expose(value);
  return value.is(Term::Kind::Compound) && value->head == form->head &&
         std::ranges::equal(value->parts, form->parts,
                            [&](Term v, Term f) { return has_form(path, v, f, hole, values); });
}

std::optional<Conjecture> observe(Tester& tester, const Clause& setting) {
  Engine& engine = tester.engine();
  Terms& terms = engine.terms;
  std::vector<TermList> examples;
  TermList results;
  for_each_path(engine, {}, [&](Path& path) {
    const TermList values = enter(engine, path, setting);
    tester.explore(path.facts(), kDepth, kWork, [&](const Facts& facts) {
      Trail trail;
      Path example(engine, facts, trail);
      results.push_back(examples.emplace_back(example.resolve(terms.tuple(values))->parts).back());
      return examples.size() < kMostExamples;
    });
    return false;
  });
  if (examples.size() < kFewestExamples) return std::nullopt;
  TermList candidates;
  for (const Call& call : setting.facts.calls)
    add_subterms(terms.tuple({call.argument, call.result}), candidates);
  const Term hole =
      terms.variable(static_cast<std::uint32_t>(setting.variables.size()), engine.shapes.any(), "_");
  const Term form = common_form(terms, results, candidates, examples, hole);
  if (std::ranges::none_of(setting.variables, [&](Term v) { return form.mentions(v); }) ||
      !form.is(Term::Kind::Compound))
    return std::nullopt;

  Call consumer = setting.facts.calls.back();
  consumer.result = form;
  Printer print;
  const std::string premise = print(setting.facts.calls.end()[-2]);
  const auto body = [=](Run& run) {
    const TermList values = enter(run.engine(), run.path(), setting);
    obligations::require(has_form(run.path(), values.back(), form, hole, values),
                         "the result is as observed");
  };
  return Conjecture{fmt::format("if {}, then {}", premise, print(consumer)), {body, false}};
}

}  // namespace

std::vector<Conjecture> observations_of(Tester& tester, const Facts& facts, std::set<std::string>& seen) {
  std::vector<Conjecture> found;
  const auto is_users = [](const Call& call) {
    return call.function <= Call::Function::Loop && !call.unfolded && !is_honest(call);
  };
  for (auto consumer = facts.calls.begin(); consumer != facts.calls.end(); ++consumer) {
    if (!is_users(*consumer)) continue;
    TermList given;
    collect_variables(consumer->argument, given);
    for (const Term variable : given) {
      const auto producer = std::find_if(facts.calls.begin(), consumer, [&](const Call& call) {
        return is_users(call) && call.result.mentions(variable) && !call.argument.mentions(variable);
      });
      if (producer == consumer) continue;
      const auto spell = [](Head head) { return fmt::format("{}#{}", fmt::ptr(head.group), head.tag); };
      if (!seen.insert(spell(code_of(*producer)) + spell(code_of(*consumer))).second) break;
      const Clause pair = setting(tester.engine(), facts, *producer, *consumer);
      if (auto conjecture = observe(tester, pair)) found.push_back(std::move(*conjecture));
      break;
    }
  }
  return found;
}

}  // namespace authcheck::checker::prover

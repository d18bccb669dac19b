// The schemas of laws about accumulators, stacks and lists. Nothing trusts an instance until it is proved.
#include <fmt/format.h>

#include <algorithm>

#include "checker/prove/cases.h"
#include "checker/prove/law.h"
#include "model/path/sequences.h"

namespace authcheck::checker::prover {

using namespace symbolic;

namespace {

/// A call of the user's, and what is known of its function.
struct Use {
  Call call;
  const Summary* summary;
  std::string name;

  /// What another call of the function is given at a position, or null.
  [[nodiscard]] Term given(const Call& other, const Position& at) const {
    const bool same = other.function == call.function && code_of(other) == code_of(call);
    return same ? part_at(other.argument, at) : Term();
  }

  /// The result for an argument with one part replaced.
  Term result(symbolic::Run& run, Term argument, const Position& at, Term part) const {
    return run.record(call.function, replace_at(run.terms(), run.path().resolve(argument), at, part));
  }
};

Term join(Terms& terms, Term front, Term back) {
  return front.is_string() ? terms.concat(front, back) : terms.append(front, back);
}

/// Whether both are strings, or both lists of strings, or both other lists.
bool holds_alike(const Shape* a, const Shape* b) {
  if (a->is_string() || b->is_string()) return a->is_string() == b->is_string();
  return a->cons()->parts[0]->length.empty() == b->cons()->parts[0]->length.empty();
}

/// One loop pushes onto a stack in any form, and another pops all of it. Then whatever lay on the stack
/// before is what the second gets to afterwards.
Law stack_law(const Use& pusher, const Position& stack, const Use& popper, const Position& input) {
  const Term bottom = part_at(pusher.call.argument, stack);
  const auto holds = [=](symbolic::Run& run, const TermList& values, TermList& explained) {
    Path& path = run.path();
    Terms& terms = run.terms();
    const Term below = part_at(values[0], stack);
    const Term on_top = pusher.result(run, values[0], stack, below);
    const Term alone = pusher.result(run, values[0], stack, bottom);
    const Term reader = popper.call.argument;
    const Term emptied = popper.result(run, reader, input, part_at(alone, stack));
    if (below != bottom) explained = {values[0], replace_at(terms, reader, input, part_at(on_top, stack))};
    // To go on from `emptied` might build too much, so that is put in terms of a fresh start.
    const auto resumed = [&] {
      popper.result(run, reader, input, below);
      const Term last =
          run.engine().loops.recall(path, replace_at(terms, path.resolve(emptied), input, below));
      if (!last) throw Stuck("a loop looks at what it has built");
      return last;
    };
    return path.equal(part_at(emptied, input), bottom) &&
           path.equal(replace_at(terms, on_top, stack, bottom), replace_at(terms, alone, stack, bottom)) &&
           path.equal(popper.result(run, reader, input, part_at(on_top, stack)), resumed());
  };
  return {fmt::format("`{}` takes off all that `{}` has put on, and goes on with what lay below", popper.name,
                      pusher.name),
          {pusher.summary->argument},
          holds,
          [=](Terms&, const Call& call) {
            return pusher.given(call, stack) ? TermList{call.argument} : TermList{};
          }};
}

/// What an accumulator holds at the start only comes after one sequence of the result, or before it.
Law accumulator_law(Terms& terms, const Use& use, const Position& accumulator, int which, bool before) {
  const Term empty = part_at(use.call.argument, accumulator).is_string() ? terms.text("") : terms.nil();
  const auto holds = [=](symbolic::Run& run, const TermList& values, TermList& explained) {
    Path& path = run.path();
    const Term held = part_at(values[0], accumulator);
    const Term on_top = use.result(run, values[0], accumulator, held);
    int seen = 0;
    const auto extend = [&](Term made, const Shape* shape) {
      if (!holds_alike(shape, shape_at(use.summary->argument, accumulator)) || seen++ != which) return made;
      return before ? join(run.terms(), path.resolve(held), made)
                    : join(run.terms(), made, path.resolve(held));
    };
    explained = {values[0]};
    return path.equal(on_top, map_sequences(path, use.result(run, values[0], accumulator, empty),
                                            use.summary->result, extend));
  };
  return {fmt::format("what `{}` is given to add to only comes {} sequence {} of its result", use.name,
                      before ? "before" : "after", which + 1),
          {use.summary->argument},
          holds,
          [=](Terms&, const Call& call) {
            const Term held = use.given(call, accumulator);
            return held && held != empty ? TermList{call.argument} : TermList{};
          }};
}

/// The sequence without its end, or null if it does not have that end.
Term without_end(Path& path, Term sequence, Term end) {
  Terms& terms = path.terms();
  const Term spare = terms.subtract(terms.length(path.resolve(sequence)), terms.length(end));
  if (!path.test({Constraint::Kind::NotNegative, spare})) return {};
  const auto [front, back] = end.is_string() ? path.cut(sequence, spare) : path.cut_list(sequence, spare);
  return path.equal(back, end) ? front : Term();
}

/// A function that writes something for each element of a list, and then an ending.
Law append_law(const Use& use, const Position& input) {
  const auto holds = [=](symbolic::Run& run, const TermList& values, TermList& explained) {
    Path& path = run.path();
    Terms& terms = run.terms();
    const Term front = part_at(values[0], input);
    const Term whole = replace_at(terms, values[0], input, terms.append(front, values[1]));
    const auto sequences = [&](Term result) {
      TermList all;
      map_sequences(path, result, use.summary->result,
                    [&](Term one, const Shape*) { return all.emplace_back(one); });
      return all;
    };
    const Term at_end = replace_at(terms, values[0], input, terms.nil());
    run.announce(at_end);
    symbolic::Run ghost(run.engine(), path);
    ghost.stamp = run.stamp;
    const Term nothing = ghost.step(at_end, symbolic::Run::Stop::AtTheEnd).result;
    const TermList endings = sequences(nothing);
    TermList fronts = sequences(use.result(run, values[0], input, front));
    if (!terms.tuple(endings).is_ground()) throw Stuck("the ending is not known");
    if (fronts.size() != endings.size()) return false;
    for (std::size_t i = 0; i < fronts.size(); ++i) {
      if (!(fronts[i] = without_end(path, fronts[i], endings[i]))) return false;
    }
    std::size_t seen = 0;
    const auto extend = [&](Term back, const Shape*) {
      return seen < fronts.size() ? join(terms, path.resolve(fronts[seen++]), back) : back;
    };
    explained = {whole};
    return path.equal(
        run.record(use.call.function, whole),
        map_sequences(path, use.result(run, values[0], input, values[1]), use.summary->result, extend));
  };
  const auto values_for = [=](Terms& terms, const Call& call) {
    const Term list = use.given(call, input);
    if (!list || !list.is(Term::Kind::Append)) return TermList{};
    return TermList{replace_at(terms, call.argument, input, list[0]), list[1]};
  };
  return {fmt::format("`{}` of two lists joined is its work on the first, and then on the second", use.name),
          {use.summary->argument, shape_at(use.summary->argument, input)},
          holds,
          values_for};
}

void add_stack_laws(Terms& terms, const Use& pusher, const Position& stack, const std::vector<Use>& uses,
                    std::vector<Law>& laws) {
  const Term end = part_at(pusher.call.result, stack);
  for (const Use& popper : uses) {
    if (&popper == &pusher || popper.call.function != Call::Function::Loop || !end || end.is_ground())
      continue;
    for (const Position& input : popper.summary->changing) {
      if (part_at(popper.call.argument, input) == end &&
          replace_at(terms, popper.call.argument, input, terms.unit()).is_ground())
        laws.push_back(stack_law(pusher, stack, popper, input));
    }
  }
}

}  // namespace

std::vector<Law> laws_for(Engine& engine, const Facts& facts) {
  std::vector<Use> uses;
  for (const Call& call : facts.calls) {
    if (call.function > Call::Function::Loop || call.unfolded || is_honest(call)) continue;
    uses.push_back({call, &summary_of(engine, facts, call), engine.name_of(call.argument[0][0])});
  }
  std::vector<Law> laws;
  for (const Use& use : uses) {
    const bool loops = use.call.function == Call::Function::Loop;
    for (const Position& at : use.summary->changing) {
      const Term start = part_at(use.call.argument, at);
      const Shape* shape = shape_at(use.summary->argument, at);
      if (!start || shape->is_range()) continue;
      if (loops && start.is_ground() && !is_list(shape)) add_stack_laws(engine.terms, use, at, uses, laws);
      if (loops || use.summary->hashes || !is_sequence(shape)) continue;
      if (start.is_ground() || (start.is_cons() && start[1].is_ground())) {
        for (const bool before : {false, true}) {
          for (int which = 0; which < 2; ++which)
            laws.push_back(accumulator_law(engine.terms, use, at, which, before));
        }
      } else if (is_list(shape) && std::ranges::any_of(uses, [&](const Use& maker) {
                   return start.is(Term::Kind::Variable) && gives(maker.call, start) &&
                          use.summary->changing.size() == 1;
                 })) {
        laws.push_back(append_law(use, at));
      }
    }
  }
  return laws;
}

}  // namespace authcheck::checker::prover

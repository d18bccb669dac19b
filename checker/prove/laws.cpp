// The schemas of lemmas about accumulators and lists.
#include <fmt/format.h>

#include <algorithm>

#include "checker/prove/conjecture.h"

namespace authcheck::checker::prover {

using namespace symbolic;
using obligations::require;

namespace {

/// A call of the user's, and what is known of its function.
struct Use {
  Call call;
  const Summary* summary;
  std::string name;

  /// Like the call's argument, but arbitrary wherever that is not constant, and at `free`.
  [[nodiscard]] Term arbitrary(Path& path, const Position& free) const {
    Term argument = path.fresh(summary->argument);
    for (const Position& at : open_positions(summary->argument)) {
      const Term own = part_at(call.argument, at);
      if (at != free && own && own.is_ground()) argument = replace_at(path.terms(), argument, at, own);
    }
    return argument;
  }

  [[nodiscard]] Term result(Run& run, Term argument) const { return run.record(call.function, argument); }
};

Conjecture law(std::string statement, std::function<void(Run&, Path&, Terms&)> body) {
  const auto ghost = [body = std::move(body)](Run& run) {
    run.stamp.ran = false;
    body(run, run.path(), run.terms());
  };
  return {std::move(statement), {ghost, false}};
}

bool is_sequence(Term term) { return term.is_string() || (is_list(term) && !term.is_ground()); }

Term join(Terms& terms, Term front, Term back) {
  return front.is_string() ? terms.concat(front, back) : terms.append(front, back);
}

/// Splits a result on every constructor outside its lists, and maps each list or string in it, in order.
Term map_sequences(Path& path, Term result, const std::function<Term(Term)>& image, int depth = 0) {
  constexpr int kMaxDepth = 8;
  result = path.resolve(result);
  if (is_sequence(result)) return image(result);
  if (depth == kMaxDepth) return result;
  result = path.expose(result);
  if (!result.is(Term::Kind::Compound) || !result->head.is_data()) return result;
  TermList parts = result->parts;
  for (Term& part : parts) part = map_sequences(path, part, image, depth + 1);
  return path.terms().rebuild(result, std::move(parts));
}

/// One loop pushes onto a stack in any form, and another pops all of it. Then whatever lay on the stack
/// before is what the second gets to afterwards.
Conjecture stack_law(const Use& pusher, const Position& stack, const Use& popper, const Position& input) {
  return law(fmt::format("`{}` takes off all that `{}` has put on, and goes on with what lay below",
                         popper.name, pusher.name),
             [=](Run& run, Path& path, Terms& terms) {
               const Term bottom = part_at(pusher.call.argument, stack);
               const Term start = pusher.arbitrary(path, stack);
               const Term alone = pusher.result(run, replace_at(terms, start, stack, bottom));
               const Term on_top = pusher.result(run, start);
               const Term reader = popper.arbitrary(path, {});
               const auto pop = [&](Term state, Term from) {
                 return popper.result(run, replace_at(terms, state, input, from));
               };
               const Term emptied = pop(reader, part_at(alone, stack));
               const Term at_once = pop(reader, part_at(on_top, stack));
               const Term in_turn = pop(emptied, part_at(start, stack));
               require(path.equal(part_at(emptied, input), bottom) &&
                           path.equal(replace_at(terms, on_top, stack, bottom),
                                      replace_at(terms, alone, stack, bottom)) &&
                           path.equal(at_once, in_turn),
                       "the stack law holds");
             });
}

/// What an accumulator holds at the start only comes after one sequence of the result.
Conjecture accumulator_law(const Use& use, const Position& accumulator, int which) {
  return law(
      fmt::format("what `{}` is given to add to only follows sequence {} of its result", use.name, which + 1),
      [=](Run& run, Path& path, Terms& terms) {
        const Term start = use.arbitrary(path, accumulator);
        const Term held = part_at(start, accumulator);
        const Term alone =
            use.result(run, replace_at(terms, start, accumulator, part_at(use.call.argument, accumulator)));
        const Term on_top = use.result(run, start);
        int seen = 0;
        const Term expected = map_sequences(path, alone, [&](Term made) {
          return made.is_string() == held.is_string() && seen++ == which
                     ? join(terms, made, path.resolve(held))
                     : made;
        });
        require(path.equal(on_top, expected), "the accumulator law holds");
      });
}

}  // namespace

std::vector<Conjecture> laws_for(Engine& engine, const Facts& facts) {
  std::vector<Use> uses;
  for (const Call& call : facts.calls) {
    if (call.function > Call::Function::Loop || call.unfolded || is_honest(call)) continue;
    uses.push_back({call, &summary_of(engine, facts, call), engine.name_of(call.argument[0][0])});
  }
  std::vector<Conjecture> laws;
  for (const Use& use : uses) {
    for (const Position& at : use.summary->changing) {
      const Term start = part_at(use.call.argument, at);
      const Shape* shape = shape_at(use.summary->argument, at);
      if (!start || !start.is_ground() || shape->is_range()) continue;
      if (use.call.function != Call::Function::Loop) {
        for (int which = 0; which < 2 && (shape->is_string() || is_list(shape)); ++which)
          laws.push_back(accumulator_law(use, at, which));
        continue;
      }
      const Term end = part_at(use.call.result, at);
      for (const Use& reader : uses) {
        if (&reader == &use || reader.call.function != Call::Function::Loop || !end || end.is_ground() ||
            is_list(shape))
          continue;
        for (const Position& input : reader.summary->changing) {
          if (part_at(reader.call.argument, input) == end) laws.push_back(stack_law(use, at, reader, input));
        }
      }
    }
  }
  return laws;
}

}  // namespace authcheck::checker::prover

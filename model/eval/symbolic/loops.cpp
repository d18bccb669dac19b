#include "model/eval/symbolic/loops.h"

#include <algorithm>

#include "model/eval/symbolic/run.h"
#include "model/path/measure.h"

namespace authcheck::symbolic {
namespace {

Call as_ghost(Call stamp) {
  stamp.ran = false;
  return stamp;
}

Run::Step step(Engine& engine, Path& path, Term state, const Call& stamp) {
  Run run(engine, path);
  run.stamp = stamp;
  return run.step(state, Run::Stop::AtTailCall);
}

// `(pick k) x` is a tail call of the loop if `pick k` is known to give it, and else a call of `pick`. So no
// step may have another way back than the tail call, or what is known would decide whether it goes on.
bool recurs_otherwise(Engine& engine, const Run& run, Head loop) {
  const auto is_own = [&](const Call& call) {
    return call.function <= Call::Function::Loop && call.argument[0][0]->head == loop;
  };
  const auto calls_back = [&](Term argument) {
    return argument[0][0]->head != loop &&
           engine.summaries.may_call(engine.summaries.of(run.path(), argument), loop);
  };
  return std::ranges::any_of(run.path().facts().calls, is_own) ||
         std::ranges::any_of(run.effects().calls, calls_back);
}

/// The shape of what is joined to a sequence of this shape, or null if it is none.
const Shape* sequence_shape(Context& context, const Shape* shape) {
  if (shape->is_string()) return context.shapes.strings();
  if (!is_list(shape) || shape->cons() == nullptr) return nullptr;
  return context.shapes.list_of(context.terms, shape->cons()->parts[0]);
}

Constraint is_in_order(Path& path, const Loops::Loop::Order& order, Term state) {
  return path.at_most(part_at(state, order.low), path.terms().add(part_at(state, order.high), order.slack));
}

/// All that could be true of a loop.
Loops::Loop first_guess(const Summary& summary, const std::vector<Position>& positions) {
  Loops::Loop loop{.fixed = positions};
  std::vector<Position> integers = positions;
  std::erase_if(integers, [&](const Position& at) { return !shape_at(summary.argument, at)->is_range(); });
  for (const Position& at : integers) {
    loop.trends.insert(loop.trends.end(), {{at, 1}, {at, -1}});
    for (const Position& other : integers)
      loop.orders.insert(loop.orders.end(), {{at, other, 0}, {at, other, 1}});
  }
  loop.counters = loop.trends;
  loop.halved = integers;
  return loop;
}

/// Drops from the guess what is not true of a step.
void weaken(Path& path, Loops::Loop& loop, const std::vector<Position>& positions, Term before, Term after) {
  Terms& terms = path.terms();
  std::erase_if(loop.fixed, [&](const Position& at) { return part_at(before, at) != part_at(after, at); });
  std::erase_if(loop.trends, [&](const auto& trend) {
    const Term change = terms.subtract(part_at(after, trend.first), part_at(before, trend.first));
    return !path.entails({Constraint::Kind::NotNegative, terms.scale(trend.second, change)});
  });
  std::erase_if(loop.orders, [&](const auto& order) {
    const auto room = [&](Term state) { return is_in_order(path, order, state); };
    return !path.entails(room(after)) && !path.entails({Constraint::Kind::NotNegative,
                                                        terms.subtract(room(after).term, room(before).term)});
  });
  std::erase_if(loop.counters, [&](const auto& counter) {
    return terms.subtract(part_at(after, counter.first), part_at(before, counter.first)).constant() !=
           counter.second;
  });
  std::erase_if(loop.halved, [&](const Position& at) {
    return !path.entails(path.less(part_at(before, at), terms.integer(0))) &&
           !path.within(terms.combine(part_at(before, at), -2, part_at(after, at)), {0, 1});
  });
  Scale scale(path);
  for (const Position& at : positions) {
    TermList variables;
    collect_variables(part_at(after, at), variables);
    const bool taken_from_old = std::ranges::all_of(
        variables, [&](Term v) { return v.is_integer() || part_at(before, at).mentions(v); });
    const Measure weight{Measure::Kind::Weight, at};
    const bool grows =
        !taken_from_old || !path.entails(path.at_most(scale.read(weight, after), scale.read(weight, before)));
    if (grows && std::ranges::find(loop.built, at) == loop.built.end()) loop.built.push_back(at);
  }
}

/// After `k` steps, which a counter tells, an integer that is halved has been shifted by `k`.
void assume_shifts(Engine& engine, Path& path, const Loops::Loop& loop, Term start, Term state) {
  constexpr Interval kShifts{0, 63};
  Terms& terms = engine.terms;
  for (const Position& at : loop.halved) {
    for (const auto& [counter, sign] : loop.counters) {
      const Term steps = terms.scale(sign, terms.subtract(part_at(state, counter), part_at(start, counter)));
      if (!path.within(steps, kShifts) || !path.test({Constraint::Kind::NotNegative, part_at(start, at)}))
        continue;
      path.unify(part_at(state, at),
                 Run(engine, path).operate(core::Primitive::ShiftRight, TermList{part_at(start, at), steps}));
    }
  }
}

}  // namespace

const Loops::Loop& Loops::of(const Summary& summary) {
  if (const auto known = loops_.find(&summary); known != loops_.end()) return known->second;
  loops_[&summary] = {};
  const std::vector<Position> positions = open_positions(summary.argument);
  Loop loop = first_guess(summary, positions);
  const auto examine = [&](Path& path) {
    const Term state = path.fresh(summary.argument);
    Run run(*engine_, path);
    run.stamp.ran = false;
    const Term after = run.step(state, Run::Stop::AtTailCall).next;
    if (recurs_otherwise(*engine_, run, state[0][0]->head)) return false;
    if (!after) return true;
    const auto is_there = [&](const Position& at) {
      return static_cast<bool>(part_at(path.resolve(after), at));
    };
    if (!path.has_shape(after, summary.argument) || !std::ranges::all_of(positions, is_there)) return false;
    weaken(path, loop, positions, path.resolve(state), path.resolve(after));
    return true;
  };
  try {
    loop.is_loop = !summary.builds && for_each_path(*engine_, {}, examine);
  } catch (const Stuck&) {
    loop.is_loop = false;
  }
  const auto is_fixed = [&](const Position& at) {
    return std::ranges::find(loop.fixed, at) != loop.fixed.end();
  };
  std::erase_if(loop.orders, [&](const auto& order) { return is_fixed(order.low) == is_fixed(order.high); });
  std::erase_if(loop.trends, [&](const auto& trend) { return is_fixed(trend.first); });
  return loops_[&summary] = loop;
}

bool Loops::wanted(const Summary& summary) {
  return enabled && !engine_->summaries.inferring() && of(summary).is_loop && !of(summary).built.empty();
}

Term Loops::run(Path& path, Term state, const Call& stamp) {
  return leave(path, record(path, state, stamp), stamp);
}

Term Loops::leave(Path& path, Term state, const Call& stamp) {
  const Term result = step(*engine_, path, state, stamp).result;
  if (!result) throw Impossible{};
  return result;
}

/// The state after one more step, or null. Only a step that goes on counts as having run.
Term Loops::next(Path& path, Term state, const Call& stamp) {
  const Term after = step(*engine_, path, state, as_ghost(stamp)).next;
  const auto is_ghost = [](const Call& call) { return !call.ran; };
  if (after && stamp.ran && std::ranges::any_of(path.facts().calls, is_ghost)) {
    const Term again = step(*engine_, path, state, stamp).next;
    if (!again) throw Impossible{};
    path.unify(after, again);
  }
  return after;
}

/// Any state that the loop can be in, once it has started from this one.
Term Loops::arbitrary_state(Path& path, Term start) {
  const Summary& summary = engine_->summaries.of(path, start);
  if (!of(summary).is_loop) throw Stuck("a recursive function is used in two ways");
  Term state = path.fresh(summary.argument, engine_->name_of(start[0][0]));
  for (const Position& at : of(summary).fixed)
    state = replace_at(path.terms(), state, at, part_at(start, at));
  for (const Loop::Order& order : of(summary).orders) {
    if (path.entails(is_in_order(path, order, start))) path.assume(is_in_order(path, order, state));
  }
  for (const auto& [at, sign] : of(summary).trends) {
    path.assume({Constraint::Kind::NotNegative,
                 path.terms().scale(sign, path.terms().subtract(part_at(state, at), part_at(start, at)))});
  }
  assume_shifts(*engine_, path, of(summary), start, state);
  return path.resolve(state);
}

Term Loops::framed(Term state, const Frames& frames, const TermList& values) {
  Terms& terms = engine_->terms;
  for (std::size_t i = 0; i < frames.size(); ++i) {
    const auto& [kind, at] = frames[i].first;
    Term front = part_at(state, at);
    Term back = values[i];
    if (front && kind == Frame::Kind::Increase) {
      state = replace_at(terms, state, at, terms.add(front, back));
      continue;
    }
    if (!front ||
        (kind != Frame::Kind::Replace && !(back.is_string() ? front.is_string() : is_list(front)))) {
      throw Stuck("a part of a loop's state changes its kind");
    }
    if (kind == Frame::Kind::Prefix) std::swap(front, back);
    const Term part = kind == Frame::Kind::Replace ? back
                      : back.is_string()           ? terms.concat(front, back)
                                                   : terms.append(front, back);
    state = replace_at(terms, state, at, part);
  }
  return state;
}

// The frame rule. Say that for every state `s` that goes on to `t`, `frame(s)` goes on to `frame(t)` and
// hashes no less. Then the loop from `frame(s)` passes through `frame(Loop(s))`, by induction on the steps
// from `s`. If `frame(s)` also leaves whenever `s` does, it ends there.
Loops::Commutes Loops::commutes(const Summary& summary, const Frames& frames) {
  if (const auto known = commutes_.find({&summary, frames}); known != commutes_.end()) return known->second;
  Commutes answer = Commutes::WithAll;
  const auto examine = [&](Path& path) {
    const Term state = path.fresh(summary.argument);
    TermList values;
    for (const auto& [frame, shape] : frames) values.push_back(path.fresh(shape));
    const Term plain = step(*engine_, path, state, as_ghost({})).next;
    const Term wider = framed(path.resolve(state), frames, values);
    const Term changed = step(*engine_, path, wider, as_ghost({})).next;
    path.check();
    if (!plain && changed) answer = Commutes::WithSteps;
    if (!plain) return true;
    if (!changed || path.resolve(changed) != path.resolve(framed(path.resolve(plain), frames, values)))
      return false;
    // That much holds of ghost loops too. Only what is hashed is learnt from a real step.
    const auto all_ran = [&] { return std::ranges::all_of(path.facts().calls, &Call::ran); };
    if (!all_ran()) step(*engine_, path, wider, {});
    return all_ran();
  };
  try {
    if (!of(summary).is_loop || !for_each_path(*engine_, {}, examine)) answer = Commutes::No;
  } catch (const Stuck&) {
    answer = Commutes::No;
  }
  return commutes_[{&summary, frames}] = answer;
}

bool Loops::applies(Path& path, Term state, Term reduced, const Frames& frames, const TermList& values,
                    Commutes needed) {
  for (std::size_t i = 0; i < frames.size(); ++i) {
    if (!path.has_shape(values[i], frames[i].second)) return false;
  }
  try {
    return commutes(engine_->summaries.of(path, reduced), frames) >= needed &&
           engine_->space.fits(path, reduced, {.calls = {state}});
  } catch (const Stuck&) {
    return false;
  }
}

/// The last state, from that of a state with a blank wherever a frame allows. The call with a blank is a
/// ghost.
Term Loops::by_frames(Path& path, Term state, const std::function<Term(Term)>& last_of_reduced) {
  Terms& terms = path.terms();
  state = path.resolve(state);
  const Summary& summary = engine_->summaries.of(path, state);
  std::vector<Frame> candidates;
  for (const Position& at : of(summary).fixed) candidates.push_back({Frame::Kind::Replace, at});
  for (const Position& at : of(summary).built)
    candidates.insert(candidates.end(), {{Frame::Kind::Suffix, at}, {Frame::Kind::Prefix, at}});
  for (const Frame& frame : candidates) {
    const Term value = part_at(state, frame.position);
    const Shape* shape = shape_at(summary.argument, frame.position);
    shape = shape->is_range() && frame.kind == Frame::Kind::Replace ? path.shapes().integers()
                                                                    : sequence_shape(*engine_, shape);
    if (shape == nullptr) continue;
    const Term blank = shape->is_string()  ? terms.text("")
                       : shape->is_range() ? terms.integer(0)
                                           : terms.nil();
    const Frames frames{{frame, shape}};
    const Term reduced = replace_at(terms, state, frame.position, blank);
    if (value == blank || commutes(summary, frames) != Commutes::WithAll ||
        !applies(path, state, reduced, frames, {value}, Commutes::WithAll)) {
      continue;
    }
    const Term last = by_frames(path, reduced, last_of_reduced);
    return last ? path.resolve(framed(last, frames, {value})) : last;
  }
  return last_of_reduced(state);
}

Term Loops::record(Path& path, Term state, const Call& stamp) {
  return by_frames(path, state, [&](Term start) {
    const bool ran = stamp.ran || !engine_->summaries.of(path, start).hashes;
    const Term last = arbitrary_state(path, start);
    path.record({Call::Function::Loop, start, last, ran, false, stamp.generation});
    return path.resolve(last);
  });
}

Term Loops::recall(Path& path, Term state) {
  return by_frames(path, state, [&](Term start) { return path.find(Call::Function::Loop, start); });
}

bool Loops::split_input(Path& path, std::size_t index, const std::vector<Cut>& cuts) {
  Call loop = path.facts().calls[index];
  const Summary& summary = engine_->summaries.of(path, loop.argument);
  Frames frames;
  TermList backs;
  Term reduced = loop.argument;
  const std::vector<Position> open = open_positions(summary.argument);
  for (const auto& [at, front, back] : cuts) {
    const bool counts = back.is_integer();
    if (!counts && std::ranges::find(open, at) == open.end()) return false;
    const Shape* shape =
        counts ? path.shapes().integers(kLengths) : sequence_shape(*engine_, shape_at(summary.argument, at));
    if (shape == nullptr) return false;
    frames.push_back({{counts ? Frame::Kind::Increase : Frame::Kind::Suffix, at}, shape});
    backs.push_back(back);
    reduced = replace_at(path.terms(), reduced, at, front);
  }
  if (framed(reduced, frames, backs) != loop.argument ||
      !applies(path, loop.argument, reduced, frames, backs, Commutes::WithSteps))
    return false;
  path.forget(index);
  // The fact has also said that its input is within the bound on lengths.
  for (const Cut& cut : cuts) {
    if (cut.back.is_integer()) continue;
    const Term length = path.terms().length(part_at(loop.argument, cut.position));
    path.assume(path.at_most(length, path.terms().integer(kMaxLength)));
  }
  ++loop.generation;
  const Term middle = record(path, reduced, loop);
  leave(path, middle, as_ghost(loop));
  path.unify(loop.result, record(path, framed(path.resolve(middle), frames, backs), loop));
  return true;
}

void Loops::unfold_first(Path& path, const Call& loop) {
  if (path.choose(2) == 0) {
    path.unify(loop.result, loop.argument);
    leave(path, loop.argument, as_ghost(loop));
    return;
  }
  const Term after = next(path, loop.argument, loop);
  if (!after) throw Impossible{};
  path.unify(loop.result, record(path, after, loop));
}

void Loops::unfold_last(Path& path, const Call& reach) {
  const Term start = reach.argument[0];
  if (path.choose(2) == 0) return path.unify(start, reach.argument[1]);
  const Term before = arbitrary_state(path, start);
  const Term after = next(path, before, reach);
  if (!after) throw Impossible{};
  path.unify(after, reach.argument[1]);
  path.record({Call::Function::Reach, path.terms().tuple({start, before}), reach.result, reach.ran, false,
               reach.generation});
}

}  // namespace authcheck::symbolic

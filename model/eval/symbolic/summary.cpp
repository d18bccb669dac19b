#include "model/eval/symbolic/summary.h"

#include <fmt/format.h>

#include <algorithm>

#include "model/eval/symbolic/run.h"
#include "model/term/depth.h"

namespace authcheck::symbolic {
namespace {

constexpr int kMaxPasses = 24;
constexpr std::size_t kMaxNesting = 16;

Place place_of(Term function) {
  if (!function.is(Head::Kind::Closure)) return {};
  return function->head.group->functions.at(static_cast<std::size_t>(function->head.tag)).place;
}

bool computes_integer(const Summary& summary) {
  if (summary.result->empty() || !summary.writes.empty()) return false;
  const std::vector<Position> open = open_positions(summary.result);
  return open.size() == 1 && shape_at(summary.result, open[0])->is_range();
}

/// What a call has returned, if that is an integer.
Term returned_integer(Term result) {
  const Term value = result ? part_at(result, {0, 0}) : Term();
  const bool returns = value && result[0]->head.tag == static_cast<int>(Ending::Returned);
  return returns && value.is_integer() ? value : Term();
}

bool is_inside(Term part, Term whole) {
  return whole.is(Head::Kind::Block) || whole.is(Head::Kind::Variant)
             ? std::ranges::any_of(whole->parts,
                                   [&](Term own) { return own == part || is_inside(part, own); })
             : false;
}

bool is_tail(Term part, Term list) {
  return list.is_cons() && list->label == "::" && (list[1] == part || is_tail(part, list[1]));
}

}  // namespace

Summaries::Summaries(Engine& engine) : engine_(&engine), integer_bounds_(engine) {}

Summaries::Key Summaries::key_of(Term argument) {
  std::set<Code> given;
  for (const Term half : argument->parts) {
    for (const Term value : half->parts) {
      const auto [known, is_new] = code_in_.try_emplace(value);
      std::set<Code>& own = known->second;
      if (is_new) {
        for_each_head(value, [&](Head head) {
          if (head.is_function()) own.emplace(head.kind, head.tag, head.group);
        });
      }
      given.insert(own.begin(), own.end());
    }
  }
  const Head head = argument[0][0]->head;
  return {{head.kind, head.tag, head.group}, argument[0]->parts.size(), argument[1]->parts.size(), given};
}

const Summary& Summaries::of(Path& path, Term argument) {
  // A path must get the same summary each time it is replayed, though entries are added in between. So the
  // entries that it runs inside come first, and then the others by age.
  const Key key = key_of(argument);
  for (const std::size_t index : active_) {
    if (entries_[index].key == key) return use(index, path, argument);
  }
  for (std::size_t index = 0; index < entries_.size(); ++index) {
    const Entry& entry = entries_[index];
    if (entry.key != key || (entry.state == Entry::State::Failed && !entry.failure)) continue;
    if (entry.state == Entry::State::Open || path.has_shape(argument, entry.summary.argument)) {
      return use(index, path, argument);
    }
  }
  const ShapeBuilder blank(engine_->terms, engine_->shapes);
  const std::size_t index = entries_.size();
  Entry& entry =
      entries_.emplace_back(Entry{.key = key, .arguments = blank, .results = blank, .calls_back = index});
  entry.arguments.absorb(argument, [&](Term integer) { return path.known_bounds(integer); });
  entry.summary = {.argument = entry.arguments.build(), .result = entry.results.build()};
  const Shape* first_guess = entry.summary.argument;
  const std::size_t nesting = active_.size();
  const auto abandon = [&] {
    active_.resize(nesting);
    for (std::size_t i = index; i < entries_.size(); ++i) {
      if (entries_[i].state == Entry::State::Open) entries_[i].state = Entry::State::Failed;
    }
  };
  try {
    if (nesting == kMaxNesting) throw Stuck("recursions are nested too deeply");
    infer(index);
  } catch (const Stuck& stuck) {
    abandon();
    entry.summary.argument = first_guess;
    entry.failure =
        Stuck(stuck.what(), stuck.place.source != nullptr ? stuck.place : place_of(argument[0][0]));
  } catch (...) {
    abandon();
    throw;
  }
  return use(index, path, argument);
}

const Summary& Summaries::use(std::size_t index, Path& path, Term argument) {
  Entry& entry = entries_[index];
  if (entry.failure) throw Stuck(*entry.failure);
  const bool open = entry.state == Entry::State::Open;
  const bool covered = path.has_shape(argument, entry.summary.argument);
  if (open) {
    Entry& caller = entries_[active_.back()];
    caller.calls_back = std::min(caller.calls_back, entry.calls_back);
    caller.edges.push_back({active_.back(), index, path.facts(), path.resolve(caller.current.argument),
                            argument, caller.current.calls});
  }
  if (covered && inferring()) entries_[active_.back()].current.calls.emplace_back(index, argument);
  if (covered) return entry.summary;
  if (!open)
    throw Stuck("the arguments of a recursive function are beyond description", place_of(argument[0][0]));
  entry.arguments.absorb(argument, [&](Term integer) { return path.known_bounds(integer); });
  entry.outgrown = true;
  throw Impossible{};
}

void Summaries::infer(std::size_t index) {
  for (int passes = 0; passes < kMaxPasses; ++passes) {
    std::vector<std::size_t> group;
    for (std::size_t member = index; member < entries_.size(); ++member) {
      if (entries_[member].state != Entry::State::Open) continue;
      pass(member);
      group.push_back(member);
      entries_[index].calls_back = std::min(entries_[index].calls_back, entries_[member].calls_back);
    }
    // It is part of a larger recursion, whose first function takes over.
    if (entries_[index].calls_back < index) return;
    bool stable = true;
    for (const std::size_t member : group) stable = !revise(entries_[member]) && stable;
    if (stable) return conclude(group);
  }
  throw Stuck("the values that a recursion passes on keep growing");
}

void Summaries::pass(std::size_t index) {
  entries_[index].edges.clear();
  entries_[index].traces.clear();
  active_.push_back(index);
  for_each_path(*engine_, {}, [&](Path& path) {
    follow(index, path);
    return true;
  });
  active_.pop_back();
}

/// Follows one path through the body, and notes what the guess leaves out.
void Summaries::follow(std::size_t index, Path& path) {
  Entry& entry = entries_[index];
  entry.current = {.argument = path.fresh(entry.summary.argument)};
  Run run(*engine_, path);
  run.stamp.ran = false;  // A summary covers ghost calls too, so it may assume nothing of the hash.
  const Run::Step step = run.step(entry.current.argument, Run::Stop::AtTheEnd);
  path.check();
  if (entry.plumbs != 0) limit_to_depth(index, path, path.resolve(step.result));
  Term result = path.resolve(step.result);
  entry.traces.push_back({path.facts(), entry.current.argument, result, entry.current.calls});
  const Effects& effects = run.effects();
  entry.next.hashes = entry.next.hashes || effects.hashes;
  for (const auto& [cell, writes] : effects.accesses) {
    if (cell < kFirstInitialCell) (writes ? entry.next.writes : entry.next.reads).insert(cell);
  }
  if (step.returns_function) entry.next.builds = true;
  if (entry.next.builds) {
    const bool returns_data =
        result[0]->head.tag == static_cast<int>(Ending::Returned) && !step.returns_function;
    if (returns_data || !effects.accesses.empty() || effects.allocations > 0) {
      throw Stuck("a recursive function has effects while it builds a function");
    }
  }
  if (!path.has_shape(result, entry.summary.result)) {
    entry.results.absorb(result, [&](Term integer) { return path.known_bounds(integer); });
    entry.outgrown = true;
  }
}

// A depth never wraps. Say that on each path the result is small, or at most one more than the result for a
// part of one parameter, the same on all paths. Then it is hardly above the depth of a value in memory.
// Lengths and depths are bounded apart, and a ghost can nest lists that each have the greatest length. So the
// result may count the cells of one list, or the levels of a tree, but not both: a parameter has a bit for
// each.
void Summaries::limit_to_depth(std::size_t index, Path& path, Term result) {
  constexpr std::size_t kMostParameters = 32;
  Terms& terms = engine_->terms;
  Entry& entry = entries_[index];
  if (result[0]->head.tag != static_cast<int>(Ending::Returned)) return;
  const Term value = returned_integer(result);
  if (value && path.entails(path.at_most(value, terms.integer(kBytes.high)))) return;
  const Term own = path.resolve(entry.current.argument)[0];
  std::uint64_t plumbed = 0;
  for (const auto& [callee, argument] : entry.current.calls) {
    const Term inner =
        value && callee == index ? returned_integer(path.find(Call::Function::Apply, argument)) : Term();
    if (!inner || !path.entails(path.at_most(value, terms.add(inner, 1)))) continue;
    for (std::size_t i = 1; i < std::min(own->parts.size(), kMostParameters); ++i) {
      const Term part = path.resolve(argument)[0][i];
      if (!is_inside(part, own[i])) continue;
      const bool along = is_tail(part, own[i]);
      if (along) plumbed |= std::uint64_t{1} << i;
      if (!along || path.entails(path.at_most(value, inner)))
        plumbed |= std::uint64_t{1} << (kMostParameters + i);
    }
  }
  entry.plumbs &= plumbed;
  if (entry.plumbs != 0) return path.assume(path.at_most(value, terms.integer(kMaxDepthCount)));
  // Earlier paths of this pass may have assumed the limit.
  entry.outgrown = true;
}

/// Moves on to the next guess. Returns whether it differs.
bool Summaries::revise(Entry& entry) {
  Summary& summary = entry.summary;
  const auto effects = [](const Summary& s) { return std::tie(s.builds, s.hashes, s.reads, s.writes); };
  if (!std::exchange(entry.outgrown, false) && effects(summary) == effects(entry.next)) return false;
  summary = entry.next;
  summary.argument = entry.arguments.build();
  summary.result = entry.results.build();
  return true;
}

void Summaries::bound(Path& path, const Summary& summary, Term argument) const {
  if (const auto entry = bounded_.find(&summary); entry != bounded_.end())
    integer_bounds_.assume(path, {{entry->second, argument}});
}

void Summaries::add_function(SizeBounds& bounds, std::size_t index) const {
  const Entry& entry = entries_[index];
  if (!bounds.add(index, entry.summary.argument, entry.summary.result, entry.traces)) return;
  for (const SizeBounds::Trace& trace : entry.traces) {
    for (const auto& [callee, argument] : trace.calls) add_function(bounds, callee);
  }
}

/// The edges, with what can be said of the results of the calls that come before them.
std::vector<Summaries::Edge> Summaries::with_size_bounds(const std::vector<Edge>& edges) {
  SizeBounds bounds(*engine_);
  for (const Edge& edge : edges) {
    for (const auto& [callee, argument] : edge.earlier) add_function(bounds, callee);
  }
  bounds.settle();
  std::vector<Edge> stronger;
  for (const Edge& edge : edges) {
    for_each_path(*engine_, edge.facts, [&](Path& path) {
      bounds.assume(path, edge.earlier);
      stronger.emplace_back(edge).facts = path.facts();
      return true;
    });
  }
  return stronger;
}

bool Summaries::ends(const std::vector<std::size_t>& group, bool by_size_bounds) {
  std::map<std::size_t, const Shape*> shapes;
  std::vector<Edge> edges;
  for (const std::size_t member : group) {
    shapes[member] = entries_[member].summary.argument;
    std::ranges::copy(entries_[member].edges, std::back_inserter(edges));
  }
  return terminates(*engine_, shapes, by_size_bounds ? with_size_bounds(edges) : edges);
}

bool Summaries::may_call(const Summary& summary, Head function) const {
  std::set<const Entry*> seen;
  const std::function<bool(const Entry&)> calls = [&](const Entry& entry) {
    return seen.insert(&entry).second &&
           std::ranges::any_of(entry.traces, [&](const SizeBounds::Trace& trace) {
             return std::ranges::any_of(trace.calls, [&](const auto& call) {
               return call.second[0][0]->head == function || calls(entries_[call.first]);
             });
           });
  };
  return calls(*std::ranges::find(entries_, &summary, [](const Entry& one) { return &one.summary; }));
}

void Summaries::conclude(const std::vector<std::size_t>& group) {
  for (const std::size_t member : group) {
    Entry& entry = entries_[member];
    for (const Position& at : open_positions(entry.summary.argument)) {
      const auto changes = [&](const Edge& edge) {
        return edge.to != member || part_at(edge.before, at) != part_at(edge.after, at);
      };
      if (std::ranges::any_of(entry.edges, changes)) entry.summary.changing.insert(at);
    }
  }
  const bool plainly = ends(group, false);
  for (const std::size_t member : group) entries_[member].summary.shrinks_indirectly = !plainly;
  if (!plainly && !ends(group, true)) {
    const Term function = entries_[group[0]].current.argument[0][0];
    throw Stuck(fmt::format("nothing shows that `{}` ends: no argument gets smaller at every recursive call",
                            engine_->name_of(function)),
                place_of(function));
  }
  if (const Summary& summary = entries_[group[0]].summary; group.size() == 1 && computes_integer(summary)) {
    // The copy keeps guesses that are not settled from being seen, should the budget run out.
    SizeBounds more = integer_bounds_;
    add_function(more, group[0]);
    more.settle();
    integer_bounds_ = std::move(more);
    bounded_[&summary] = group[0];
  }
  for (const std::size_t member : group) entries_[member].state = Entry::State::Done;
}

}  // namespace authcheck::symbolic

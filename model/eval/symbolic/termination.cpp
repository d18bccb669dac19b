// Termination, by the size-change principle of Lee, Jones and Ben-Amram: if along every endless sequence of
// calls some measure would get smaller for ever, there is no such sequence.
#include <algorithm>
#include <array>
#include <compare>
#include <utility>

#include "model/eval/symbolic/summary.h"
#include "model/path/measure.h"

namespace authcheck::symbolic {
namespace {

constexpr std::size_t kMaxGraphs = 2'000;
/// A limit within this is the code's own. One beyond it may come from the bound on lengths.
constexpr Number kShortRun = power_of_two(24);
/// A counter may go over the elements of a sequence, or over their bits.
constexpr std::array<Number, 2> kStepsPerUnit{1, 8};

enum class Change : std::uint8_t { Unknown, NoLarger, Smaller };

/// How each measure of a callee compares with each of its caller.
struct Graph {
  std::size_t from, to;
  std::map<std::pair<std::size_t, std::size_t>, Change> arcs;

  auto operator<=>(const Graph&) const = default;

  [[nodiscard]] Graph then(const Graph& next) const {
    Graph both{from, next.to, {}};
    for (const auto& [first, change] : arcs) {
      for (auto arc = next.arcs.lower_bound({first.second, 0});
           arc != next.arcs.end() && arc->first.first == first.second; ++arc) {
        Change& known = both.arcs[{first.first, arc->first.second}];
        known = std::max({known, change, arc->second});
      }
    }
    return both;
  }

  [[nodiscard]] bool descends() const {
    return std::ranges::any_of(arcs, [](const auto& arc) {
      return arc.first.first == arc.first.second && arc.second == Change::Smaller;
    });
  }
};

/// By the number of a function.
using Measures = std::map<std::size_t, std::vector<Measure>>;
using Steady = std::map<std::size_t, std::vector<bool>>;

bool is_of_integers(const Measure& measure) {
  return measure.kind == Measure::Kind::Value || measure.kind == Measure::Kind::Negation;
}

Graph graph_of(Path& path, const Summaries::Edge& edge, const std::vector<Measure>& callers,
               const std::vector<Measure>& callees) {
  Scale scale(path);
  Graph graph{edge.from, edge.to, {}};
  for (std::size_t j = 0; j < callees.size(); ++j) {
    const Term after = scale.read(callees[j], edge.after);
    for (std::size_t i = 0; after && i < callers.size(); ++i) {
      const Term before = callers[i].kind == callees[j].kind ? scale.read(callers[i], edge.before) : Term();
      const bool related =
          before && ((before->variables & after->variables) != 0 || callers[i] == callees[j]);
      if (!related || !path.entails(path.at_most(after, before))) continue;
      graph.arcs[{i, j}] = path.entails(path.less(after, before)) ? Change::Smaller : Change::NoLarger;
    }
  }
  return graph;
}

bool all_cycles_descend(const std::set<Graph>& steps) {
  std::set<Graph> closure = steps;
  for (std::vector<Graph> pending(steps.begin(), steps.end()); !pending.empty();) {
    const Graph graph = std::move(pending.back());
    pending.pop_back();
    if (graph.from == graph.to && graph.then(graph) == graph && !graph.descends()) return false;
    for (const Graph& step : steps) {
      if (step.from != graph.to) continue;
      if (const auto [longer, is_new] = closure.insert(graph.then(step)); is_new) pending.push_back(*longer);
    }
    if (closure.size() > kMaxGraphs) return false;
  }
  return true;
}

std::set<Graph> without_counters(const Measures& measures, const std::set<Graph>& steps) {
  std::set<Graph> result;
  for (Graph step : steps) {
    std::erase_if(step.arcs,
                  [&](const auto& arc) { return is_of_integers(measures.at(step.to)[arc.first.second]); });
    result.insert(std::move(step));
  }
  return result;
}

bool is_within(Term piece, Term whole) {
  const auto holds = [&](Term part) { return is_within(piece, part); };
  return piece == whole || (!whole.is_integer() && std::ranges::any_of(whole->parts, holds));
}

/// Whether the data is cut from `source`, so that no integer in it is new.
bool is_cut_from(Term data, Term source) {
  if (data.is_ground() || is_within(data, source)) return true;
  return !data.is_integer() && !data->parts.empty() &&
         std::ranges::all_of(data->parts, [&](Term part) { return is_cut_from(part, source); });
}

/// Drops what is said of data that is made anew. Its size may stay while an integer in it moves.
void drop_remade(Path& path, const Summaries::Edge& edge, const Measures& measures, Graph& graph) {
  std::erase_if(graph.arcs, [&](const auto& arc) {
    const Measure& measure = measures.at(edge.to)[arc.first.second];
    const Term after = part_at(path.resolve(edge.after), measure.position);
    const Term before = part_at(path.resolve(edge.before), measures.at(edge.from)[arc.first.first].position);
    const bool is_read_whole = is_of_integers(measure) && after.is_integer();
    return !is_read_whole && !is_cut_from(after, before);
  });
}

/// For each function, the measures that no sequence of calls makes larger than those it started with.
Steady find_steady(const Measures& measures, const std::set<Graph>& steps) {
  Steady steady;
  for (const auto& [function, own] : measures) steady[function].assign(own.size(), true);
  for (bool changed = true; std::exchange(changed, false);) {
    for (const Graph& step : steps) {
      std::vector<bool> kept(steady[step.to].size());
      for (const auto& [ends, change] : step.arcs) {
        if (steady[step.from][ends.first] && steady[step.to][ends.second]) kept[ends.second] = true;
      }
      changed |= kept != steady[step.to];
      steady[step.to] = std::move(kept);
    }
  }
  return steady;
}

/// Adds the variables that these are compared with, or computed from.
void add_linked(const Facts& facts, TermList& variables) {
  for (std::size_t known = 0; known != variables.size();) {
    known = variables.size();
    for (const Constraint& constraint : facts.constraints) {
      if (mentions_any(constraint.term, variables)) collect_variables(constraint.term, variables);
    }
    for (const Call& call : facts.calls) {
      if (mentions_any(call.result, variables)) collect_variables(call.argument, variables);
    }
  }
}

/// The variables in the results of recursive calls. The bound on memory holds of them too.
TermList made_by_calls(const Facts& facts) {
  TermList variables;
  for (const Call& call : facts.calls) {
    if (call.is_recursive()) collect_variables(call.result, variables);
  }
  return variables;
}

/// Whether what a recursive call gives is compared with an integer, or passed on. It may then set a limit.
bool uses_a_result(Path& path, const Summaries::Edge& edge) {
  const TermList made = made_by_calls(path.facts());
  const auto has_one = [&](Term term) { return mentions_any(path.resolve(term), made); };
  return has_one(edge.before) || has_one(edge.after) ||
         std::ranges::any_of(path.facts().constraints, has_one, &Constraint::term);
}

/// Whether a recursive call gives one of `limits`, and its argument may depend on the counter.
bool is_made_from(const Facts& facts, const TermList& limits, Term counter) {
  return std::ranges::any_of(facts.calls, [&](const Call& call) {
    if (!call.is_recursive() || !mentions_any(call.result, limits)) return false;
    TermList sources;
    collect_variables(call.argument, sources);
    add_linked(facts, sources);
    return mentions_any(counter, sources);
  });
}

/// Whether the variable is no part of the argument, or is held by an integer that stays or data that is
/// passed on.
bool is_held(Term variable, Term argument, const std::vector<Measure>& measures,
             const std::vector<bool>& steady) {
  bool held = !argument.mentions(variable);
  for (std::size_t i = 0; i < measures.size(); ++i) {
    const Term part = part_at(argument, measures[i].position);
    if (!part || !part.mentions(variable)) continue;
    if (is_of_integers(measures[i]) && variable.is_integer() && !steady[i]) return false;
    held |= steady[i] && measures[i].kind != Measure::Kind::Length;
  }
  return held;
}

/// Whether the number has a floor that the code sets. One that follows from the bound on lengths is out of
/// reach while the data is small.
bool has_own_floor(Path& path, Term number, Term state, const std::vector<Measure>& measures) {
  Terms& terms = path.terms();
  if (!path.entails(path.at_most(terms.integer(-kShortRun), number))) return false;
  Scale scale(path);
  for (const Measure& measure : measures) {
    const Term size = is_of_integers(measure) ? Term() : scale.read(measure, state);
    if (size) number = terms.add(number, size);
  }
  for (const Term variable : made_by_calls(path.facts())) {
    const Term size = size_of(terms, variable);
    if (size && bounds(size).low >= -kShortRun) number = terms.add(number, size);
  }
  return !path.entails(path.at_most(terms.integer(kShortRun), number));
}

/// A counter whose limit may move on as fast as it does is stopped only by the end of memory. That does not
/// count. The limit moves with data that grows, or with what a call builds: `i <= String.length (spaces i)`.
/// The arc goes even if the counter stays in this step: the callee's shape passes on the bound that the
/// comparison gives, and a later step may move the counter with no limit in sight.
void drop_chases(Path& path, const Summaries::Edge& edge, const Measures& measures, const Steady& steady,
                 Graph& graph) {
  const std::vector<Measure>& callers = measures.at(edge.from);
  const Term before = path.resolve(edge.before);
  std::erase_if(graph.arcs, [&](const auto& arc) {
    const auto ends = arc.first;
    const Measure& counter = measures.at(edge.to)[ends.second];
    if (!is_of_integers(counter)) return false;
    const Term left = Scale(path).read(counter, edge.after);
    if (left.constant() || has_own_floor(path, left, before, callers)) return false;
    // An equation may have put the counter in terms of its limit, so it excuses no variable that is
    // elsewhere.
    const Position& position = callers[ends.first].position;
    const Term others = replace_at(path.terms(), before, position, path.terms().unit());
    TermList linked;
    collect_variables(part_at(before, position), linked);
    collect_variables(left, linked);
    add_linked(path.facts(), linked);
    const auto may_move = [&](Term variable) {
      return !is_held(variable, others, callers, steady.at(edge.from));
    };
    return std::ranges::any_of(linked, may_move) ||
           is_made_from(path.facts(), linked, part_at(before, position));
  });
}

/// Adds, as further measures of a function that calls itself, how far each counter is from each other
/// measure.
void add_gaps(Path& path, const Summaries::Edge& edge, const std::vector<Measure>& measures, Graph& graph) {
  Terms& terms = path.terms();
  Scale scale(path);
  std::size_t number = measures.size();
  // The value that a block is given is no count, and would set a floor under any gap.
  const auto read = [&](const Measure& measure, Term state) {
    const Term part = part_at(path.resolve(state), measure.position);
    return part && is_of_integers(measure) && !part.is_integer() ? Term() : scale.read(measure, state);
  };
  const auto add = [&](const Measure& counter, Number factor, const Measure& limit) {
    const auto gap = [&](Term state) {
      const Term left = read(counter, state);
      const Term room = read(limit, state);
      return left && room ? terms.combine(left, factor, room) : Term();
    };
    const Term before = gap(edge.before);
    const Term after = gap(edge.after);
    ++number;
    if (!before || !after || !path.entails(path.at_most(after, before))) return;
    const bool closes =
        path.entails(path.less(after, before)) && has_own_floor(path, before, edge.before, measures);
    graph.arcs[{number, number}] = closes ? Change::Smaller : Change::NoLarger;
  };
  for (const Measure& counter : measures) {
    for (const Measure& limit : measures) {
      if (!is_of_integers(counter) || limit.position == counter.position || limit.position.empty()) continue;
      for (const Number factor : kStepsPerUnit) add(counter, factor, limit);
    }
  }
}

}  // namespace

bool terminates(Context& context, const std::map<std::size_t, const Shape*>& shapes,
                const std::vector<Summaries::Edge>& edges) {
  Measures measures;
  for (const auto& [function, shape] : shapes) measures[function] = measures_of(shape);
  const auto graphs = [&](const auto& revise) {
    std::set<Graph> steps;
    for (const Summaries::Edge& edge : edges) {
      for_each_path(context, edge.facts, [&](Path& path) {
        path.check();
        Graph graph = graph_of(path, edge, measures.at(edge.from), measures.at(edge.to));
        revise(path, edge, graph);
        steps.insert(std::move(graph));
        return true;
      });
    }
    return steps;
  };
  bool uses_results = false;
  const std::set<Graph> plain = graphs([&](Path& path, const Summaries::Edge& edge, Graph&) {
    uses_results = uses_results || uses_a_result(path, edge);
  });
  if (!all_cycles_descend(plain)) return false;
  // The first measure is the weight of the whole argument.
  const bool grows = std::ranges::any_of(plain, [](const Graph& step) {
    return !step.arcs.contains({0, 0});
  });
  if ((!grows && !uses_results) || all_cycles_descend(without_counters(measures, plain))) return true;

  const Steady steady =
      find_steady(measures, graphs([&](Path& path, const Summaries::Edge& edge, Graph& graph) {
                    drop_remade(path, edge, measures, graph);
                  }));
  const auto wary = [&](bool with_gaps) {
    return graphs([&](Path& path, const Summaries::Edge& edge, Graph& graph) {
      drop_chases(path, edge, measures, steady, graph);
      if (with_gaps && edge.from == edge.to) add_gaps(path, edge, measures.at(edge.to), graph);
    });
  };
  return all_cycles_descend(wary(false)) || all_cycles_descend(wary(true));
}

}  // namespace authcheck::symbolic

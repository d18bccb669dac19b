// Termination, by the size-change principle of Lee, Jones and Ben-Amram: if along every endless sequence of
// calls some measure would get smaller for ever, there is no such sequence.
#include <algorithm>
#include <array>
#include <compare>

#include "model/eval/symbolic/summary.h"
#include "model/path/measure.h"

namespace authcheck::symbolic {
namespace {

constexpr std::size_t kMaxGraphs = 2'000;
/// A counter whose limit lies between these is taken to owe it to the bound on lengths.
constexpr Number kShortRun = power_of_two(40);
constexpr Number kLongRun = power_of_two(61);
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

/// Whether only a length stops the counter, or only a limit that may rise as well.
bool is_chasing(Path& path, const Summaries::Edge& edge, const std::vector<Measure>& measures,
                const Graph& graph, const Measure& counter) {
  Terms& terms = path.terms();
  Scale scale(path);
  const auto is_above = [&](Term left, Number limit) {
    return path.entails(path.at_most(terms.integer(-limit), left));
  };
  const Term left = scale.read(counter, edge.after);
  if (is_above(left, kLongRun)) return !is_above(left, kShortRun);
  for (std::size_t i = 0; edge.from == edge.to && i < measures.size(); ++i) {
    if (!is_of_integers(measures[i]) || measures[i].position == counter.position ||
        graph.arcs.contains({i, i}))
      continue;
    const Term limit = scale.read(measures[i], edge.before);
    if (limit && is_above(terms.add(left, limit), kShortRun)) return true;
  }
  return false;
}

/// If data grows as fast as a counter chases it, the loop ends with the memory, and that does not count.
Graph without_chases(Path& path, const Summaries::Edge& edge, const std::vector<Measure>& callees,
                     Graph graph) {
  for (auto& [ends, change] : graph.arcs) {
    const Measure& measure = callees[ends.second];
    if (change == Change::Smaller && is_of_integers(measure) &&
        is_chasing(path, edge, callees, graph, measure))
      change = Change::NoLarger;
  }
  return graph;
}

/// Adds, as further measures of a function that calls itself, how far each counter is from each other
/// measure.
void add_gaps(Path& path, const Summaries::Edge& edge, const std::vector<Measure>& measures, Graph& graph) {
  Terms& terms = path.terms();
  Scale scale(path);
  std::size_t number = measures.size();
  const auto add = [&](const Measure& counter, Number factor, const Measure& limit) {
    const auto gap = [&](Term state) {
      const Term left = scale.read(counter, state);
      const Term room = scale.read(limit, state);
      return left && room ? terms.combine(left, factor, room) : Term();
    };
    const Term before = gap(edge.before);
    const Term after = gap(edge.after);
    ++number;
    if (!before || !after || !path.entails(path.at_most(after, before))) return;
    const bool closes = path.entails(path.less(after, before)) &&
                        path.entails(path.at_most(terms.integer(-kShortRun), before));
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
                const std::vector<Summaries::Edge>& edges, Descent descent) {
  std::map<std::size_t, std::vector<Measure>> measures;
  for (const auto& [function, shape] : shapes) {
    measures[function] = measures_of(shape);
    if (descent == Descent::OfData) std::erase_if(measures[function], is_of_integers);
  }
  std::set<Graph> plain;
  const auto wary_steps = [&](bool with_gaps) {
    std::set<Graph> steps;
    for (const Summaries::Edge& edge : edges) {
      for_each_path(context, edge.facts, [&](Path& path) {
        path.check();
        const std::vector<Measure>& callees = measures.at(edge.to);
        const Graph& whole = *plain.insert(graph_of(path, edge, measures.at(edge.from), callees)).first;
        Graph graph = without_chases(path, edge, callees, whole);
        if (with_gaps && edge.from == edge.to) add_gaps(path, edge, callees, graph);
        steps.insert(std::move(graph));
        return true;
      });
    }
    return steps;
  };
  const std::set<Graph> wary = wary_steps(false);
  if (all_cycles_descend(wary)) return true;
  if (wary == plain || !all_cycles_descend(plain)) return false;
  // The first measure is the weight of the whole argument.
  const auto may_grow = [](const Graph& step) { return !step.arcs.contains({0, 0}); };
  return std::ranges::none_of(plain, may_grow) || all_cycles_descend(wary_steps(true));
}

}  // namespace authcheck::symbolic

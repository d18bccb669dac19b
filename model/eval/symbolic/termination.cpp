// Termination, by the size-change principle of Lee, Jones and Ben-Amram: if along every endless sequence of
// calls some measure would get smaller for ever, there is no such sequence.
#include <algorithm>
#include <compare>

#include "model/eval/symbolic/summary.h"
#include "model/path/measure.h"

namespace authcheck::symbolic {
namespace {

constexpr std::size_t kMaxGraphs = 2'000;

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

/// The facts of the edge, less those about the size of data that it makes larger.
Facts without_growing_sizes(Path& path, const Summaries::Edge& edge, const Graph& graph,
                            const std::vector<Measure>& measures) {
  TermList growing;
  for (std::size_t i = 0; i < measures.size(); ++i) {
    const auto& [kind, at] = measures[i];
    const Term before = part_at(path.resolve(edge.before), at);
    const Term after = part_at(path.resolve(edge.after), at);
    if (kind != Measure::Kind::Weight || at.empty() || !before || !after || graph.arcs.contains({i, i}))
      continue;
    TermList variables;
    collect_variables(after, variables);
    std::ranges::copy_if(variables, std::back_inserter(growing),
                         [&](Term variable) { return !variable.is_integer() && before.mentions(variable); });
  }
  Facts facts = path.facts();
  for (const Call& call : facts.calls) {
    if (call.is_recursive() && mentions_any(call.argument, growing)) collect_variables(call.result, growing);
  }
  std::erase_if(facts.constraints, [&](const Constraint& one) { return mentions_any(one.term, growing); });
  return facts;
}

/// A counter that chases the size of growing data is stopped only by the end of memory. That does not count.
void drop_chases(Context& context, Path& path, const Summaries::Edge& edge, const Shape* shape,
                 const std::vector<Measure>& measures, Graph& graph) {
  const Facts facts = without_growing_sizes(path, edge, graph, measures);
  if (facts.constraints.size() == path.facts().constraints.size()) return;
  for (auto& [ends, change] : graph.arcs) {
    const Measure& measure = measures[ends.second];
    if (change != Change::Smaller || !is_of_integers(measure)) continue;
    const Shape* values = shape_at(shape, measure.position);
    const auto stays = [&](Path& blind) {
      return blind.within(part_at(blind.resolve(edge.after), measure.position), values->range);
    };
    if (values->is_range() && !for_each_path(context, facts, stays)) change = Change::NoLarger;
  }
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

}  // namespace

bool terminates(Context& context, const std::map<std::size_t, const Shape*>& shapes,
                const std::vector<Summaries::Edge>& edges, Descent descent) {
  std::map<std::size_t, std::vector<Measure>> measures;
  for (const auto& [function, shape] : shapes) {
    measures[function] = measures_of(shape);
    if (descent == Descent::OfData) std::erase_if(measures[function], is_of_integers);
  }
  std::set<Graph> steps;
  for (const Summaries::Edge& edge : edges) {
    for_each_path(context, edge.facts, [&](Path& path) {
      path.check();
      Graph graph = graph_of(path, edge, measures.at(edge.from), measures.at(edge.to));
      if (edge.from == edge.to)
        drop_chases(context, path, edge, shapes.at(edge.to), measures.at(edge.to), graph);
      steps.insert(std::move(graph));
      return true;
    });
  }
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

}  // namespace authcheck::symbolic

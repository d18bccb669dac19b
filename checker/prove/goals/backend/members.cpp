#include "checker/prove/goals/backend/members.h"

#include <algorithm>

namespace authcheck::obligations::inline by_paths {

using namespace symbolic;

namespace {

constexpr std::int64_t kUnnamedException = std::int64_t{1} << 40;

void find_exceptions(Term term, TermMap<bool>& seen, std::map<std::int64_t, std::string>& found) {
  if (!seen.emplace(term, true).second) return;
  if (term.is(Head::Kind::ExceptionName) || term.is(Head::Kind::Exception))
    found.emplace(term->head.tag, term->label);
  for (const Term part : term->parts) find_exceptions(part, seen, found);
}

Members import_side(World& world, Side side) {
  const Kit& kit = world.kit(side);
  TermList all;
  const auto value = [&](const core::Symbol& symbol) { return all.emplace_back(world.value(side, symbol)); };
  Members members{value(kit.return_), value(kit.bind), value(kit.auth), value(kit.unauth), value(kit.run)};
  for (const auto& [name, symbol] : kit.evidence) members.evidence[name] = value(symbol);
  members.arities = kit.arities;

  Engine& engine = world.engine();
  for_each_path(engine, {}, [&](Path& path) {
    members.cells = Run(engine, path).cells_of(engine.terms.tuple(all));
    return true;
  });
  for (const Term cell : members.cells) all.push_back(engine.initial_contents(cell));
  TermMap<bool> seen;
  std::map<std::int64_t, std::string> exceptions{{kUnnamedException, "Client_exception"}};
  find_exceptions(engine.terms.tuple(all), seen, exceptions);
  members.exceptions.assign(exceptions.begin(), exceptions.end());
  return members;
}

}  // namespace

Sides<Members> import_members(World& world) {
  return {import_side(world, Side::Prover), import_side(world, Side::Verifier),
          import_side(world, Side::Ideal)};
}

void Purity::note(const Effects::Access& access) const {
  if (!constant_cells_.contains(access.cell)) return;
  require(is_written_.try_emplace(access.cell, access.writes).first->second == access.writes,
          "no step changes, even for a moment, a cell that evidence reads");
}

void Purity::note_writes(const Run& run) const {
  for (const Effects::Access& access : run.effects().accesses) {
    if (access.writes) note(access);
  }
}

Outcome Purity::attempt(Run& run, const std::string& what, const std::function<Term()>& work) const {
  const std::size_t first_access = run.effects().accesses.size();
  const std::int64_t first_new_cell = kFirstFreshCell + run.effects().allocations;
  Outcome outcome = run.attempt(work);
  for (const auto& [cell, writes] : std::span(run.effects().accesses).subspan(first_access)) {
    require(cell >= 0, what + " runs nothing of the client's");
    require(cell >= first_new_cell || (!writes && constant_cells_.contains(cell)),
            what + " uses no mutable state");
    note({cell, writes});
  }
  require(std::ranges::none_of(run.cells_of(outcome.value),
                               [&](Term cell) { return cell->head.tag >= first_new_cell; }),
          what + " makes no mutable state");
  return outcome;
}

Term Purity::call(Run& run, const std::string& what, Term function, std::span<const Term> arguments) const {
  for (const Term argument : arguments) {
    function =
        require_returned(run, what, attempt(run, what, [&] { return run.apply(function, {argument}); }));
  }
  return function;
}

}  // namespace authcheck::obligations::inline by_paths

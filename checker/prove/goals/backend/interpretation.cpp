#include "checker/prove/goals/backend/interpretation.h"

#include <fmt/format.h>

#include <algorithm>

#include "checker/prove/goals/backend/execution.h"

namespace authcheck::obligations::inline by_paths {

using namespace symbolic;

namespace {

/// The invariant itself says that these never change.
std::set<std::int64_t> constant_cells(const Engine& engine, const Sides<Members>& members,
                                      const Invariant& invariant) {
  std::set<std::int64_t> constant;
  for (const Side side : kSides) {
    const Layout& layout = invariant.layouts[side];
    for (std::size_t i = 0; i < members[side].cells.size(); ++i) {
      const Term cell = members[side].cells[i];
      const Term initial = engine.initial_contents(cell);
      if (layout.running.at(i) == initial && layout.idle.at(i) == initial) constant.insert(cell->head.tag);
    }
  }
  return constant;
}

/// The goals rely on this much of a guess. An abstract value in a shape would carry one goal's type into
/// another.
void validate(Terms& terms, const Format& format, const Invariant& invariant) {
  std::vector<const Shape*> shapes{format.digests};
  if (format.refusals) shapes.insert(shapes.end(), {format.refusals->results, format.refusals->exceptions});
  for (const Side side : kSides) {
    const Layout& layout = invariant.layouts[side];
    shapes.insert(shapes.end(), {layout.rejections, layout.exceptions});
    std::ranges::copy(format.layouts[side].extras, std::back_inserter(shapes));
    for (const Slot& slot : layout.slots) shapes.push_back(slot.shape);
    for (const Entries& entries : layout.caches) {
      for (const Entries::Part& part : entries.parts) shapes.push_back(part.shape);
    }
  }
  for (const Shape* shape : shapes) {
    if (shape == nullptr) continue;
    for_each_head(terms.variable(0, shape, {}), [](Head head) {
      if (head.kind == Head::Kind::Abstract || head.kind == Head::Kind::Cell || head.is_function())
        throw Stuck("the backend passes on more than plain data where it rejects or counts");
    });
  }
  std::set<std::size_t> provers;
  std::set<std::size_t> verifiers;
  for (const CacheLink& link : invariant.links) {
    if (!provers.insert(link.prover).second || !verifiers.insert(link.verifier).second)
      throw std::logic_error("a slot is in two links");
  }
}

}  // namespace

Interpretation::Interpretation(World& its_world, const Sides<Members>& its_members, Format format,
                               Invariant its_invariant)
    : world(its_world),
      members(its_members),
      invariant(std::move(its_invariant)),
      purity(constant_cells(world.engine(), members, invariant)),
      codec(world.engine(), std::move(format), purity),
      laws(world.engine(), members, codec, purity),
      caches(world.engine(), invariant, codec, laws),
      streams(world.engine().shapes.list_of(world.engine().terms, world.engine().shapes.strings())) {
  validate(world.engine().terms, codec.format(), invariant);
  const Backend& backend = world.backend();
  for (const Side side : kSides) {
    if (backend.stated[side]) stated[side] = world.value(side, *backend.stated[side]);
  }
  if (backend.stated_jointly) stated_jointly = world.value(Side::Verifier, *backend.stated_jointly);

  const auto prepend = [this](Run& run, std::span<const Term> given) {
    if (!run.path().has_shape(given[1], streams))
      run.stuck("items are put in front of what is no list of items");
    return run.terms().append(run.list(given[0]), run.list(given[1]));
  };
  prepend_ = world.engine().define({"prepend", 1, Native::Kind::Pure, prepend});
  const auto backward = [this](Run& run, std::span<const Term> given) {
    const Term list = run.inspect(given[0]);
    if (!list.is_cons()) return list;
    return run.terms().append(run.list(run.apply(reverse_, {list[1]})),
                              run.terms().cons(list[0], run.terms().nil()));
  };
  reverse_ = world.engine().define({"reverse", 1, Native::Kind::Recursive, backward});
}

bool Interpretation::owns(Term cell) const {
  return std::ranges::any_of(kSides,
                             [&](Side side) { return std::ranges::count(members[side].cells, cell) > 0; });
}

/// The verifier's laws are proved for all digests of the format, but the prover's only for its own.
void Interpretation::require_carried(Run& run, Term provers, Term verifiers) const {
  require(run.path().has_shape(verifiers, codec.format().digests),
          "the digest has the form of those that the backend's evidence is made for");
  laws.require_same_bytes(run, "auth", provers, verifiers);
}

std::unique_ptr<Execution> Interpretation::start(Run& run, Sides<bool> sides) const {
  return std::make_unique<RelatedStates>(*this, run, sides);
}

Term Interpretation::difference(Term list) const { return world.engine().terms.rebuild(prepend_, {list}); }

Term Interpretation::reverse(Run& run, Term list) const { return run.apply(reverse_, {list}); }

std::string Interpretation::claim_of(const CacheLink& link, Side side) const {
  const Slot& slot = invariant.layouts.prover.slots.at(link.prover);
  const std::string provers = "the prover's " + slot.name;
  const std::string verifiers = "the verifier's " + invariant.layouts.verifier.slots.at(link.verifier).name;
  if (slot.kind == Slot::Kind::Data) return fmt::format("{} equals {}", provers, verifiers);
  return fmt::format("every key of {} is one of {}, for the same item",
                     side == Side::Prover ? provers : verifiers, side == Side::Prover ? verifiers : provers);
}

}  // namespace authcheck::obligations::inline by_paths

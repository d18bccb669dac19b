#include "checker/prove/goals/backend/caches.h"

#include <algorithm>
#include <utility>

#include "checker/prove/goals/backend/pattern.h"

namespace authcheck::obligations::inline by_paths {

using namespace symbolic;
using Part = Entries::Part;

namespace {

Side other_than(Side side) { return side == Side::Prover ? Side::Verifier : Side::Prover; }
std::size_t slot_of(const CacheLink& link, Side side) {
  return side == Side::Prover ? link.prover : link.verifier;
}
bool is_claimed_within(const CacheLink& link, Side side) {
  return side == Side::Prover ? link.prover_within : link.verifier_within;
}

void collect_strings(Term term, TermList& found) {
  if (!term.is_string()) {
    for (const Term part : term->parts) collect_strings(part, found);
  } else if (std::ranges::find(found, term) == found.end()) {
    found.push_back(term);
  }
}

}  // namespace

Caches::Caches(Engine& engine, const Invariant& invariant, const Codec& codec, const Laws& laws)
    : engine_(&engine), invariant_(&invariant), codec_(&codec), laws_(&laws) {
  const auto uninterpreted = [&](const std::string& name, std::size_t arity, const Shape* result) {
    return engine.define({name, arity, Native::Kind::Uninterpreted,
                          [result](Run& run, std::span<const Term>) { return run.path().fresh(result); }});
  };
  value_of_ = uninterpreted("value_of", 1, engine.shapes.any());
  for (const Side side : kSides) {
    const std::vector<Slot>& slots = invariant.layouts[side].slots;
    for (std::size_t slot = 0; slot < slots.size(); ++slot) {
      if (slots[slot].kind != Slot::Kind::Cache) continue;
      const std::string title = std::string(name(side)) + "_" + slots[slot].name;
      items_[side][slot] =
          uninterpreted(title, 2, engine.shapes.option_of(engine.terms, engine.shapes.strings()));
      maps_[side][slot] = engine.define(
          {title, 1, Native::Kind::Pure, [this, side, slot](Run& run, std::span<const Term> given) {
             return look_up(run, side, slot, given);
           }});
    }
  }
}

const Entries& Caches::entries_of(Side side, std::size_t slot) const {
  const Layout& layout = invariant_->layouts[side];
  return layout.caches.at(layout.slots.at(slot).entries);
}

bool Caches::hold_values() const {
  return std::ranges::any_of(invariant_->layouts.verifier.caches, [](const Entries& entries) {
    return std::ranges::find(entries.parts, Part::Kind::Value, &Part::kind) != entries.parts.end();
  });
}

void Caches::assume_untyped(Run& run, Term value) const {
  run.path().unify(run.apply(value_of_, {codec_->encoding(run, value)}), value[0]);
}

// ---- Assuming the invariant ----

Term Caches::arbitrary(Side side, std::size_t slot, Term moment, bool linked) const {
  return engine_->terms.rebuild(maps_[side].at(slot), {moment, engine_->terms.boolean(linked)});
}

/// The item of the entry under a key, or null if there is none.
Term Caches::item_under(Run& run, Side side, std::size_t slot, Term moment, Term key) const {
  const Term option = run.inspect(run.apply(items_[side].at(slot), {moment, key}));
  return option.is_integer() ? Term() : option[0];
}

Term Caches::part_for(Run& run, Side side, const Part& part, Term item) const {
  Path& path = run.path();
  if (part.kind == Part::Kind::Item) return item;
  if (part.kind == Part::Kind::Data) return path.fresh(part.shape, "data");
  if (part.kind == Part::Kind::Value) {
    if (side != Side::Verifier) throw Stuck("only the verifier's values follow from their encodings");
    return codec_->abstract(Codec::kForeignType, run.apply(value_of_, {item}));
  }
  const Term value = codec_->abstract(Codec::kForeignType, run.terms().unit());
  run.note_hash();
  const Term made = laws_->honest_auth(run, side, codec_->evidence_writing(path, side, item), value);
  const Term digest = part_at(path.resolve(made), part.position);
  if (!digest || !digest.is_string()) throw Stuck("`auth` does not always hold its digest in one place");
  return digest;
}

Term Caches::look_up(Run& run, Side side, std::size_t slot, std::span<const Term> given) const {
  const Term moment = given[0];
  const Term asked = run.path().expose(given[2]);
  if (!asked.is(Head::Kind::Abstract) ||
      asked != question(run.terms(), entries_of(side, slot).lookup, asked[0]))
    run.stuck("a cache is used for something else than to look up a key");
  const Term key = asked[0];
  if (run.path().resolve(key)->has_cell) run.stuck("a key of a map is mutable");
  run.equal(key, key);
  const Term item = item_under(run, side, slot, moment, key);
  const Side other = other_than(side);
  for (const CacheLink& link : invariant_->links) {
    if (!run.truth(given[1]) || slot_of(link, side) != slot) continue;
    if (!is_claimed_within(link, other) && !(item && is_claimed_within(link, side))) continue;
    const Term others = item_under(run, other, slot_of(link, other), moment, key);
    if (item && others) run.path().unify(item, others);
    if ((item && !others && is_claimed_within(link, side)) || (!item && others)) throw Impossible{};
  }
  if (!item) return run.terms().none();
  const Entries& entries = entries_of(side, slot);
  TermList parts;
  for (const Part& part : entries.parts) parts.push_back(part_for(run, side, part, item));
  const Term entry = fill(run.terms(), entries.pattern, [&](std::size_t hole) { return parts[hole]; });
  run.path().unify(key, entry[0]);
  return run.terms().some(entry[1]);
}

// ---- Showing it ----

std::optional<Caches::Entry> Caches::take_apart(Run& run, Side side, std::size_t slot, Term key,
                                                Term value) const {
  const Entries& entries = entries_of(side, slot);
  Entry entry{&entries, side, TermList(entries.parts.size())};
  if (!match(run.path(), entries.pattern, run.terms().tuple({key, value}), entry.parts) ||
      !run.path().has_shape(key, entries.keys)) {
    return std::nullopt;
  }
  return entry;
}

/// The digests are computed by a ghost. If no ghost call is left then, all that it hashed was really hashed.
/// Its calls must fit in memory, since `look_up` takes that for granted of each entry.
bool Caches::is_made_from(Run& run, const Entry& entry, Term item) const {
  Path& path = run.path();
  Run ghost(*engine_, path);
  ghost.stamp.ran = false;
  ghost.on_call = [&](Term argument) {
    engine_->space.require(path, argument, {.held = {.values = {item}}});
  };
  const auto fits = [&](const Part& part, Term actual) {
    if (part.kind == Part::Kind::Data) return path.has_shape(actual, part.shape);
    const Term expected = path.resolve(part_for(ghost, entry.side, part, item));
    actual = path.resolve(actual);
    return part.kind == Part::Kind::Value ? actual.is(Head::Kind::Abstract) && actual[0] == expected[0]
                                          : actual == expected;
  };
  return std::ranges::equal(entry.entries->parts, entry.parts, fits) &&
         std::ranges::all_of(path.facts().calls, &Call::ran);
}

/// The item is looked for among the strings at hand. A try leaves no trace on the path.
bool Caches::share_an_item(Run& run, const std::vector<Entry>& entries) const {
  Path& path = run.path();
  TermList candidates;
  for (const Entry& entry : entries)
    collect_strings(path.resolve(run.terms().tuple(entry.parts)), candidates);
  for (const Call& call : path.facts().calls)
    collect_strings(path.resolve(call.function == Call::Function::Hash ? call.argument : call.result),
                    candidates);
  candidates.push_back(run.terms().text(""));
  const Facts facts = path.facts();
  return std::ranges::any_of(candidates, [&](Term item) {
    const bool forbidden = std::exchange(path.splits_forbidden, true);
    bool fits = false;
    try {
      fits = std::ranges::all_of(entries, [&](const Entry& entry) { return is_made_from(run, entry, item); });
    } catch (const WouldSplit&) {  // NOLINT(bugprone-empty-catch): this candidate is not plainly right.
    } catch (const Stuck&) {       // NOLINT(bugprone-empty-catch)
    }
    path.splits_forbidden = forbidden;
    path.restore(facts);
    return fits;
  });
}

std::pair<TermList, Term> Caches::history(Run& run, Lookup lookup, Term cache) const {
  Terms& terms = engine_->terms;
  TermList changes;
  cache = run.path().resolve(cache);
  for (; lookup == Lookup::InMap && cache.is(Head::Kind::MapWith); cache = cache[2])
    changes.push_back(terms.tuple({cache[0], cache[1]}));
  for (; lookup != Lookup::InMap && cache.is_cons(); cache = cache[1]) {
    const Term pair =
        lookup == Lookup::AmongPairs ? run.inspect(cache[0]) : terms.tuple({cache[0], terms.unit()});
    if (!pair.is_cons()) break;
    changes.push_back(terms.tuple({pair[0], terms.some(pair[1])}));
  }
  return {changes, cache};
}

/// The cache must be one that `holds`.
Term Caches::find(Run& run, Lookup lookup, Term cache, Term key) const {
  const auto [changes, start] = history(run, lookup, cache);
  for (const Term change : changes) {
    if (run.equal(key, change[0])) return change[1];
  }
  return start.is(Head::Kind::Native) ? run.apply(start, {question(run.terms(), lookup, key)})
                                      : run.terms().none();
}

bool Caches::holds(Run& run, Side side, std::size_t slot, Term map) const {
  const Entries& entries = entries_of(side, slot);
  const auto [changes, start] = history(run, entries.lookup, map);
  for (const Term change : changes) {
    const Term option = run.inspect(change[1]);
    if (option.is_integer()) continue;
    const std::optional<Entry> entry = take_apart(run, side, slot, change[0], option[0]);
    if (!entry || !share_an_item(run, {*entry})) return false;
  }
  if (entries.lookup == Lookup::InMap ? start.is(Head::Kind::EmptyMap) : start.constant() == 0) return true;
  return start.is(Head::Kind::Native) &&
         std::ranges::any_of(maps_[side], [&, head = start->head](const auto& known) {
           return head == known.second->head && &entries_of(side, known.first) == &entries;
         });
}

/// A key outside the shape is in no entry, so it need not be tried.
bool Caches::is_within(Run& run, const CacheLink& link, Side side, Term own, Term other) const {
  const Term key = run.path().fresh(entries_of(side, slot_of(link, side)).keys, "key");
  std::vector<Entry> both;
  for (const auto& [whose, map] : {std::pair{side, own}, std::pair{other_than(side), other}}) {
    const Term option = run.inspect(find(run, entries_of(whose, slot_of(link, whose)).lookup, map, key));
    if (option.is_integer()) return whose == side;
    const std::optional<Entry> entry = take_apart(run, whose, slot_of(link, whose), key, option[0]);
    if (!entry) return false;
    both.push_back(*entry);
  }
  return share_an_item(run, both);
}

}  // namespace authcheck::obligations::inline by_paths

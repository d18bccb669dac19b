#include "checker/prove/backend/invariant.h"

#include <fmt/format.h>

#include <algorithm>

#include "checker/prove/goals/backend/pattern.h"

namespace authcheck::checker::guess {

using namespace symbolic;
using namespace obligations;
using Part = Entries::Part;

namespace {

bool is_map_or_list(Term term) { return term.is_map() || elements(term); }

/// The pairs of key and value of a map or a list that is known in full.
TermList bindings(Terms& terms, Term map) {
  TermList pairs;
  for (const Term element : elements(map).value_or(TermList{}))
    pairs.push_back(element.is_cons() ? element : terms.tuple({element, terms.unit()}));
  TermList seen;
  for (; map.is(Head::Kind::MapWith); map = map[2]) {
    if (std::ranges::count(seen, map[0]) == 0 && !map[1].is_integer())
      pairs.push_back(terms.tuple({map[0], map[1][0]}));
    seen.push_back(map[0]);
  }
  return pairs;
}

bool keys_within(Terms& terms, Term own, Term other) {
  const TermList others = bindings(terms, other);
  return std::ranges::all_of(bindings(terms, own), [&](Term pair) {
    return std::ranges::any_of(others, [&](Term theirs) { return theirs[0] == pair[0]; });
  });
}

class LayoutGuesser {
 public:
  LayoutGuesser(Engine& engine, Side side, const Samples& samples, bool indexed = false)
      : engine_(engine),
        terms_(engine.terms),
        side_(side),
        samples_(samples),
        steps_(samples.steps),
        indexed_(indexed) {
    for (const Opening& opening : samples.openings) values_.push_back(opening.value);
    layout.wrapper = samples.wrapper;
    layout.rejections = layout.exceptions = engine.shapes.blank();
    if (side == Side::Verifier) layout.slots[Layout::kProof].name = "unread";
    layout.slots.resize(kFirstCellSlot + samples.new_cells, {Slot::Kind::Cell, "cell"});

    layout.arguments =
        generalize(terms_, of_steps(&Step::arguments), std::bind_front(&LayoutGuesser::in_state, this))
            ->parts;
    const auto threaded = history;
    TermList heaps = of_steps(&Step::heap);
    std::ranges::copy(samples.other_heaps, std::back_inserter(heaps));
    const Term running = generalize(terms_, heaps, std::bind_front(&LayoutGuesser::in_state, this));
    layout.running = running->parts;
    const auto in_run = history;
    layout.success = generalize(terms_, of_steps(&Step::result),
                                std::bind_front(&LayoutGuesser::in_result, this, threaded));
    layout.idle =
        generalize(terms_, samples.idle_heaps, std::bind_front(&LayoutGuesser::when_idle, this, running))
            ->parts;
    history = in_run;
    if ((side != Side::Ideal && !has_proof_) || indexed != layout.position.has_value())
      throw Stuck(fmt::format("no part of {}'s state is the list of {} items", the(side),
                              side == Side::Prover ? "its" : "unread"));
    if (!has_hole(layout.success, Layout::kAnswer))
      throw Stuck(the(side) + "'s computations do not return their answers");
  }

  Layout layout;
  std::map<std::size_t, TermList> history;  ///< What each slot of a run's state held before each step.

 private:
  [[nodiscard]] TermList of_steps(Term Step::*member) const {
    TermList all;
    for (const Step& step : steps_) all.push_back(step.*member);
    return all;
  }

  Term hole_for(std::size_t slot) { return hole(engine_, slot, layout.slots[slot].name); }

  Term add(Slot slot, const TermList& examples) {
    const auto earlier = std::ranges::count(layout.slots, slot.kind, &Slot::kind);
    if (earlier > 0) slot.name += std::to_string(earlier + 1);
    layout.slots.push_back(std::move(slot));
    history[layout.slots.size() - 1] = examples;
    return hole_for(layout.slots.size() - 1);
  }

  Term add_data(const TermList& examples) {
    return add({Slot::Kind::Data, "data", widen(engine_, examples, values_)}, examples);
  }

  // ---- The proof ----

  /// The items in a list, or in a difference list.
  std::optional<TermList> items_in(Term example) {
    if (!is_function(example)) return elements(example);
    std::optional<TermList> items;
    try {
      on_examples(engine_, "", [&](Run& run) { items = elements(run.apply(example, {terms_.nil()})); });
    } catch (const Stuck&) {  // NOLINT(bugprone-empty-catch): it is some other function.
    }
    return items;
  }

  /// `own` says that each example has the items of its step alone.
  bool is_proof(const TermList& examples, bool own, bool backward) {
    TermList so_far;
    for (std::size_t i = 0; i < steps_.size(); ++i) {
      std::optional<TermList> items = items_in(examples[i]);
      if (!items) return false;
      if (backward) std::ranges::reverse(*items);
      if (steps_[i].first || !own) so_far.clear();
      std::ranges::copy(*items, std::back_inserter(so_far));
      const bool reads = side_ == Side::Verifier;
      if (steps_[i].first && !own && so_far != (reads ? steps_[i].proof : TermList{})) return false;
      if (steps_[i].last && so_far != (reads ? TermList{} : steps_[i].proof)) return false;
    }
    return true;
  }

  Term as_proof(const TermList& examples, bool own) {
    if (has_proof_ || indexed_ || side_ == Side::Ideal ||
        (side_ == Side::Verifier && (own || is_function(examples[0]))))
      return {};
    for (const bool backward : {false, true}) {
      if ((backward && side_ == Side::Verifier) || !is_proof(examples, own, backward)) continue;
      has_proof_ = true;
      layout.backward = backward;
      layout.difference = is_function(examples[0]);
      history[Layout::kProof] = examples;
      return hole_for(Layout::kProof);
    }
    return {};
  }

  /// For a verifier that keeps the whole proof: that, its length, or how much of it has been read.
  Term as_index(const TermList& examples) {
    const auto always = [&](const std::function<bool(Term, const Step&)>& test) {
      return std::ranges::equal(std::span(examples).first(steps_.size()), steps_, test);
    };
    if (!has_proof_ && always([](Term t, const Step& step) { return elements(t) == step.proof; })) {
      has_proof_ = true;
      layout.slots[Layout::kProof].name = "proof";
      history[Layout::kProof] = examples;
      return hole_for(Layout::kProof);
    }
    if (always([](Term t, const Step& step) { return t.constant() == step.proof.size(); }))
      return add({Slot::Kind::Length, "length"}, examples);
    const auto counts = [](Term t, const Step& step) {
      return (!step.first || t.constant() == 0) && (!step.last || t.constant() == step.proof.size());
    };
    if (layout.position || !always(counts)) return {};
    layout.position = layout.slots.size();
    return add({Slot::Kind::Position, "position"}, examples);
  }

  // ---- Caches ----

  /// The opening that an entry is about, judged by its key if possible.
  [[nodiscard]] const Opening* opening_of(Term pair, const std::vector<Position>& digests) const {
    for (const Term half : pair->parts) {
      for (const Opening& opening : samples_.openings) {
        const auto has_digest = [&](const Position& at) { return contains(half, part_at(opening.auth, at)); };
        if ((opening.item && contains(half, opening.item)) || std::ranges::any_of(digests, has_digest))
          return &opening;
      }
    }
    return nullptr;
  }

  [[nodiscard]] std::vector<Position> digest_positions() const {
    if (side_ == Side::Ideal) return {};
    const Opening& some = samples_.openings[0];
    std::vector<Position> found =
        positions(some.auth, [&](Term t) { return t == some.value || t.is_string(); });
    std::erase_if(found, [&](const Position& at) { return part_at(some.auth, at) == some.value; });
    return found;
  }

  /// Whether the examples are lists in which no key repeats, and most entries are about openings.
  bool is_listed_cache(const TermList& examples) const {
    std::ptrdiff_t score = 0;
    for (const Term example : examples) {
      if (!elements(example) || (example.is_cons() && example->label != "::")) return false;
      TermList keys;
      for (const Term pair : bindings(terms_, example)) {
        if (std::ranges::count(keys, pair[0]) > 0) return false;
        keys.push_back(pair[0]);
        score += opening_of(pair, digest_positions()) != nullptr ? 1 : -1;
      }
    }
    return score > 0;
  }

  Entries entries_of(const TermList& maps) {
    const std::vector<Position> digests = digest_positions();
    TermList pairs;
    for (const Term map : maps) std::ranges::copy(bindings(terms_, map), std::back_inserter(pairs));
    if (pairs.empty()) throw Stuck("nothing shows what a map of " + the(side_) + " holds");
    // A verifier may also file the items of a bad proof.
    const auto is_foreign = [&](Term pair) { return opening_of(pair, digests) == nullptr; };
    if (!std::ranges::all_of(pairs, is_foreign)) std::erase_if(pairs, is_foreign);
    TermList keys;
    std::vector<const Opening*> origins;
    for (const Term pair : pairs) {
      keys.push_back(pair[0]);
      origins.push_back(opening_of(pair, digests));
    }
    Entries entries{.keys = widen(engine_, keys)};
    if (const auto list = std::ranges::find_if(maps, &Term::is_cons); list != maps.end())
      entries.lookup = (*list)[0].is_cons() ? Lookup::AmongPairs : Lookup::AmongKeys;
    const auto add_part = [&](Part part, std::string_view name) {
      entries.parts.push_back(std::move(part));
      return hole(engine_, entries.parts.size() - 1, name);
    };
    entries.pattern = generalize(terms_, pairs, [&](const TermList& examples, const Position&, bool forced) {
      const auto always = [&](const std::function<Term(const Opening&)>& part) {
        return std::ranges::equal(examples, origins, [&](Term t, const Opening* from) {
          return from != nullptr && part(*from) == t;
        });
      };
      if (always(&Opening::item)) return add_part({Part::Kind::Item}, "item");
      if (side_ == Side::Verifier && always(&Opening::value)) return add_part({Part::Kind::Value}, "value");
      for (const Position& at : digests) {
        if (always([&](const Opening& from) { return part_at(from.auth, at); }))
          return add_part({Part::Kind::Digest, at}, "digest");
      }
      return forced || is_value(examples)
                 ? add_part({Part::Kind::Data, {}, widen(engine_, examples, values_)}, "_")
                 : Term();
    });
    return entries;
  }

  // ---- The holes of each pattern ----

  [[nodiscard]] bool is_value(const TermList& examples) const {
    return std::ranges::find_first_of(examples, values_) != examples.end();
  }

  Term in_state(const TermList& examples, const Position& /*position*/, bool forced) {
    if (const Term proof = as_proof(examples, false)) return proof;
    if (const Term index = indexed_ ? as_index(examples) : Term()) return index;
    if (!std::ranges::all_of(examples, &Term::is_map) && !is_listed_cache(examples))
      return forced || is_value(examples) ? add_data(examples) : Term();
    layout.caches.push_back(entries_of(examples));
    return add({Slot::Kind::Cache, "cache", nullptr, layout.caches.size() - 1}, examples);
  }

  Term in_result(const std::map<std::size_t, TermList>& threaded, const TermList& examples,
                 const Position& /*position*/, bool forced) {
    if (examples == of_steps(&Step::answer)) return hole_for(Layout::kAnswer);
    for (const auto& [slot, given] : threaded) {
      bool passed_on = true;
      for (std::size_t i = 0; i < steps_.size(); ++i)
        passed_on = passed_on && (steps_[i].last || examples[i] == given[i + 1]);
      if (passed_on) return hole_for(slot);
    }
    if (const Term proof = as_proof(examples, true)) return proof;
    return forced ? add_data(examples) : Term();
  }

  /// What a run leaves at some place is mostly what it kept there.
  Term when_idle(Term running, const TermList& examples, const Position& position, bool forced) {
    const Term during = part_at(running, position);
    if (!during || !during.is(Term::Kind::Variable)) return forced ? add_data(examples) : Term();
    const auto number = static_cast<std::size_t>(during->constant);
    Slot slot = layout.slots[number];
    if (slot.kind == Slot::Kind::Cache && std::ranges::all_of(examples, is_map_or_list)) {
      slot.name = "cache";
      return add(slot, examples);
    }
    TermList all = examples;
    std::ranges::copy(history[number], std::back_inserter(all));
    return add_data(all);
  }

  Engine& engine_;
  Terms& terms_;
  Side side_;
  const Samples& samples_;
  const std::vector<Step>& steps_;
  bool indexed_;
  TermList values_;
  bool has_proof_ = false;
};

/// Those that say more come first, since a slot can be in one link only.
std::vector<CacheLink> links_between(Terms& terms, const LayoutGuesser& prover, const LayoutGuesser& verifier,
                                     std::size_t steps) {
  std::vector<CacheLink> candidates;
  for (const auto& [own, provers] : prover.history) {
    for (const auto& [other, verifiers] : verifier.history) {
      const Slot::Kind kind = prover.layout.slots[own].kind;
      if (kind != verifier.layout.slots[other].kind) continue;
      const auto always = [&, &a = provers, &b = verifiers](const auto& test) {
        return std::equal(a.begin(), a.begin() + static_cast<std::ptrdiff_t>(steps), b.begin(), test);
      };
      if (kind == Slot::Kind::Data && always(std::equal_to<>())) candidates.push_back({own, other});
      if (kind != Slot::Kind::Cache) continue;
      const CacheLink link{own, other, always([&](Term a, Term b) { return keys_within(terms, a, b); }),
                           always([&](Term a, Term b) { return keys_within(terms, b, a); })};
      if (link.prover_within || link.verifier_within) candidates.push_back(link);
    }
  }
  std::stable_partition(candidates.begin(), candidates.end(),
                        [](const CacheLink& link) { return link.prover_within && link.verifier_within; });
  std::vector<CacheLink> links;
  for (const CacheLink& link : candidates) {
    if (std::ranges::count(links, link.prover, &CacheLink::prover) +
            std::ranges::count(links, link.verifier, &CacheLink::verifier) ==
        0)
      links.push_back(link);
  }
  return links;
}

}  // namespace

Invariant guess_invariant(Engine& engine, const Sides<Samples>& samples) {
  const LayoutGuesser prover(engine, Side::Prover, samples.prover);
  const LayoutGuesser verifier = [&] {
    try {
      return LayoutGuesser(engine, Side::Verifier, samples.verifier);
    } catch (const Stuck&) {
      return LayoutGuesser(engine, Side::Verifier, samples.verifier, true);
    }
  }();
  const LayoutGuesser ideal(engine, Side::Ideal, samples.ideal);
  return {{prover.layout, verifier.layout, ideal.layout},
          links_between(engine.terms, prover, verifier, samples.prover.steps.size())};
}

}  // namespace authcheck::checker::guess

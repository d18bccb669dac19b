#include "checker/search/backend/layouts.h"

#include "checker/search/backend/caches.h"
#include "model/logic/simplify.h"
#include "obligations/backend/state.h"

namespace authcheck::checker::search {

using namespace logic;
using namespace obligations;
using translate::Body;
using translate::Cell;

namespace {

bool appears_in(Term slot, const Terms& patterns) {
  return std::ranges::any_of(patterns, [&](Term pattern) { return mentions(pattern, slot); });
}

Terms heap_patterns(const Form& form) {
  Terms patterns;
  for (const Form::Contents& one : form.heap) patterns.push_back(one.pattern);
  return patterns;
}

class LayoutGuesser {
 public:
  LayoutGuesser(BackendWorld& world, const FormatGuess& format)
      : world_(world),
        translator_(world.translator()),
        theory_(world.theory()),
        backend_(world.backend),
        format_(format),
        codec_(world, format.format),
        caches_(translator_, format, openings_, world.untyped),
        nil_(theory_.immediate(0)) {}

  LayoutGuess guess() {
    choose_items(theory_.variable(Sort::String, "item", -2), theory_.variable(Sort::String, "item", -3));
    Samples provers = take_samples(codec_, backend_, Side::Prover, openings_, {});
    // Only items that are spelt out come back from a packed proof as they were.
    is_packed_ = !starts_with_item(provers.proof);
    if (is_packed_) {
      choose_items(theory_.text("one item"), theory_.text("another"));
      provers = take_samples(codec_, backend_, Side::Prover, openings_, {});
    }
    lay_out(Side::Prover, provers);
    const Term more = cons(box(theory_.text("more")), nil_);
    proof_ = is_packed_ ? provers.proof : make(Op::Append, {provers.proof, more});
    for (const Side side : {Side::Verifier, Side::Ideal})
      lay_out(side, take_samples(codec_, backend_, side, openings_, proof_));
    guess_rejections();
    guess_.format = codec_.format;
    guess_.format.is_untyped = caches_.is_untyped;
    LayoutGuess made{guess_, joints()};
    made.guess.joint = made.joints.front();
    return made;
  }

 private:
  void choose_items(Term first, Term second) {
    openings_.clear();
    for (const Term item : {first, second})
      openings_.push_back({theory_.variable(Sort::Value, "value", -2 - std::ssize(openings_)), item,
                           format_.digest_of(item)});
    first_item_ = box(first);
  }

  [[nodiscard]] bool starts_with_item(Term list) const { return is_a(kCons, list) && list[0] == first_item_; }
  /// Whether a place of the verifier's state starts with the whole proof.
  [[nodiscard]] bool is_whole(Term first, const Samples& samples) const {
    return guess_.is_text ? first == samples.proof : starts_with_item(first);
  }

  /// Places that always hold the same value share a slot.
  Term slot_for(const Terms& values, std::vector<Column>& columns, Form& form, const char* name) {
    const auto known = std::ranges::find(columns, values, &Column::values);
    if (known != columns.end()) return known->slot;
    columns.push_back({form.slots.emplace_back(theory_.variable(Sort::Value, name, -++holes_)), values});
    return form.slots.back();
  }

  void lay_out(Side side, const Samples& samples) {
    Layout& layout = guess_.layouts[side];
    const auto over_moments = [&](const auto& get) {
      Terms values;
      for (const Samples::Moment& moment : samples.moments) values.push_back(get(moment));
      return values;
    };
    const Terms answers = over_moments([](const auto& moment) { return moment.answer; });
    std::vector<std::pair<Cell, Term>> cells = changing_cells(samples);
    const std::size_t lasting = cells.size();
    const auto image = [&](const Terms& values, bool differ) {
      if (values == answers) return hole(theory_, "answer");
      if (const auto cell = cell_of(translator_, values[0]); cell && *cell >= 0 && !differ) {
        const auto known = std::ranges::find(cells, *cell, &std::pair<Cell, Term>::first);
        return known != cells.end()
                   ? known->second
                   : cells.emplace_back(*cell, theory_.variable(Sort::Value, "cell", -++holes_)).second;
      }
      // An array holds its length too.
      if (side == Side::Verifier && values[0].is(Op::Block) && values[0]->args.size() == 2 &&
          is_whole(values[0][1], samples) &&
          theory_.constructors()[values[0]->symbol].family == Constructor::Family::Model && !guess_.is_text) {
        const Term whole =
            slot_for(Terms(values.size(), values[0][1]), columns_[side], layout.running, "unread");
        const Term size =
            slot_for(Terms(values.size(), values[0][0]), columns_[side], layout.running, "size");
        layout.running.invariant = equal(size, box(make(Op::Count, {whole})));
        return make(values[0].head(), {size, whole});
      }
      const bool is_proof = side == Side::Verifier && is_whole(values[0], samples);
      if (!differ && !is_proof && !is_map(values[0])) return Term();
      return slot_for(values, columns_[side], layout.running,
                      is_proof                   ? "unread"
                      : caches_.is_cache(values) ? "cache"
                                                 : "data");
    };
    layout.running.invariant = layout.aborted = theory_.boolean(true);
    layout.computation = samples.computation;
    layout.interpreter = samples.interpreter;
    layout.arguments =
        common_pattern(over_moments([](const auto& moment) { return moment.arguments; }), image)->args;
    for (std::size_t i = 0; i < cells.size(); ++i) {  // NOLINT(modernize-loop-convert): it grows.
      const auto [cell, own] = cells[i];
      const auto contents = [&, number = cell](const Samples::Moment& moment) {
        return contents_in(moment.heap, number);
      };
      layout.running.heap.push_back({own, common_pattern(over_moments(contents), image)});
    }
    layout.success = common_pattern(over_moments([](const auto& moment) { return moment.result; }), image);

    // A map that the small client leaves empty may be a later home of another's entries.
    const auto filled = std::ranges::find_if(
        columns_[side], [](const Column& one) { return is_a(kMapWith, one.values.back()); });
    for (Column& one : columns_[side]) {
      if (filled != columns_[side].end() && is_a(kEmptyMap, one.values.back())) one.values = filled->values;
    }
    const Term items = side == Side::Ideal ? Term() : find_items(side, samples);
    for (const auto& [slot, values] : columns_[side]) {
      if (slot == items && side == Side::Verifier) continue;
      const Term own = slot == items ? is_output(slot) : invariant_of(side, slot, values);
      layout.running.invariant = layout.running.invariant && own;
      if (appears_in(slot, heap_patterns(layout.running))) layout.aborted = layout.aborted && own;
    }
    if (layout.log) layout.running.invariant = layout.running.invariant && is_output(layout.log);
    // To pack items, `run` needs them to be strings.
    if (side == Side::Prover && is_packed_ && !guess_.is_text) {
      for (const Term list : {layout.items, layout.log ? layout.log : items})
        layout.running.invariant = layout.running.invariant && world_.shapes.is_of(strings_type(), list);
    }
    cells.resize(lasting);
    lay_out_idle(side, samples, cells);
  }

  [[nodiscard]] Term is_output(Term slot) const {
    return make(guess_.is_text ? Op::IsString : Op::IsList, {slot});
  }

  Term contents_in(const Samples::Heap& heap, Cell cell) const {
    if (heap.contains(cell)) return heap.at(cell);
    if (cell >= 0) throw NoGuess("a cell of the state does not last for a run");
    return translator_.imported_contents(cell);
  }

  std::vector<std::pair<Cell, Term>> changing_cells(const Samples& samples) {
    std::vector<std::pair<Cell, Term>> cells;
    for (const auto& [cell, initial] : samples.idle[0]) {
      const auto changes = [&, number = cell](const Samples::Heap& heap) {
        return contents_in(heap, number) != translator_.imported_contents(number);
      };
      if (std::ranges::any_of(samples.idle, changes) ||
          std::ranges::any_of(samples.moments, changes, &Samples::Moment::heap))
        cells.emplace_back(cell, translator_.make({translate::Opaque::Kind::Cell, cell}));
    }
    return cells;
  }

  /// Only a cache that a run leaves filled is taken to matter between runs.
  void lay_out_idle(Side side, const Samples& samples, const std::vector<std::pair<Cell, Term>>& cells) {
    Form& idle = guess_.layouts[side].idle;
    std::vector<Column> columns;
    for (const auto& [cell, own] : cells) {
      Terms contents;
      for (const Samples::Heap& heap : samples.idle) contents.push_back(contents_in(heap, cell));
      idle.heap.push_back({own, common_pattern(contents, [&](const Terms& values, bool differ) {
                             return differ ? slot_for(values, columns, idle, "idle") : Term();
                           })});
    }
    idle.invariant = theory_.boolean(true);
    for (const auto& [slot, values] : columns) {
      const bool is_number = std::ranges::all_of(values, [](Term one) { return one.is(Op::OfInt); });
      if (caches_.is_cache(values) || is_number)
        idle.invariant = idle.invariant && invariant_of(side, slot, values);
    }
  }

  Term invariant_of(Side side, Term slot, const Terms& values) {
    if (std::ranges::all_of(values, [](Term one) { return is_a(kEmptyMap, one); }))
      return equal(slot, values[0]);
    if (caches_.is_cache(values)) return caches_.invariant(side, slot, values);
    const bool is_number = std::ranges::all_of(values, [](Term one) { return one.is(Op::OfInt); });
    Terms cases;
    for (const Term one : values) {
      const Term like = is_like(one, slot, one.is(Op::OfInt) && !is_number);
      if (!contains(cases, like)) cases.push_back(like);
    }
    Term any = theory_.boolean(false);
    for (const Term one : cases) any = one || any;
    return any;
  }

  /// Gives the slot that holds them.
  Term find_items(Side side, const Samples& samples) {
    Layout& layout = guess_.layouts[side];
    for (auto [slot, values] : columns_[side]) {
      if (side == Side::Verifier && is_whole(values[0], samples)) {
        layout.items = values[0] == values.back() ? from_position(slot) : slot;
        return slot;
      }
      if (side == Side::Prover && codec_.format.is_late) return layout.items = slot;
      if (side == Side::Prover && values[0] == box(theory_.text("")) && values.back() == samples.proof) {
        guess_.is_text = true;
        const Term sent = length(text_of(earlier(slot)));
        guess_.added = box(make(Op::Sub, {text_of(slot), sent, length(text_of(slot)) - sent}));
        return layout.items = slot;
      }
      const bool is_difference = is_function(translator_, values[0]);
      Body body(translator_);
      for (Term& one : values) one = is_difference ? body.apply(one, {nil_}) : one;
      const Term first = values[1];
      if (side == Side::Verifier || values[0] != nil_ || first.is_null() || !is_a(kCons, first) ||
          !first[0].is(Op::OfString) || first[1] != nil_ || caches_.is_cache(values))
        continue;
      first_item_ = first[0];
      if (is_difference) layout.difference = slot;
      lay_out_output(slot, is_a(kCons, values.back()) && values.back()[0] == first[0]);
      return slot;
    }
    throw NoGuess("the " + std::string(name(side)) + " holds no list of items");
  }

  /// What is unread of a proof that stays whole, beside the first number that grows from 0.
  Term from_position(Term whole) {
    const auto position = std::ranges::find_if(columns_.verifier, [&](const Column& one) {
      return one.values[0] == nil_ && one.values[1] != nil_ && one.values[1].is(Op::OfInt);
    });
    if (position == columns_.verifier.end()) throw NoGuess("the verifier holds no position in its proof");
    guess_.layouts.verifier.fixed = whole;
    const Term start = make(Op::ToInt, {position->slot});
    const Term size = guess_.is_text ? length(text_of(whole)) : make(Op::Count, {whole});
    const Term is_held = guess_.is_text
                             ? make(Op::IsString, {whole})
                             : make(Op::IsList, {whole}) && world_.shapes.is_held(strings_type(), whole);
    Term& invariant = guess_.layouts.verifier.running.invariant;
    invariant = invariant && is_held && size <= kMaxSize && make(Op::IsInt, {position->slot}) && 0 <= start &&
                start <= size;
    return guess_.is_text ? box(make(Op::Sub, {text_of(whole), start, size - start}))
                          : items_from(start, whole);
  }

  /// What a slot of the prover has held before a computation.
  Term earlier(Term slot) {
    const Terms& slots = guess_.layouts.prover.running.slots;
    return part(static_cast<std::size_t>(std::ranges::find(slots, slot) - slots.begin()), slots.size(),
                hole(theory_, "before"));
  }

  void lay_out_output(Term slot, bool is_in_order) {
    Layout& layout = guess_.layouts.prover;
    if (!appears_in(slot, layout.arguments) && !appears_in(slot, heap_patterns(layout.running))) {
      const Term log = layout.running.slots.emplace_back(theory_.variable(Sort::Value, "log", -++holes_));
      layout.log = log;
      layout.next_log = is_in_order ? make(Op::Append, {log, slot}) : make(Op::Append, {slot, log});
      layout.items = is_in_order ? log : make(Op::Reverse, {log});
      guess_.added = is_in_order ? slot : make(Op::Reverse, {slot});
      return;
    }
    const Term count = make(Op::Count, {earlier(slot)});
    const Term last = make(Op::Element, {slot, is_in_order ? count : theory_.integer(0)});
    layout.items = is_in_order ? slot : make(Op::Reverse, {slot});
    guess_.added = ite(make(Op::Count, {slot}) <= count, nil_, cons(last, nil_));
  }

  /// They are the other ways in which `unauth` may end from any state, apart from exceptions that `run` lets
  /// out.
  void guess_rejections() {
    const Layout& layout = guess_.layouts.verifier;
    const Term value = hole(theory_, "value");
    guess_.rejections = theory_.boolean(false);
    Body body(translator_);
    const Term known = codec_.auth(Side::Verifier, {}, {}, box(openings_[0].digest));
    const Term auth = codec_.format.is_late ? body.allocate(known) : known;
    const Term computation =
        body.apply(world_.value(Side::Verifier, backend_.kits.verifier.unauth),
                   {evidence_for(codec_, Side::Verifier, openings_[0].value, openings_[0].item), auth});
    const Term given =
        State(body, layout, slots_of(layout.running, layout.running.slots)).execute(computation);
    Terms ends;
    for (const Term leaf : given ? leaves_of(given) : Terms{}) {
      if (leaf->args.size() == 3) std::ranges::copy(leaves_of(leaf[0]), std::back_inserter(ends));
    }
    for (const Term end : ends) {
      for (const Term leaf : end.is(Op::Block) && !end->args.empty() ? leaves_of(end[0]) : Terms{}) {
        if (is_a(kRaised, end) && leaf.is(Op::Block) && leaf[0].is(Op::OfInt)) {
          for (const Term name : leaves_of(leaf[0][0])) {
            if (is_caught(make(leaf.head(), {box(name), leaf[1]}))) guess_.exceptions.push_back(box(name));
          }
        } else if (is_a(kReturned, end) && layout.success.is(Op::Block) &&
                   !is_a(layout.success->symbol, leaf) && translator_.opaque(leaf) == nullptr) {
          guess_.rejections = guess_.rejections || is_like(leaf, value, true);
        }
      }
    }
  }

  /// Whether the verifier's `run` may take the exception for a rejection.
  bool is_caught(Term exception) {
    const Layout& layout = guess_.layouts.verifier;
    const Term raises = translator_.native(
        {layout.arguments.size(), [=](Body& body, Args) { return body.raise(exception); }});
    Body body(translator_);
    State state(body, layout, {});
    const Term computation = state.computation_of(raises);
    const Term outcome = world_.attempt(body, backend_.rejects_with, [&] {
      return body.apply(world_.member(Side::Verifier, &Kit::run), {computation, proof_});
    });
    return outcome && !is_a(kRaised, outcome);
  }

  Terms joints() {
    Terms all;
    Term data = theory_.boolean(true);
    Term counts = data;
    Term same_keys = data;
    Term more_keys = data;
    Sides<std::vector<Column>> caches;
    for (const Side side : {Side::Prover, Side::Verifier})
      std::ranges::copy_if(columns_[side], std::back_inserter(caches[side]),
                           [&](const Column& one) { return caches_.is_cache(one.values); });
    // With as many on each side, caches are paired in order.
    for (std::size_t i = 0; i < caches.prover.size(); ++i) {
      for (std::size_t k = 0; k < caches.verifier.size(); ++k) {
        if (i != k && caches.prover.size() == caches.verifier.size()) continue;
        same_keys = same_keys && caches_.link(caches.prover[i], caches.verifier[k], true);
        if (is_map(caches.prover[i].values[0]))
          more_keys = more_keys && caches_.link(caches.prover[i], caches.verifier[k], false);
      }
    }
    for (const auto& [provers, own] : columns_.prover) {
      for (const auto& [verifiers, other] : columns_.verifier) {
        Term& alike = own[0].is(Op::OfInt) ? counts : data;
        if (own == other && !caches_.is_cache(own)) alike = alike && equal(provers, verifiers);
      }
    }
    for (const Term one :
         {data && same_keys, counts && data && same_keys, same_keys, more_keys, theory_.boolean(true)}) {
      if (!contains(all, one)) all.push_back(one);
    }
    return all;
  }

  BackendWorld& world_;
  translate::Translator& translator_;
  Theory& theory_;
  const Backend& backend_;
  const FormatGuess& format_;
  const Codec codec_;
  std::vector<Opening> openings_;
  Caches caches_;
  Term nil_;
  Term first_item_;  ///< As it is sent.
  Term proof_;       ///< What the verifier is given.
  bool is_packed_ = false;
  Sides<std::vector<Column>> columns_;
  Number holes_ = 10;
  Guess guess_;
};

}  // namespace

LayoutGuess guess_layouts(BackendWorld& world, const FormatGuess& format) {
  return LayoutGuesser(world, format).guess();
}

}  // namespace authcheck::checker::search

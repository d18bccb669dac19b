#include "checker/search/state/slot.h"

#include "checker/search/backend/generalise.h"
#include "checker/search/backend/ghosts.h"
#include "checker/search/path/trace.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;
using obligations::is_true;

namespace {

/// Notes the definition of a ghost function that does not recur, at this argument.
void note_value(Path& path, Symbol ghost, Term argument) {
  for (const char* axiom : {"ends", "returns"}) path.note(axiom, {make({Op::Call, ghost}, {argument})});
}

Term entry_of(Term map, Term key) {
  return key.theory().tuple(Terms{key, field(kSome, 0, make(Op::Lookup, {map, key}))});
}

}  // namespace

Slot::Slot(Term its_initial, bool is_list, Symbol shape)
    : initial(its_initial),
      has_size(is_list && is_a(kCons, initial)),
      kind_(is_map(initial) ? Kind::Map
            : is_list       ? Kind::List
                            : Kind::Single),
      shape_(shape) {}

/// An integer is of no kind: it is a count, or says that there is no entry.
Term Slot::alternatives(Term entry) const {
  Terms all = entries_.kinds_of(entry);
  if (kind_ != Kind::Map) all.insert(all.begin(), make(Op::IsInt, {entry}));
  return is_free_ ? entry.theory().boolean(true) : one_of(entry.theory(), all);
}

void Slot::define() {
  Theory& theory = initial.theory();
  const Term value = theory.variable(Sort::Value, "state");
  const Term key = theory.variable(Sort::Value, "key");
  is_entry_ = theory.define("is_entry", {value}, Sort::Value, [&](Symbol) {
    return ite(alternatives(value), theory.immediate(1), theory.immediate(0));
  });
  const Term index = make(Op::ToInt, {key});
  const Term entries =
      kind_ == Kind::Map ? implies(is(kSome, make(Op::Lookup, {value, key})), is_entry(entry_of(value, key)))
      : kind_ == Kind::List ? implies(0 <= index && index < make(Op::Count, {value}),
                                      is_entry(make(Op::Element, {value, index})))
                            : is_entry(value);
  for_all_keys({value}, key, has_shape(value) && entries);
  is_good_ = static_cast<Symbol>(theory.functions().size() - 1);
}

void Slot::give_up() {
  has_size = false;
  is_free_ = true;
  shape_ = initial.theory().add({Shape{.any = true}});
}

Term Slot::is_good(Term value) const { return is_true(make({Op::Call, is_good_}, {value})); }

Term Slot::is_entry(Term entry) const {
  return is_free_ ? entry.theory().boolean(true) : is_true(make({Op::Call, is_entry_}, {entry}));
}

std::vector<Instance> Slot::meaning(Term value) const {
  const Term call = make({Op::Call, is_good_}, {value});
  return {{&axiom_named("ends"), {call}}, {&axiom_named("returns"), {call}}};
}

void Slot::note_key(Path& path, Term value, Term key) const {
  note_value(path, is_good_, value);
  path.note("choice", {witness(value), key});
}

Term Slot::kinds_of(Term entry, Path* proof) const {
  if (proof != nullptr) note_value(*proof, is_entry_, entry);
  return entries_.kinds_of(entry).empty() && kind_ != Kind::Map ? entry.theory().boolean(true)
                                                                : alternatives(entry);
}

Term Slot::found_in(Term value, Term key, Path* proof) const {
  const Term yes = value.theory().boolean(true);
  if (proof != nullptr) note_key(*proof, value, key ? key : value.theory().immediate(0));
  if (key && kind_ == Kind::Map)
    return implies(is(kSome, make(Op::Lookup, {value, key})), kinds_of(entry_of(value, key), proof));
  if (key && kind_ == Kind::List) {
    const Term index = make(Op::ToInt, {key});
    return implies(0 <= index && index < make(Op::Count, {value}),
                   kinds_of(make(Op::Element, {value, index}), proof));
  }
  if (key) return yes;
  return (proof != nullptr ? has_shape(value) : yes) &&
         (kind_ == Kind::Single ? kinds_of(value, proof) : yes);
}

void Slot::take_apart(Path& path, Term value) const {
  for (Term list = kind_ == Kind::List ? path.value(value) : Term(); list && is_a(kCons, list);
       list = list[1]) {
    note_key(path, list, path.theory().immediate(0));
    note_key(path, list, box(make(Op::ToInt, {witness(list[1])}) + 1));
    note_value(path, is_good_, list[1]);
    path.note("shape", {has_shape(list)});
    path.note("count", {list[1]});
    path.add(is_entry(list[0]) && is_good(list[1]));
  }
}

bool Slot::show(Path& path, Lattice& lattice, Term value, const std::function<bool(Term)>& is_apart) {
  if (path.holds(is_good(value))) return true;
  const Term normal = path.value(value);
  if (normal.is_null()) return trace(Detail::Lemmas, "no state ", value, " at ", path), give_up(), false;
  note_value(path, is_good_, normal);
  const auto cover = [&](Term entry) {
    if (path.holds(is_entry(entry))) return true;
    note_value(path, is_entry_, entry);
    return entry.is(Op::OfInt) || entries_.cover(path, entry, Entries::calls_behind(path, entry, is_apart));
  };
  const bool has_entries = is_free_ || show_entries(path, normal, cover);
  is_free_ = is_free_ || entries_.has_given_up();
  return show_shape(path, lattice, normal) && has_entries;
}

/// The value is made of new entries, and of maps or lists that are good.
bool Slot::show_entries(Path& path, Term value, const std::function<bool(Term)>& cover) {
  if (kind_ == Kind::Single) return cover(value);
  bool holds = true;
  const auto add_part = [&](Term part, Term key) {
    if (part == path.theory().immediate(0) || is_a(kEmptyMap, part)) return;
    note_key(path, part, key);
    if (!path.holds(is_good(part))) is_free_ = true, holds = false;
  };
  if (kind_ == Kind::Map) {
    Term rest = value;
    for (; is_a(kMapWith, rest) && !path.holds(is_good(rest)); rest = rest[2])
      holds = (!is_a(kSome, rest[1]) || cover(path.theory().tuple(Terms{rest[0], rest[1][0]}))) && holds;
    return add_part(rest, witness(value)), holds;
  }
  Spine spine(value);
  spine.pieces.push_back(spine.tail);
  Term index = make(Op::ToInt, {witness(value)});
  for (const Term piece : spine.pieces) {
    is_a(kCons, piece) ? void(holds = cover(piece[0]) && holds) : add_part(piece, box(index));
    path.note("count", {piece});
    index = index - make(Op::Count, {piece});
  }
  return holds;
}

/// What a reader gives has no shape until that is unfolded.
bool Slot::show_shape(Path& path, Lattice& lattice, Term value) {
  if (path.holds(has_shape(value))) return true;
  const auto is_apart = [&](Term call) { return !path.context().is_reader(call->symbol); };
  if (const auto calls = Entries::calls_behind(path, path.resolve(value), is_apart); !calls.empty()) {
    bool holds = true;
    const auto next = [&] { return holds = show_shape(path, lattice, value) && holds, true; };
    path.assume(path.theory().boolean(true), next, [&] { path.unfold(calls[0]); });
    return holds;
  }
  shape_ = lattice.join(shape_, lattice.of(path, value), true);
  trace(Detail::Lemmas, "state ", path.resolve(value), " ", has_shape(initial));
  return false;
}

}  // namespace authcheck::checker::search

// Handles, and what the goals of `run` say of them.
#include "obligations/backend/late.h"

namespace authcheck::obligations {

using namespace logic;
using translate::Body;
using translate::Cell;

namespace {

Format with_writers_swapped(Theory& theory, Format format) {
  const Terms roles{hole(theory, "write"), hole(theory, "send")};
  format.evidence.prover = substitute(format.evidence.prover, roles, Terms{roles[1], roles[0]});
  return format;
}

}  // namespace

/// A handle holds `Some` of its digest, or else it waits for one. An item holds its string.
Late::Late(NamedMonad& monad)
    : monad_(monad),
      world_(monad.world),
      theory_(world_.theory()),
      codec_(monad.codec),
      format_(codec_.format),
      kits_(world_.backend.kits),
      sending_(world_, with_writers_swapped(theory_, format_)),
      handle_(theory_.add(Constructor{Constructor::Family::Opaque, -5, 1, "handle"})) {
  translate::Translator& translator = world_.translator();
  const Term nil = theory_.immediate(0);
  const auto force = [this](Body& body, Args given) {
    const Terms inside = body.fields(handle_, given[0]);
    if (inside.empty()) return Term();
    return body.branch(
        is(kSome, inside[0]), [&] { return box(text_of(field(kSome, 0, inside[0]))); },
        [&] { return body.raise(fill(format_.missing, {})); });
  };
  force_ = translator.native({1, force});
  const auto write = [=](Body& body, Args given) {
    return body.check(equal(given[1], nil)) ? box(text_of(given[0])) : Term();
  };
  const Symbol item = translator.usual_function.emplace(translator.native({1, write}, {&nil, 1})->symbol);

  const auto add = [&](Shape shape) { return theory_.add(std::vector{std::move(shape)}); };
  const auto list_of = [&](Shape::Case entry) {
    const Symbol first = add({.cases = {std::move(entry)}});
    return add({.integers = {{0, 0}}, .cases = {{kCons, {first, first + 1}}}});
  };
  const Symbol any = add({.any = true});
  const Symbol handles = add({.cases = {{handle_, {any}}}});
  entries_.prover = list_of({item, {any}});
  entries_.verifier = list_of({theory_.tuple_of(2), {handles, handles}});

  const Term list = theory_.variable(Sort::Value, "pending");
  const Term first = field(kCons, 0, list);
  const auto on_tail = [&](Symbol self) { return make({Op::Call, self}, {field(kCons, 1, list)}); };
  texts_ = theory_.define("texts", {list}, Sort::Value, [&](Symbol self) {
    return ite(is(kCons, list), cons(box(text_of(field(item, 0, first))), on_tail(self)), nil);
  });
  all_agree_ = theory_.define("all_agree", {list}, Sort::Value, [&](Symbol self) {
    const Term a = field(handle_, 0, part(0, 2, first));
    const Term b = field(handle_, 0, part(1, 2, first));
    const Term agree =
        is(kSome, a) && is(kSome, b) && equal(text_of(field(kSome, 0, a)), text_of(field(kSome, 0, b)));
    return ite(is(kCons, list), ite(agree, on_tail(self), nil), theory_.immediate(1));
  });
}

/// Values that are one term behave alike.
Term Late::linked(Term code) const {
  return rewrite(code, [&](Term part) { return part == format_.force ? force_ : Term(); });
}

Term Late::pending(Side side, Term state) const {
  const Layout& layout = monad_.guess.layouts[side];
  const Terms& slots = layout.running.slots;
  return part(side == Side::Verifier && slots[0] == layout.items ? 1 : 0, slots.size(), state);
}

Term Late::is_well_formed(Side side, Term state) const {
  return make(Op::IsList, {pending(side, state)}) && make({Op::Has, entries_[side]}, {pending(side, state)});
}

Term Late::items(Term state) const {
  return make(Op::Reverse, {make({Op::Call, texts_}, {pending(Side::Prover, state)})});
}

Term Late::all_agree(Term state) const {
  return is_true(make({Op::Call, all_agree_}, {pending(Side::Verifier, state)}));
}

/// The call of a new function with this code.
Term Late::run(std::string name, const Terms& arguments, const Code& code) const {
  return world_.call(
      world_.define(std::move(name), std::vector<std::string>(arguments.size(), "given"), code), arguments);
}

Term Late::handle(Term inside) const { return make({Op::Block, handle_}, {inside}); }

/// It is not `Deferred`, whose contents are whatever the verifier's `auth` makes.
Term Late::contents(Kind kind, Term value, Term digest) const {
  Holes holes{{hole(theory_, "digest"), digest}};
  if (kind <= Kind::Opened) holes[hole(theory_, "value")] = value;
  const std::array patterns{format_.auth.prover, format_.opened, format_.auth.verifier, format_.awaited};
  const Term pattern = patterns.at(static_cast<std::size_t>(kind));
  if (!pattern.is(Op::Block)) throw Malformed("a cell holds no block");
  return kind == Kind::Awaited ? fill(pattern, {}) : fill(pattern, holes);
}

/// Each cell from `first` on becomes the handle of its contents, and the cell `given` that of 0.
Term Late::sealed(Body& body, Term value, Cell first, Term given) const {
  if (value.is(Op::If))
    return ite(value[0], sealed(body, value[1], first, given), sealed(body, value[2], first, given));
  if (value == given) return handle(theory_.immediate(0));
  if (const auto cell = cell_of(body.translator(), value); cell && *cell >= first)
    return handle(kept(body.translator(), body.load(*cell)));
  if (!value.is(Op::Block) || value->args.empty()) return kept(body.translator(), value);
  Terms parts;
  for (const Term one : value->args) parts.push_back(sealed(body, one, first, given));
  return make(value.head(), parts);
}

/// The contents of the new cell that `auth` gives. They hold no other cell.
Term Late::authenticated(Body& body, Side side, Term evidence, Term value) const {
  const Term staged = apply_purely(body, world_.member(side, &Kit::auth), {&evidence, 1});
  const Cell first = new_flag(body);
  const Term made = apply_purely(body, staged, {&value, 1});
  const std::optional<Cell> cell = made ? cell_of(body.translator(), made) : std::nullopt;
  if (!cell || *cell < first || holds_cell(body.translator(), body.load(*cell)))
    return body.fail("`auth` gives no new cell");
  return body.load(*cell);
}

Term Late::verifiers_cell(Body& body, Kind kind, Term evidence, Term value, Term digest) const {
  return kind == Kind::Deferred ? authenticated(body, Side::Verifier, evidence, value)
                                : contents(kind, {}, digest);
}

Term Late::of_bytes(Term formula, Term bytes) const {
  return fill(formula, {{hole(theory_, "bytes"), bytes}});
}

Term Late::any_digest(Goal& goal) const {
  const Term digest = box(goal.arbitrary("digest", Sort::String));
  goal.assume(length(text_of(digest)) <= kMaxSize && codec_.is_digest(digest));
  return digest;
}

void Late::add_goals(const Add& add) {
  using enum Side;
  const std::string path = std::string(kEvidence) + "auth";
  add("auth", Verifier, digests_differ());
  add("auth", Prover, provers_auth());
  add("auth", Verifier, verifiers_auth());
  for (const Kind kind : {Kind::Known, Kind::Awaited, Kind::Deferred}) {
    add("auth", Verifier, force(kind));
    add("unauth", Verifier, verifiers_unauth(kind));
  }
  add(path, Verifier, verifiers_evidence());
  add(path, Verifier, reads_anything());
  for (const Kind kind : {Kind::Unopened, Kind::Opened}) {
    add("unauth", Prover, provers_unauth(kind));
    add(path, Prover, provers_evidence(kind));
  }
  for (const auto& [combinator, code] : kits_.verifier.evidence) {
    if (combinator == "auth") continue;
    // A reader might give one cell for two equal items of a list, which is harmless only if that does not
    // wait.
    const bool is_list = combinator == "list";
    const Laws laws(is_list ? codec_ : sending_, world_.backend, combinator);
    const std::string member = std::string(kEvidence) + combinator;
    for (const Goal& goal :
         is_list ? std::vector{laws.sends_all()} : std::vector{laws.writes(Prover), laws.agreement()})
      add(member, Prover, goal);
    add(member, Prover, laws.copies());
    add(member, Verifier, laws.waits());
  }
}

}  // namespace authcheck::obligations

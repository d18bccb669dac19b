#include "checker/search/backend/late.h"

#include "checker/search/backend/format.h"
#include "checker/search/lists/induction.h"
#include "checker/search/run/evaluator.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;
using namespace obligations;
using translate::Body;

namespace {

class LateGuesser {
 public:
  LateGuesser(World& world, const Backend& backend, Format& format)
      : world_(world),
        theory_(world.theory()),
        kits_(backend.kits),
        format_(format),
        body_(world.translator()) {}

  Term guess(Term item) {
    const Term value = box(theory_.text("a value"));
    const auto of_string = [&](Side side) {
      return call(side, &Kit::auth, {evidence(side, "string"), value});
    };
    const Term own = of_string(Side::Prover);
    if (!is_cell(own) || !is_cell(of_string(Side::Verifier))) return {};
    const Term before = held_by(own);
    call(Side::Prover, &Kit::run,
         {call(Side::Prover, &Kit::unauth, {evidence(Side::Prover, "string"), own})});
    const Term after = held_by(own);
    format_.is_late = true;
    find_roles(before, after);

    const Codec codec(world_, format_);
    const Term made = held_by(call(
        Side::Prover, &Kit::auth, {evidence_for(codec, Side::Prover, named("value"), item), named("value")}));
    Term digest;
    walk({&made, 1},
         [&](Term part) { digest = part.is(Op::OfString) && mentions(part, item) ? part : digest; });
    if (digest.is_null()) throw NoGuess("the prover's `auth` holds no digest");
    format_.auth.prover = replaced(made, {{digest, named("digest")}});
    Holes parts;
    if (!fits(body_, format_.auth.prover, before, parts).is_true())
      throw NoGuess("the prover's `auth`s differ in form");
    const Term example = parts[named("digest")];
    format_.opened = replaced(after, {{value, named("value")}, {example, named("digest")}});
    guess_verifiers(Evaluator().value(example));
    return digest[0];
  }

 private:
  Term named(std::string_view name) { return hole(theory_, name); }
  Term evidence(Side side, const std::string& combinator) {
    return world_.value(side, kits_[side].evidence.at(combinator));
  }
  Term call(Side side, core::Symbol Kit::*member, const Terms& arguments) {
    return contains(arguments, Term()) ? Term()
                                       : body_.apply(world_.value(side, kits_[side].*member), arguments);
  }
  bool is_cell(Term value) { return value && cell_of(world_.translator(), value); }
  Term held_by(Term cell) {
    if (!is_cell(cell)) throw NoGuess("some `auth` of a backend that checks late is no cell");
    return body_.load(cell_of(world_.translator(), cell).value());
  }

  /// What the function of the prover's evidence for `auth` in this hole writes for a cell. Null if it is no
  /// writer.
  Term written(Term role, Term contents) {
    Format format = format_;
    format.evidence.prover =
        replaced(format.evidence.prover, {{named("write"), role}, {role, named("write")}});
    Body body(world_.translator());
    return Codec(world_, format)
        .write(body, Side::Prover, evidence(Side::Prover, "auth"), body.allocate(contents), theory_.text(""));
  }

  /// Of its two writers, the one that makes items sees the mark.
  void find_roles(Term unopened, Term opened) {
    Holes functions;
    fits(body_, format_.evidence.prover, evidence(Side::Prover, "auth"), functions);
    Holes roles;
    for (const Term one : atoms_of({&format_.evidence.prover, 1})) {
      if (!functions.contains(one) || !is_function(world_.translator(), functions[one])) continue;
      const Term text = written(one, unopened);
      Body body = body_;
      if (text) roles[one] = named(text == written(one, opened) ? "write" : "send");
      if (text.is_null() && is_cell(body.apply(functions[one], {body.allocate(opened)})))
        roles[one] = named("copy");
    }
    format_.evidence.prover = replaced(format_.evidence.prover, roles);
    for (const char* role : {"write", "send", "copy"}) {
      if (!mentions(format_.evidence.prover, named(role)))
        throw NoGuess(std::string("the prover's evidence has no function to ") + role + " a value");
    }
  }

  void guess_verifiers(Term digest) {
    const Term own = evidence(Side::Verifier, "auth");
    const auto read_back = [&](Term pattern) {
      const Term text = written(named("send"), replaced(pattern, {{named("digest"), digest}}));
      Holes parts;
      if (text) fits(body_, format_.success, Codec(world_, format_).read(body_, own, box(text), {}), parts);
      return held_by(parts[named("value")]);
    };
    const Term known = read_back(format_.auth.prover);
    format_.auth.verifier = replaced(known, {{digest, named("digest")}});
    format_.awaited = read_back(format_.opened);
    const auto outcome = [&](Term function, Term contents) {
      Body body(world_.translator());
      return body.attempt([&] { return body.apply(function, {body.allocate(contents)}); });
    };
    walk({&own, 1}, [&](Term part) {
      if (format_.force || !is_function(world_.translator(), part) ||
          outcome(part, known) != returning(digest))
        return;
      const Term failure = outcome(part, format_.awaited);
      if (failure && is_a(kRaised, failure)) format_.force = part, format_.missing = failure[0];
    });
    if (format_.force.is_null())
      throw NoGuess("the verifier has no function that gives the digest of an `auth`, or raises");
  }

  World& world_;
  Theory& theory_;
  const Sides<Kit>& kits_;
  Format& format_;
  Body body_;
};

/// The call of the goals' ghost function of this name.
Term ghost_on(Term list, std::string_view name) {
  const auto& all = list.theory().functions();
  const auto found =
      std::ranges::find_if(all, [&](const Function& one) { return one.name == name && one.real.is_null(); });
  return found == all.end() ? Term() : make({Op::Call, static_cast<Symbol>(found - all.begin())}, {list});
}

/// That of the one list of blocks which a goal of `run` assumes.
std::optional<Symbol> pending_shape(const Goal& goal) {
  const auto& shapes = goal.formula().theory().shapes();
  std::optional<Symbol> found;
  walk(Terms{goal.formula()}, [&](Term part) {
    if (!part.is(Op::Has) || shapes[part->symbol].is_held || shapes[part->symbol].cases.empty()) return;
    const Shape::Case& first = shapes[part->symbol].cases[0];
    if (first.constructor == kCons && !shapes[first.fields[0]].cases.empty()) found = part->symbol;
  });
  return found;
}

/// The outcomes of the call on one check that agrees, and on those that do not.
Term verdict_of(Term call, Term list, Symbol entry) {
  Theory& theory = call.theory();
  const Shape::Case& pair = theory.shapes()[entry].cases[0];
  const Symbol handle = theory.shapes()[pair.fields[0]].cases[0].constructor;
  const Term nil = theory.immediate(0);
  const auto outcome = [&](std::string_view a, std::string_view b) {
    Terms handles;
    for (const std::string_view digest : {a, b})
      handles.push_back(make({Op::Block, handle},
                             {digest.empty() ? nil : make({Op::Block, kSome}, {box(theory.text(digest))})}));
    const Term made = Evaluator().value(call, {&list, 1}, Terms{cons(theory.tuple(handles), nil)});
    return made && made->atoms == 0 ? equal(call, made) : theory.boolean(false);
  };
  return ite(is_true(ghost_on(list, "all_agree")), outcome("a", "a"),
             outcome("a", "b") || outcome("a", "") || outcome("", "a"));
}

}  // namespace

Term guess_late_format(World& world, const Backend& backend, Format& format, Term item) {
  return LateGuesser(world, backend, format).guess(item);
}

std::optional<std::size_t> PendingLaws::law_of(Term call, const Goal& goal, Context& context) {
  if (laws_.contains(call->symbol)) return laws_[call->symbol];
  if (ghost_on(call, "texts").is_null() || context.own_calls(call->symbol).empty()) return std::nullopt;
  const Terms parameters = context.function(call->symbol).parameters;
  const Terms smaller = context.own_calls(call->symbol)[0]->args;
  const auto walked =
      std::ranges::find_if(parameters, [&](Term one) { return contains(smaller, tail_of(one)); });
  const std::optional<Symbol> shape = pending_shape(goal);
  if (!shape || walked == parameters.end()) return std::nullopt;
  const Symbol entry = context.theory.shapes()[*shape].cases[0].fields[0];
  const bool is_of_checks = context.theory.shapes()[entry].cases[0].fields.size() == 2;
  const Term own = make(call.head(), parameters);
  const Term list = *walked;
  const Term ghost = ghost_on(list, is_of_checks ? "all_agree" : "texts");
  const auto ending =
      ListInduction{{list}, {tail_of(list)}, list, context.theory.boolean(true), ends(ghost)}.propose(
          context);
  if (!ending) return std::nullopt;
  ListInduction induction{parameters, smaller, list, make({Op::Has, *shape}, {list})};
  induction.known = {{Instance::Theorem{*ending}, {list}}, {&axiom_named("returns"), {ghost}}};
  Terms laws{is_of_checks ? verdict_of(own, list, entry) : make(Op::IsList, {ghost}) && equal(own, ghost)};
  for (const Term other : is_of_checks ? Terms{} : parameters) {
    if (other != list)
      laws.push_back(make(Op::IsList, {ghost}) &&
                     equal(own, make(Op::Append, {make(Op::Reverse, {ghost}), other})));
  }
  std::optional<std::size_t>& found = laws_[call->symbol];
  for (const Term law : laws) {
    induction.conclusion = ends(own) && law;
    if (!found) found = induction.propose(context);
  }
  return found;
}

}  // namespace authcheck::checker::search

#include "checker/prove/goals/relation.h"

#include <algorithm>
#include <set>

#include "model/base/override.h"

namespace authcheck::obligations::inline by_paths {

using namespace symbolic;
using Kind = Type::Kind;

namespace {

void reach(const Type* type, std::vector<const Type*>& found) {
  if (std::ranges::find(found, type) != found.end()) return;
  found.push_back(type);
  for (const Type* part : type->parts) reach(part, found);
  for (const Alternative& alternative : type->alternatives) {
    for (const Type* field : alternative.fields) reach(field, found);
  }
}

bool holds_auth(const Type* type) {
  std::vector<const Type*> inside;
  reach(type, inside);
  return std::ranges::any_of(inside, [](const Type* t) { return t->kind == Kind::Auth; });
}

Head head_of(const Type* type, const Alternative& alternative) {
  return {type->kind == Kind::Variant ? Head::Kind::Block : Head::Kind::Variant, alternative.tag};
}

/// The types of the parts of a compound value.
std::vector<const Type*> fields_of(const Type* type, Term value) {
  if (type->kind == Kind::List) return {type->parts[0], type};
  for (const Alternative& alternative : type->alternatives) {
    if (!alternative.fields.empty() && head_of(type, alternative) == value->head) return alternative.fields;
  }
  return type->parts;
}

}  // namespace

const Shape* IdealShapes::of(const Type* type) {
  Terms& terms = context_->terms;
  Shapes& shapes = context_->shapes;
  switch (type->kind) {
    case Kind::Int: return shapes.integers();
    case Kind::Char: return shapes.integers(kBytes);
    case Kind::String: return shapes.strings();
    case Kind::Auth: return of(type->parts[0]);
    case Kind::Function:
    case Kind::Monad: throw Stuck("an operation takes or gives a function");
    default: break;
  }
  if (const auto known = shapes_.find(type); known != shapes_.end()) return known->second;
  Shape* shape = shapes.blank();
  shapes_[type] = shape;
  const auto add = [&](Head head, const std::vector<const Type*>& fields, std::string_view label) {
    Shape::Case alternative{.head = head, .label = terms.keep(label)};
    for (const Type* field : fields) alternative.parts.push_back(of(field));
    shape->cases.push_back(std::move(alternative));
  };
  if (type->kind == Kind::Unit) shape->constants = {terms.unit()};
  if (type->kind == Kind::Bool) shape->constants = {terms.boolean(false), terms.boolean(true)};
  if (type->kind == Kind::Option) shape->constants = {terms.none()}, add({}, type->parts, "Some");
  if (type->kind == Kind::List) shape->constants = {terms.nil()}, add({}, {type->parts[0], type}, "::");
  if (type->kind == Kind::Tuple || type->kind == Kind::Record) add({}, type->parts, "");
  for (const Alternative& alternative : type->alternatives) {
    if (alternative.fields.empty()) {
      shape->constants.push_back(terms.integer(alternative.tag, alternative.label));
    } else {
      add(head_of(type, alternative), alternative.fields, alternative.label);
    }
  }
  return shape;
}

Relation::Relation(World& world, const Component& component)
    : world_(&world), component_(&component), shapes_(world.engine()) {
  std::vector<const Type*> types;
  for (const Operation& operation : component.operations) {
    for (const Type* parameter : operation.parameters) reach(parameter, types);
    reach(operation.result, types);
  }
  for (const Type* type : types) {
    if (type->kind == Kind::Auth) authenticated_.push_back(type->parts[0]);
    define_ghosts(type);
  }
  Engine& engine = world.engine();
  for_each_path(engine, {}, [&](Path& path) {
    Run run(engine, path);
    run.stamp.ran = false;
    const Outcome outcome = run.attempt([&] {
      learn_representation(run);
      TermList hashers;
      for (const Type* type : authenticated_) {
        const auto own = component.digests.find(type);
        if (own == component.digests.end()) require_identity(run, type);
        hashers.push_back(own != component.digests.end()
                              ? world.value(Side::Verifier, own->second)
                              : run.apply(world.value(Side::Verifier, world.kit(Side::Verifier).auth),
                                          {evidence(run, Side::Verifier, type)}));
      }
      return run.terms().tuple(hashers);
    });
    const auto is_new = [](Term cell) { return cell->head.tag >= kFirstFreshCell; };
    if (outcome.returned() && !hashers_ && outcome.value.is_ground() &&
        std::ranges::none_of(run.cells_of(outcome.value), is_new)) {
      hashers_ = outcome.value;
      return true;
    }
    throw Stuck("the backend's evidence has effects", outcome.place);
  });
}

/// The ideal's `auth` must be the identity, and the prover's must hold the value and the verifier's digest.
void Relation::learn_representation(Run& run) {
  Terms& terms = run.terms();
  const Type string{.kind = Kind::String};
  const Term probe = terms.text("a value to authenticate");
  Sides<Term> made;
  for (const Side side : kSides) {
    made[side] =
        run.apply(world_->value(side, world_->kit(side).auth), {evidence(run, side, &string), probe});
  }
  if (made.ideal != probe) throw Stuck("the ideal's `auth` is not the identity");
  if (!made.verifier.is_string()) throw Stuck("the verifier's `auth` is not a string");
  const Shape* any = run.path().shapes().any();
  representation_ =
      replace(terms, made.prover,
              {{probe, terms.variable(0, any, "value")}, {made.verifier, terms.variable(1, any, "digest")}});
}

/// One probe does not speak for the evidence of other types.
void Relation::require_identity(Run& run, const Type* type) {
  const Term value = run.path().fresh(run.path().shapes().any());
  const Term auth = world_->value(Side::Ideal, world_->kit(Side::Ideal).auth);
  if (run.apply(auth, {evidence(run, Side::Ideal, type), value}) != value)
    throw Stuck("the ideal's `auth` is not the identity");
}

Term Relation::prover_auth(Term value, Term digest) const {
  return world_->engine().terms.substitute(representation_,
                                           [&](Term hole) { return hole->constant == 0 ? value : digest; });
}

Term Relation::evidence(Run& run, Side side, const Type* type) {
  const auto combinator = combinator_for(*type);
  const auto& offered = world_->kit(side).evidence;
  if (!combinator || !offered.contains(combinator->name))
    throw Stuck("the backend has no evidence for a type under `auth`");
  TermList arguments;
  for (const Type* argument : combinator->arguments) arguments.push_back(evidence(run, side, argument));
  return run.apply(world_->value(side, offered.at(combinator->name)), arguments);
}

void Relation::define_ghosts(const Type* type) {
  Engine& engine = world_->engine();
  if (type->kind == Kind::Auth) {
    const Type* inner = type->parts[0];
    const std::size_t index = authenticated_.size() - 1;
    const auto digest = [this, inner, index](Run& run, std::span<const Term> values) {
      return run.string(
          run.apply(values[0][index], {view_parts(run, values[0], Side::Verifier, inner, values[1])}));
    };
    digests_[inner] = engine.define({"digest", 1, Native::Kind::Recursive, digest});
    return;
  }
  const auto test = [this, type](Run& run, std::span<const Term> values) {
    return run.terms().boolean(has_parts_of(run, type, values[0]));
  };
  type_tests_[type] = engine.define({"is_well_formed", 1, Native::Kind::Recursive, test});
  for (const Side side : {Side::Prover, Side::Verifier}) {
    const auto view = [this, side, type](Run& run, std::span<const Term> values) {
      return view_parts(run, values[0], side, type, values[1]);
    };
    views_[{side, type}] =
        engine.define({std::string(name(side)) + "_view", 1, Native::Kind::Recursive, view, true});
  }
}

Term Relation::arbitrary(Path& path, const Type* type, std::string_view name) {
  return path.fresh(shapes_.of(type), name);
}

bool Relation::has_type(Run& run, const Type* type, Term ideal) {
  if (type->kind == Kind::Auth) return has_type(run, type->parts[0], ideal);
  return run.path().has_shape(ideal, shapes_.of(type)) || run.truth(run.apply(type_tests_.at(type), {ideal}));
}

bool Relation::has_parts_of(Run& run, const Type* type, Term ideal) {
  Path& path = run.path();
  const Shape* shape = shapes_.of(type);
  ideal = run.inspect(ideal);
  if (ideal.is_string()) return shape->is_string();
  if (ideal.is_integer() && shape->is_range()) {
    return path.test(path.at_most(run.terms().integer(shape->range.low), ideal)) &&
           path.test(path.at_most(ideal, run.terms().integer(shape->range.high)));
  }
  if (ideal.is_integer())
    return std::ranges::any_of(shape->constants, [&](Term constant) { return path.equal(ideal, constant); });
  return shape->find(ideal->head, ideal->parts.size()) != nullptr &&
         std::ranges::equal(fields_of(type, ideal), ideal->parts,
                            [&](const Type* field, Term part) { return has_type(run, field, part); });
}

Term Relation::view(Run& run, Side side, const Type* type, Term ideal) const {
  if (run.stamp.ran) return view(run, hashers_, side, type, ideal);
  // No side need hold the digests of a result, so they must be shown to fit in memory.
  const Override<std::function<void(Term)>> guarded(run.on_call, [&](Term argument) {
    run.engine().space.require(run.path(), argument, {.held = {.values = {ideal}}});
  });
  return view(run, hashers_, side, type, ideal);
}

Term Relation::view(Run& run, Hashers hashers, Side side, const Type* type, Term ideal) const {
  if (side == Side::Ideal || !holds_auth(type)) return ideal;
  const auto ghost = [&](Term function) {
    return run.apply(run.terms().rebuild(function, {hashers}), {ideal});
  };
  if (type->kind == Kind::Tuple || type->kind == Kind::Record)
    return view_parts(run, hashers, side, type, ideal);
  if (type->kind != Kind::Auth) return ghost(views_.at({side, type}));
  const Term digest = ghost(digests_.at(type->parts[0]));
  return side == Side::Verifier ? digest
                                : prover_auth(view(run, hashers, side, type->parts[0], ideal), digest);
}

/// Opens the outermost constructor, and views what is under it.
Term Relation::view_parts(Run& run, Hashers hashers, Side side, const Type* type, Term ideal) const {
  if (type->kind == Kind::Auth || !holds_auth(type)) return view(run, hashers, side, type, ideal);
  ideal = run.inspect(ideal);
  if (!ideal.is(Term::Kind::Compound)) return ideal;
  const std::vector<const Type*> fields = fields_of(type, ideal);
  if (fields.size() != ideal->parts.size()) run.fail("a value of the ideal is not of its type");
  TermList parts;
  for (std::size_t i = 0; i < fields.size(); ++i)
    parts.push_back(view(run, hashers, side, fields[i], ideal[i]));
  return run.terms().rebuild(ideal, std::move(parts));
}

Goal Relation::prover_agrees() {
  const auto body = [this](Run& run) {
    Path& path = run.path();
    const Type* type = authenticated_[path.choose(authenticated_.size())];
    if (component_->digests.contains(type)) return;
    const Term ideal = arbitrary(path, type, "value");
    const Term value = view_parts(run, hashers_, Side::Prover, type, ideal);
    const Term digest = run.apply(run.terms().rebuild(digests_.at(type), {hashers_}), {ideal});
    const Term made = run.apply(world_->value(Side::Prover, world_->kit(Side::Prover).auth),
                                {evidence(run, Side::Prover, type), value});
    require(path.equal(made, prover_auth(value, digest)),
            "the prover's `auth` holds the value and the verifier's digest");
  };
  return {body, false};
}

Goal Relation::digests_are_carried(const Monad& monad) {
  const auto body = [this, &monad](Run& run) {
    const Type* type = authenticated_[run.path().choose(authenticated_.size())];
    if (!component_->digests.contains(type)) return;
    const Term digest =
        run.apply(run.terms().rebuild(digests_.at(type), {hashers_}), {arbitrary(run.path(), type, "value")});
    monad.require_carried(run, prover_auth(run.path().fresh(run.path().shapes().any()), digest), digest);
  };
  return {body, false};
}

}  // namespace authcheck::obligations::inline by_paths

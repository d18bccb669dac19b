// The checks that keep a program within what every build of it does.
#include <algorithm>

#include "model/eval/symbolic/primitives/primitives.h"

namespace authcheck::symbolic {
namespace {

/// Whether it is one of several constant constructors, which needs no split to tell.
bool is_enumerated(Term value) {
  if (!value.is_data_variable()) return false;
  const Shape& shape = *value->shape;
  return !shape.any && shape.cases.empty() && shape.length.empty() &&
         std::ranges::all_of(shape.constants, &Term::is_integer);
}

bool has_representation(Run& run, Term value, core::Representation representation) {
  using enum core::Representation;
  if (representation == Immediate && is_enumerated(run.path().resolve(value))) return true;
  value = run.inspect(value);
  if (representation == Immediate) return value.is_integer();
  if (representation == String) return value.is_string();
  if (value.is(Head::Kind::Cell)) value = run.inspect(run.peek(value));
  return representation != Unmodelled && value.is(Head::Kind::Block) &&
         value->label == core::model_label(representation);
}

Term require_boolean(Run& run, Term value) {
  Path& path = run.path();
  value = run.integer(value);
  const Interval range = bounds(value);
  if ((range.low < 0 && !path.test(path.at_most(run.terms().integer(0), value))) ||
      (range.high > 1 && !path.test(path.at_most(value, run.terms().integer(1))))) {
    run.fail(std::string(core::kNoBoolean) + " is not supported");
  }
  return value;
}

}  // namespace

void require_represented(Run& run, Operands operands, core::Representation representation) {
  if (representation == core::Representation::Any) return;
  for (const Term operand : operands) {
    if (!has_representation(run, operand, representation))
      run.fail(std::string(core::kMiscompared) + " is not supported");
  }
}

Term operate_on_representations(Run& run, core::Primitive primitive, Operands operands) {
  Path& path = run.path();
  if (primitive == core::Primitive::Boolean) return require_boolean(run, operands[0]);
  const std::string cause = path.resolve(operands[0])->text;
  if (primitive == core::Primitive::Unspecified)
    return run.terms().compound({Head::Kind::Refused}, {}, cause);
  const Term before = path.resolve(operands[1]);
  const Term now = path.resolve(operands[2]);
  if (before == now) return run.terms().unit();
  // Other terms may still turn out to be one value, so for them this is no sure failure.
  const bool are_scalars =
      (before.is_integer() && now.is_integer()) || (before.is_string() && now.is_string());
  if (!are_scalars) run.stuck(cause + " is not supported");
  if (!path.equal(before, now)) run.fail(cause + " is not supported");
  return run.terms().unit();
}

}  // namespace authcheck::symbolic

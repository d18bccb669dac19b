#include "model/lower/comparisons.h"

namespace authcheck::lower {

core::ExprPtr checked(core::ExprPtr operand, core::Representation representation) {
  const bool is_evident =
      representation == core::Representation::Any || (representation == core::Representation::Immediate &&
                                                      std::holds_alternative<core::Integer>(operand->node));
  if (is_evident) return operand;
  const Place place = operand->place;
  const core::Operate check{core::Primitive::Identity, {std::move(operand)}, representation};
  return std::make_shared<const core::Expr>(core::Expr{check, place});
}

core::ExprPtr specialised(const core::ExprPtr& path, std::optional<core::Primitive> primitive,
                          core::Representation representation) {
  const auto here = [&](auto node) {
    return std::make_shared<const core::Expr>(core::Expr{std::move(node), path->place});
  };
  const core::ExprPtr left = here(core::Local{0});
  const core::ExprPtr right = here(core::Local{1});
  const core::ExprPtr body =
      primitive ? here(core::Operate{*primitive, {left, right}, representation})
                : here(core::Apply{here(core::Captured{0}),
                                   {checked(left, representation), checked(right, representation)}});
  core::Group group{.functions = {{"compare", {"", ""}, 2, body, path->place}}};
  if (!primitive) group.captures = {path};
  return here(core::Lambda{std::make_shared<const core::Group>(std::move(group))});
}

core::ExprPtr refused_comparison(Place place) {
  const core::String cause{"a comparison at a type that is not known, in sources that have a cast"};
  const core::Operate refusal{core::Primitive::Refuse,
                              {std::make_shared<const core::Expr>(core::Expr{cause, place})}};
  return std::make_shared<const core::Expr>(core::Expr{refusal, place});
}

}  // namespace authcheck::lower

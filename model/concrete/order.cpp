#include "model/concrete/order.h"

#include <algorithm>

#include "model/base/overloaded.h"
#include "model/core/inspect.h"

namespace authcheck::concrete {
namespace {

bool may_write_or_raise(const core::ExprPtr& operand) {
  if (std::holds_alternative<core::Lambda>(operand->node)) return false;
  bool found = false;
  core::walk(*operand, [&](const core::Expr& expr) {
    found |= match(
        expr.node, [](const core::Operate& e) { return e.primitive == core::Primitive::Raise; },
        [](const core::Apply&) { return true; }, [](const core::SetField&) { return true; },
        [](const core::Unsupported&) { return true; }, [](const auto&) { return false; });
  });
  return found;
}

std::vector<core::ExprPtr> operands_of(const core::Expr& expr) {
  using List = std::vector<core::ExprPtr>;
  return match(
      expr.node,
      [](const core::Apply& e) {
        List all = e.arguments;
        all.push_back(e.function);
        return all;
      },
      [](const core::Operate& e) { return e.operands; }, [](const core::Construct& e) { return e.fields; },
      [](const core::ConstructException& e) { return e.arguments; },
      [](const core::SetField& e) {
        return List{e.block, e.value};
      },
      [](const auto&) { return List{}; });
}

}  // namespace

void OrderWatch::note_raise(const core::Expr& expr) {
  const std::vector<core::ExprPtr> operands = operands_of(expr);
  if (operands.size() > 1 && std::ranges::count_if(operands, may_write_or_raise) > 1) ++doubts;
}

/// One read and one write for each cell are enough. A write that is unordered with a later access raises a
/// doubt at once. And of two reads, the older is kept while it is unordered: whatever comes to be unordered
/// with the newer one is so with the older one too.
void OrderWatch::access(Value cell, bool writes) {
  Accesses& last = cells_[cell.identity()];
  const bool read_elsewhere = is_unordered(last.read);
  if (is_unordered(last.written) || (writes && read_elsewhere)) ++doubts;
  ++now_;
  if (writes) last.written = now_;
  if (!writes && !read_elsewhere) last.read = now_;
}

bool OrderWatch::is_unordered(Time time) const {
  const auto span = std::ranges::lower_bound(unordered_, time, {}, &Span::until);
  return span != unordered_.end() && span->after < time;
}

}  // namespace authcheck::concrete

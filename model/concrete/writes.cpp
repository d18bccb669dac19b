#include "model/concrete/writes.h"

#include <map>
#include <set>
#include <tuple>

#include "model/base/overloaded.h"
#include "model/concrete/heap.h"
#include "model/core/inspect.h"

namespace authcheck::concrete {
namespace {

/// An escape analysis. It follows the values that exist now through code, as far as their names lead.
class Escapes {
 public:
  explicit Escapes(std::span<const Value> let_out) : escaped_(let_out.begin(), let_out.end()) {}

  void add(Value object) {
    if (object.is(Value::Kind::Closure)) enter(object.group(), captures_of(object));
    if (!object.is(Value::Kind::Partial)) return;
    for (std::size_t i = 0; i < object.arguments().size(); ++i)
      pass(callee_of(object.head()), i, object.arguments()[i]);
  }

  Writes finish() {
    while (!pending_.empty()) {
      Scope scope = std::move(pending_.back());
      pending_.pop_back();
      visit(*scope.code.function().body, scope);
    }
    const auto note = [&](Value found) {
      if (found.is_mutable()) writes_.emplace(found.identity(), Write::Possible);
      return true;
    };
    all_reachable(escaped_, note, Reach::DataOnly);
    return std::move(writes_);
  }

 private:
  /// A function, with null for each capture that is not known. With no group, the function is not known.
  struct Code {
    const core::Group* group = nullptr;
    std::uint32_t index = 0;
    std::vector<Value> captures;

    [[nodiscard]] const core::Function& function() const { return group->functions[index]; }
  };
  struct Scope {
    Code code;
    std::map<core::Slot, Value> slots;
  };

  static std::vector<Value> captures_of(Value closure) {
    return {closure.captures().begin(), closure.captures().end()};
  }

  static Code callee_of(Value function) {
    if (!function || !function.is(Value::Kind::Closure)) return {};
    return {&function.group(), function.index(), captures_of(function)};
  }

  /// The value of a name, or of a field that cannot change; else null.
  static Value known(const core::Expr& expr, const Scope& scope) {
    const auto part = [&](const core::ExprPtr& block, std::uint32_t index) {
      const Value whole = known(*block, scope);
      const bool is_fixed = whole && whole.is(Value::Kind::Block) && !whole.is_mutable();
      return is_fixed && index < whole.fields().size() ? whole.field(index) : Value();
    };
    return match(
        expr.node, [&](const core::Captured& e) { return scope.code.captures[e.index]; },
        [&](const core::Local& e) { return scope.slots.contains(e.slot) ? scope.slots.at(e.slot) : Value(); },
        [&](const core::Member& e) { return part(e.module, e.index); },
        [&](const core::GetField& e) { return part(e.block, e.index); }, [](const auto&) { return Value(); });
  }

  void schedule(const Code& code, core::Slot slot, Value argument) {
    std::vector<std::uintptr_t> values{argument.identity()};
    for (const Value capture : code.captures) values.push_back(capture.identity());
    if (!seen_.emplace(&code.function(), slot, std::move(values)).second) return;
    pending_.push_back({code, {{slot, argument}}});
  }

  void enter(const core::Group& group, const std::vector<Value>& captures) {
    for (std::uint32_t i = 0; i < group.functions.size(); ++i) schedule({&group, i, captures}, 0, Value());
  }

  void pass(const Code& callee, std::size_t position, Value argument) {
    if (callee.group == nullptr || position >= callee.function().parameters.size())
      return escaped_.push_back(argument);
    if (!argument.is_integer()) schedule(callee, static_cast<core::Slot>(position), argument);
  }

  void visit(const core::Group& group, const Scope& scope) {
    std::vector<Value> captures;
    captures.reserve(group.captures.size());
    for (const core::ExprPtr& path : group.captures) captures.push_back(known(*path, scope));
    enter(group, captures);
  }

  void visit(const core::Apply& call, Scope& scope) {
    visit(*call.function, scope);
    const auto* sibling = std::get_if<core::Sibling>(&call.function->node);
    const Code callee = sibling != nullptr ? Code{scope.code.group, sibling->index, scope.code.captures}
                                           : callee_of(known(*call.function, scope));
    for (std::size_t i = 0; i < call.arguments.size(); ++i) {
      const Value argument = known(*call.arguments[i], scope);
      argument ? pass(callee, i, argument) : visit(*call.arguments[i], scope);
    }
  }

  /// Whatever takes the value of `expr` may do anything with it.
  void visit(const core::Expr& expr, Scope& scope) {
    if (const Value value = known(expr, scope)) return escaped_.push_back(value);
    match(
        expr.node, [&](const core::Apply& e) { visit(e, scope); },
        [&](const core::Lambda& e) { visit(*e.group, scope); },
        [&](const core::LetRec& e) {
          visit(*e.group, scope);
          visit(*e.body, scope);
        },
        [&](const core::Let& e) {
          if (!(scope.slots[e.slot] = known(*e.value, scope))) visit(*e.value, scope);
          visit(*e.body, scope);
        },
        [&](const core::GetField& e) {
          const Value cell = known(*e.block, scope);
          if (!cell || !cell.is(Value::Kind::Block)) return visit(*e.block, scope);
          escaped_.insert(escaped_.end(), cell.fields().begin(), cell.fields().end());
        },
        [&](const core::SetField& e) {
          if (const Value cell = known(*e.block, scope)) writes_[cell.identity()] = Write::Seen;
          visit(*e.block, scope);
          visit(*e.value, scope);
        },
        [&](const core::Unsupported&) {
          escaped_.insert(escaped_.end(), scope.code.captures.begin(), scope.code.captures.end());
          for (const auto& [slot, value] : scope.slots) escaped_.push_back(value);
        },
        [&](const auto&) {
          for (const core::ExprPtr& child : core::children(expr)) {
            if (child) visit(*child, scope);
          }
        });
  }

  std::vector<Scope> pending_;
  std::set<std::tuple<const core::Function*, core::Slot, std::vector<std::uintptr_t>>> seen_;
  std::vector<Value> escaped_;
  Writes writes_;
};

}  // namespace

Writes writable_cells(std::span<const Value> objects, std::span<const Value> let_out) {
  Escapes escapes(let_out);
  for (const Value object : objects) escapes.add(object);
  return escapes.finish();
}

}  // namespace authcheck::concrete

#include "model/lower/lower.h"

#include <algorithm>
#include <map>
#include <set>
#include <stdexcept>
#include <unordered_map>

#include "model/base/overloaded.h"
#include "model/lower/comparisons.h"
#include "model/typing/comparisons.h"
#include "model/typing/floats.h"

namespace authcheck::lower {
namespace {

namespace tree = typing::tree;
using core::ExprPtr;
using typing::Variable;

template <class Node>
ExprPtr make(Node node, Place place) {
  return std::make_shared<const core::Expr>(core::Expr{std::move(node), place});
}

bool is_character(const tree::Pattern& pattern) {
  const auto* constant = std::get_if<core::Integer>(&pattern.node);
  return std::holds_alternative<core::Range>(pattern.node) ||
         (constant != nullptr && constant->label.starts_with('\''));
}

/// The compiler counts on these bounds when it turns character patterns into tests.
std::shared_ptr<const core::Domain> characters() {
  static const auto kAll = [] {
    core::Domain domain;
    for (std::int64_t code = 0; code < 256; ++code) domain.immediates.push_back(code);
    return std::make_shared<const core::Domain>(std::move(domain));
  }();
  return kAll;
}

/// Inference is over, so each polymorphic variant type has the bounds that the compiler relies on.
class Domains {
 public:
  explicit Domains(typing::Types& types) : types_(types) {}

  std::shared_ptr<const core::Domain> of(const tree::Pattern& pattern) {
    const typing::Type* row = pattern.row != nullptr ? types_.expand(pattern.row) : nullptr;
    if (pattern.variant == nullptr && (row == nullptr || !row->closed)) return nullptr;
    std::shared_ptr<const core::Domain>& known =
        known_[row != nullptr ? static_cast<const void*>(row) : pattern.variant];
    if (known) return known;
    core::Domain domain;
    const auto add = [&](bool is_block, std::int64_t tag) {
      (is_block ? domain.block_tags : domain.immediates).push_back(tag);
    };
    if (row != nullptr) {
      for (const typing::Tag& tag : row->tags) add(tag.has_argument, typing::hash_tag(tag.name));
    } else {
      for (const typing::Constructor& one : pattern.variant->constructors)
        add(!one.arguments.empty(), one.tag);
    }
    std::ranges::sort(domain.immediates);
    std::ranges::sort(domain.block_tags);
    return known = std::make_shared<const core::Domain>(std::move(domain));
  }

 private:
  typing::Types& types_;
  std::unordered_map<const void*, std::shared_ptr<const core::Domain>> known_;
};

class Frame;

/// What the functions of one group share.
struct Closure {
  const Frame* outer = nullptr;
  std::vector<const Variable*> siblings;
  std::map<tree::Path, std::uint32_t> positions;
  std::vector<tree::Path> captures;
  bool recursive = false;
};

/// Lowers the body of one function or unit.
class Frame {
 public:
  /// A unit has no closure.
  Frame(typing::World& world, Domains& domains, Casts casts, Closure* closure)
      : world_(world), domains_(domains), casts_(casts), closure_(closure) {}

  [[nodiscard]] std::uint32_t size() const { return size_; }

  ExprPtr lower(const tree::ExprPtr& expr) { return expr ? lower(*expr) : nullptr; }

  ExprPtr lower(const tree::Expr& expr) {
    if (is_blind(expr)) return lower_blind(expr);
    const core::Representation operands = typing::operands_of(world_, expr.comparison);
    ExprPtr lowered =
        operands != core::Representation::Any
            ? lower_comparison(expr, operands)
            : std::visit([&](const auto& node) { return this->lower(node, expr.place); }, expr.node);
    if (unboxes(expr))
      lowered = make(
          core::Let{slot_of(nullptr), make(core::Unsupported{"an array of floats"}, expr.place), lowered},
          expr.place);
    if (expr.risks == core::Risks()) return lowered;
    return std::make_shared<const core::Expr>(core::Expr{lowered->node, lowered->place, expr.risks});
  }

 private:
  /// The free paths of an item of a structure.
  struct Uses {
    core::Slot first_own = 0;
    std::set<tree::Path> seen;
    std::vector<ExprPtr> paths;
  };

  core::Slot slot_of(const Variable* variable) {
    if (variable == nullptr) return size_++;
    const auto [entry, added] = slots_.try_emplace(variable, size_);
    size_ += added ? 1 : 0;
    return entry->second;
  }

  std::vector<ExprPtr> all(const std::vector<tree::ExprPtr>& items) {
    std::vector<ExprPtr> lowered;
    lowered.reserve(items.size());
    for (const auto& item : items) lowered.push_back(lower(item));
    return lowered;
  }

  ExprPtr outside(const tree::Path& path, Place place) {
    const auto sibling = std::ranges::find(closure_->siblings, path.root);
    if (sibling != closure_->siblings.end()) {
      closure_->recursive = true;
      return make(core::Sibling{static_cast<std::uint32_t>(sibling - closure_->siblings.begin())}, place);
    }
    const auto [entry, added] = closure_->positions.try_emplace(path, closure_->captures.size());
    if (added) closure_->captures.push_back(path);
    return make(core::Captured{entry->second}, place);
  }

  ExprPtr lower(const tree::Path& path, Place place) {
    const auto slot = slots_.find(path.root);
    const bool local = slot != slots_.end();
    ExprPtr result;
    if (!local && closure_ != nullptr) {
      result = outside(path, place);
    } else {
      if (!local && (path.root == nullptr || !path.root->unit))
        throw std::logic_error("a variable is not in scope");
      result = local ? make(core::Local{slot->second}, place)
                     : make(core::Global{path.root->unit.value_or(0)}, place);
      for (const std::uint32_t index : path.members) result = make(core::Member{result, index}, place);
    }
    for (Uses* uses : items_) {
      if ((!local || slot->second < uses->first_own) && uses->seen.insert(path).second)
        uses->paths.push_back(result);
    }
    return result;
  }

  std::shared_ptr<const core::Group> group(
      const std::vector<const Variable*>& siblings,
      const std::vector<std::pair<const tree::Function*, Place>>& functions) {
    Closure closure{.outer = this, .siblings = siblings};
    core::Group result;
    for (const auto& [function, place] : functions) {
      Frame frame(world_, domains_, casts_, &closure);
      std::vector<std::string> names;
      for (const Variable* parameter : function->parameters) {
        frame.slot_of(parameter);
        names.emplace_back(parameter->name);
      }
      ExprPtr body = frame.lower(function->body);
      result.functions.push_back({function->name, std::move(names), frame.size(), std::move(body), place});
    }
    for (const tree::Path& path : closure.captures)
      result.captures.push_back(lower(path, functions[0].second));
    result.recursive = closure.recursive;
    return std::make_shared<const core::Group>(std::move(result));
  }

  core::PatternPtr lower(const tree::PatternPtr& pattern) {
    using core::Pattern;
    Pattern lowered = match(
        pattern->node,
        [&](const tree::Bind& node) {
          return Pattern{
              core::Bind{slot_of(node.variable), std::string(node.variable->name), lower(node.inner)}};
        },
        [&](const tree::Destructure& node) {
          return Pattern{core::Destructure{node.constructor, all_patterns(node.fields)}};
        },
        [&](const tree::Catch& node) {
          return Pattern{core::Catch{lower(node.exception, {}), all_patterns(node.arguments)}};
        },
        [&](const tree::Either& node) {
          return Pattern{core::Either{lower(node.first), lower(node.second)}};
        },
        [](const auto& node) { return Pattern{node}; });
    lowered.domain = casts_ == Casts::Some && is_character(*pattern) ? characters() : domains_.of(*pattern);
    return std::make_shared<const Pattern>(std::move(lowered));
  }

  std::vector<core::PatternPtr> all_patterns(const std::vector<tree::PatternPtr>& patterns) {
    std::vector<core::PatternPtr> lowered;
    lowered.reserve(patterns.size());
    for (const tree::PatternPtr& pattern : patterns) lowered.push_back(lower(pattern));
    return lowered;
  }

  std::vector<core::Case> cases(const std::vector<tree::Case>& written) {
    std::vector<core::Case> lowered;
    lowered.reserve(written.size());
    for (const tree::Case& one : written)
      lowered.push_back({lower(one.pattern), lower(one.guard), lower(one.body)});
    return lowered;
  }

  static ExprPtr lower(const core::Integer& node, Place place) { return make(node, place); }
  static ExprPtr lower(const core::String& node, Place place) { return make(node, place); }
  static ExprPtr lower(const core::NewException& node, Place place) { return make(node, place); }

  ExprPtr lower(const tree::Function& node, Place place) {
    return make(core::Lambda{group({}, {{&node, place}})}, place);
  }

  ExprPtr lower(const tree::LetRec& node, Place place) {
    std::vector<std::pair<const tree::Function*, Place>> functions;
    functions.reserve(node.functions.size());
    for (const tree::ExprPtr& one : node.functions)
      functions.emplace_back(&std::get<tree::Function>(one->node), one->place);
    core::LetRec result{group(node.variables, functions), {}, nullptr};
    for (const Variable* variable : node.variables) result.slots.push_back(slot_of(variable));
    result.body = lower(node.body);
    return make(std::move(result), place);
  }

  ExprPtr lower(const tree::Let& node, Place place) {
    ExprPtr value = lower(node.value);
    return make(core::Let{slot_of(node.variable), std::move(value), lower(node.body)}, place);
  }

  /// Without a cast, the operands have their type, and the code that OCaml picks makes no difference.
  bool is_blind(const tree::Expr& expr) {
    return casts_ == Casts::Some && typing::is_in_doubt(world_, expr.comparison);
  }

  bool unboxes(const tree::Expr& expr) {
    return casts_ == Casts::Some && typing::involves_float_array(world_, expr.type);
  }

  /// The operands stay, since what they reach matters if the definition is passed over.
  ExprPtr lower_blind(const tree::Expr& expr) {
    const ExprPtr refusal = refused_comparison(expr.place);
    const auto* call = std::get_if<tree::Operate>(&expr.node);
    return call == nullptr ? refusal : make(core::Apply{refusal, all(call->operands)}, expr.place);
  }

  ExprPtr lower_comparison(const tree::Expr& expr, core::Representation operands) {
    if (const auto* call = std::get_if<tree::Operate>(&expr.node))
      return make(core::Operate{call->primitive, all(call->operands), operands}, expr.place);
    return specialised(lower(std::get<tree::Path>(expr.node), expr.place), expr.comparison.primitive,
                       operands);
  }

  /// A full call of `<>` or its kin needs no function of its own: its arguments are checked.
  ExprPtr lower(const tree::Apply& node, Place place) {
    const auto* path = std::get_if<tree::Path>(&node.function->node);
    if (path == nullptr || node.arguments.size() != 2 || is_blind(*node.function) || unboxes(*node.function))
      return make(core::Apply{lower(node.function), all(node.arguments)}, place);
    core::Apply call{lower(*path, node.function->place), all(node.arguments)};
    const core::Representation operands = typing::operands_of(world_, node.function->comparison);
    for (ExprPtr& argument : call.arguments) argument = checked(argument, operands);
    return make(std::move(call), place);
  }

  ExprPtr lower(const tree::Operate& node, Place place) {
    return make(core::Operate{node.primitive, all(node.operands)}, place);
  }
  ExprPtr lower(const tree::Construct& node, Place place) {
    return make(core::Construct{node.constructor, all(node.fields), node.is_mutable}, place);
  }
  ExprPtr lower(const tree::GetField& node, Place place) {
    return make(core::GetField{lower(node.block), node.index, node.constructor.label, node.constructor.tag,
                               node.size},
                place);
  }
  ExprPtr lower(const tree::SetField& node, Place place) {
    return make(core::SetField{lower(node.block), node.index, lower(node.value), node.label}, place);
  }
  ExprPtr lower(const tree::If& node, Place place) {
    return make(core::If{lower(node.condition), lower(node.then), lower(node.otherwise)}, place);
  }
  ExprPtr lower(const tree::Match& node, Place place) {
    return make(core::Match{lower(node.subject), cases(node.cases), cases(node.handlers)}, place);
  }
  ExprPtr lower(const tree::ConstructException& node, Place place) {
    return make(core::ConstructException{lower(node.exception, place), all(node.arguments)}, place);
  }

  ExprPtr lower(const tree::Structure& node, Place place) {
    core::Structure result;
    for (const tree::Item& item : node.items) {
      Uses uses{.first_own = size_};
      items_.push_back(&uses);
      core::Item lowered{lower(item.action), {}, std::move(uses.paths), item.is_dormant};
      items_.pop_back();
      for (const Variable* variable : item.defines) lowered.defines.push_back(slot_of(variable));
      result.items.push_back(std::move(lowered));
    }
    result.members = all(node.members);
    return make(std::move(result), place);
  }

  /// What it mentions counts as used and is captured, so that the state it could touch is known.
  ExprPtr lower(const tree::Unsupported& node, Place place) {
    for (const tree::Path& path : node.mentions) {
      if (is_in_scope(path.root)) lower(path, place);
    }
    return make(core::Unsupported{node.what}, place);
  }

  [[nodiscard]] bool is_in_scope(const Variable* variable) const {
    if (variable == nullptr) return false;
    if (variable->unit || slots_.contains(variable)) return true;
    return closure_ != nullptr &&
           (std::ranges::count(closure_->siblings, variable) != 0 || closure_->outer->is_in_scope(variable));
  }

  typing::World& world_;
  Domains& domains_;
  Casts casts_;
  Closure* closure_;
  std::unordered_map<const Variable*, core::Slot> slots_;
  std::uint32_t size_ = 0;
  std::vector<Uses*> items_;  ///< The items that are being lowered, the innermost last.
};

}  // namespace

core::Unit lower_unit(typing::World& world, std::string name, const tree::Expr& module, bool on_demand,
                      Casts casts) {
  Domains domains(world.types);
  Frame frame(world, domains, casts, nullptr);
  ExprPtr body = frame.lower(module);
  return {std::move(name), frame.size(), std::move(body), on_demand};
}

}  // namespace authcheck::lower

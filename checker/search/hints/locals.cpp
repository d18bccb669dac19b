#include "checker/search/hints/locals.h"

#include <sstream>

#include "model/base/overloaded.h"
#include "model/core/inspect.h"
#include "model/translate/body.h"

namespace authcheck::checker::search {

using namespace logic;
using translate::Opaque;
using translate::Translator;

namespace {

/// A function inside a closure.
struct Nesting {
  /// A slot in the frame of a function of one of the groups.
  using Variable = std::pair<std::size_t, core::Slot>;
  using Variables = std::map<Variable, Term>;

  Translator* translator;
  Term outermost;
  std::vector<const core::Group*> groups;  ///< From that of the closure inwards.
  std::size_t index = 0;                   ///< In the last.
  /// The slots on the way there that hold local functions, each with its group and its place in that.
  std::map<Variable, std::pair<const core::Group*, std::size_t>> functions;
  /// `let a = .. and b = ..` fills its slots from the right. This puts them back as they are written.
  std::map<Variable, Variable> as_written;

  /// Adds the variables that it needs and `given` lacks.
  Term closure(std::size_t level, const core::Group* group, std::size_t function, Variables& given) const {
    Terms held = level == 0 ? outermost->args : Terms{};
    for (std::size_t i = 0; level > 0 && i < group->captures.size(); ++i)
      held.push_back(value(level - 1, *group->captures[i], given));
    return translator->make({Opaque::Kind::Closure, static_cast<std::int64_t>(function), group}, held);
  }

  Term value(std::size_t level, const core::Expr& path, Variables& given) const {
    return authcheck::match(
        path.node, [&](const core::Sibling& e) { return closure(level, groups[level], e.index, given); },
        [&](const core::Captured& e) {
          return level == 0 ? outermost[e.index] : value(level - 1, *groups[level]->captures[e.index], given);
        },
        [&](const core::Local& e) {
          if (const auto own = functions.find({level, e.slot}); own != functions.end())
            return closure(level + 1, own->second.first, own->second.second, given);
          const Variable own{level, e.slot};
          return given
              .try_emplace(as_written.contains(own) ? as_written.at(own) : own,
                           outermost.theory().immediate(0))
              .first->second;
        },
        [](const auto&) -> Term { throw Malformed("a local function uses a local module"); });
  }
};

class Finder {
 public:
  Finder(Translator& translator, const std::string& name) : nesting{&translator} {
    if (!(std::istringstream(name) >> name_ >> left_)) left_ = 1;
  }

  bool in_value(Term value) {
    if (!nesting.translator->is_static(value) || !seen_.emplace(value, true).second) return false;
    const Opaque* own = nesting.translator->opaque(value);
    if (own != nullptr && own->kind == Opaque::Kind::Closure) {
      nesting.outermost = value;
      if (in_group(*own->group)) return true;
    }
    return std::ranges::any_of(value->args, [&](Term part) { return in_value(part); });
  }

  Nesting nesting;

 private:
  bool in_group(const core::Group& group) {
    nesting.groups.push_back(&group);
    for (std::size_t i = 0; i < group.functions.size(); ++i) {
      if (group.functions[i].name == name_ && --left_ == 0) return nesting.index = i, true;
      if (in_code(*group.functions[i].body)) return true;
    }
    nesting.groups.pop_back();
    return false;
  }

  bool in_code(const core::Expr& code) {
    if (const auto* lambda = std::get_if<core::Lambda>(&code.node)) return in_group(*lambda->group);
    const auto before = std::pair(nesting.functions, nesting.as_written);
    if (const auto* choice = std::get_if<core::Match>(&code.node)) note_order(*choice);
    const std::size_t level = nesting.groups.size() - 1;
    if (const auto* let = std::get_if<core::Let>(&code.node)) {
      if (const auto* lambda = std::get_if<core::Lambda>(&let->value->node))
        nesting.functions[{level, let->slot}] = {lambda->group.get(), 0};
    }
    const auto* recursion = std::get_if<core::LetRec>(&code.node);
    for (std::size_t i = 0; recursion != nullptr && i < recursion->slots.size(); ++i)
      nesting.functions[{level, recursion->slots[i]}] = {recursion->group.get(), i};
    const auto is_in = [&](const auto& part) { return part && in_code(*part); };
    if (recursion != nullptr ? in_group(*recursion->group) || is_in(recursion->body)
                             : std::ranges::any_of(core::children(code), is_in))
      return true;
    return std::tie(nesting.functions, nesting.as_written) = before, false;
  }

  void note_order(const core::Match& choice) {
    const auto* values = std::get_if<core::Construct>(&choice.subject->node);
    const auto* names =
        choice.cases.size() == 1 ? std::get_if<core::Destructure>(&choice.cases[0].pattern->node) : nullptr;
    if (values == nullptr || values->fields.empty() || names == nullptr ||
        values->fields.front()->place.begin <= values->fields.back()->place.begin)
      return;
    std::vector<Nesting::Variable> bound;
    for (const auto& pattern : names->fields) {
      if (const auto* one = std::get_if<core::Bind>(&pattern->node))
        bound.emplace_back(nesting.groups.size() - 1, one->slot);
    }
    for (std::size_t i = 0; i < bound.size(); ++i) nesting.as_written[bound[i]] = bound[bound.size() - 1 - i];
  }

  std::string name_;
  int left_ = 1;
  TermMap<bool> seen_;
};

}  // namespace

Term local_function(Translator& translator, Term outer, const std::string& name) {
  Finder finder(translator, name);
  if (!finder.in_value(outer)) throw Malformed("`local` finds no function `" + name + "` there");
  const auto closure = [nesting = finder.nesting](Nesting::Variables& given) {
    return nesting.closure(nesting.groups.size() - 1, nesting.groups.back(), nesting.index, given);
  };
  Nesting::Variables needed;
  const Term whole = closure(needed);
  if (needed.empty()) return whole;
  return translator.native({needed.size(), [closure, needed](translate::Body&, Args values) {
                              Nesting::Variables given = needed;
                              auto next = values.begin();
                              for (auto& [variable, value] : given) value = *next++;
                              return closure(given);
                            }});
}

}  // namespace authcheck::checker::search

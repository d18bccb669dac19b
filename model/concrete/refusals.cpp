#include "model/concrete/refusals.h"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "model/base/obstacles.h"
#include "model/concrete/interpreter.h"
#include "model/core/inspect.h"

namespace authcheck::concrete {
namespace {

constexpr const char* kOutside = "outside the supported OCaml: ";
constexpr std::size_t kMostRefusals = 50;

/// The cause, if the value is a function of the library that does nothing but refuse, as `print_string` is.
const core::String* sure_refusal(Value value) {
  if (!value.is(Value::Kind::Closure)) return nullptr;
  const auto* call = std::get_if<core::Operate>(&value.group().functions[value.index()].body->node);
  if (call == nullptr || call->primitive != core::Primitive::Refuse) return nullptr;
  return std::get_if<core::String>(&call->operands[0]->node);
}

class RefusalSurvey {
 public:
  void add(const InputError& error) { found_.try_emplace(key_of(error), error); }

  void look_into(Value value) {
    if (const Refusal* refusal = value.refusal(); refusal != nullptr && !refusal->is_plain)
      add(refusal->place, refusal->cause);
    if (!value.is(Value::Kind::Closure) || !seen_.insert(&value.group()).second) return;
    for (const core::Function& function : value.group().functions) {
      if (is_users(function.place))
        look_into(*function.body, {value.captures().begin(), value.captures().end()});
    }
  }

  [[nodiscard]] std::vector<InputError> after(const InputError& first) {
    found_.erase(key_of(first));
    std::vector<InputError> errors{first};
    for (const auto& [place, error] : found_) errors.push_back(error);
    std::set<std::string> causes;
    for (const InputError& error : errors) causes.insert(error.what());
    std::erase_if(errors, [&](const InputError& error) {
      constexpr std::string_view kLink = "rests on ";
      const std::string_view text = error.what();
      const std::size_t link = text.find(kLink);
      return link != std::string_view::npos &&
             causes.contains(kOutside + std::string(text.substr(link + kLink.size())));
    });
    return errors;
  }

 private:
  using Key = std::tuple<std::string, std::uint32_t, std::uint32_t>;

  static Key key_of(const InputError& error) {
    return {error.location().path, error.location().line, error.location().column};
  }

  void add(Place place, const std::string& cause) {
    if (is_users(place) && found_.size() < kMostRefusals) add({place, kOutside + cause});
  }

  /// `captures` has no value for one that only a call would give.
  void look_into(const core::Expr& code, const std::vector<Value>& captures) {
    const auto value_of = [&](const core::Expr& path) {
      const auto* captured = std::get_if<core::Captured>(&path.node);
      return captured != nullptr ? captures[captured->index] : Value();
    };
    if (const auto* refused = std::get_if<core::Unsupported>(&code.node)) add(code.place, refused->what);
    if (const Value value = value_of(code)) {
      if (const core::String* cause = sure_refusal(value)) add(code.place, cause->bytes);
    }
    const auto* lambda = std::get_if<core::Lambda>(&code.node);
    const auto* recursive = std::get_if<core::LetRec>(&code.node);
    if (lambda == nullptr && recursive == nullptr) {
      for (const core::ExprPtr& child : core::children(code)) {
        if (child) look_into(*child, captures);
      }
      return;
    }
    const core::Group& group = lambda != nullptr ? *lambda->group : *recursive->group;
    std::vector<Value> inner;
    inner.reserve(group.captures.size());
    for (const core::ExprPtr& path : group.captures) inner.push_back(value_of(*path));
    for (const core::Function& function : group.functions) look_into(*function.body, inner);
    if (recursive != nullptr) look_into(*recursive->body, captures);
  }

  std::map<Key, InputError> found_;
  std::set<const core::Group*> seen_;
};

}  // namespace

std::vector<InputError> with_other_refusals(const InputError& met, const core::Program& program,
                                            std::span<const core::Symbol> symbols) {
  if (!std::string_view(met.what()).starts_with(kOutside)) return obstacles_in(met);
  RefusalSurvey survey;
  std::optional<Machine> machine;
  for (const core::Symbol& symbol : symbols) {
    try {
      if (!machine) machine.emplace(program);
      all_reachable(std::array{machine->lookup(symbol)}, [&](Value value) {
        survey.look_into(value);
        return true;
      });
    } catch (const InputError& error) {
      survey.add(error);
      if (!machine) break;
    }
  }
  return survey.after(met);
}

}  // namespace authcheck::concrete

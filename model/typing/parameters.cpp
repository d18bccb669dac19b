// Where releases deal with a parameter at different moments, that is done at each of them, and the program is
// refused unless it makes no difference: the default neither writes nor raises, the pattern fits, and each
// variable gets the same value every time. Each release then takes one of those turns, and the others leave
// no trace.
#include "model/typing/parameters.h"

#include <algorithm>

#include "model/typing/expressions.h"

namespace authcheck::typing {
namespace {

using tree::ExprPtr;

std::vector<std::set<std::size_t>> all_moments(const std::vector<Parameter>& parameters, Releases releases) {
  std::vector<WrittenParameter> row;
  row.reserve(parameters.size());
  for (const Parameter& parameter : parameters) row.push_back(parameter.written);
  // Unless something could tell, all is left to the end.
  std::vector<std::set<std::size_t>> moments(row.size(), {row.size() - 1});
  if (std::ranges::all_of(parameters, [](const Parameter& one) { return is_timeless(one); })) return moments;
  for (std::size_t i = 0; i < row.size(); ++i) moments[i] = moments_of(row, i, releases);
  return moments;
}

class Receiver {
 public:
  Receiver(const Environment& env, const std::vector<Parameter>& parameters)
      : env_(env),
        world_(env.world()),
        parameters_(parameters),
        moments_(all_moments(parameters, world_.releases)) {
    cuts_.insert(parameters.size() - 1);
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      if (!is_timeless(parameters[i])) cuts_.insert(moments_[i].begin(), moments_[i].end());
    }
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      defaults_.push_back(world_.variable("", parameters[i].place));
      if (is_timeless(parameters[i])) moments_[i] = {*cuts_.lower_bound(*moments_[i].begin())};
    }
  }

  /// The function of the parameters from `first` on.
  [[nodiscard]] ExprPtr function(std::size_t first, ExprPtr body, Place place) const {
    const std::size_t last = *cuts_.lower_bound(first);
    if (last + 1 < parameters_.size())
      body = function(last + 1, std::move(body), parameters_[last + 1].place);
    for (std::size_t i = last + 1; i-- > 0;) {
      if (parameters_[i].pattern.pattern && moments_[i].contains(last))
        body = receive(i, last, std::move(body));
    }
    tree::Function function{"fun", {}, std::move(body)};
    for (std::size_t i = first; i <= last; ++i) function.parameters.push_back(parameters_[i].variable);
    return tree::make(std::move(function), place);
  }

 private:
  [[nodiscard]] ExprPtr receive(std::size_t index, std::size_t moment, ExprPtr body) const {
    const Parameter& parameter = parameters_[index];
    const Place place = parameter.place;
    if (moments_[index].size() == 1)
      return destructure(env_, parameter.pattern.pattern, subject(parameter, parameter.fallback),
                         std::move(body), place);
    if (moment != *moments_[index].begin()) return again(index, std::move(body));
    body = contested(index, std::move(body));
    if (!parameter.fallback) return body;
    const tree::Function delayed{"default", {world_.variable("", place)}, parameter.fallback};
    return tree::make(tree::Let{defaults_[index], tree::make(delayed, place), std::move(body)}, place);
  }

  /// What the pattern is matched with.
  [[nodiscard]] ExprPtr subject(const Parameter& parameter, const ExprPtr& fallback) const {
    const Place place = parameter.place;
    if (!fallback) return tree::use(parameter.variable, place);
    const Variable* given = world_.variable("", place);
    const tree::Case present{tree::make_pattern(tree::Destructure{{.label = "Some"}, {tree::bind(given)}}),
                             nullptr, tree::use(given, place)};
    const tree::Case absent{tree::make_pattern(core::Integer{0, "None"}), nullptr, fallback};
    return tree::make(tree::Match{tree::use(parameter.variable, place), {present, absent}, {}}, place);
  }

  [[nodiscard]] ExprPtr contested(std::size_t index, ExprPtr body) const {
    const Parameter& parameter = parameters_[index];
    const Place place = parameter.place;
    const ExprPtr fallback = parameter.fallback ? call("Internal.default_at_any_moment",
                                                       {tree::use(defaults_[index], place)}, place)
                                                : nullptr;
    tree::Match match{
        subject(parameter, fallback), {{parameter.pattern.pattern, nullptr, std::move(body)}}, {}};
    if (!parameter.written.is_timeless)
      match.cases.push_back(
          {tree::wildcard(), nullptr, call("Internal.unfit_parameter", {tree::unit(place)}, place)});
    return tree::make(std::move(match), place);
  }

  /// `let before = x in match ... with pattern -> same_parameter before x; body`
  [[nodiscard]] ExprPtr again(std::size_t index, ExprPtr body) const {
    const Parameter& parameter = parameters_[index];
    const Place place = parameter.place;
    std::vector<std::pair<const Variable*, ExprPtr>> kept;
    for (const Bound& bound : parameter.pattern.bound) {
      const auto& [before, now] =
          kept.emplace_back(world_.variable("", place), tree::use(bound.variable, place));
      const ExprPtr check = call("Internal.same_parameter", {tree::use(before, place), now}, place);
      body = tree::make(tree::Let{nullptr, check, std::move(body)}, place);
    }
    body = contested(index, std::move(body));
    for (const auto& [before, value] : kept)
      body = tree::make(tree::Let{before, value, std::move(body)}, place);
    return body;
  }

  [[nodiscard]] ExprPtr call(std::string_view name, std::vector<ExprPtr> arguments, Place place) const {
    const Entry function = find_in_prelude(env_, Space::Value, name, place, "this parameter");
    return tree::make(tree::Apply{tree::make(function.path, place), std::move(arguments)}, place);
  }

  const Environment& env_;
  World& world_;
  const std::vector<Parameter>& parameters_;
  std::vector<std::set<std::size_t>> moments_;  ///< For each parameter, the cuts at which it is dealt with.
  std::set<std::size_t> cuts_;                  ///< The last parameter of each function.
  std::vector<const Variable*>
      defaults_;  ///< For each parameter, the function that computes its default each time.
};

}  // namespace

bool is_timeless(const Parameter& parameter) {
  return parameter.written.is_timeless && (!parameter.fallback || tree::is_value(*parameter.fallback));
}

bool waits_for_last(const std::vector<Parameter>& parameters, Releases releases) {
  const std::vector<std::set<std::size_t>> moments = all_moments(parameters, releases);
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (!is_timeless(parameters[i]) && moments[i].contains(parameters.size() - 1)) return true;
  }
  return false;
}

ExprPtr function_of(const Environment& env, const std::vector<Parameter>& parameters, ExprPtr body,
                    Place place) {
  return Receiver(env, parameters).function(0, std::move(body), place);
}

}  // namespace authcheck::typing

#include "checker/run/run.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "checker/run/typed_datum.h"
#include "model/concrete/machine.h"
#include "model/concrete/show.h"
#include "model/prelude/prelude.h"
#include "model/syntax/parser.h"
#include "model/typing/units.h"
#include "obligations/resolve/resolve.h"

namespace authcheck::checker {
namespace {

using concrete::Outcome;
using concrete::Value;
using obligations::Side;
using obligations::Sides;
using obligations::SpecText;

constexpr concrete::Limits kLimits{.fuel = 200'000'000, .depth = 500'000, .memory = std::size_t{1} << 30U};
constexpr const char* kExpressionPath = "EXPRESSION";

std::string as_module_name(std::string name) {
  std::ranges::replace_if(
      name, [](unsigned char letter) { return std::isalnum(letter) == 0; }, '_');
  name[0] = static_cast<char>(std::toupper(name[0]));
  return std::isalpha(name[0]) != 0 ? name : "Component" + name;
}

/// A module whose `run` takes a proof. All that comes before the expression is on line 0.
SourcePtr side_text(const SpecText& spec, Side side, const std::string& expression) {
  const std::string kit = spec.backend ? (*spec.backend)[side]->text
                                       : "Authcheck_backend." + as_module_name(std::string(name(side)));
  std::string scope = fmt::format("struct module K = {} ", kit);
  for (const obligations::ComponentText& component : spec.components) {
    if (!component.modules[side]) continue;
    scope += fmt::format("module {} = {} ", as_module_name(component.name), component.modules[side]->text);
  }
  scope += "open K let ( let* ) = K.bind let run (authcheck_proof : string list) = K.run (";
  std::ranges::replace(scope, '\n', ' ');
  const std::string text =
      fmt::format("{}\n{}\n) {} end", scope, expression, side == Side::Verifier ? "authcheck_proof" : "");
  return std::make_shared<const Source>(Source{.path = kExpressionPath, .text = text, .first_line = 0});
}

class Performer {
 public:
  Performer(const SpecText& spec, const std::string& expression)
      : loader_(obligations::resolve(spec).loader) {
    if (!spec.backend) {
      Source builtin = *prelude::plain_backend();
      builtin.path = "authcheck_backend.ml";
      loader_->add_file(std::make_shared<const Source>(std::move(builtin)));
    }
    for (const Side side : {Side::Ideal, Side::Verifier, Side::Prover}) {
      modules_[side] = loader_->add_module(side_text(spec, side, expression));
    }
  }

  Performance perform() {
    Performance performance;
    for (const Side side : obligations::kSides) {
      if (side != Side::Verifier || performance.accepted()) run(side, performance);
    }
    return performance;
  }

 private:
  void run(Side side, Performance& performance) {
    concrete::Machine machine(loader_->program());
    const Value code = machine.lookup(loader_->find(modules_[side], "run").value());
    std::vector<Value> items;
    for (const std::string& item : performance.proof) items.push_back(machine.heap().string(item));
    machine.set_limits(kLimits);
    const Outcome outcome = machine.known(machine.apply(code, {machine.heap().list(items)}));
    performance.answers.push_back(answer_of(side, outcome));
    if (side != Side::Prover) return;
    for (const concrete::Hashed& hashed : machine.hashed()) performance.digests.emplace_back(hashed.digest);
    if (!outcome.returned()) return;
    Datum& pair = performance.answers.back().value;
    if (pair.parts.size() != 2)
      throw InputError(Location{}, "the prover's `run` gives no pair of a proof and a result");
    for (const Datum& item : pair.parts[0].parts) performance.proof.push_back(item.text);
    pair = Datum(pair.parts[1]);
  }

  [[nodiscard]] Answer answer_of(Side side, const Outcome& outcome) const {
    if (outcome.kind == Outcome::Kind::Raised)
      return {side, Answer::Kind::Raised, {.text = show(outcome.value)}};
    if (outcome.kind == Outcome::Kind::Misused)
      return {side, Answer::Kind::Misused, {.text = std::string(outcome.cause)}};
    if (!outcome.returned())
      throw InputError(outcome.place, fmt::format("the {} {}", name(side), describe(outcome)));
    if (side == Side::Verifier && outcome.value == Value::unit()) return {side, Answer::Kind::Rejected};

    typing::World& world = loader_->units().world();
    const typing::Member* run =
        loader_->units().module(modules_[side].unit).members.find(typing::Space::Value, "run");
    typing::Type* result = world.types.expand(run->as<typing::Value>()->type)->parts.at(1);
    const Datum datum = typed_datum(world, result, outcome.value);
    return {side, Answer::Kind::Returned,
            side == Side::Verifier && datum.parts.size() == 1 ? datum.parts[0] : datum};
  }

  std::shared_ptr<Loader> loader_;
  Sides<LoadedModule> modules_;
};

}  // namespace

bool Performance::accepted() const {
  return std::ranges::all_of(answers,
                             [](const Answer& answer) { return answer.kind == Answer::Kind::Returned; });
}

Performance perform(const SpecText& spec, const std::string& expression) {
  // Alone first, so that a syntax error shows the user's text and none of the scope around it.
  syntax::parse_expression({.path = kExpressionPath, .text = expression});
  return Performer(spec, expression).perform();
}

}  // namespace authcheck::checker

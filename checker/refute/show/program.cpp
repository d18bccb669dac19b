#include "checker/refute/show/program.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <map>

#include "checker/refute/repro.h"
#include "checker/refute/show/shapes.h"
#include "checker/refute/show/stand_ins.h"
#include "checker/refute/show/wording.h"
#include "checker/trusted/spec/names.h"
#include "model/base/quote.h"
#include "model/prelude/prelude.h"

namespace authcheck::checker::refuter {
namespace {

constexpr std::string_view kRuntime =
#include "embedded/replay.inc"
    ;

std::string capitalized(std::string_view word) {
  return static_cast<char>(std::toupper(word[0])) + std::string(word.substr(1));
}

std::string layout_text(const Layout& layout) {
  if (layout.kind == Layout::Kind::Other) return "Other";
  if (layout.kind != Layout::Kind::Block) return layout.kind == Layout::Kind::Content ? "Content" : "Digest";
  const std::string parts = list_of(layout.parts, layout_text);
  if (layout.constructor.kind == core::Constructor::Kind::Plain)
    return fmt::format("Block ({}, {})", layout.constructor.tag, parts);
  return fmt::format("Block (0, Constant ({}) :: {})", layout.constructor.tag, parts);
}

/// The values of one side, by the names under which the runtime asks for them.
class ValueTable {
 public:
  void add(const std::string& name, const std::string& module, const std::string& member) {
    const auto [entry, is_new] = modules_.try_emplace(module, fmt::format("Authcheck_{}", modules_.size()));
    if (is_new) bindings_ += fmt::format("  let module {} = {} in\n", entry->second, module);
    rows_ +=
        fmt::format("    ({}, Stdlib.Obj.repr {}.{});\n", quote(name), entry->second, as_value_path(member));
  }

  void add(const std::string& name, const std::optional<core::Symbol>& symbol) {
    if (symbol) add(name, symbol->module_text, symbol->member_text);
  }

  [[nodiscard]] std::string text(Side side) const {
    return fmt::format("let {}_values () =\n{}  [\n{}  ]\n\n", name(side), bindings_, rows_);
  }

 private:
  std::map<std::string, std::string> modules_;
  std::string bindings_;
  std::string rows_;
};

class Writer {
 public:
  Writer(const Trial& trial, Stage& stage)
      : trial_(trial), stage_(stage), subject_(stage.subject()), shapes_(subject_), wording_(trial) {}

  std::string write(Property property) {
    for (const Side side : obligations::kSides) {
      if (subject_.has(side)) stand_ins_.add(stage_.process(side).machine().hashed());
    }
    std::string runs;
    for (std::size_t i = 0; i < trial_.size(); ++i) runs += round(i);
    const std::string early =
        list_of(early_values(trial_), [&](const Sample* value) { return sealed(*value); });
    const std::string declarations = shapes_.declarations();
    std::string text;
    if (subject_.backend.builtin && subject_.has_monad())
      text += as_module("Authcheck_backend", "open Stdlib\n\n" + prelude::plain_backend()->text);
    std::string sides;
    for (const Side side : obligations::kSides) {
      if (subject_.has(side)) text += values(side);
      sides += fmt::format("    ~{}:{}\n", name(side), side_text(side));
    }
    return text + as_module("Replay", kRuntime) + "(* The counterexample. *)\n\n" + declarations +
           stand_ins_.definitions() +
           fmt::format("let () =\n  let open Replay in\n  check {}\n{}    ~early:{}\n    [\n{}    ]\n",
                       capitalized(name(property)), sides, early, runs);
  }

 private:
  std::string side_text(Side side) {
    if (!subject_.has(side)) return "absent";
    return fmt::format("{{ values = lazy ({}_values ()); layout = {} }}", name(side),
                       layout_text(stage_.process(side).layout()));
  }

  void add_kit(Side side, ValueTable& table) const {
    const obligations::Kit& kit = subject_.backend.kits[side];
    const auto add = [&](const std::string& member, const core::Symbol& symbol) {
      if (!subject_.backend.builtin) return table.add(member, symbol);
      table.add(member, "Authcheck_backend." + capitalized(name(side)), member);
    };
    for (const auto& [member, symbol] : {std::pair{"return", &kit.return_},
                                         {"bind", &kit.bind},
                                         {"auth", &kit.auth},
                                         {"unauth", &kit.unauth},
                                         {"run", &kit.run}})
      add(member, *symbol);
    for (const auto& [combinator, symbol] : kit.evidence) add("Authenticatable." + combinator, symbol);
    if (side != Side::Verifier) return;
    for (const core::Symbol& test : subject_.backend.rejects_with) table.add("rejects_with", test);
    if (!kit.gives_option) table.add("run gives no option", kit.run);
  }

  [[nodiscard]] std::string values(Side side) const {
    ValueTable table;
    if (subject_.has_monad()) add_kit(side, table);
    for (const Operation& operation : subject_.component.operations) {
      if (std::ranges::count(called_, &operation) == 0) continue;
      table.add("operation " + operation.name, operation.code[side]);
      if (side != Side::Ideal) continue;
      table.add("requires " + operation.name, operation.precondition);
      table.add("provable_when " + operation.name, operation.provable_when);
    }
    if (subject_.scheme != nullptr && side != Side::Ideal) {
      table.add("commit", subject_.scheme->commit);
      for (const core::Symbol& test : subject_.scheme->rejects_with) table.add("rejects_with", test);
    }
    if (side == Side::Verifier || !subject_.has_monad()) {
      for (const auto& [key, symbol] : shapes_.functions()) table.add(key, symbol);
    }
    return table.text(side);
  }

  std::string literal(const Sample& sample) {
    return shapes_.typed(stand_ins_.with_real_digests(to_ocaml(without_auth(to_datum(sample)))),
                         *sample.type);
  }

  std::string argument(const Sample& sample) {
    return fmt::format("({}, {})", shapes_.shape(*sample.type), literal(sample));
  }

  /// What a client opens: its evidence, and its content.
  std::string sealed(const Sample& content) {
    return fmt::format("({}, {})", shapes_.hashing(*content.type), argument(content));
  }

  std::string round(std::size_t index) {
    const Round& round = trial_[index];
    const std::string proof = round.forged         ? "Forged (" + literal(*round.forged) + ")"
                              : round.prover_alone ? "Prover_alone"
                                                   : "Honest";
    std::string actions;
    for (const Action& one : round.actions) {
      const std::string label = subject_.has_monad() ? wording_.text(one) : subject_.component.name;
      actions +=
          fmt::format("          ({},\n           {},\n           {});\n",
                      quote(one.is(Action::Kind::Call) && subject_.has_monad() ? one.operation->name : label),
                      shapes_.shape(*subject_.types.result_of(one)), action(one, round));
    }
    return fmt::format(
        "      {{ actions = [\n{}        ];\n        built_in = {};\n        proof = ({}, {}) }};\n", actions,
        builder_of(trial_, index), shapes_.shape(subject_.proof_type(round)), proof);
  }

  std::string action(const Action& action, const Round& round) {
    const std::string parts =
        list_of(action.parts, [&](const Action& part) { return this->action(part, round); });
    switch (action.kind) {
      case Action::Kind::Return:
      case Action::Kind::Unused: return "Unused " + parts;
      case Action::Kind::Count: return "Count";
      case Action::Kind::Raise: return fmt::format("Raise {}", exception_text(action.number));
      case Action::Kind::Open: return opening(action);
      case Action::Kind::Reopen: return "Reopen " + sealed(action.value());
      case Action::Kind::Sweep: return fmt::format("Sweep {}", action.number);
      case Action::Kind::Sequence: return "Sequence " + parts;
      case Action::Kind::Prepared: return "Prepared " + parts;
      case Action::Kind::Twice: return "Twice (" + this->action(action.parts[0], round) + ")";
      case Action::Kind::Rest: return "Rest " + argument(action.value());
      default: return call(action, round);
    }
  }

  std::string opening(const Action& action) {
    const std::vector<const Sample*> contents = opened(action);
    std::string text = action.early ? fmt::format("Early {}", wording_.early_index(action))
                                    : "Open " + sealed(action.value());
    std::size_t level = 0;
    const std::string steps = list_of(std::span(contents).subspan(1), [&](const Sample* inner) {
      const Sample& outer = *contents[level];
      return fmt::format("({}, (fun x -> match Stdlib.Obj.obj x with {} -> Some t | _ -> None), {})",
                         shapes_.shape(*outer.type), pattern_for(outer, action.descent[level++]),
                         shapes_.hashing(*inner->type));
    });
    return contents.size() == 1 ? text : fmt::format("Descend ({}, {})", text, steps);
  }

  std::string call(const Action& action, const Round& round) {
    called_.push_back(action.operation);
    const std::string arguments = list_of(
        action.arguments, [&](const Sample& one) { return argument(one); }, ";\n               ");
    const std::string name = quote(action.operation->name);
    if (subject_.is(Subject::Kind::Assertion)) return fmt::format("Assert ({}, {})", name, arguments);
    if (subject_.equivocates(round)) return "Equivocate " + arguments;
    if (subject_.scheme != nullptr)
      return fmt::format("Check ({}, {})", shapes_.shape(*subject_.scheme->root), arguments);
    // The sides can have different calls behind them, so the runtime is told of each.
    Sides<std::size_t> shared{};
    for (const Side side : obligations::kSides) {
      shared[side] = shared_arguments(action, last_calls_[side]);
      if (round.involves(side)) last_calls_[side] = &action;
    }
    const std::string text =
        fmt::format("Call ({}, ({}, {}), {})", name, shared.prover, shared.verifier, arguments);
    return action.monadic() ? text : "Pure (" + text + ")";
  }

  const Trial& trial_;
  Stage& stage_;
  const Subject& subject_;
  Shapes shapes_;
  Wording wording_;
  StandIns stand_ins_;
  std::vector<const Operation*> called_;
  Sides<const Action*> last_calls_{};
};

}  // namespace

std::string write_repro(const Trial& trial, Property property, Stage& stage) {
  return Writer(trial, stage).write(property);
}

}  // namespace authcheck::checker::refuter

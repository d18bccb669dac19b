#include "checker/refute/component/repro.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "checker/refute/repro.h"
#include "checker/trusted/spec/names.h"
#include "model/base/quote.h"
#include "model/prelude/prelude.h"

namespace authcheck::checker::refuter {
namespace {

using Kind = Type::Kind;
using Texts = std::vector<std::string>;

constexpr std::string_view kRuntime =
#include "embedded/replay.inc"
    ;

template <class Items, class Write>
Texts each(const Items& items, const Write& write) {
  Texts texts;
  for (const auto& item : items) texts.push_back(write(item));
  return texts;
}

std::string list(const Texts& items) {
  return items.empty() ? "[]" : fmt::format("[ {} ]", fmt::join(items, "; "));
}

std::string layout_text(const Layout& layout) {
  if (layout.kind != Layout::Kind::Block) {
    return layout.kind == Layout::Kind::Content  ? "Content"
           : layout.kind == Layout::Kind::Digest ? "Digest"
                                                 : "Other";
  }
  Texts parts = each(layout.parts, layout_text);
  const bool polymorphic = layout.constructor.kind == core::Constructor::Kind::Variant;
  if (polymorphic) parts.insert(parts.begin(), fmt::format("Constant ({})", layout.constructor.tag));
  return fmt::format("Block ({}, {})", polymorphic ? 0 : layout.constructor.tag, list(parts));
}

Datum without_auth(Datum datum) {
  if (datum.kind == Datum::Kind::Auth) return without_auth(std::move(datum.parts[0]));
  for (Datum& part : datum.parts) part = without_auth(std::move(part));
  return datum;
}

/// The values of one side, by the names under which the runtime asks for them.
class ValueTable {
 public:
  void add(const std::string& name, const std::string& module, const std::string& member) {
    std::string value = module.empty() ? member : "(" + module + ")";
    if (!module.empty() && !member.empty()) {
      const auto [entry, is_new] = modules_.try_emplace(module, fmt::format("Authcheck_{}", modules_.size()));
      if (is_new) bindings_ += fmt::format("  let module {} = {} in\n", entry->second, module);
      value = entry->second + "." + as_value_path(member);
    }
    rows_ += fmt::format("    ({}, Stdlib.Obj.repr {});\n", quote(name), value);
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
  Writer(const Trial& trial, Stage& stage) : trial_(trial), stage_(stage), subject_(stage.subject()) {}

  std::string write(const Breach& breach) {
    const std::string runs =
        fmt::format("{}", fmt::join(each(trial_.rounds, [&](const Round& r) { return round(r); }), ""));
    Texts declarations;
    Texts shapes;
    // Describing one type can name more.
    for (std::size_t i = 0; i < named_.size(); ++i) {  // NOLINT(modernize-loop-convert)
      declarations.push_back(fmt::format("t{} = {}", i, declaration(*named_[i])));
      shapes.push_back(fmt::format("t{} = {}", i, definition(*named_[i])));
    }
    std::string text;
    if (subject_.backend.builtin) {
      text += as_module("Authcheck_backend", "open Stdlib\n\n" + prelude::plain_backend()->text);
    }
    for (const Side side : obligations::kSides) text += stage_.has(side) ? values(side) : "";
    text += as_module("Replay", kRuntime) + "(* The counterexample. *)\n\n";
    if (!named_.empty()) {
      text += fmt::format("module Types = struct\n  type {}\nend\n\nlet rec {}\n\n",
                          fmt::join(declarations, "\n  and "), fmt::join(shapes, "\nand "));
    }
    return text + fmt::format(
                      "let () =\n  let open Replay in\n  check {}\n    ~prover:{}\n    ~verifier:{}\n    "
                      "~ideal:{}\n    [\n{}    ]\n",
                      as_constructor(breach.property),
                      stage_.has(Side::Prover) ? "(Some " + side(Side::Prover) + ")" : "None",
                      side(Side::Verifier), side(Side::Ideal), runs);
  }

 private:
  std::string side(Side side) {
    return fmt::format("{{ values = lazy ({}_values ()); layout = {} }}", name(side),
                       layout_text(stage_.party(side).layout()));
  }

  [[nodiscard]] std::string values(Side side) const {
    constexpr Sides<std::string_view> kBuiltIn{"Prover", "Verifier", "Ideal"};
    const obligations::Kit& kit = subject_.backend.kits[side];
    ValueTable table;
    const auto of_kit = [&](const std::string& key, const std::string& member, const core::Symbol& symbol) {
      if (!subject_.backend.builtin) return table.add(key, symbol);
      table.add(key, fmt::format("Authcheck_backend.{}", kBuiltIn[side]), member);
    };
    for (const auto& [key, symbol] : {std::pair{"return", &kit.return_},
                                      {"bind", &kit.bind},
                                      {"auth", &kit.auth},
                                      {"unauth", &kit.unauth},
                                      {"run", &kit.run}}) {
      of_kit(key, key, *symbol);
    }
    for (const auto& [key, symbol] : kit.evidence)
      of_kit("evidence " + key, "Authenticatable." + key, symbol);
    for (const Operation& operation : subject_.component.operations) {
      if (!calls(trial_, operation)) continue;
      table.add("operation " + operation.name, operation.code[side]);
      if (side != Side::Ideal) continue;
      table.add("requires " + operation.name, operation.precondition);
      table.add("provable_when " + operation.name, operation.provable_when);
    }
    for (std::size_t i = 0; i < hashed_.size() && side == Side::Verifier; ++i) {
      table.add(fmt::format("digest {}", i), subject_.component.digests.at(hashed_[i]));
    }
    return table.text(side);
  }

  std::string round(const Round& round) {
    std::string proof = round.prover_alone ? "Prover_alone" : "Honest";
    if (round.forged) proof = "Forged " + list(each(*round.forged, quote));
    const Texts actions = each(round.actions, [&](const Action& a) { return action(a, round); });
    return fmt::format(
        "      {{\n        actions =\n          [\n{}          ];\n        proof = {};\n      }};\n",
        fmt::join(actions, ""), proof);
  }

  std::string action(const Action& action, const Round& round) {
    std::string step = action.kind == Action::Kind::Open ? "Open" : "Rest";
    if (action.kind == Action::Kind::Call) {
      // The sides can have different calls behind them, so the runtime is told of each.
      Sides<std::size_t> shared{};
      for (const Side side : obligations::kSides) {
        shared[side] = shared_arguments(action, last_calls_[side]);
        if (round.involves(side)) last_calls_[side] = &action;
      }
      step = fmt::format("{} ({}, ({}, {}))", action.monadic() ? "Call" : "Pure_call",
                         quote(action.operation->name), shared.prover, shared.verifier);
    }
    const Texts arguments = each(action.arguments, [&](const Sample& argument) {
      const std::string of_shape = shape(*argument.type);
      return fmt::format("                ({}, Stdlib.Obj.repr ({} : {}));\n", of_shape,
                         to_ocaml(without_auth(to_datum(argument))), type(*argument.type, "Types."));
    });
    return fmt::format(
        "            {{ step = {}; result = {};\n              arguments = [\n{}              ] }};\n", step,
        shape(action.result()), fmt::join(arguments, ""));
  }

  static std::size_t index_in(std::vector<const Type*>& types, const Type& type) {
    if (std::ranges::find(types, &type) == types.end()) types.push_back(&type);
    return static_cast<std::size_t>(std::ranges::find(types, &type) - types.begin());
  }

  static bool is_named(const Type& type) { return type.kind == Kind::Record || !type.alternatives.empty(); }

  /// As OCaml, with each `auth` left out.
  std::string type(const Type& t, std::string_view module = "") {
    if (is_named(t)) return fmt::format("{}t{}", module, index_in(named_, t));
    const Texts parts = each(t.parts, [&](const Type* part) { return type(*part, module); });
    switch (t.kind) {
      case Kind::Unit: return "unit";
      case Kind::Bool: return "bool";
      case Kind::Char: return "char";
      case Kind::Int: return "int";
      case Kind::String: return "string";
      case Kind::Option: return parts[0] + " option";
      case Kind::List: return parts[0] + " list";
      default: return fmt::format("({})", fmt::join(parts, " * "));
    }
  }

  std::string declaration(const Type& t) {
    Texts rows;
    for (std::size_t i = 0; i < t.labels.size(); ++i) rows.push_back(t.labels[i] + " : " + type(*t.parts[i]));
    if (t.kind == Kind::Record) return fmt::format("{{ {} }}", fmt::join(rows, "; "));
    for (const auto& alternative : t.alternatives) {
      const Texts fields = each(alternative.fields, [&](const Type* field) { return type(*field); });
      rows.push_back(
          fmt::format("{}{}{}", alternative.label, fields.empty() ? "" : " of ", fmt::join(fields, " * ")));
    }
    const std::string cases = fmt::format("{}", fmt::join(rows, " | "));
    return t.kind == Kind::Variant ? cases : "[ " + cases + " ]";
  }

  std::string evidence(const Type& t) {
    const Combinator combinator = combinator_for(t).value_or(Combinator{});
    return fmt::format("Evidence ({}, {})", quote(combinator.name),
                       list(each(combinator.arguments, [&](const Type* part) { return evidence(*part); })));
  }

  std::string shapes(const std::vector<const Type*>& types) {
    return list(each(types, [&](const Type* part) { return shape(*part); }));
  }

  /// As a value of the runtime's type `shape`.
  std::string shape(const Type& t) {
    if (is_named(t)) return fmt::format("t{}", index_in(named_, t));
    switch (t.kind) {
      case Kind::Unit: return "Unit";
      case Kind::Bool: return "Bool";
      case Kind::Char: return "Char";
      case Kind::Int: return "Int";
      case Kind::String: return "String";
      case Kind::Option:
        return fmt::format(R"(Variant [ ("None", 0, []); ("Some", 0, {}) ])", shapes(t.parts));
      case Kind::List: return "List (" + shape(*t.parts[0]) + ")";
      case Kind::Auth: break;
      default: return "Tuple " + shapes(t.parts);
    }
    const Type& content = *t.parts[0];
    const bool own_layout = subject_.component.digests.contains(&content);
    const std::string hashing = own_layout
                                    ? fmt::format("Digest_function \"digest {}\"", index_in(hashed_, content))
                                    : evidence(content);
    return fmt::format("Auth ({}, {})", hashing, shape(content));
  }

  std::string definition(const Type& t) {
    Texts rows;
    for (std::size_t i = 0; i < t.labels.size(); ++i)
      rows.push_back(fmt::format("({}, {})", quote(t.labels[i]), shape(*t.parts[i])));
    for (const auto& alternative : t.alternatives) {
      rows.push_back(
          fmt::format("({}, {}, {})", quote(alternative.label), alternative.tag, shapes(alternative.fields)));
    }
    const std::string_view kind = t.kind == Kind::Record    ? "Record"
                                  : t.kind == Kind::Variant ? "Variant"
                                                            : "Polymorphic";
    return fmt::format("Replay.({} {})", kind, list(rows));
  }

  const Trial& trial_;
  Stage& stage_;
  const Subject& subject_;
  std::vector<const Type*> named_;
  std::vector<const Type*> hashed_;  ///< Those under `digests:`.
  Sides<const Action*> last_calls_{};
};

}  // namespace

std::string write_repro(const Trial& trial, const Breach& breach, Stage& stage) {
  return Writer(trial, stage).write(breach);
}

}  // namespace authcheck::checker::refuter

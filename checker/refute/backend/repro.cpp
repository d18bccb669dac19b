#include "checker/refute/backend/repro.h"

#include <fmt/format.h>

#include "checker/refute/backend/wording.h"
#include "checker/refute/repro.h"
#include "model/base/quote.h"

namespace authcheck::checker::refuter::backend {
namespace {

using Texts = std::vector<std::string>;

constexpr std::string_view kRuntime =
#include "embedded/backend_replay.inc"
    ;

/// As a value of the runtime's type `shape`.
std::string shape(const Type& type) {
  Texts parts;
  for (const Type* part : type.parts) parts.push_back(shape(*part));
  for (const auto& alternative : type.alternatives) parts.push_back(shape(*alternative.fields[0]));
  switch (type.kind) {
    case Type::Kind::Unit: return "Unit";
    case Type::Kind::Bool: return "Bool";
    case Type::Kind::Int: return "Int";
    case Type::Kind::String: return "String";
    case Type::Kind::Auth: return "Auth";
    case Type::Kind::Option: return fmt::format("Option ({})", parts[0]);
    case Type::Kind::List: return fmt::format("List ({})", parts[0]);
    case Type::Kind::Tuple: return fmt::format("Tuple [ {} ]", fmt::join(parts, "; "));
    default: return fmt::format("Sum ({})", fmt::join(parts, ", "));
  }
}

std::string proof(const Round& round) {
  if (!round.forged) return round.prover_alone ? "Prover_alone" : "Honest";
  Texts items;
  for (const std::string& item : *round.forged) items.push_back(quote(item));
  return fmt::format("Forged [ {} ]", fmt::join(items, "; "));
}

/// The client is written out for each side: no signature fits all backends, whose types may have any names.
std::string side_text(const obligations::Kit& kit, Side side, const Trial& trial) {
  constexpr Sides<std::string_view> kVerbs{"prove", "verify", "refer"};
  const Wording wording(trial);
  std::string text = fmt::format(
      "let {} () =\n  let module K = {} in\n  let module E = K.Authenticatable in\n  let open Stdlib in\n  "
      "let open Authcheck_replay in\n"
      "  let return = K.return and ( let* ) = K.bind and auth = K.auth and unauth = K.unauth in\n",
      name(side), kit.run.module_text);
  for (const std::string& definition : wording.definitions()) text += fmt::format("  {} in\n", definition);
  Texts runs;
  for (std::size_t i = 0; i < trial.size(); ++i) {
    const std::size_t builder = builder_of(trial, i);
    if (builder == i)
      text += fmt::format("  let client{} = once (fun () -> {}) in\n", i + 1, wording.text(trial[i].client));
    runs.push_back(fmt::format("{} K.run client{}", kVerbs[side], builder + 1));
  }
  return text + fmt::format("  [ {} ]\n\n", fmt::join(runs, "; "));
}

}  // namespace

std::string write_repro(const obligations::Backend& backend, Types& types, const Trial& trial,
                        const Breach& breach) {
  std::string text = as_module("Authcheck_replay", kRuntime) + "(* The counterexample. *)\n\n";
  for (const Side side : obligations::kSides) text += side_text(backend.kits[side], side, trial);
  Texts runs;
  for (const Round& round : trial)
    runs.push_back(fmt::format("({}, {})", shape(*types.result_of(round.client)), proof(round)));
  return text + fmt::format("let () = Authcheck_replay.(check {} ~prover ~verifier ~ideal [ {} ])\n",
                            as_constructor(breach.property), fmt::join(runs, "; "));
}

}  // namespace authcheck::checker::refuter::backend

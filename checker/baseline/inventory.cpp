#include "checker/baseline/inventory.h"

#include <algorithm>

#include "checker/baseline/meaning.h"
#include "checker/baseline/members.h"
#include "checker/trusted/ledger/provisos.h"
#include "model/syntax/lexer.h"
#include "model/typing/units.h"
#include "obligations/resolve/footprint.h"

namespace authcheck::checker::baseline {
namespace {

using namespace obligations;

/// Its tokens, with one space between any two that no dot joins.
std::string respelt(const std::string& code) {
  const Source source{.text = code};
  std::string text;
  bool is_joined = true;
  for (const syntax::Token& token : syntax::tokenize(source)) {
    if (token.kind == syntax::Token::Kind::End) break;
    const std::string word = code.substr(token.place.begin, token.place.end - token.place.begin);
    text += is_joined || word == "." ? word : " " + word;
    is_joined = word == ".";
  }
  return text;
}

/// The members of a backend that have obligations, by path.
std::map<std::string, core::Symbol> checked_members(const Kit& kit) {
  std::map<std::string, core::Symbol> members = kit.lawless;
  for (const core::Symbol& symbol : {kit.return_, kit.bind, kit.auth, kit.unauth, kit.run})
    members.emplace(symbol.member_text, symbol);
  for (const auto& [name, symbol] : kit.evidence) members.emplace(symbol.member_text, symbol);
  return members;
}

class Surveyor {
 public:
  Surveyor(const SpecText& text, std::shared_ptr<ParseCache> parses)
      : resolved_(resolve(text, std::move(parses))), machine_(resolved_.program), checked_(library_) {
    for (std::uint32_t unit = 0; unit < resolved_.program.units.size(); ++unit) {
      if (!units().text(unit).place.source->builtin) continue;
      for (const Member& member : members_of(units(), machine_, unit))
        library_.emplace(member.value.identity(), member.path);
    }
    for (const ComponentText& component : text.components) {
      for (const auto* conditions : {&component.preconditions, &component.provable_when}) {
        for (const Assignment& condition : *conditions)
          inventory_.spellings[condition.value->text] = respelt(condition.value->text);
      }
    }
    for (const SchemeText& scheme : text.schemes) {
      if (scheme.precondition)
        inventory_.spellings[scheme.precondition->text] = respelt(scheme.precondition->text);
    }
  }

  Inventory run() && {
    // The other sides are loaded after this, since they are other processes to the ideal.
    define_backend();
    for (const Component& component : resolved_.components) define(component);
    for (const Scheme& scheme : resolved_.schemes) define(scheme);
    for (const Assertion& assertion : resolved_.assertions)
      define(assertion.name + " property", assertion.code, assertion.parameters);
    for (const Side side : {Side::Prover, Side::Verifier}) cover(side);
    for (const auto& [symbol, prefix] : modules_) list_exports(symbol, prefix);
    list_exports_of_sources();
    Finding proved{.verdict = Verdict::Proved};
    Provisos(resolved_).add_to(proved);
    inventory_.provisos = std::move(proved.assumptions);
    return std::move(inventory_);
  }

 private:
  [[nodiscard]] const typing::Units& units() const { return resolved_.loader->units(); }

  /// `types` are those over which it is quantified.
  void define(const std::string& name, const std::optional<core::Symbol>& symbol,
              const std::vector<const Type*>& types = {}) {
    if (!symbol) return;
    Meaning meaning(library_);
    for (const Type* type : types) meaning.add(*type);
    meaning.add(peek(machine_, *symbol));
    checked_.add(peek(machine_, *symbol));
    inventory_.meanings[name] = {meaning.fingerprint(), locate(symbol->place)};
  }

  void define_backend() {
    if (resolved_.backend.builtin) return;
    for (const auto& [path, symbol] : checked_members(resolved_.backend.kits.ideal))
      define("backend." + path + " ideal", symbol);
  }

  void define(const Component& component) {
    for (const Operation& operation : component.operations) {
      const std::string subject = component.name + "." + operation.name;
      std::vector<const Type*> types = operation.parameters;
      types.push_back(operation.result);
      define(subject + " ideal", operation.code.ideal, types);
      define(subject + " requires", operation.precondition);
      define(subject + " provable_when", operation.provable_when);
    }
  }

  void define(const Scheme& scheme) {
    define(scheme.name + " claim", scheme.claim, {scheme.data, scheme.query});
    define(scheme.name + " requires", scheme.precondition);
    define(scheme.name + " conflict", scheme.conflict, {scheme.query});
    for (const core::Symbol& symbol : scheme.code()) checked_.add(peek(machine_, symbol));
  }

  void cover(Side side) {
    if (const Kit& kit = resolved_.backend.kits[side]; !resolved_.backend.builtin) {
      for (const auto& [path, symbol] : checked_members(kit)) checked_.add(peek(machine_, symbol));
      modules_.emplace_back(kit.run, "backend.");
    }
    for (const Component& component : resolved_.components) {
      for (const core::Symbol& symbol : code_of(component, side)) checked_.add(peek(machine_, symbol));
      if (const auto& symbol = component.operations.at(0).code[side])
        modules_.emplace_back(*symbol, component.name + ".");
    }
  }

  /// Those of the module that `symbol` is in. They are named without a functor's arguments.
  void list_exports(const core::Symbol& symbol, const std::string& subject) {
    const std::string spelling = respelt(symbol.module_text);
    for (const Member& member : members_of(units(), machine_, symbol.unit))
      add_export(spelling.substr(0, spelling.find(' ')), member, subject + member.path);
  }

  /// Those of the modules that a `verify` or a `prove` names, and the covered ones of all sources, which
  /// another spec may be missing.
  void list_exports_of_sources() {
    std::set<std::pair<std::uint32_t, std::string>> named;
    for (const Scheme& scheme : resolved_.schemes) {
      for (const auto& symbol : {std::optional(scheme.verify), scheme.prove}) {
        if (symbol) named.merge(modules_named_by(units(), resolved_.program.units[symbol->unit]));
      }
    }
    for (std::uint32_t unit = 0; unit < resolved_.program.units.size(); ++unit) {
      const typing::UnitText& text = units().text(unit);
      if (text.structure == nullptr || text.place.source->builtin) continue;
      for (const Member& member : members_of(units(), machine_, unit)) {
        const auto holds_it = [&](const auto& module) {
          return module.first == unit && member.path.starts_with(module.second);
        };
        if (checked_.reaches(member.value) || std::ranges::any_of(named, holds_it))
          add_export(text.name, member);
      }
    }
  }

  void add_export(const std::string& module, const Member& member, const std::string& subject = "") {
    if (!is_function(units(), member)) return;
    inventory_.exports.push_back(
        {module + "." + member.path, locate(member.member->place), checked_.reaches(member.value), subject});
  }

  Resolved resolved_;
  concrete::Machine machine_;
  Library library_;
  Meaning checked_;  ///< All the code that some obligation runs.
  /// A member of each checked module, and how the subjects of its obligations start.
  std::vector<std::pair<core::Symbol, std::string>> modules_;
  Inventory inventory_;
};

}  // namespace

Inventory take_inventory(const SpecText& text, std::shared_ptr<ParseCache> parses) {
  return Surveyor(text, std::move(parses)).run();
}

}  // namespace authcheck::checker::baseline

#include "checker/baseline/inventory.h"

#include <algorithm>

#include "checker/baseline/meaning.h"
#include "checker/trusted/ledger/provisos.h"
#include "model/syntax/lexer.h"
#include "model/typing/units.h"
#include "obligations/resolve/footprint.h"

namespace authcheck::checker::baseline {
namespace {

using namespace obligations;
using concrete::Value;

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
      for (const Member& member : members_of(unit, true))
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
    Finding proved{.verdict = Verdict::Proved};
    Provisos(resolved_).add_to(proved);
    inventory_.provisos = std::move(proved.assumptions);
    return std::move(inventory_);
  }

 private:
  struct Member {
    std::string path;
    const typing::Member* member;
    Value value;
  };

  [[nodiscard]] const typing::Units& units() const { return resolved_.loader->units(); }

  /// The values and exceptions of a unit at any depth, in the order of their definitions.
  std::vector<Member> members_of(std::uint32_t unit, bool with_libraries) {
    std::vector<Member> found;
    std::set<std::uintptr_t> seen;
    const auto list = [&](const auto& self, const typing::Module& module, Value block,
                          const std::string& prefix) {
      if (!block.is(Value::Kind::Block) || !seen.insert(block.identity()).second) return;
      for (const typing::Member& member : module.members.all()) {
        if (!is_stored(member)) continue;
        const std::string path = prefix + std::string(member.name);
        if (const auto* inner = member.as<const typing::Module*>(); inner == nullptr) {
          found.push_back({path, &member, block.field(member.index)});
        } else if (with_libraries || (*inner)->library.empty()) {
          self(self, **inner, block.field(member.index), path + ".");
        }
      }
    };
    list(list, units().module(unit), machine_.unit(unit), "");
    return found;
  }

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
    const std::string module = spelling.substr(0, spelling.find(' '));
    for (const auto& [path, member, value] : members_of(symbol.unit, false)) {
      const auto* typed = member->as<typing::Value>();
      if (typed == nullptr) continue;
      const bool is_function = value.is(Value::Kind::Closure) || value.is(Value::Kind::Partial) ||
                               units().world().types.expand(typed->type)->kind == typing::Type::Kind::Arrow;
      if (is_function)
        inventory_.exports.push_back(
            {module + "." + path, locate(member->place), checked_.reaches(value), subject + path});
    }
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

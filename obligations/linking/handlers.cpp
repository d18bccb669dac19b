// A verifier may reject by raising. A client that catches that goes on where the ideal had no reason to stop.
#include <fmt/format.h>

#include <algorithm>

#include "model/syntax/literal.h"
#include "obligations/linking/client.h"

namespace authcheck::obligations::linking {
namespace {

using typing::Use;
using typing::Variable;

bool is_callable(const typing::Type& type) {
  return type.kind == typing::Type::Kind::Arrow || type.kind == typing::Type::Kind::Unknown ||
         (type.declaration != nullptr && (type.declaration->kind == typing::Declaration::Kind::Extensible ||
                                          !type.declaration->unsupported.empty()));
}

/// Searches a piece of code for a way into a backend or a component that could end in an exception.
///
/// Code can call only functions that it names, or that come out of what it names. So a variable that it binds
/// itself needs no look, and neither does one whose type holds no function.
class Search {
 public:
  explicit Search(const Client& client) : client_(client), trace_(*client.world.trace) {}

  /// The uses that lead there; none if there is no way. After a way is found, the search is spent.
  std::vector<const Use*> find(const typing::Span& span) {
    for (std::size_t i = span.begin; i < span.end; ++i) {
      const Use& use = trace_.uses[i];
      if (use.variable == nullptr) continue;
      const auto code = trace_.code.find(use.variable);
      const bool own = contains(span.text, use.variable->place) &&
                       client_.dependencies.definition_of(use.variable) == nullptr;
      if (own || is_harmless(use)) continue;
      if (code == trace_.code.end()) return {&use};
      if (!entered_.insert(use.variable).second) continue;
      std::vector<const Use*> way = find(code->second);
      if (way.empty()) continue;
      way.insert(way.begin(), &use);
      return way;
    }
    return {};
  }

 private:
  /// What never rejects is proved never to raise.
  [[nodiscard]] bool is_harmless(const Use& use) const {
    const Variable* variable = use.variable;
    const std::string_view kit = client_.parameters.kit_name(variable);
    if (!kit.empty()) return kit == "return" || kit == "auth" || kit.starts_with("Authenticatable.");
    if (const Operation* operation = client_.parameters.operation(variable).second)
      return !operation->monadic;
    const typing::Definition* definition = client_.dependencies.definition_of(variable);
    const bool is_constructor = syntax::is_capitalised(variable->name);
    const bool in_prelude = definition != nullptr && definition->in_prelude;
    return is_constructor || in_prelude || !holds(client_.world.types, use.type, is_callable);
  }

  const Client& client_;
  const typing::Trace& trace_;
  std::unordered_set<const Variable*> entered_;
};

}  // namespace

std::optional<Objection> check_handlers(const Client& client) {
  const auto is_foreign = [&](const Variable* exception) {
    return exception == nullptr || is_builtin(exception->place) ||
           client.sharing.exceptions.contains(exception->name);
  };
  Search search(client);
  for (const typing::Definition* definition : client.reach.definitions()) {
    for (const typing::Handler& handler : definition->handlers) {
      const auto caught = std::ranges::find_if(handler.catches, is_foreign);
      if (is_builtin(handler.place) || caught == handler.catches.end()) continue;
      const std::vector<const Use*> way = search.find(handler.guarded);
      if (way.empty()) continue;
      Objection objection{
          locate(handler.place),
          fmt::format("this catches {} around a use of {}, where a backend could raise it to reject",
                      *caught == nullptr ? "every exception" : (*caught)->name, step_of(*way[0]).name),
          "Catch only exceptions that the client declares, or move that use out of the handler's reach.",
          client.reach.way_to(definition)};
      for (const Use* use : way) {
        if (!is_builtin(use->place) && objection.chain.size() < kMaxChain)
          objection.chain.push_back(step_of(*use));
      }
      return objection;
    }
  }
  return std::nullopt;
}

}  // namespace authcheck::obligations::linking

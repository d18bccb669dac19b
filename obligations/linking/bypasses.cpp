// The ways in which a client could come by more of a backend or a component than its interface.
#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "obligations/linking/client.h"

namespace authcheck::obligations::linking {
namespace {

/// A signature passes a member on by a use of its own, so the client's use is the last on the way there.
Objection object_in_client(const Client& client, const typing::Use& use, std::string reason,
                           std::string advice) {
  Objection objection = client.object(use, std::move(reason), std::move(advice));
  const auto is_spelt = [&](const Objection::Step& step) { return step.name.ends_with(use.variable->name); };
  for (; !objection.chain.empty() && is_spelt(objection.chain.back()); objection.chain.pop_back())
    objection.location = objection.chain.back().location;
  return objection;
}

/// The client's use of the first of these values that it uses at all.
const typing::Use* use_of_any(const Client& client, const std::vector<std::string>& paths) {
  for (const std::string& path : paths) {
    const auto names = [&](const typing::Use* use) {
      const typing::Definition* definition = client.dependencies.definition_of(use->variable);
      return definition != nullptr && client.dependencies.holds_state(*definition) &&
             path.ends_with(fmt::format(".{}", use->variable->name));
    };
    const auto found = std::ranges::find_if(client.reach.uses(), names);
    if (found != client.reach.uses().end()) return *found;
  }
  return nullptr;
}

}  // namespace

void check_stand_ins(const Client& client, const Backend& backend, Link& link) {
  const std::vector<std::string> offered = backend.on_every_side();
  std::set<const StandIn*> reported;
  for (const typing::Use* use : client.reach.uses()) {
    const StandIn* member = client.parameters.stand_in(use->variable);
    if (member == nullptr || reported.size() == kMaxObjections || !reported.insert(member).second) continue;
    if (member->owner.empty() && !backend.builtin && std::ranges::count(offered, member->path) != 0) {
      link.doubts.push_back(object_in_client(
          client, *use, fmt::format("the client uses the backend's {}, which is not checked", member->path),
          "Define it inside the client, from return, bind, auth and unauth."));
      continue;
    }
    const std::string owner = member->owner.empty() ? "the backend" : "the component " + member->owner;
    link.objections.push_back(object_in_client(
        client, *use,
        fmt::format("the client uses {}, which the interface of {} {}", member->path, owner,
                    member->misfit.empty() ? "does not have" : "has at another type, " + member->misfit),
        "Use only what the interfaces give. The signature may keep the member."));
  }
}

void check_state(const Client& client, Place place, Link& link) {
  if (!client.sharing.cell) return;
  const auto& [other, is_certain, holders] = *client.sharing.cell;
  const typing::Use* use = use_of_any(client, holders);
  std::string reason = fmt::format("{} is state that {} also reaches, {}",
                                   use != nullptr ? step_of(*use).name : "what the client reaches", other,
                                   is_certain ? "so it may differ between the sides"
                                              : "and nothing shows that it stays the same on all sides");
  std::string advice = is_certain
                           ? "Reach the backend and the components through the functor's parameters alone."
                           : "Keep the client's state inside its functor, or make it immutable.";
  (is_certain ? link.objections : link.doubts)
      .push_back(use != nullptr ? object_in_client(client, *use, std::move(reason), std::move(advice))
                                : Objection{locate(place), std::move(reason), std::move(advice), {}});
}

}  // namespace authcheck::obligations::linking

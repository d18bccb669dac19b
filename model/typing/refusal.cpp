#include "model/typing/refusal.h"

#include <algorithm>
#include <set>
#include <span>

#include "model/syntax/literal.h"
#include "model/syntax/mentions.h"
#include "model/typing/doubt.h"
#include "model/typing/library.h"
#include "model/typing/risks.h"

namespace authcheck::typing {
namespace {

/// Resolves the mentions of one text. Scopes within the text are ignored, so a name counts with every meaning
/// that it has around the text or in a module that the text opens.
class Survey {
 public:
  Survey(const Environment& env, syntax::Mentions mentions)
      : env_(env), world_(env.world()), mentions_(std::move(mentions)) {
    risks_ = {.calls_back = mentions_.has_extension,
              .is_external = mentions_.has_external,
              .is_hidden = mentions_.has_classes};
    for (const syntax::Mention& mention : mentions_.names) resolve(mention);
    if (meets_unlisted_) std::ranges::for_each(mentions_.names, [&](const auto& one) { guess_at(one); });
  }

  [[nodiscard]] const std::vector<Entry>& stored() const { return stored_; }
  [[nodiscard]] core::Risks risks() const { return risks_; }

 private:
  std::vector<Entry> meanings(Space space, std::string_view name) {
    Environment::Found found = env_.search(space, name);
    if (found.unlisted != nullptr) enter(*found.unlisted);
    risks_ |= found.risks;
    world_.types.spend(opened_.size());
    for (const Entry& module : opened_) {
      if (const Member* member = module_of(module)->members.find(space, name))
        found.entries.push_back({*member, tree::member_of(module.path, member->index)});
    }
    return std::move(found.entries);
  }

  void resolve(const syntax::Mention& mention) {
    const bool is_capitalised = syntax::is_capitalised(mention.name);
    const bool is_alone = is_capitalised && mention.members.empty() && !mention.is_opened;
    const bool is_constructor = is_alone && !meanings(Space::Constructor, mention.name).empty();
    if (is_constructor && !mentions_.has_modules) return;
    const std::vector<Entry> entries = meanings(is_capitalised ? Space::Module : Space::Value, mention.name);
    for (const Entry& entry : entries) follow(entry, mention.members, mention);
    if (!is_capitalised || !entries.empty() || is_constructor || mention.is_local) return;
    if (is_alone && !meanings(Space::ModuleType, mention.name).empty()) return;
    follow(library_module(world_, mention.name), mention.members, mention);
  }

  void follow(Entry entry, std::span<const std::string_view> members, const syntax::Mention& mention) {
    for (;; members = members.subspan(1)) {
      if (const auto* missing = entry.member.as<Missing>()) {
        if (missing->wait >= Wait::IfMentioned)
          throw Awaited{std::string(missing->source), mention.place, missing->wait == Wait::Always};
        if (missing->wait == Wait::IfUsed) return;
        if (entry.member.space == Space::Value) return report(entry.member, mention.place, true);
        entry = library_module(world_, entry.member);
      }
      if (entry.member.space == Space::Value) return keep(entry);
      const Module& module = *module_of(entry);
      enter(module);
      if (members.empty()) return mention.is_opened ? open(entry) : give_away(entry, mention.place);
      const Member* inner = module.members.find(Space::Module, members[0]);
      if (inner == nullptr) inner = module.members.find(Space::Value, members[0]);
      if (inner == nullptr || inner->space == Space::Value) keep_if_reached_unseen(entry);
      if (inner == nullptr) return;
      entry = {*inner, tree::member_of(entry.path, inner->index)};
    }
  }

  void enter(const Module& module) {
    risks_ |= module.risks;
    meets_unlisted_ = meets_unlisted_ || module.unlisted;
  }

  void keep(const Entry& entry) {
    if (is_stored(entry.member) && paths_.insert(entry.path).second) stored_.push_back(entry);
  }

  /// The text may use more of such a module than the values that it names.
  void keep_if_reached_unseen(const Entry& entry) {
    const Module& module = *module_of(entry);
    if (module.unlisted || (mentions_.is_expanded && module.library.empty())) keep(entry);
  }

  void open(const Entry& entry) {
    keep_if_reached_unseen(entry);
    const auto is_same = [&](const Entry& other) {
      return module_of(other) == module_of(entry) && other.path == entry.path;
    };
    if (std::ranges::none_of(opened_, is_same)) opened_.push_back(entry);
  }

  /// A module that is used whole, as a functor's argument is, may have any of its members called.
  void give_away(const Entry& entry, Place place) {
    keep(entry);
    for (std::vector<const Module*> pending{module_of(entry)}; !pending.empty();) {
      const Module* module = pending.back();
      pending.pop_back();
      if (!given_.insert(module).second) continue;
      enter(*module);
      world_.types.spend(module->members.all().size());
      for (const Member& member : module->members.all()) {
        const bool is_missing = member.as<Missing>() != nullptr;
        if (member.space == Space::Value && is_missing) report(member, place, false);
        if (member.space == Space::Module)
          pending.push_back(is_missing ? missing_module(world_, member) : *member.as<const Module*>());
      }
    }
  }

  void report(const Member& missing, Place place, bool is_certain) {
    risks_ |= risks_of(missing);
    world_.note_unmodelled(is_certain ? missing.as<Missing>()->library : "", missing.name, place);
  }

  /// A module of unknown names may be another spelling of any library's, as `MoreLabels.Hashtbl` is.
  void guess_at(const syntax::Mention& mention) {
    const std::string_view name = mention.members.empty() ? mention.name : mention.members.back();
    risks_ |= risks_by_name(mention.name);
    for (const std::string_view member : mention.members) risks_ |= risks_by_name(member);
    world_.note_unmodelled("", name, mention.place);
  }

  const Environment& env_;
  World& world_;
  syntax::Mentions mentions_;
  std::vector<Entry> opened_;
  std::vector<Entry> stored_;
  std::set<tree::Path> paths_;
  std::set<const Module*> given_;
  core::Risks risks_;
  bool meets_unlisted_ = false;
};

/// So that the trace knows whose state a refused text could touch.
void record_mention(World& world, const Member& member, Place text, std::set<const Module*>& seen) {
  if (member.place.source == nullptr || member.place.source->builtin) return;
  if (const auto* value = member.as<Value>()) world.use(*value, text);
  const auto* module = member.as<const Module*>();
  if (module == nullptr || !seen.insert(*module).second) return;
  for (const Member& inner : (*module)->members.all()) record_mention(world, inner, text, seen);
}

tree::ExprPtr refusal_of(World& world, const Survey& survey, Hazard hazard, Place text) {
  tree::Unsupported refusal{hazard.what, {}};
  const Place place = hazard.place;
  world.types.guess();
  world.record(std::move(hazard));
  std::set<const Module*> seen;
  for (const Entry& entry : survey.stored()) {
    refusal.mentions.push_back(entry.path);
    if (const auto* value = entry.member.as<Value>()) doubt_variables(value->type);
    if (world.trace) record_mention(world, entry.member, text, seen);
  }
  return tree::at_risk(tree::make(std::move(refusal), place), survey.risks());
}

}  // namespace

tree::ExprPtr refuse(const Environment& env, const Outside& outside, Place text, Hazard::Kind kind) {
  return refusal_of(env.world(), Survey(env, syntax::mentions(text)),
                    {kind, outside.place, outside.what, outside.name}, text);
}

tree::ExprPtr refuse_module(const Environment& env, const Outside& outside, Place text) {
  syntax::Mentions mentions = syntax::mentions(text);
  mentions.has_modules = true;
  const Hazard hazard{Hazard::Kind::Unsupported, outside.place, outside.what, outside.name};
  return tree::at_risk(refusal_of(env.world(), Survey(env, std::move(mentions)), hazard, text),
                       {.is_hidden = true});
}

}  // namespace authcheck::typing

#include "model/concrete/omissions.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <unordered_set>

#include "model/concrete/interpreter.h"
#include "model/concrete/primitives/primitives.h"
#include "model/core/inspect.h"
#include "model/core/models.h"

namespace authcheck::concrete {
namespace {

/// The prelude's own functions and exceptions are in reach of all code, and hold nothing of a source's.
bool is_of_sources(Value value) {
  if (value.is(Value::Kind::Closure)) return is_users(value.group().functions.front().place);
  return !value.is(Value::Kind::ExceptionConstructor) &&
         (value.is(Value::Kind::String) || !value.fields().empty());
}

/// Whether it models `bytes` whose memory is also a string's.
bool is_lent(Value value) {
  return value.is_mutable() && core::may_be_shared(value.constructor().label) &&
         !value.fields().back().is_integer();
}

/// Two such pieces of code can hand each other values with no name in common, through the state of a library
/// or of a module that has no value here.
bool share_state(core::Risks a, core::Risks b) {
  return (a.calls_back && b.calls_back) || (a.is_hidden && b.is_hidden);
}

std::string_view harm_of(core::Risks risks) {
  if (risks.is_external) return "may change a value of the checked code through an external or Obj";
  if (risks.casts) return "may change a value of the checked code through a cast";
  if (!risks.calls_back) return "may write to bytes that a string of the checked code shares";
  return "may leave behind a callback that writes to the state of the checked code, such as a printer, a "
         "finaliser, a signal handler or a thread";
}

}  // namespace

core::Risks Omissions::risks_of(const core::Group& group) {
  const auto [entry, is_new] = known_risks_.try_emplace(&group);
  if (!is_new) return entry->second;
  for (const core::Function& function : group.functions) entry->second |= core::risks_in(*function.body);
  return entry->second;
}

Omissions::Scope Omissions::scope_of(const Omission& omission) {
  Scope scope{.risks = core::risks_in(*omission.code) | core::Risks{.casts = has_cast_}};
  std::vector<Value> pending = omission.held;
  std::unordered_set<std::uintptr_t> seen;
  const auto join = [&](const Record& earlier) {
    scope.risks |= earlier.risks;
    pending.insert(pending.end(), earlier.held.begin(), earlier.held.end());
  };
  for (core::Risks joined; !pending.empty() || joined != scope.risks;) {
    if (pending.empty()) {
      joined = scope.risks;
      for (const Record& earlier : records_) {
        if (share_state(earlier.risks, joined)) pending.push_back(earlier.refused);
      }
      continue;
    }
    const Value value = pending.back();
    pending.pop_back();
    if (!value || value.is_integer() || !seen.insert(value.identity()).second) continue;
    if (const auto earlier = by_result_.find(value.identity()); earlier != by_result_.end())
      join(records_[earlier->second]);
    if (value.is(Value::Kind::Refused)) continue;
    scope.values.push_back(value);
    if (value.is(Value::Kind::Closure)) scope.risks |= risks_of(value.group());
    if (!value.is(Value::Kind::String))
      pending.insert(pending.end(), value.fields().begin(), value.fields().end());
  }
  return scope;
}

void Omissions::add(Omission omission) {
  const Scope scope = scope_of(omission);
  // A cell may be changed or spoilt later, and the definition would still have what the cell holds now.
  std::vector<Value> contents;
  all_reachable(omission.held, [&](Value value) {
    if (value.is_mutable()) contents.insert(contents.end(), value.fields().begin(), value.fields().end());
    return true;
  });
  omission.held.insert(omission.held.end(), contents.begin(), contents.end());
  const Refusal exposure{fmt::format("a top-level definition that is passed over (for {}) and {}",
                                     omission.refused.refusal()->cause, harm_of(scope.risks)),
                         omission.code->place};
  by_result_[omission.refused.identity()] = records_.size();
  records_.push_back({std::move(omission), scope.risks, exposure});
  const Record& record = records_.back();
  if (record.writes || (scope.risks.is_external && !record.is_dormant)) expose(scope);
}

void Omissions::expose(const Scope& scope) {
  const bool ignores_types = scope.risks.casts || scope.risks.is_external;
  for (const Value value : scope.values) {
    if (ignores_types ? is_of_sources(value) : scope.risks.calls_back && value.is_mutable()) expose(value);
    if (!is_lent(value)) continue;
    for (const Value field : value.fields()) {
      if (field.is(Value::Kind::String)) expose(field);
    }
  }
}

void Omissions::expose(Value value) {
  const std::size_t last = records_.size() - 1;
  if (!exposed_.try_emplace(&value.object(), last).second || !value.is(Value::Kind::Closure)) return;
  for (const core::Function& function : value.group().functions)
    core::walk(*function.body, [&](const core::Expr& code) { exposed_.try_emplace(&code, last); });
}

void Omissions::review() {
  for (std::size_t i = 0, count = records_.size(); i < count; ++i) {
    const Record& record = records_[i];
    const bool only_reads = record.risks.calls_back && !record.writes && !record.is_dormant &&
                            by_result_.at(record.refused.identity()) == i;
    if (only_reads && may_write(record.held, *record.code))
      add({record.code, record.held, record.refused, true});
  }
}

const Refusal* Omissions::exposure(const core::Expr& code) const {
  const auto found = exposed_.find(&code);
  return found == exposed_.end() ? nullptr : &records_[found->second].exposure;
}

const Refusal* Omissions::exposure(std::span<const Value> roots) const {
  if (!exposes_any()) return nullptr;
  const Refusal* cause = nullptr;
  all_reachable(roots, [&](Value value) {
    if (const auto found = exposed_.find(&value.object()); found != exposed_.end()) {
      cause = &records_[found->second].exposure;
    } else if (value.is(Value::Kind::Closure)) {
      cause = exposure(*value.group().functions.front().body);
    }
    return cause == nullptr;
  });
  return cause;
}

std::vector<Place> Omissions::places() const {
  std::vector<Place> places;
  std::set<const core::Expr*> seen;
  for (const Record& record : records_) {
    if (!record.is_dormant && is_users(record.code->place) && seen.insert(record.code).second)
      places.push_back(record.code->place);
  }
  return places;
}

void Omissions::truncate(std::size_t size) {
  if (size == records_.size()) return;
  records_.resize(size);
  std::erase_if(exposed_, [&](const auto& entry) { return entry.second >= size; });
  by_result_.clear();
  for (std::size_t i = 0; i < size; ++i) by_result_[records_[i].refused.identity()] = i;
}

}  // namespace authcheck::concrete

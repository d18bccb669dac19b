#include "checker/refute/judge/types.h"

#include <algorithm>

#include "model/typing/types.h"

namespace authcheck::checker::refuter {
namespace {

using Kind = Type::Kind;

bool recurs(const Type& type) { return std::ranges::count(types_below(type), &type) > 0; }

}  // namespace

std::vector<const Type*> children(const Type& type) {
  std::vector<const Type*> all = type.parts;
  for (const auto& alternative : type.alternatives)
    all.insert(all.end(), alternative.fields.begin(), alternative.fields.end());
  return all;
}

std::vector<const Type*> types_below(const Type& type) {
  std::vector<const Type*> all;
  for (std::size_t done = 0; done <= all.size(); ++done) {
    for (const Type* child : children(done == 0 ? type : *all[done - 1])) {
      if (std::ranges::count(all, child) == 0) all.push_back(child);
    }
  }
  return all;
}

bool grows(const Type& type) {
  const auto is_unbounded = [](const Type* one) { return one->kind == Kind::List || recurs(*one); };
  return is_unbounded(&type) || std::ranges::any_of(types_below(type), is_unbounded);
}

const Type* Types::make(Kind kind, const std::vector<const Type*>& parts) {
  const auto [entry, is_new] = types_.try_emplace({kind, parts}, Type{.kind = kind});
  Type& type = entry->second;
  if (is_new && kind == Kind::PolymorphicVariant) {
    type.alternatives = {{"`left", typing::hash_tag("left"), {parts[0]}},
                         {"`right", typing::hash_tag("right"), {parts[1]}}};
  } else if (is_new) {
    type.parts = parts;
  }
  return &type;
}

const Type* Types::with_nodes(const Type& type) {
  if (!grows(type)) return &type;
  const auto [entry, is_new] = with_nodes_.try_emplace(&type, type);
  Type& copy = entry->second;
  if (!is_new) return &copy;
  const auto mark = [&](const Type*& part) {
    const bool is_declared = part->kind == Kind::Record || !part->alternatives.empty();
    const bool is_node = recurs(*part) ? is_declared : type.kind == Kind::List;
    part = is_node ? as_structure(*part) : with_nodes(*part);
  };
  std::ranges::for_each(copy.parts, mark);
  for (auto& alternative : copy.alternatives) std::ranges::for_each(alternative.fields, mark);
  return &copy;
}

const Type* Types::result_of(const Action& action) {
  std::vector<const Type*> parts;
  for (const Action& part : action.parts) parts.push_back(result_of(part));
  switch (action.kind) {
    case Action::Kind::Call: return action.operation->result;
    case Action::Kind::Count: return make(Kind::Int);
    case Action::Kind::Open: {
      const std::vector<const Sample*> contents = opened(action);
      return contents.size() == 1 ? contents[0]->type : make(Kind::Option, {contents.back()->type});
    }
    case Action::Kind::Reopen:
    case Action::Kind::Rest: return action.value().type;
    case Action::Kind::Sweep: return make(Kind::List, {make(Kind::Int)});
    case Action::Kind::Sequence:
    case Action::Kind::Prepared: return make(Kind::Tuple, parts);
    case Action::Kind::Twice: return make(Kind::Tuple, {parts[0], parts[0]});
    default: return make(Kind::Unit);
  }
}

Sample Types::pair(Sample first, Sample second) {
  return {.type = make(Kind::Tuple, {first.type, second.type}),
          .parts = {std::move(first), std::move(second)}};
}

Sample Types::auth(Sample content) {
  return {.type = make(Kind::Auth, {content.type}), .parts = {std::move(content)}};
}

Sample Types::sum(std::size_t side, Sample content, const Type* other) {
  const std::vector parts = side == 0 ? std::vector{content.type, other} : std::vector{other, content.type};
  return {.type = make(Kind::PolymorphicVariant, parts),
          .number = static_cast<std::int64_t>(side),
          .parts = {std::move(content)}};
}

}  // namespace authcheck::checker::refuter

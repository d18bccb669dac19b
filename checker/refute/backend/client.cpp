#include "checker/refute/backend/client.h"

#include <algorithm>

#include "model/typing/types.h"

namespace authcheck::checker::refuter::backend {
namespace {

using Kind = Type::Kind;

void add_inner_auths(const Sample& value, std::vector<const Sample*>& found) {
  if (value.is(Kind::Auth)) {
    found.push_back(&value);
  } else {
    for (const Sample& part : value.parts) add_inner_auths(part, found);
  }
}

}  // namespace

Client open(Sample value) { return {.kind = Client::Kind::Open, .value = std::move(value)}; }

Client sequence(std::vector<Client> parts) {
  if (parts.size() == 1) return std::move(parts[0]);
  return {.kind = Client::Kind::Sequence, .parts = std::move(parts)};
}

std::vector<const Sample*> inner_auths(const Sample& value) {
  std::vector<const Sample*> found;
  add_inner_auths(value, found);
  return found;
}

std::vector<const Sample*> opened(const Client& open) {
  std::vector<const Sample*> contents{&open.value};
  for (const std::size_t step : open.descent) {
    const std::vector<const Sample*> inner = inner_auths(*contents.back());
    if (step >= inner.size()) break;
    contents.push_back(inner[step]->parts.data());
  }
  return contents;
}

std::size_t builder_of(const Trial& trial, std::size_t index) {
  // The sides may build it in different runs, so a client with effects would not start them in one state.
  bool is_pure = true;
  each_client(trial[index].client, [&](const Client& client) {
    is_pure = is_pure && client.kind != Client::Kind::Count && client.kind != Client::Kind::Raise;
  });
  while (is_pure && index > 0 && trial[index].again && trial[index].client == trial[index - 1].client)
    --index;
  return index;
}

std::vector<const Sample*> early_values(const Trial& trial) {
  std::vector<const Sample*> values;
  for (const Round& round : trial) {
    each_client(round.client, [&](const Client& client) {
      const auto is_same = [&](const Sample* value) { return *value == client.value; };
      if (client.kind == Client::Kind::Open && client.early && std::ranges::none_of(values, is_same)) {
        values.push_back(&client.value);
      }
    });
  }
  return values;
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

const Type* Types::result_of(const Client& client) {
  std::vector<const Type*> parts;
  for (const Client& part : client.parts) parts.push_back(result_of(part));
  switch (client.kind) {
    case Client::Kind::Count: return make(Kind::Int);
    case Client::Kind::Open: {
      const std::vector<const Sample*> contents = opened(client);
      return contents.size() == 1 ? client.value.type : make(Kind::Option, {contents.back()->type});
    }
    case Client::Kind::Reopen: return client.value.type;
    case Client::Kind::Sweep: return make(Kind::List, {make(Kind::Int)});
    case Client::Kind::Sequence:
    case Client::Kind::Prepared: return make(Kind::Tuple, parts);
    case Client::Kind::Twice: return make(Kind::Tuple, {parts[0], parts[0]});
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

}  // namespace authcheck::checker::refuter::backend

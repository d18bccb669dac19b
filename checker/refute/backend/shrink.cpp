#include "checker/refute/backend/shrink.h"

#include <algorithm>
#include <functional>

namespace authcheck::checker::refuter::backend {
namespace {

constexpr std::int64_t kBudget = 3'000'000;

/// Is offered a smaller thing, and answers whether it took it. Then no more are offered.
template <class T>
using Offer = std::function<bool(const T&)>;

/// Offers 0, then numbers ever nearer to `size`.
bool offer_sizes(std::size_t size, const Offer<std::size_t>& offer) {
  for (std::size_t less = size; less > 0; less /= 2) {
    if (offer(size - less)) return true;
  }
  return false;
}

bool offer_smaller(const std::string& text, const Offer<std::string>& offer) {
  return offer_sizes(text.size(), [&](std::size_t size) { return offer(text.substr(0, size)); });
}

bool offer_smaller(const Sample& value, const Offer<Sample>& offer);
bool offer_smaller(const Client& client, const Offer<Client>& offer);
bool offer_smaller(const Round& round, const Offer<Round>& offer);

/// Offers `items` without one of them, if more than `least` are left, and with one of them smaller.
template <class T>
bool offer_smaller(const std::vector<T>& items, std::size_t least, const Offer<std::vector<T>>& offer) {
  if (items.size() / 2 > least && offer({items.begin(), items.begin() + std::ssize(items) / 2})) return true;
  for (std::ptrdiff_t i = 0; i < std::ssize(items) && items.size() > least; ++i) {
    std::vector<T> fewer = items;
    fewer.erase(fewer.begin() + i);
    if (offer(fewer)) return true;
  }
  std::vector<T> changed = items;
  for (std::size_t i = 0; i < items.size(); changed[i] = items[i], ++i) {
    const Offer<T> in_place = [&](const T& item) {
      changed[i] = item;
      return offer(changed);
    };
    if (offer_smaller(items[i], in_place)) return true;
  }
  return false;
}

/// Makes an offer of a part into an offer of `whole` with that part replaced.
template <class Whole, class Part>
Offer<Part> replacing(const Whole& whole, Part Whole::*member, const Offer<Whole>& offer) {
  return [&whole, member, &offer](const Part& part) {
    if (part == whole.*member) return false;
    Whole changed = whole;
    changed.*member = part;
    return offer(changed);
  };
}

/// All of the same type.
bool offer_smaller(const Sample& value, const Offer<Sample>& offer) {
  const Offer<std::int64_t> number = replacing(value, &Sample::number, offer);
  const bool may_drop = value.is(Type::Kind::List) || value.is(Type::Kind::Option);
  return (value.is(Type::Kind::Int) && (number(0) || number(1) || number(value.number / 2))) ||
         offer_smaller(value.bytes, replacing(value, &Sample::bytes, offer)) ||
         offer_smaller(value.parts, may_drop ? 0 : value.parts.size(),
                       replacing(value, &Sample::parts, offer));
}

bool offer_simpler_open(const Client& client, const Offer<Client>& offer) {
  const Offer<Sample> value = replacing(client, &Client::value, offer);
  for (const Sample& part : client.value.parts) {
    if (value(part)) return true;
  }
  return offer(open(client.value)) || replacing(client, &Client::descent, offer)({}) ||
         replacing(client, &Client::early, offer)(false) || offer_smaller(client.value, value);
}

bool offer_smaller(const Client& client, const Offer<Client>& offer) {
  if (offer({})) return true;
  for (const Client& part : client.parts) {
    if (offer(part)) return true;
  }
  if (client.has_value()) return offer_simpler_open(client, offer);
  if (client.kind == Client::Kind::Prepared && offer(sequence(client.parts))) return true;
  return offer_sizes(client.number, replacing(client, &Client::number, offer)) ||
         offer_smaller(client.parts, 2, replacing(client, &Client::parts, offer));
}

bool offer_smaller(const Round& round, const Offer<Round>& offer) {
  const Offer<std::optional<Proof>> proof = replacing(round, &Round::forged, offer);
  return proof(std::nullopt) || replacing(round, &Round::again, offer)(false) ||
         replacing(round, &Round::prover_alone, offer)(false) ||
         offer_smaller(round.client, replacing(round, &Round::client, offer)) ||
         (round.forged && offer_smaller(*round.forged, 0, Offer<Proof>(proof)));
}

/// Shrinks the last client in every round that has it.
bool offer_other_clients(const Trial& trial, const Offer<Trial>& offer) {
  return offer_smaller(trial.back().client, [&](const Client& client) {
    Trial changed = trial;
    for (Round& round : changed) {
      if (round.client == trial.back().client) round.client = client;
    }
    return offer(changed);
  });
}

/// A fault often needs one value in several places, where it can shrink only in all of them at once.
bool offer_other_values(const Trial& trial, const std::vector<Sample>& simple, const Offer<Trial>& offer) {
  std::vector<const Sample*> values;
  for (const Round& round : trial) {
    each_client(round.client, [&](const Client& client) {
      if (client.has_value()) values.push_back(&client.value);
    });
  }
  return std::ranges::any_of(values, [&](const Sample* old) {
    const Offer<Sample> everywhere = [&](const Sample& value) {
      Trial changed = trial;
      for (Round& round : changed) {
        each_client(round.client, [&](Client& client) {
          if (client.value == *old) client.value = value;
        });
      }
      return offer(changed);
    };
    return std::ranges::any_of(simple, everywhere) || std::ranges::any_of(old->parts, everywhere) ||
           offer_smaller(*old, everywhere);
  });
}

}  // namespace

Trial shrink(Stage& stage, Types& types, Trial trial, Property property) {
  const std::int64_t end = stage.work() + kBudget;
  const std::vector<Sample> simple{types.integer(0), types.integer(1), types.integer(2), types.integer(3)};
  while (true) {
    const std::size_t heaviest = weight(trial);
    std::optional<Trial> smaller;
    const Offer<Trial> offer = [&](const Trial& candidate) {
      if (stage.work() > end) return true;
      if (candidate.back().prover_alone || weight(candidate) >= heaviest) return false;
      if (stage.play(candidate).breach_of(property) != nullptr) smaller = candidate;
      return smaller.has_value();
    };
    if (!offer_other_clients(trial, offer) && !offer_smaller(trial, 1, offer))
      offer_other_values(trial, simple, offer);
    if (!smaller) return trial;
    trial = std::move(*smaller);
  }
}

}  // namespace authcheck::checker::refuter::backend

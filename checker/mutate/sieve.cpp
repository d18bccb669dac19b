#include "checker/mutate/sieve.h"

#include <fmt/core.h>

#include <bit>
#include <set>

namespace authcheck::checker {
namespace {

constexpr std::size_t kMostBytesTyped = 200'000;

/// Counting through all the numbers below `span`, a power of two, this halves the gaps again and again.
std::size_t with_bits_reversed(std::size_t number, std::size_t span) {
  std::size_t reversed = 0;
  for (; span > 1; span /= 2, number /= 2) reversed = 2 * reversed + number % 2;
  return reversed;
}

}  // namespace

/// Most mutations fail in their own file, and that shows without typing the prelude again.
void Sieve::type_alone(const Mutation& mutation) {
  if (bytes_typed_ > kMostBytesTyped) {
    loaders_.clear();
    bytes_typed_ = 0;
  }
  const auto [entry, is_new] = loaders_.try_emplace(mutation.place.source, parses_, spec_.build);
  Loader& loader = entry->second;
  const auto own = std::ranges::find(spec_.sources, mutation.place.source,
                                     [](const SourceFile& file) { return file.implementation.get(); });
  if (is_new) loader.add_files({spec_.sources.begin(), own});
  Source changed = mutated(mutation);
  std::string opening = "struct ";
  const Stanza stanza = own->stanza.value_or(Stanza());
  for (const SourcePtr& opened : stanza.opens) opening += fmt::format("open {} ;; ", opened->text);
  changed.text = opening + "\n" + changed.text + "\nend";
  bytes_typed_ += changed.text.size();
  loader.add_module(std::make_shared<const Source>(std::move(changed)));
}

bool Sieve::passes(const Mutation& mutation) {
  try {
    type_alone(mutation);
    if (mutation.whole) {
      type_alone({mutation.place, fmt::format("(if true then ({}) else ({}))", mutation.replacement,
                                              text_of(mutation.place))});
    }
    obligations::resolve(mutated(spec_, mutation), parses_);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

std::vector<Mutation> Sieve::select(const std::vector<Mutation>& mutations, std::size_t most) {
  const std::size_t span = std::bit_ceil(mutations.size());
  std::set<std::size_t> chosen;
  for (std::size_t i = 0; i < span && (most == 0 || chosen.size() < most); ++i) {
    const std::size_t index = most == 0 ? i : with_bits_reversed(i, span);
    if (index < mutations.size() && passes(mutations[index])) chosen.insert(index);
  }
  std::vector<Mutation> selected;
  selected.reserve(chosen.size());
  for (const std::size_t index : chosen) selected.push_back(mutations[index]);
  return selected;
}

}  // namespace authcheck::checker

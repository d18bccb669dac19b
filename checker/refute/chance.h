// Seeded choices that come out the same on every platform.
#pragma once

#include <cstddef>
#include <cstdint>
#include <random>

namespace authcheck::checker::refuter {

class Chance {
 public:
  explicit Chance(std::uint64_t seed = 0) : engine_(seed) {}

  /// From 0 up to, but not including, `bound`; 0 if that is 0.
  std::size_t below(std::size_t bound) { return bound == 0 ? 0 : engine_() % bound; }
  std::int64_t between(std::int64_t low, std::int64_t high) {
    return low + static_cast<std::int64_t>(below(static_cast<std::size_t>(high - low + 1)));
  }
  bool percent(std::size_t likelihood) { return below(100) < likelihood; }

  /// Below `bound`, each number about half as likely as the one before.
  std::size_t small(std::size_t bound) {
    std::size_t number = 0;
    while (number + 1 < bound && percent(50)) ++number;
    return number;
  }

  /// `choices` is not empty.
  template <class Choices>
  decltype(auto) among(Choices&& choices) {
    return std::forward<Choices>(choices)[below(choices.size())];
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace authcheck::checker::refuter

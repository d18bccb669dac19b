// What is claimed, and of what.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace authcheck::obligations {

enum class Side : std::uint8_t { Prover, Verifier, Ideal };

inline constexpr std::array kSides{Side::Prover, Side::Verifier, Side::Ideal};

/// One `T` for each side.
template <class T>
struct Sides {
  T prover;
  T verifier;
  T ideal;

  T& operator[](Side side) {
    return side == Side::Prover ? prover : side == Side::Verifier ? verifier : ideal;
  }
  const T& operator[](Side side) const {
    return side == Side::Prover ? prover : side == Side::Verifier ? verifier : ideal;
  }
};

enum class Property : std::uint8_t { Safety, Security, Correctness, Binding, Holds, Linking };

std::string_view name(Side side);
std::string_view name(Property property);

}  // namespace authcheck::obligations

// The real digests behind the primitive `%hash`.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace authcheck {

/// No digest is wider.
inline constexpr std::size_t kWidestDigest = 1024;

/// Stands for every hash of 32 bytes, and runs as SHA-256.
inline constexpr std::string_view kAnyHash = "Authcheck.hash";

/// Whether this names a value, as a key under `hashes` does. Its digests here are then those of a stand-in.
inline bool is_stand_in(std::string_view algorithm) { return algorithm.find('.') != std::string_view::npos; }

/// `width` bytes, which must be a width of the algorithm. The stand-in for a key under `hashes` is SHAKE256
/// of the key and the bytes.
std::string digest(std::string_view algorithm, std::size_t width, std::string_view bytes);

}  // namespace authcheck

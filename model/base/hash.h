// The real digests behind the primitive `%hash`.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace authcheck {

/// No digest is wider.
inline constexpr std::size_t kWidestDigest = 1024;

/// `width` bytes, from 1 to `kWidestDigest`. A name and a width that are no known algorithm's, such as those
/// of a function under `hashes`, get a stand-in: a real hash of the name and the bytes, stretched to the
/// width.
std::string digest(std::string_view algorithm, std::size_t width, std::string_view bytes);

}  // namespace authcheck

// Writes values as OCaml that a person can read: `"N" ^ h2 ^ h2` for digests, `String.make 65535 'x'` for
// runs.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "checker/trusted/ledger/counterexample.h"

namespace authcheck::checker {

/// A shorter digest could turn up inside a string by chance.
inline constexpr std::size_t kShortestNamedDigest = 16;

class Abridger {
 public:
  /// From now on it gets a name wherever it occurs in a string.
  void know(const std::string& digest);
  /// `h1`, `h2` and so on, in the order of first use.
  const std::string& name(const std::string& digest);

  /// The pieces of a string, joined by `^`.
  std::string string(std::string_view bytes);
  /// The same, with atoms for its strings and lists. It must have no `Auth`.
  Datum value(const Datum& datum);
  /// A sentence or some code, with each string literal in it written anew.
  std::string literals_in(std::string_view text);

  /// The digests that have names, in their order.
  [[nodiscard]] const std::vector<std::string>& named() const { return named_; }
  /// How many digests it has written inside strings, with repetitions.
  [[nodiscard]] std::size_t met() const { return met_; }

 private:
  std::vector<std::string> pieces(std::string_view bytes);
  std::string operand(std::string_view bytes);

  std::multimap<std::string, std::string, std::less<>> known_;  ///< By their first bytes.
  std::map<std::string, std::string> names_;
  std::vector<std::string> named_;
  std::size_t met_ = 0;
};

/// At most about `width` bytes of it: both ends, and how much is left out between them.
std::string clipped(std::string_view text, std::size_t width);

/// "1 item", "2 items"
std::string counted(std::size_t count, std::string_view noun);

}  // namespace authcheck::checker

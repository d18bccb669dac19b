// A counterexample holds the digests of a stand-in for each function under `hashes`. A repro file runs the
// real function, so it has to compute those again.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "model/concrete/machine.h"

namespace authcheck::checker::refuter {

class StandIns {
 public:
  /// Each must come after those whose digests it holds, as in a run. They must outlive this.
  void add(std::span<const concrete::Hashed> hashed);

  /// The OCaml of a value, in whose strings each such digest, raw or in hexadecimal, is a name.
  std::string with_real_digests(const std::string& value);

  /// The definitions of those names.
  [[nodiscard]] const std::string& definitions() const { return definitions_; }

 private:
  struct Digest {
    concrete::Hashed hashed;
    std::string name;  ///< Empty until it is defined.
  };

  /// With the first `count` digests alone.
  std::string spelt(std::string_view bytes, std::size_t count);
  const std::string& name_of(std::size_t index);

  std::vector<Digest> digests_;
  std::string definitions_;
};

}  // namespace authcheck::checker::refuter

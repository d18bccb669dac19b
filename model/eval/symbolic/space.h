// Which calls a proof may make up.
//
// Every length and every depth is taken to be at most 2^57. So a recursive `Call` fact says more than what
// the call gives: it says that the call *fits*, which is that it and all the recursive calls under it are
// given and give values within that bound. A real call fits, since memory is out of scope. A ghost call need
// not:
//
//     let rec copies n = if n <= 0 then [] else () :: copies (n - 1)
//
// `List.length (copies n) = n` holds wherever the call fits, so to make it up would show that `n <= 2^57`. A
// ghost call therefore becomes a fact only once it is proved to fit.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>

#include "model/eval/symbolic/summary.h"
#include "model/path/held.h"

namespace authcheck::symbolic {

class Space {
 public:
  explicit Space(Engine& engine) : engine_(&engine) {}

  /// What is known to fit, besides the facts of a path.
  struct Given {
    TermList calls;  ///< Their arguments.
    Held held;
  };
  /// Whether the call with this argument fits. It adds nothing to the path, and may say no in doubt.
  bool fits(Path& path, Term argument, Given given = {});
  /// Throws `Stuck` unless it does.
  void require(Path& path, Term argument, const Given& given = {});

 private:
  /// Why a call fits, if its argument is within the bound.
  enum class Rule : std::uint8_t {
    Always,   ///< It builds nothing large: `find key tree`.
    Linear,   ///< The lengths of what it changes add up to one within the bound: `rev_append l []`.
    Shorter,  ///< A call fits that has more in one place: `write t []`, by `write t after`.
    Front,    ///< The same, where it looks at what is there: `send front`, by `send (front @ back)`.
    Back,     ///< A call that fits leads to it: `send back`, by `send (front @ back)`.
  };
  /// That a rule holds for all the calls of a summary.
  struct Claim {
    Rule rule;
    const Summary* summary;
    // For the rules that compare two calls.
    const Summary* larger = nullptr;  ///< Of the call that fits.
    Position position;                ///< Where their arguments differ.
    bool of_results = false;          ///< Their results differ only in sequences, of which none is longer.

    auto operator<=>(const Claim&) const = default;
  };

  std::optional<Claim> compare(Path& path, Term argument, Term larger);
  bool is_related(Path& path, const Claim& claim, Term part, Term whole);

  bool holds(const Claim& claim);
  bool check_alone(Path& path, const Claim& claim);
  bool check_beside(Path& path, const Claim& claim);
  bool check_back(Path& path, const Claim& claim);
  Term step_of_larger(Path& path, Term argument, Given& given);
  Term step_of_ghost(Path& path, Term argument, const Given& given);
  void run_in_place(Path& path, Term argument, Given given);
  void assume_result(Path& path, Term argument, Term larger);

  Engine* engine_;
  std::map<Claim, bool> claims_;
  int nesting_ = 0;  ///< Of `run_in_place`.
};

}  // namespace authcheck::symbolic

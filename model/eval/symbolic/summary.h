// Summaries of recursive functions: on which arguments one ends, and what it can then give.
//
// A call of recursive code on unknown data is not run. It becomes a `Call` fact, which is sound only because
// a summary has shown that it ends. The fact's argument is `((function, arguments...), (contents of
// cells...))`, where the cells that the call can reach are renumbered from 0. Its result is `(ending,
// (contents of cells...))`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <set>
#include <tuple>
#include <vector>

#include "model/eval/symbolic/size_bounds.h"
#include "model/path/path.h"
#include "model/term/position.h"
#include "model/term/shape_builder.h"

namespace authcheck::symbolic {

class Engine;

/// The tag of the block that says how a call ended. It holds the result, the exception, or nothing of use.
enum class Ending : std::uint8_t { Returned, Raised, Failed };

struct Summary {
  const Shape* argument = nullptr;
  const Shape* result = nullptr;
  /// It returns a function, and has no effect. So it can be run anew whenever that function is called.
  bool builds = false;
  bool hashes = false;
  /// The open positions of `argument` that it may change in a call of itself.
  std::set<Position> changing;
  /// It calls itself on what another call has made smaller. No proof relies on this.
  bool shrinks_indirectly = false;
  std::set<std::int64_t> reads, writes;  ///< Cells.
};

/// Infers summaries on demand. A guess grows until one pass over every body finds nothing that it leaves out,
/// which by induction on the depth of calls makes it true; and then the size-change principle shows
/// termination.
class Summaries {
 public:
  explicit Summaries(Engine& engine);

  /// A summary that covers the argument. Throws `Stuck` if there is none to be had.
  /// While a summary is being inferred, a recursive call gets the guess, or ends the path if it is outside
  /// it.
  const Summary& of(Path& path, Term argument);

  /// Assumes the bounds on the result of a call that is a fact, if the function computes an integer.
  void bound(Path& path, const Summary& summary, Term argument) const;

  /// Whether a call with this summary may lead to one of that function.
  [[nodiscard]] bool may_call(const Summary& summary, Head function) const;

  [[nodiscard]] bool inferring() const { return !active_.empty(); }

  /// One call from a body to a function that may call back.
  struct Edge {
    std::size_t from, to;
    Facts facts;
    Term before, after;
    SizeBounds::Calls earlier;  ///< Those that the path has made before this one.
  };

 private:
  /// Tells two uses of one function apart: its code, its arity, its cells, and the code that it is given.
  using Code = std::tuple<Head::Kind, std::int64_t, const core::Group*>;
  using Key = std::tuple<Code, std::size_t, std::size_t, std::set<Code>>;

  struct Entry {
    Key key;
    Summary summary;
    ShapeBuilder arguments, results;
    enum class State : std::uint8_t { Open, Done, Failed } state = State::Open;
    std::optional<Stuck> failure;
    Summary next;                           ///< The effects that have been seen, for the next guess.
    bool outgrown = false;                  ///< This pass has met something that the guess leaves out.
    std::size_t calls_back;                 ///< The first open entry that it reaches.
    std::vector<Edge> edges;                ///< Of the last pass.
    std::vector<SizeBounds::Trace> traces;  ///< Of the last pass.
    SizeBounds::Trace current;              ///< The path that is being followed.
    /// A bit for each parameter of which the result may be the depth.
    std::uint64_t plumbs = ~std::uint64_t{0};
  };

  Key key_of(Term argument);
  const Summary& use(std::size_t index, Path& path, Term argument);
  void infer(std::size_t index);
  void pass(std::size_t index);
  void follow(std::size_t index, Path& path);
  void limit_to_depth(std::size_t index, Path& path, Term result);
  static bool revise(Entry& entry);
  void conclude(const std::vector<std::size_t>& group);
  bool ends(const std::vector<std::size_t>& group, bool by_size_bounds);
  void add_function(SizeBounds& bounds, std::size_t index) const;
  std::vector<Edge> with_size_bounds(const std::vector<Edge>& edges);

  Engine* engine_;
  std::deque<Entry> entries_;
  TermMap<std::set<Code>> code_in_;
  SizeBounds integer_bounds_;
  std::map<const Summary*, std::size_t> bounded_;  ///< The entries of functions that compute an integer.
  std::vector<std::size_t> active_;  ///< The entries whose bodies are being run, innermost last.
};

/// Whether no endless sequence of these calls is possible. `shapes` has the argument shape of each function.
bool terminates(Context& context, const std::map<std::size_t, const Shape*>& shapes,
                const std::vector<Summaries::Edge>& edges);

}  // namespace authcheck::symbolic

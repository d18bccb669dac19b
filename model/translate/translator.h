// From the core language to definitions of the logic: pure, first-order, and with no heap.
//
//     closures     are known while translating, so a function is specialised to the code that it is given
//     branches     are merged into one term; no solver is asked
//     recursion    is unrolled where constants decide it, and is else a definition of its own
//     cells        that a recursion can reach become its arguments, and the fields that it sets its results
//     exceptions   make the result `returns v` or `raises e`
//
// What cannot be expressed, and what is a misuse, makes `Ends` false. So no guess here needs trust.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "model/concrete/machine.h"
#include "model/logic/theory.h"
#include "model/translate/legend.h"

namespace authcheck::translate {

using logic::Args;
using logic::Symbol;
using logic::Term;
using logic::Terms;

class Body;

/// The number of the one parameter of a reader, by which a search can tell it.
inline constexpr int kReaders = -1;

/// Cells of a machine have negative numbers.
using Cell = std::int64_t;

/// A value that only the translator can use. To the logic it is a block of an opaque constructor.
struct Opaque {
  enum class Kind : std::uint8_t {
    Closure,    ///< With its captures.
    Native,     ///< With the values that it holds.
    Partial,    ///< A function, and too few arguments for it.
    Suspended,  ///< A recursive function and its arguments, on which it gives a function and has no effect.
    Cell,
    Exception,  ///< The number of its constructor, and the list of its arguments.
    Refused,    ///< A definition that has no meaning here.
  };
  Kind kind;
  std::int64_t number = 0;  ///< Of the cell, the native, or the function in its group.
  const core::Group* group = nullptr;

  [[nodiscard]] bool is_function() const { return kind <= Kind::Suspended; }
  auto operator<=>(const Opaque&) const = default;
};

/// A function written in C++. It is given the values that it holds, and then its arguments.
struct Native {
  std::size_t arity;
  std::function<Term(Body&, Args)> code;
  bool is_curried = true;  ///< Otherwise it fails unless it is given all its arguments at once.
};

/// A place at which the translation fails whenever it is reached.
struct Obstacle {
  std::string cause;
  Place place;
  Symbol function;  ///< In whose definition.
};

class Translator {
 public:
  explicit Translator(logic::Theory& theory) : theory_(&theory) {}
  [[nodiscard]] logic::Theory& theory() const { return *theory_; }

  /// A value of a machine that has loaded its units, and that outlives the translator. Machines share no
  /// cell.
  Term import(const concrete::Machine& machine, concrete::Value value);
  /// What the machine has hashed counts as really hashed. Call it before `import`.
  void import_hashes(const concrete::Machine& machine);
  /// Adds the assumption that nothing really hashed has this digest, under any hash that has been met.
  void assume_no_preimage(const std::string& digest);
  Term native(Native native, Args held = {});

  /// If set, it is a native of one argument. Its code takes this value and no other, and no other code takes
  /// it.
  Term key;
  /// If set, a function that is applied and not known is checked to be a block with this constructor.
  std::optional<Symbol> usual_function;
  /// If set, it may change each call before it is made: a function, and its arguments.
  std::function<void(Terms&)> redirect;
  /// Recursive closures with these constructors are run in place, however long that takes.
  std::set<Symbol> never_defined;
  /// It gains the cells of machines to which some definition has not been allowed to write.
  std::set<Cell> refused_writes;

  /// A function on values, which `define` must then give a body. Until then, it may be any function.
  Symbol declare(std::string name, const std::vector<std::string>& parameters);
  /// It fails where the code raises. The cells of machines start as they were imported.
  void define(Symbol function, const std::function<Term(Body&, Args)>& code);

  [[nodiscard]] const std::vector<Obstacle>& obstacles() const { return obstacles_; }
  [[nodiscard]] const Legend& legend() const { return legend_; }
  /// The cells of machines that some definition reads before it sets them.
  [[nodiscard]] const std::set<Cell>& initial_reads() const { return initial_reads_; }

  /// Null unless the term is a block that stands for one.
  [[nodiscard]] const Opaque* opaque(Term value) const;
  Term make(Opaque what, Args fields = {});
  /// Whether a function or a cell can be seen in it, outside any `If`.
  bool is_static(Term value);
  /// Whether one stands anywhere in it.
  bool has_cell(Term term);
  /// What start-up has left in a cell of a machine.
  [[nodiscard]] Term imported_contents(Cell cell) const {
    return initial_.at(static_cast<std::size_t>(-1 - cell));
  }
  /// The cell changes after start-up. In later definitions it can be used only once `Body::store` has filled
  /// it.
  void forget(Cell cell) { forgotten_.insert(cell); }
  Term initial_contents(Cell cell) {
    return forgotten_.contains(cell) ? make({Opaque::Kind::Refused}) : imported_contents(cell);
  }

 private:
  friend class Body;

  /// What a recursive function may do besides giving a value.
  struct Effects {
    bool raises = false;
    bool reads = false;
    std::set<std::pair<Cell, std::size_t>> writes;  ///< Fields.
    std::set<Cell> freezes;                         ///< Its result may hold copies of these.
    bool builds = false;                            ///< It gives a function, which its value leaves out.

    bool operator==(const Effects&) const = default;
  };
  struct Recursion {
    Symbol function;
    Effects effects;
  };

  /// `call` is a function with its arguments, and `cells` are the contents of the cells from 0 on. Both have
  /// `parameters` for all that may vary. Null if it is nested in too many others of the same code.
  std::optional<Recursion> recursion(const Terms& call, const Terms& cells, const Terms& parameters);
  Symbol constructor(const core::Constructor& own, std::size_t arity);
  Term import_text(std::string_view text);
  Term import_object(const concrete::Machine& machine, concrete::Value value);
  Terms import_all(const concrete::Machine& machine, std::span<const concrete::Value> values);

  logic::Theory* theory_;
  std::deque<Opaque> opaques_;  ///< By tag.
  std::map<std::pair<Opaque, std::size_t>, Symbol> opaque_constructors_;
  logic::TermMap<bool> is_static_, has_cell_;
  logic::TermMap<bool> is_reader_;  ///< By the function and all its arguments but the last.
  std::deque<Native> natives_;
  std::optional<Symbol> bindings_;  ///< The function that lists a map, once one is listed.

  std::map<std::uintptr_t, Term> imported_;
  std::map<std::string, Term, std::less<>> digests_;
  Terms initial_;
  std::set<Cell> initial_reads_, forgotten_;
  std::map<std::pair<const concrete::Machine*, std::string>, int> exceptions_seen_;
  std::map<std::pair<std::string, int>, std::int64_t> exception_numbers_;

  std::vector<std::pair<Term, Recursion>> recursions_;  ///< By their calls and cells.
  std::vector<Opaque> under_way_;
  std::vector<const core::Group*>
      in_place_;  ///< The recursive functions that are being run in place, in any body.
  std::set<const core::Group*>
      nested_;  ///< Those that recur through the library, as through `List.map`. Each gets a definition.
  std::vector<Obstacle> obstacles_;
  Legend legend_;
  std::int64_t steps_ = 0;
};

}  // namespace authcheck::translate

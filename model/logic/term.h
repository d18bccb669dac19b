// The terms of the logic: first-order, with four sorts. They are shared and immutable, so `==` is identity.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <unordered_map>
#include <vector>

namespace authcheck::logic {

/// `Int` is mathematical, `String` is any finite row of bytes, and `Value` is any value of OCaml.
enum class Sort : char { Bool = 'B', Int = 'I', String = 'S', Value = 'V' };

// Each row: the operator, and the sorts of its arguments and of its result. `a` is any one sort, and `*` is
// decided by the symbol. Every operator is total. Where a comment states a range, nothing is known outside
// it.
#define AUTHCHECK_OPERATORS(ROW)                                                                   \
  ROW(Variable, ">*")                                                                              \
  ROW(Boolean, ">B")                                                                               \
  ROW(Integer, ">I")                                                                               \
  ROW(Text, ">S")                                                                                  \
  ROW(Name, "a>a") /* The identity. Nothing is simplified through it. */                           \
  ROW(If, "Baa>a")                                                                                 \
  ROW(Equal, "aa>B")                                                                               \
  ROW(Sum, "*>I") /* A constant, and then pairs of a constant factor and a term. */                \
  ROW(AtMost, "II>B")                                                                              \
  ROW(Times, "II>I")                                                                               \
  ROW(Quotient, "II>I") /* Rounds down. The divisor is positive. */                                \
  ROW(Wrap, "I>I")      /* The integer of OCaml with the same low 63 bits. */                      \
  ROW(BitAnd, "II>I")   /* These three work on two's complements. */                               \
  ROW(BitOr, "II>I")                                                                               \
  ROW(BitXor, "II>I")                                                                              \
  ROW(Power, "I>I") /* Of two, to the low 6 bits. */                                               \
  ROW(Concat, "*>S")                                                                               \
  ROW(Byte, "I>S") /* The string of one byte: the low 8 bits. */                                   \
  ROW(Code, "S>I") /* Of a string of one byte. */                                                  \
  ROW(Length, "S>I")                                                                               \
  ROW(Sub, "SII>S")   /* From a start, so many bytes. They are in the string. */                   \
  ROW(Repeat, "II>S") /* So many times, at least 0, a byte. */                                     \
  ROW(Lacks, "SI>B")  /* No byte has this code. */                                                 \
  ROW(Index, "SI>I")  /* The first place of a byte that is not lacking. */                         \
  ROW(Decimal, "I>S")                                                                              \
  ROW(Parse, "S>V") /* `int_of_string_opt`. */                                                     \
  ROW(Hex, "S>S")                                                                                  \
  ROW(Unhex, "S>S")                                                                                \
  ROW(Hash, "S>S")     /* The symbol says which. */                                                \
  ROW(Preimage, "S>V") /* The string with this digest that was really hashed, or else 0. */        \
  ROW(OfInt, "I>V")                                                                                \
  ROW(IsInt, "V>B")                                                                                \
  ROW(ToInt, "V>I")                                                                                \
  ROW(OfString, "S>V")                                                                             \
  ROW(IsString, "V>B")                                                                             \
  ROW(ToString, "V>S")                                                                             \
  ROW(Block, "*>V") /* The symbol of these three is a constructor. */                              \
  ROW(Is, "V>B")                                                                                   \
  ROW(Field, "V>V")                                                                                \
  ROW(Depth, "V>I")       /* The longest chain of blocks in it. */                                 \
  ROW(Has, "V>B")         /* The symbol is a shape. */                                             \
  ROW(Belongs, "V>B")     /* The symbol is a domain. */                                            \
  ROW(Comparable, "VV>B") /* OCaml's `=` on these two is `Equal`, and its `compare` is `Order`. */ \
  ROW(Order, "VV>I")                                                                               \
  ROW(IsList, "V>B")                                                                               \
  ROW(Append, "VV>V") /* These four take any value for the list of the heads along its spine. */   \
  ROW(Reverse, "V>V")                                                                              \
  ROW(Count, "V>I")                                                                                \
  ROW(Element, "VI>V")                                                                             \
  ROW(Lookup, "VV>V") /* What a finite map has last recorded for a key. */                         \
  ROW(Call, "*>*")    /* The symbol of these four is a function: see `Function`. */                \
  ROW(Ends, "*>B")                                                                                 \
  ROW(Real, "*>B")                                                                                 \
  ROW(Rank, "*>I")

enum class Op : std::uint8_t {
#define AUTHCHECK_ROW(op, sorts) op,
  AUTHCHECK_OPERATORS(AUTHCHECK_ROW)
#undef AUTHCHECK_ROW
};

std::string_view name(Op op);
std::optional<Op> op_named(std::string_view name);

/// A term, a definition or an instance is not well formed, or a constant has outgrown `Number`.
struct Malformed : std::runtime_error {
  using std::runtime_error::runtime_error;
};

using Number = __int128;
using Symbol = std::uint32_t;

constexpr Number power_of_two(int exponent) { return Number{1} << exponent; }
inline constexpr Number kMaxInt = power_of_two(62) - 1;
inline constexpr Number kMinInt = -power_of_two(62);
/// No value that a run holds is longer or deeper. The logic has larger ones.
inline constexpr Number kMaxSize = power_of_two(57);

/// These two throw `Malformed` on an overflow.
Number plus(Number a, Number b);
Number times(Number a, Number b);
/// Rounds down. The divisor is positive.
constexpr Number quotient(Number a, Number divisor) { return a / divisor - (a % divisor < 0 ? 1 : 0); }

/// What a term is, apart from its arguments.
struct Head {
  Op op;
  Symbol symbol = 0;  ///< For a variable, its sort.
  Number number = 0;  ///< A constant, the index of a field, or what tells a variable from others of its name.

  Head(Op kind, Symbol index = 0, Number value = 0) : op(kind), symbol(index), number(value) {}  // NOLINT
  bool operator==(const Head&) const = default;
};

class Theory;
struct Node;

/// A default term is none, and tests false.
class Term {
 public:
  Term() = default;
  explicit Term(const Node* node) : node_(node) {}
  explicit operator bool() const& { return node_ != nullptr; }
  /// `!a` and `a && b` are formulas, so to test one is a slip.
  explicit operator bool() const&& = delete;
  [[nodiscard]] bool is_null() const { return node_ == nullptr; }
  bool operator==(const Term&) const = default;

  const Node* operator->() const { return node_; }
  Term operator[](std::size_t index) const;
  [[nodiscard]] const Head& head() const;
  [[nodiscard]] bool is(Op op) const;
  [[nodiscard]] bool is_true() const;
  [[nodiscard]] bool is_false() const;
  [[nodiscard]] Theory& theory() const;

 private:
  const Node* node_ = nullptr;
};

using Terms = std::vector<Term>;
using Args = std::span<const Term>;

struct Node : Head {
  Sort sort;
  std::string text;  ///< The bytes of a `Text`, or the name of a variable.
  Terms args;
  Theory* theory;
  std::uint32_t id;     ///< Dense, and above those of its arguments.
  std::uint64_t atoms;  ///< For each variable and each outermost `Name` in it, the bit of its id modulo 64.
};

inline Term Term::operator[](std::size_t index) const { return node_->args.at(index); }
inline const Head& Term::head() const { return *node_; }
inline bool Term::is(Op op) const { return node_->op == op; }
inline bool Term::is_true() const { return is(Op::Boolean) && node_->number != 0; }
inline bool Term::is_false() const { return is(Op::Boolean) && node_->number == 0; }
inline Theory& Term::theory() const { return *node_->theory; }

struct TermHash {
  std::size_t operator()(Term term) const { return term->id; }
};
template <class T>
using TermMap = std::unordered_map<Term, T, TermHash>;

/// The simplified term with this head. There is at least one argument.
Term make(Head head, Args args);
inline Term make(Head head, std::initializer_list<Term> args) {
  return make(head, Args(args.begin(), args.end()));
}

// Notation. The connectives are all `If`, so the left one of two formulas guards the right.
inline Term ite(Term condition, Term yes, Term no) { return make(Op::If, {condition, yes, no}); }
inline Term equal(Term a, Term b) { return make(Op::Equal, {a, b}); }
Term equal(Term a, Number b);
Term operator!(Term a);
Term operator&&(Term a, Term b);
Term operator||(Term a, Term b);
Term implies(Term a, Term b);
Term operator+(Term a, Term b);
Term operator+(Term a, Number b);
Term operator*(Number factor, Term a);
inline Term operator-(Term a, Term b) { return a + -1 * b; }
inline Term operator<=(Term a, Term b) { return make(Op::AtMost, {a, b}); }
Term operator<=(Number a, Term b);
Term operator<=(Term a, Number b);
inline Term operator<(Term a, Term b) { return !(b <= a); }
inline Term within(Number low, Term a, Number high) { return low <= a && a <= high; }
inline Term is_word(Term a) { return within(kMinInt, a, kMaxInt); }
inline Term operator^(Term a, Term b) { return make(Op::Concat, {a, b}); }
inline Term length(Term string) { return make(Op::Length, {string}); }
inline Term box(Term a) { return make(a->sort == Sort::Int ? Op::OfInt : Op::OfString, {a}); }
inline Term is(Symbol constructor, Term value) { return make({Op::Is, constructor}, {value}); }
inline Term field(Symbol constructor, std::size_t index, Term value) {
  return make({Op::Field, constructor, static_cast<Number>(index)}, {value});
}
/// `Ends`, `Real` or `Rank` of a call. They depend on its arguments, and not on its value.
Term about(Op op, Term call);

/// Replaces the outermost parts for which `image` gives a term. A branch that this rules out is not visited.
Term rewrite(Term term, const std::function<Term(Term)>& image);
Term substitute(Term term, Args variables, Args values);
/// Visits each part once, the arguments of a term before it.
void walk(Args roots, const std::function<void(Term)>& visit);

}  // namespace authcheck::logic

// Structural and physical comparison.
#include <algorithm>
#include <set>

#include "model/core/models.h"
#include "model/eval/symbolic/primitives/primitives.h"

namespace authcheck::symbolic {
namespace {

/// How deep an order is followed into data that is not known.
constexpr int kMaxOpenings = 6;

/// Whether a value can hold nothing but immediates, strings and immutable blocks.
bool is_plain(Term term) {
  bool plain = true;
  for_each_head(term, [&](Head head) { plain = plain && head.kind <= Head::Kind::Variant; });
  return plain;
}

/// `` `A x `` is laid out like the pair of the hash of `A` and `x`, which a cast could bring to meet it.
/// Whether a variant and a plain block, or a model of the prelude and another block, can stand at the same
/// place in two values. Each is a term or a shape.
class Confusion {
 public:
  bool possible(Term a, Term b) { return search({a, nullptr}, {b, nullptr}); }

 private:
  using View = std::pair<Term, const Shape*>;
  struct Form {
    Head head;
    std::string_view label;
    std::vector<View> parts;
  };
  using Cases = std::vector<Form>;

  static Cases cases(View view) {
    const auto [term, shape] = view;
    Cases found;
    if (term && term.is(Term::Kind::Variable)) return cases({{}, term->shape});
    if (term && term.is(Term::Kind::Append)) {
      // The front's elements, at this depth or any other, and then the back.
      found = cases({term[1], nullptr});
      for (auto& [head, label, parts] : cases({term[0], nullptr}))
        found.push_back({head, label, parts}), found.push_back({head, label, {parts[0], view}});
    } else if (term && term.is(Term::Kind::Compound)) {
      auto& parts = found.emplace_back(Form{term->head, term->label}).parts;
      for (const Term part : term->parts) parts.emplace_back(part, nullptr);
    } else if (!term) {
      for (const Shape::Case& alternative : shape->cases) {
        auto& parts = found.emplace_back(Form{alternative.head, alternative.label}).parts;
        for (const Shape* part : alternative.parts) parts.emplace_back(Term(), part);
      }
    }
    return found;
  }

  bool search(View a, View b) {
    if (!seen_.emplace(a.first.id(), a.second, b.first.id(), b.second).second) return false;
    for (const auto& [left, left_label, left_parts] : cases(a)) {
      for (const auto& [right, right_label, right_parts] : cases(b)) {
        if (left.kind != right.kind || core::model_of(left_label) != core::model_of(right_label)) return true;
        if (left != right || left_parts.size() != right_parts.size()) continue;
        if (!std::ranges::equal(left_parts, right_parts, [&](View x, View y) { return !search(x, y); }))
          return true;
      }
    }
    return false;
  }

  std::set<std::tuple<std::uint32_t, const Shape*, std::uint32_t, const Shape*>> seen_;
};

class Comparison {
 public:
  explicit Comparison(Run& run) : run_(run), path_(run.path()), terms_(run.terms()) {}

  bool equal(Term a, Term b, int openings = 0) {
    a = path_.resolve(a);
    b = path_.resolve(b);
    if (is_plain(a) && is_plain(b)) {
      if (Confusion().possible(a, b)) run_.stuck(kMixed);
      return path_.equal(a, b);
    }
    if (!open(a, b, openings)) return path_.equal(a, b);
    return a->head == b->head &&
           std::ranges::equal(a->parts, b->parts, [&](Term x, Term y) { return equal(x, y, openings); });
  }

  /// -1, 0 or 1.
  int order(Term a, Term b, int openings = 0) {
    if (path_.resolve(a) == path_.resolve(b) && is_plain(path_.resolve(a))) return 0;
    if (open(a, b, openings)) {
      if (!a.is(Head::Kind::Block) && !a.is(Head::Kind::Variant)) run_.stuck("exceptions are put in order");
      const auto rank = [](Term t) { return std::pair(t->head.tag, t->parts.size()); };
      if (rank(a) != rank(b)) return rank(a) < rank(b) ? -1 : 1;
      for (std::size_t i = 0; i < a->parts.size(); ++i) {
        if (const int sign = order(a[i], b[i], openings); sign != 0) return sign;
      }
      return 0;
    }
    if (a.is_integer() && b.is_integer())
      return path_.test(path_.less(a, b)) ? -1 : path_.test(path_.less(b, a)) ? 1 : 0;
    if (a.is_string() && b.is_string()) return order_strings(a, b);
    if (!a.is_integer() && !b.is_integer()) run_.fail("a string is compared with a block");
    return a.is_integer() ? -1 : 1;
  }

  bool same(Term a, Term b) {
    a = run_.inspect(a);
    b = run_.inspect(b);
    // A map, or a cache that is not known, may well be an immediate in OCaml.
    const auto is_modelled = [](Term t) { return t.is_map() || t.is(Head::Kind::Native); };
    if (is_modelled(a) || is_modelled(b)) run_.stuck(kShared);
    const std::string_view model = model_of(a);
    if (model != model_of(b)) run_.stuck(kMixed);
    if (a.is_integer() || b.is_integer()) return path_.equal(a, b);
    if (!a.is(Head::Kind::Cell) && !b.is(Head::Kind::Cell)) run_.stuck(kShared);
    if (a == b) return true;
    if (core::may_be_shared(model) || (core::models_arrays(model) && is_empty_array(a) && is_empty_array(b)))
      run_.stuck(kShared);
    return false;
  }

 private:
  static constexpr const char* kShared = "physical equality of values that OCaml may or may not share";
  static constexpr const char* kMixed = "values of two types may be compared";

  /// The label of the prelude's model that an exposed value is one of, or else nothing.
  std::string_view model_of(Term value) {
    if (value.is(Head::Kind::Cell)) value = run_.inspect(run_.peek(value));
    return value.is(Head::Kind::Block) ? core::model_of(value->label) : std::string_view();
  }

  bool is_empty_array(Term array) { return path_.equal(run_.block(array)[0], terms_.integer(0)); }

  /// Exposes both values, and reads cells. Returns whether both are compounds.
  bool open(Term& a, Term& b, int& openings) {
    const bool known = path_.resolve(a).is(Term::Kind::Compound) || path_.resolve(b).is(Term::Kind::Compound);
    bool reads = false;
    for (Term* value : {&a, &b}) {
      *value = run_.inspect(*value);
      reads = reads || value->is(Head::Kind::Cell);
      if (value->is(Head::Kind::Cell)) *value = run_.block(*value);
      if (value->is(Term::Kind::Compound) && !(*value)->head.is_data())
        run_.fail("comparing functions or maps is not supported");
    }
    a = path_.resolve(a);
    if (model_of(a) != model_of(b)) run_.stuck(kMixed);
    if (!a.is(Term::Kind::Compound) || !b.is(Term::Kind::Compound)) return false;
    if ((reads || !known) && ++openings > kMaxOpenings) run_.stuck("structures of any depth are compared");
    if (a->head.kind != b->head.kind) run_.fail(kMixed);
    if (a.is(Head::Kind::Exception) && (a->head.tag < 0 || b->head.tag < 0))
      run_.stuck("local exceptions are compared");
    if (a.is(Head::Kind::Exception) && a->head == b->head && a->parts.size() != b->parts.size())
      run_.stuck("an exception whose arguments are not known is compared");
    return true;
  }

  int order_strings(Term a, Term b) {
    const Term one = terms_.integer(1);
    while (!(a.is_ground() && b.is_ground())) {
      const TermList left = segments(a);
      const TermList right = segments(b);
      if (left.empty() || right.empty()) return order(terms_.length(a), terms_.length(b));
      if (left[0].is(Term::Kind::Variable) || right[0].is(Term::Kind::Variable)) break;
      const Term zero = terms_.integer(0);
      const Term first = path_.byte_at(a, zero);
      if (const int sign = order(first, path_.byte_at(b, zero)); sign != 0) return sign;
      a = path_.cut(a, one).second;
      b = path_.cut(b, one).second;
    }
    if (path_.equal(a, b)) return 0;
    const Term sign = path_.call(Call::Function::Order, terms_.tuple({a, b}));
    path_.assume({Constraint::Kind::NotZero, sign});
    return path_.test({Constraint::Kind::NotNegative, sign}) ? 1 : -1;
  }

  Run& run_;
  Path& path_;
  Terms& terms_;
};

}  // namespace

bool Run::equal(Term a, Term b) { return Comparison(*this).equal(a, b); }

bool can_compare_later(Path& path, core::Primitive primitive, Operands operands) {
  if (primitive != core::Primitive::Equal && primitive != core::Primitive::Less) return false;
  const Term a = path.resolve(operands[0]);
  const Term b = path.resolve(operands[1]);
  const bool integers = a.is_integer() && b.is_integer();
  if (primitive == core::Primitive::Less) return integers;
  return (integers || (a.is_string() && b.is_string())) && a != b && !path.apart(a, b);
}

bool is_decided(Path& path, core::Primitive primitive, Operands operands) {
  const Term a = path.resolve(operands[0]);
  const Term b = path.resolve(operands[1]);
  if (a.is_string()) return false;
  if (primitive == core::Primitive::Less)
    return path.entails(path.less(a, b)) || path.entails(path.at_most(b, a));
  const Constraint equal = path.same(a, b);
  return path.entails(equal) || path.entails({Constraint::Kind::NotZero, equal.term});
}

Term compare_later(Path& path, core::Primitive primitive, Operands operands) {
  Terms& terms = path.terms();
  const Term a = path.resolve(operands[0]);
  const Term b = path.resolve(operands[1]);
  if (primitive == core::Primitive::Equal) return path.call(Call::Function::Equal, terms.tuple({a, b}));
  // Two of OCaml's integers are less than this far apart, so the quotient is -1 if `a < b`, and else 0.
  return terms.scale(-1, path.quotient(terms.subtract(a, b), kIntegers.high - kIntegers.low + 1));
}

Term operate_by_comparing(Run& run, core::Primitive primitive, Operands operands) {
  using enum core::Primitive;
  Path& path = run.path();
  const Term a = path.resolve(operands[0]);
  const Term b = path.resolve(operands[1]);
  if (primitive == Equal) return run.terms().boolean(run.equal(a, b));
  if (primitive == Same) return run.terms().boolean(Comparison(run).same(a, b));
  if (primitive == Less && a.is_integer() && b.is_integer())
    return run.terms().boolean(path.test(path.less(a, b)));
  const int sign = Comparison(run).order(a, b);
  return primitive == Less ? run.terms().boolean(sign < 0) : run.terms().integer(sign);
}

}  // namespace authcheck::symbolic

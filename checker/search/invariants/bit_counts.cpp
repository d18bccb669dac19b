#include "checker/search/invariants/bit_counts.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

constexpr Number kLastShift = 62;

Term two_to(Term exponent) { return make(Op::Power, {exponent}); }
Term halved(Term x) { return make(Op::Quotient, {x, x.theory().integer(2)}); }
Term last_bit(Term x) { return x - 2 * halved(x); }
Term bits_below(Term x, Term j) { return make(Op::BitAnd, {x, two_to(j) + -1}); }
Term bits_from(Term x, Term j) { return make(Op::Quotient, {x, two_to(j)}); }
Term is_cut(Term x, Term j) { return within(0, x, kMaxInt) && within(0, j, kLastShift); }
Term ones(Symbol function, Term x) { return make(Op::ToInt, {make({Op::Call, function}, {box(x)})}); }

Term commutes(Term x, Term mask) { return equal(make(Op::BitAnd, {x, mask}), make(Op::BitAnd, {mask, x})); }

/// What holds of a cut at `j`, where `k` is any integer.
Term law_of_cut(Symbol function, Term x, Term j, Term k) {
  const Term low = ones(function, bits_below(x, j));
  const Term high = ones(function, bits_from(x, j));
  const Term is_clear = equal(make(Op::BitAnd, {x, two_to(j)}), 0);
  const Term is_top = j < k && k <= kLastShift && x < two_to(k);
  return commutes(x, two_to(j)) && commutes(x, two_to(j) + -1) && equal(ones(function, x), low + high) &&
         0 <= low && low <= j &&
         ite(is_clear, 0 <= high && implies(is_top, high < k - j),
             1 <= high && implies(is_top, high <= k - j));
}

class CountProof {
 public:
  CountProof(Context& context, Symbol function)
      : context_(context),
        function_(function),
        x_(context.theory.variable(Sort::Int, "x")),
        j_(context.theory.variable(Sort::Int, "j")),
        k_(context.theory.variable(Sort::Int, "k")) {}

  /// The lemma with `law_of_cut`. Nothing if the function is no such count.
  std::optional<std::size_t> prove() {
    if (!prove_step()) return std::nullopt;
    const Term low = bits_below(x_, j_);
    const Term high = bits_from(x_, j_);
    const Term above = k_ - j_ + -1;
    const std::size_t width = prove_width();
    const Uses uses{
        by_bits(implies(is_cut(x_, j_),
                        0 <= low && low < two_to(j_) && low <= x_ && 0 <= high && high <= x_ &&
                            commutes(x_, two_to(j_)) && commutes(x_, two_to(j_) + -1) &&
                            equal(equal(make(Op::BitAnd, {x_, two_to(j_)}), 0), equal(last_bit(high), 0)))),
        by_bits(implies(is_cut(x_, j_) && j_ < k_ && k_ <= kLastShift && x_ < two_to(k_),
                        halved(high) < two_to(above)),
                true),
        cite(prove_sum(), {x_, j_}),
        cite(width, {low, j_}),
        cite(width, {halved(high), above}),
        cite(step_, {low}),
        cite(step_, {high}),
        cite(step_, {halved(high)}),
        halving(high)};
    return context_.propose({x_, j_, k_}, named(implies(is_cut(x_, j_), law_of_cut(function_, x_, j_, k_))),
                            {}, uses);
  }

 private:
  [[nodiscard]] Term of(Term x) const { return ones(function_, x); }
  Use cite(std::size_t lemma, Terms args) {
    return context_.use({Instance::Theorem{lemma}, std::move(args)});
  }
  Use hypothesis(Terms args) { return context_.use({Instance::Hypothesis{0}, std::move(args)}); }
  Use halving(Term x) { return context_.axiom("quotient", {x, context_.theory.integer(2)}); }
  Use by_bits(Term claim, bool has_top = false) {
    const Terms all = has_top ? Terms{x_, j_, k_} : Terms{x_, j_};
    return cite(context_.kernel.propose({{.parameters = all, .claim = claim, .by_bits = true}}), all);
  }

  /// This alone looks at the definition.
  bool prove_step() {
    const Term call = of(x_)[0];
    const Term gives = make(Op::IsInt, {call}) && equal(of(x_), last_bit(x_) + of(halved(x_))) &&
                       0 <= of(x_) && of(x_) <= x_;
    const Term claim = implies(within(0, x_, kMaxInt), about(Op::Ends, call) && gives);
    const Function& function = context_.function(function_);
    Path path(context_);
    path.uses = {hypothesis({halved(x_)}), halving(x_), context_.axiom("ends", {call}),
                 context_.axiom("returns", {call})};
    const Term known =
        within(0, x_, kMaxInt) && implies(1 <= x_, substitute(claim, {&x_, 1}, Terms{halved(x_)}));
    const Term defined = equal(call, context_.at(call, function.value));
    if (!path.assume(known && !(context_.at(call, function.ends) && implies(defined, gives)),
                     [] { return false; }))
      return false;
    return step_ = context_.propose({x_}, named(claim), {x_}, path.uses), true;
  }

  std::size_t prove_width() {
    const Term doubles = implies(within(0, j_, kLastShift), ite(equal(j_, 0), equal(two_to(j_), 1),
                                                                equal(two_to(j_), 2 * two_to(j_ + -1))));
    return context_.propose(
        {x_, j_}, named(implies(is_cut(x_, j_) && x_ < two_to(j_), of(x_) <= j_)), {j_},
        {by_bits(doubles), cite(step_, {x_}), halving(x_), hypothesis({halved(x_), j_ + -1})});
  }

  std::size_t prove_sum() {
    const Term low = bits_below(x_, j_);
    const Term high = bits_from(x_, j_);
    const Term steps = equal(halved(low), bits_below(halved(x_), j_ + -1)) &&
                       equal(last_bit(low), last_bit(x_)) && equal(high, bits_from(halved(x_), j_ + -1));
    const Term bits = 0 <= low && low <= x_ && ite(equal(j_, 0), equal(low, 0) && equal(high, x_), steps);
    return context_.propose({x_, j_}, named(implies(is_cut(x_, j_), equal(of(x_), of(low) + of(high)))), {j_},
                            {by_bits(implies(is_cut(x_, j_), bits)), cite(step_, {x_}), cite(step_, {low}),
                             halving(x_), hypothesis({halved(x_), j_ + -1})});
  }

  Context& context_;
  Symbol function_;
  Term x_, j_, k_;
  std::size_t step_ = 0;
};

/// The integer of which the operation keeps the bits below a power, or from it on. Null if it is no such one.
Term cut_by(Term operation, Term power) {
  if (operation.is(Op::Quotient)) return operation[1] == power ? operation[0] : Term();
  if (!operation.is(Op::BitAnd)) return {};
  return operation[1] + 1 == power ? operation[0] : operation[0] + 1 == power ? operation[1] : Term();
}

}  // namespace

void BitCounts::apply(Path& path, Term call) {
  if (call->args.size() != 1 || !call[0].is(Op::OfInt)) return;
  std::vector<Path::Application> powers;
  Terms operations;
  for (const auto& [term, value] : path.applications()) {
    if (term.is(Op::Power)) powers.push_back({term, path.resolve(value)});
    if (path.resolve(value) == call[0][0]) operations.push_back(term);
  }
  for (const Term operation : operations) {
    for (const auto& [power, value] : powers) {
      const Term x = cut_by(operation, value);
      if (x.is_null() || !path.holds(is_cut(x, power[0]))) continue;
      const auto [entry, is_new] = lemmas_.try_emplace(call->symbol);
      if (is_new) entry->second = CountProof(context_, call->symbol).prove();
      for (std::size_t top = 0; entry->second && top < powers.size(); ++top) {
        const Terms args{x, power[0], powers[top].term[0]};
        path.note(context_.use({Instance::Theorem{*entry->second}, args}));
        path.push(law_of_cut(call->symbol, args[0], args[1], args[2]));
      }
    }
  }
}

}  // namespace authcheck::checker::search

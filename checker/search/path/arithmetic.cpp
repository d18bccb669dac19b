// Fourier-Motzkin elimination, with the rounding that integers allow.
#include "checker/search/path/arithmetic.h"

#include <algorithm>

namespace authcheck::checker::search {

using namespace logic;

namespace {

constexpr Number kFar = Range::kUnbounded;
constexpr std::size_t kMostRows = 200;

Number magnitude(Number n) { return n < 0 ? -n : n; }

Number gcd(Number a, Number b) {
  while (b != 0 && a != 1) a = std::exchange(b, a % b);
  return magnitude(a);
}

/// Rows that are not negative. Each has a factor for each column, and then a constant.
class Rows {
 public:
  explicit Rows(std::size_t columns) : width_(columns + 1), draft_(width_) {}

  Number& draft(std::size_t column) { return draft_[column]; }

  /// Answers false if the draft cannot hold.
  bool commit() {
    work += width_ + cells_.size() / 4;
    Number factor = 0;
    for (std::size_t i = 0; i + 1 < width_ && factor != 1; ++i)
      factor = draft_[i] == 0 ? factor : gcd(magnitude(draft_[i]), factor);
    const bool may_hold = factor != 0 || draft_.back() >= 0;
    if (factor > 1) {
      for (Number& entry : draft_) entry = quotient(entry, factor);
    }
    if (factor != 0) {
      auto same = cells_.begin();
      while (same != cells_.end() && !std::equal(draft_.begin(), draft_.end() - 1, same))
        same += static_cast<std::ptrdiff_t>(width_);
      if (same == cells_.end()) {
        cells_.insert(same, draft_.begin(), draft_.end());
      } else {
        Number& constant = same[static_cast<std::ptrdiff_t>(width_ - 1)];
        constant = std::min(constant, draft_.back());
      }
    }
    std::ranges::fill(draft_, 0);
    return may_hold;
  }

  bool is_contradictory() {
    while (!cells_.empty() && cells_.size() < kMostRows * width_) {
      const std::size_t column = cheapest();
      const std::vector<Number> old = std::exchange(cells_, {});
      for (std::size_t i = 0; i < old.size(); i += width_) {
        if (old[i + column] == 0) cells_.insert(cells_.end(), &old[i], &old[i] + width_);
      }
      for (std::size_t low = 0; low < old.size(); low += width_) {
        for (std::size_t high = 0; old[low + column] > 0 && high < old.size(); high += width_) {
          if (old[high + column] < 0 && combine(&old[low], &old[high], column) && !commit()) return true;
        }
      }
    }
    return false;
  }

  std::size_t work = 0;  ///< About how many cells it has looked at.

 private:
  /// Columns with large factors come last, since rounding tells most about them.
  [[nodiscard]] std::size_t cheapest() const {
    std::pair<std::size_t, std::size_t> best{-1, 0};
    for (std::size_t column = 0; column + 1 < width_; ++column) {
      std::size_t above = 0;
      std::size_t below = 0;
      Number largest = 0;
      for (std::size_t i = column; i < cells_.size(); i += width_) {
        above += cells_[i] > 0 ? 1 : 0;
        below += cells_[i] < 0 ? 1 : 0;
        largest = std::max(largest, magnitude(cells_[i]));
      }
      const std::size_t penalty = largest > power_of_two(40) ? 100'000 : largest > 1 ? 1000 : 0;
      if (largest > 0) best = std::min(best, {above * below == 0 ? 0 : above * below + penalty, column});
    }
    return best.second;
  }

  /// Answers false on an overflow.
  bool combine(const Number* low, const Number* high, std::size_t column) {
    const Number common = gcd(low[column], -high[column]);
    const Number up = common == 1 ? -high[column] : -high[column] / common;
    const Number down = common == 1 ? low[column] : low[column] / common;
    for (std::size_t i = 0; i < width_; ++i) {
      Number a = 0;
      Number b = 0;
      if (__builtin_mul_overflow(up, low[i], &a) || __builtin_mul_overflow(down, high[i], &b) ||
          __builtin_add_overflow(a, b, &draft_[i])) {
        std::ranges::fill(draft_, 0);
        return false;
      }
    }
    return true;
  }

  std::size_t width_;
  std::vector<Number> cells_, draft_;
};

Linear negated(Linear term) {
  term.constant = -term.constant - 1;
  for (auto& part : term.parts) part.second = -part.second;
  return term;
}

}  // namespace

Linear::Linear(Term sum) {
  if (sum.is(Op::Integer)) {
    constant = sum->number;
  } else if (!sum.is(Op::Sum)) {
    parts.emplace_back(sum, 1);
  } else {
    constant = sum[0]->number;
    for (std::size_t i = 1; i < sum->args.size(); i += 2) parts.emplace_back(sum[i + 1], sum[i]->number);
  }
}

Term Linear::term(Theory& theory) const {
  Terms sum{theory.integer(constant)};
  for (const auto& [atom, factor] : parts) sum.insert(sum.end(), {theory.integer(factor), atom});
  return make(Op::Sum, sum);
}

Number Linear::common_factor() const {
  Number common = 0;
  for (const auto& part : parts) common = gcd(magnitude(part.second), common);
  return common;
}

void Linear::add(Number factor, const Linear& other) {
  constant = plus(constant, times(factor, other.constant));
  for (const auto& [atom, multiple] : other.parts) {
    auto own = std::ranges::find(parts, atom, &std::pair<Term, Number>::first);
    if (own == parts.end()) own = parts.insert(own, {atom, 0});
    if ((own->second = plus(own->second, times(factor, multiple))) == 0) parts.erase(own);
  }
}

Range Arithmetic::range(Term atom) const {
  const auto found = std::ranges::find(ranges_, atom, &std::pair<Term, Range>::first);
  return found == ranges_.end() ? Range{} : found->second;
}

Range Arithmetic::range(const Linear& term) const {
  Range sum{term.constant, term.constant};
  const auto extend = [](Number& end, Number factor, Number by, Number far) {
    Number product = 0;
    const bool is_far = magnitude(end) >= kFar || magnitude(by) >= kFar ||
                        __builtin_mul_overflow(factor, by, &product) || magnitude(product) >= kFar;
    end = is_far ? far : end + product;
  };
  for (const auto& [atom, factor] : term.parts) {
    const Range own = range(atom);
    extend(sum.low, factor, factor > 0 ? own.low : own.high, -kFar);
    extend(sum.high, factor, factor > 0 ? own.high : own.low, kFar);
  }
  return sum;
}

Terms Arithmetic::component(Terms atoms) const {
  std::vector<bool> taken(not_negative_.size());
  for (std::size_t next = 0; next < atoms.size(); ++next) {
    for (std::size_t i = 0; i < taken.size(); ++i) {
      if (taken[i] || !mentions(not_negative_[i], atoms[next])) continue;
      taken[i] = true;
      collect_atoms(not_negative_[i], atoms);
    }
  }
  return atoms;
}

bool Arithmetic::entails(const Linear& term) const {
  const Range ends = range(term);
  if (ends.low >= 0 || ends.high < 0) return ends.low >= 0;
  Terms atoms;
  for (const auto& part : term.parts) atoms.push_back(part.first);
  atoms = component(std::move(atoms));
  Rows rows(atoms.size());
  const auto add = [&](const Linear& row) {
    for (const auto& [atom, factor] : row.parts)
      rows.draft(std::ranges::find(atoms, atom) - atoms.begin()) = factor;
    rows.draft(atoms.size()) = row.constant;
    rows.commit();
  };
  bool is_tied = false;
  for (const Term row : not_negative_) {
    if (contains(atoms, row[2])) add(Linear(row)), is_tied = true;
  }
  if (!is_tied) return false;
  add(negated(term));
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    const Range own = range(atoms[i]);
    if (own.low > -kFar) rows.draft(i) = 1, rows.draft(atoms.size()) = -own.low, rows.commit();
    if (own.high < kFar) rows.draft(i) = -1, rows.draft(atoms.size()) = own.high, rows.commit();
  }
  const bool holds = rows.is_contradictory();
  context_->spend(static_cast<std::int64_t>(rows.work / context_->cells_in_step));
  return holds;
}

std::optional<bool> Arithmetic::sign(const Linear& term) const {
  if (entails(term)) return true;
  return entails(negated(term)) ? std::optional(false) : std::nullopt;
}

void Arithmetic::add_not_negative(Term term) {
  ++version_;
  const Linear row(term);
  if (row.parts.size() > 1) return not_negative_.push_back(term);
  const auto [atom, factor] = row.parts[0];
  auto own = std::ranges::find(ranges_, atom, &std::pair<Term, Range>::first);
  if (own == ranges_.end()) own = ranges_.insert(own, {atom, Range{}});
  if (factor > 0) own->second.low = std::max(own->second.low, -quotient(row.constant, factor));
  if (factor < 0) own->second.high = std::min(own->second.high, quotient(row.constant, -factor));
}

Terms Arithmetic::remove(Term atom) {
  Terms taken;
  const Range own = range(atom);
  std::erase_if(ranges_, [&](const auto& entry) { return entry.first == atom; });
  std::erase_if(not_zero_,
                [&](Term row) { return mentions(row, atom) && (taken.push_back(!equal(row, 0)), true); });
  std::erase_if(not_negative_,
                [&](Term row) { return mentions(row, atom) && (taken.push_back(0 <= row), true); });
  if (own.high < kFar) taken.push_back(atom <= own.high);
  if (own.low > -kFar) taken.push_back(own.low <= atom);
  return taken;
}

Terms Arithmetic::remove_disequalities(Term term) {
  Terms taken;
  if (not_zero_.empty()) return taken;
  const Terms atoms = component(atoms_of({&term, 1}));
  std::erase_if(not_zero_, [&](Term row) {
    return std::ranges::any_of(atoms, [&](Term atom) { return mentions(row, atom); }) &&
           (taken.push_back(row), true);
  });
  return taken;
}

}  // namespace authcheck::checker::search

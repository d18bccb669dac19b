// One-way matching of a pattern against a term.
#include <algorithm>

#include "checker/prove/matching.h"

namespace authcheck::checker::prover {
namespace {

using namespace symbolic;
using enum Term::Kind;

class Fitter {
 public:
  Fitter(Terms& terms, Binding& binding) : terms_(terms), binding_(binding) {}

  Fit fit(Term pattern, Term target) {
    if (pattern.is(Variable) && !slot(pattern)) {
      if (pattern.is_integer() ? !target.is_integer() : pattern.is_string() && !target.is_string()) {
        return target.is_data_variable() ? Fit::Perhaps : Fit::No;
      }
      if (is_list(pattern->shape) && !is_list(target)) return Fit::Perhaps;
      if (pattern.is_string() && bounds(terms_.length(target)).meet(pattern->shape->length).empty())
        return Fit::No;
      slot(pattern) = target;
      return Fit::Yes;
    }
    if (const Term known = apply_binding(terms_, pattern, binding_)) return compare(known, target);
    if (target.is_data_variable() && !pattern.is(Append)) return Fit::Perhaps;
    if (pattern.is_integer()) return target.is_integer() ? fit_sum(pattern, target) : Fit::No;
    if (pattern.is_string())
      return target.is_string() ? fit_row(segments(pattern), segments(target)) : Fit::No;
    if (pattern.is(Append)) return is_list(target) ? fit_append(pattern, target) : Fit::No;
    if (target.is(Append)) return Fit::Perhaps;
    if (!target.is(Compound) || pattern->head != target->head ||
        pattern->parts.size() != target->parts.size())
      return Fit::No;
    // Sums come last, since other parts may bind what is in them.
    Fit worst = Fit::Yes;
    for (const bool sums : {false, true}) {
      for (std::size_t i = 0; i < pattern->parts.size() && worst != Fit::No; ++i) {
        if ((pattern[i].is(Sum) || pattern[i].is(Length)) == sums)
          worst = std::min(worst, fit(pattern[i], target[i]));
      }
    }
    return worst;
  }

 private:
  Term& slot(Term variable) { return binding_[static_cast<std::size_t>(variable->constant)]; }

  Fit compare(Term a, Term b) {
    if (a == b) return Fit::Yes;
    if (a.is(Compound) && b.is(Compound)) {
      if (a->head != b->head || a->parts.size() != b->parts.size()) return Fit::No;
      Fit worst = Fit::Yes;
      for (std::size_t i = 0; i < a->parts.size(); ++i) worst = std::min(worst, compare(a[i], b[i]));
      return worst;
    }
    const bool clash = (a.is_ground() && b.is_ground()) || (a.is(Compound) && b.is_integer()) ||
                       (b.is(Compound) && a.is_integer());
    return clash ? Fit::No : Fit::Perhaps;
  }

  /// Solves for the one variable that is open, if it has a unit coefficient.
  Fit fit_sum(Term pattern, Term target) {
    if (!pattern.is(Sum)) return Fit::ButForSums;
    Term open;
    Number coefficient = 0;
    Term rest = terms_.add(target, -pattern->constant);
    for (std::size_t i = 0; i < pattern->parts.size(); ++i) {
      if (const Term known = apply_binding(terms_, pattern[i], binding_)) {
        rest = terms_.combine(rest, -pattern->coefficients[i], known);
      } else if (open || !pattern[i].is(Variable)) {
        return Fit::ButForSums;
      } else {
        open = pattern[i];
        coefficient = pattern->coefficients[i];
      }
    }
    if (coefficient != 1 && coefficient != -1) return Fit::ButForSums;
    slot(open) = terms_.scale(coefficient, rest);
    return Fit::Yes;
  }

  /// Takes `known` off one end of the row, if it stands there.
  bool strip(Term known, TermList& row, bool front) {
    TermList parts = segments(known);
    if (!front) std::ranges::reverse(parts);
    for (const Term part : parts) {
      if (row.empty()) return false;
      const auto end = front ? row.begin() : row.end() - 1;
      const std::string_view bytes = (*end)->text;
      if (*end == part) {
        row.erase(end);
      } else if (part.is(Text) && (front ? bytes.starts_with(part->text) : bytes.ends_with(part->text))) {
        *end = terms_.text(bytes.substr(front ? part->text.size() : 0, bytes.size() - part->text.size()));
      } else {
        return false;
      }
    }
    return true;
  }

  Fit fit_row(TermList pattern, TermList target) {
    for (; !pattern.empty(); pattern.erase(pattern.begin())) {
      for (; pattern.size() > 1; pattern.pop_back()) {
        // The first variable takes what is spare, so a later one gets one segment.
        const auto is_elastic = [&](Term segment) { return !terms_.length(segment).is_ground(); };
        if (pattern[0].is(Variable) && !slot(pattern[0]) && is_elastic(pattern[0]) &&
            pattern.back().is(Variable) && !slot(pattern.back()) && !target.empty() &&
            target.back().is(Variable))
          fit(pattern.back(), target.back());
        const Term last = apply_binding(terms_, pattern.back(), binding_);
        if (!last) break;
        if (!strip(last, target, false)) return Fit::Perhaps;
      }
      const Term first = pattern[0];
      if (const Term known = apply_binding(terms_, first, binding_)) {
        const bool clash = known.is(Text) && !known->text.empty() && !target.empty() && target[0].is(Text) &&
                           target[0]->text[0] != known->text[0];
        if (!strip(known, target, true)) return clash ? Fit::No : Fit::Perhaps;
        continue;
      }
      if (first.is(Variable) && pattern.size() == 1) return fit(first, terms_.concat(target));
      const Term taken = take(first, target);
      if (!taken) return Fit::Perhaps;
      const Term code = taken.is(Text)   ? terms_.integer(static_cast<unsigned char>(taken->text[0]))
                        : taken.is(Byte) ? taken[0]
                                         : Term();
      const Fit part = first.is(Variable) ? fit(first, taken) : code ? fit(first[0], code) : Fit::Perhaps;
      if (part != Fit::Yes) return Fit::Perhaps;
    }
    return target.empty() ? Fit::Yes : Fit::Perhaps;
  }

  /// The front of the row that an open segment most likely stands for, or null.
  Term take(Term segment, TermList& row) {
    if (row.empty()) return {};
    const std::optional<Number> wanted = terms_.length(segment).constant();
    TermList taken;
    for (Number size = 0; taken.empty() || (wanted && size < *wanted);) {
      if (row.empty()) return {};
      Term next = row[0];
      const std::optional<Number> own = terms_.length(next).constant();
      if (wanted && next.is(Text) && size + *own > *wanted) {
        next = terms_.text(next->text.substr(0, static_cast<std::size_t>(*wanted - size)));
      } else if (wanted && (!own || size + *own > *wanted)) {
        return {};
      }
      strip(next, row, true);
      taken.push_back(next);
      size += terms_.length(next).constant().value_or(0);
    }
    return terms_.concat(taken);
  }

  Fit fit_append(Term pattern, Term target) {
    if (Term front = slot(pattern[0])) {
      for (; front.is_cons() || front.is(Append); front = front[1], target = target[1]) {
        if (front->kind != target->kind || !(target.is_cons() || target.is(Append)) || front[0] != target[0])
          return Fit::Perhaps;
      }
      if (front.is_ground()) return fit(pattern[1], target);
      if (front == target) return fit(pattern[1], terms_.nil());
      return target.is(Append) && target[0] == front ? fit(pattern[1], target[1]) : Fit::Perhaps;
    }
    // The front is the shortest that lets the back fit, but not empty if it can help it.
    Term front = terms_.nil();
    for (Term back = target; !back.is_ground() || back.is_cons();) {
      front = terms_.append(front, back.is_cons()    ? terms_.cons(back[0], terms_.nil())
                                   : back.is(Append) ? back[0]
                                                     : back);
      back = back.is(Variable) ? terms_.nil() : back[1];
      Binding trial = binding_;
      trial[static_cast<std::size_t>(pattern[0]->constant)] = front;
      if (Fitter(terms_, trial).fit(pattern[1], back) == Fit::Yes) {
        binding_ = std::move(trial);
        return Fit::Yes;
      }
    }
    return Fit::Perhaps;
  }

  Terms& terms_;
  Binding& binding_;
};

}  // namespace

Fit fit(Terms& terms, Term pattern, Term target, Binding& binding) {
  return Fitter(terms, binding).fit(pattern, target);
}

}  // namespace authcheck::checker::prover

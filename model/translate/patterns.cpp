// Pattern matching, and the handling of exceptions.
//
// Compiled code looks only at as much of a value as its type leaves open. So a value of another type, which a
// cast can bring, does not simply fail to fit: it is a misuse.
#include "model/base/overloaded.h"
#include "model/logic/simplify.h"
#include "model/translate/body.h"

namespace authcheck::translate {

using namespace logic;

Term Body::evaluate_match(const core::Match& choice, Frame& frame, const Use& use) {
  const auto by_cases = [&](Term subject) {
    return select(choice.cases, subject, frame, use, [&] { return check(theory_->boolean(false)), Term(); });
  };
  const auto subject = [&] { return evaluate(*choice.subject, frame); };
  if (choice.handlers.empty()) return by_cases(subject());
  const Term outcome = attempt(subject);
  if (outcome.is_null()) return {};
  const auto by_handlers = [&] {
    const Term exception = project(kRaised, 0, outcome);
    return select(choice.handlers, exception, frame, use, [&] { return raise(exception); });
  };
  return branch(test(kRaised, outcome), by_handlers,
                [&] { return by_cases(project(kReturned, 0, outcome)); });
}

Term Body::select(std::span<const core::Case> cases, Term subject, Frame& frame, const Use& use,
                  const Work& otherwise) {
  if (subject.is_null()) return {};
  if (cases.empty()) return otherwise();
  const core::Case& first = cases.front();
  Term fit = fits(*first.pattern, subject, frame);
  if (first.guard)
    fit = branch(
        fit, [&] { return truth(evaluate(*first.guard, frame)); }, [&] { return theory_->boolean(false); });
  return branch(
      fit, [&] { return evaluate(*first.body, frame, use); },
      [&] { return select(cases.subspan(1), subject, frame, use, otherwise); });
}

/// Whether compiled code can match the value against this constant or constructor.
Term Body::belongs(const core::Pattern& pattern, std::optional<Symbol> constructor, Term value) {
  Domain domain{.is_open = !pattern.domain, .constructor = constructor};
  if (pattern.domain)
    domain.immediates = pattern.domain->immediates, domain.tags = pattern.domain->block_tags;
  const Head head{Op::Belongs, theory_->add(domain)};
  return by_leaves(value, [&](Term leaf) {
    leaf = contents(leaf);
    if (is_built(leaf) || domain.is_open || domain.tags.size() > (constructor ? 1 : 0))
      return make(head, {leaf});
    const Term is_constant = make(Op::IsInt, {leaf}) && make(head, {box(make(Op::ToInt, {leaf}))});
    return constructor ? is(*constructor, leaf) || is_constant : is_constant;
  });
}

Term Body::fits(const core::Pattern& pattern, Term value, Frame& frame) {
  const auto is_within = [&](std::int64_t low, std::int64_t high) {
    const Term number = integer(value);
    return number
               ? by_leaves(number, [&](Term n) { return low == high ? equal(n, low) : within(low, n, high); })
               : number;
  };
  return match(
      pattern.node, [&](const core::Wildcard&) { return theory_->boolean(true); },
      [&](const core::Bind& p) {
        frame.slots[p.slot] = value;
        return p.inner ? fits(*p.inner, value, frame) : theory_->boolean(true);
      },
      [&](const core::Integer& p) {
        if (value->atoms != 0)
          translator_->legend_.mentions[defining_].push_back({value, {}, p.value, p.label});
        if (!pattern.domain && (p.label.empty() || p.label[0] == '\'')) return is_within(p.value, p.value);
        const Term is_it = by_leaves(value, [&](Term leaf) {
          return leaf.is(Op::OfInt) ? by_leaves(leaf[0], [&](Term n) { return equal(n, p.value); })
                                    : equal(leaf, theory_->immediate(p.value));
        });
        return check(is_it || belongs(pattern, std::nullopt, value)) ? is_it : Term();
      },
      [&](const core::Range& p) { return is_within(p.low, p.high); },
      [&](const core::String& p) {
        const Term text = string(value);
        return text ? equal(text, theory_->text(p.bytes)) : text;
      },
      [&](const core::Destructure&) { return fits_block(pattern, value, frame); },
      [&](const core::Catch& p) { return fits_exception(p, value, frame); },
      [&](const core::Either& p) {
        const Term first = fits(*p.first, value, frame);
        const Terms slots = frame.slots;
        const Term either = branch(
            first, [&] { return theory_->boolean(true); }, [&] { return fits(*p.second, value, frame); });
        for (std::size_t i = 0; either && i < slots.size(); ++i) {
          if (slots[i] != frame.slots[i]) frame.slots[i] = merge(known(first), slots[i], frame.slots[i]);
        }
        return either;
      });
}

Term Body::fits_all(std::span<const core::PatternPtr> patterns, const std::function<Term(std::size_t)>& value,
                    Frame& frame, std::size_t from) {
  if (from == patterns.size()) return theory_->boolean(true);
  const Term part = value(from);
  return branch(
      part ? fits(*patterns[from], part, frame) : part,
      [&] { return fits_all(patterns, value, frame, from + 1); }, [&] { return theory_->boolean(false); });
}

Term Body::fits_block(const core::Pattern& pattern, Term value, Frame& frame) {
  const auto& block = std::get<core::Destructure>(pattern.node);
  const Symbol constructor = translator_->constructor(block.constructor, block.fields.size());
  const Term is_it = test(constructor, value);
  const auto by_fields = [&] {
    return fits_all(
        block.fields, [&](std::size_t i) { return project(constructor, i, value); }, frame);
  };
  if (block.constructor.label == core::model_of(block.constructor.label))
    return check(is_it) ? by_fields() : Term();
  return branch(is_it, by_fields, [&] {
    return check(belongs(pattern, constructor, value)) ? theory_->boolean(false) : Term();
  });
}

Term Body::fits_exception(const core::Catch& pattern, Term value, Frame& frame) {
  const Term zero = theory_->immediate(0);
  const Terms parts = fields(translator_->make({Opaque::Kind::Exception}, Terms{zero, zero})->symbol, value);
  const Term name = parts.empty() ? Term() : evaluate(*pattern.exception, frame);
  if (integer(name).is_null()) return {};
  Term rest = parts[1];
  const auto next = [&](std::size_t) {
    const Terms pair = fields(kCons, rest);
    return pair.empty() ? Term() : (rest = pair[1], pair[0]);
  };
  return branch(
      equal(parts[0], name), [&] { return fits_all(pattern.arguments, next, frame); },
      [&] { return theory_->boolean(false); });
}

}  // namespace authcheck::translate

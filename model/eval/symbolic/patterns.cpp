// Pattern matching, and the handling of exceptions.
//
// Compiled code looks only at as much of a value as its type leaves open. So a value of another type, which a
// cast can bring, does not simply fail to fit: it is a misuse.
#include <algorithm>

#include "model/base/overloaded.h"
#include "model/eval/symbolic/run.h"

namespace authcheck::symbolic {
namespace {

constexpr const char* kForeign = "a value is matched against a pattern of another type";

}  // namespace

Term Run::evaluate_match(const core::Match& choice, Frame& frame, bool tail) {
  const int depth = depth_;
  const Place place = place_;
  Term subject;
  if (choice.handlers.empty()) {
    subject =
        choice.cases.size() == 1 ? evaluate_named(*choice.subject, frame) : evaluate(*choice.subject, frame);
  } else {
    std::optional<Raised> raised;
    try {
      subject = evaluate(*choice.subject, frame);
    } catch (const Raised& caught) {
      raised = caught;
    }
    if (raised) {
      depth_ = depth;
      const core::Expr* handler = select(choice.handlers, raised->exception, frame);
      if (handler == nullptr) throw Raised(*raised);
      return evaluate(*handler, frame, tail);
    }
  }
  place_ = place;
  const core::Expr* body = select(choice.cases, subject, frame);
  if (body == nullptr) fail("a value has none of the shapes of its type");
  return evaluate(*body, frame, tail);
}

const core::Expr* Run::select(const std::vector<core::Case>& cases, Term subject, Frame& frame) {
  for (const core::Case& one : cases) {
    if (fits(*one.pattern, subject, frame) && (!one.guard || truth(evaluate(*one.guard, frame))))
      return one.body.get();
  }
  return nullptr;
}

bool Run::belongs(const core::Domain& domain, Term value) {
  value = inspect(value);
  if (!value.is_integer()) return std::ranges::binary_search(domain.block_tags, block(value)->head.tag);
  const std::vector<std::int64_t>& all = domain.immediates;
  if (!all.empty() && all.back() - all.front() + 1 == std::ssize(all)) {
    return path_->test(path_->at_most(terms().integer(all.front()), value)) &&
           path_->test(path_->at_most(value, terms().integer(all.back())));
  }
  return std::ranges::any_of(
      all, [&](std::int64_t one) { return path_->test(path_->same(value, terms().integer(one))); });
}

bool Run::fits(const core::Pattern& pattern, Term value, Frame& frame) {
  if (pattern.domain && !belongs(*pattern.domain, value)) fail(kForeign);
  return match(
      pattern.node, [](const core::Wildcard&) { return true; },
      [&](const core::Bind& p) {
        frame.slots[p.slot] = value;
        return !p.inner || fits(*p.inner, value, frame);
      },
      [&](const core::Integer& p) { return fits_constant(p, value); },
      [&](const core::Range& p) {
        const Term code = integer(value);
        return path_->test(path_->at_most(terms().integer(p.low), code)) &&
               path_->test(path_->at_most(code, terms().integer(p.high)));
      },
      [&](const core::String& p) { return path_->equal(string(value), terms().text(p.bytes)); },
      [&](const core::Destructure& p) { return fits_block(p, value, frame); },
      [&](const core::Catch& p) { return fits_exception(p, value, frame); },
      [&](const core::Either& p) { return fits(*p.first, value, frame) || fits(*p.second, value, frame); });
}

bool Run::fits_all(const std::vector<core::PatternPtr>& patterns, std::span<const Term> values,
                   Frame& frame) {
  if (patterns.size() > values.size()) fail(kForeign);
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    if (!fits(*patterns[i], values[i], frame)) return false;
  }
  return true;
}

bool Run::fits_constant(const core::Integer& pattern, Term value) {
  value = inspect(value);
  const bool is_number = pattern.label.empty() || pattern.label[0] == '\'';
  if (value.is_integer()) return path_->test(path_->same(value, terms().integer(pattern.value)));
  const bool is_block =
      value.is(Head::Kind::Block) || value.is(Head::Kind::Variant) || value.is(Head::Kind::Cell);
  if (is_number || !is_block) fail(kForeign);
  block(value, {});  // A model of the prelude may be an immediate in OCaml.
  return false;
}

bool Run::fits_block(const core::Destructure& pattern, Term value, Frame& frame) {
  const bool has_one_form = pattern.constructor.label == core::model_of(pattern.constructor.label);
  if (inspect(value).is_integer() && !has_one_form) return false;
  const Term whole = block(value, pattern.constructor.label);
  const Head expected = head_of(pattern.constructor);
  if (whole->head.kind != expected.kind) fail(kForeign);
  if (whole->head.tag != expected.tag && !has_one_form) return false;
  if (whole->head.tag != expected.tag || whole->parts.size() != pattern.fields.size()) fail(kForeign);
  return fits_all(pattern.fields, whole->parts, frame);
}

bool Run::fits_exception(const core::Catch& pattern, Term value, Frame& frame) {
  value = inspect(value);
  if (!value.is(Head::Kind::Exception)) fail(kForeign);
  const Term name = inspect(evaluate(*pattern.exception, frame));
  const bool local = name.is(Head::Kind::Cell);
  if (value->head.tag != (local ? -1 : name->head.tag) || (local && inspect(value[0]) != name)) return false;
  return fits_all(pattern.arguments, std::span(value->parts).subspan(local ? 1 : 0), frame);
}

}  // namespace authcheck::symbolic

#include "model/eval/symbolic/growth.h"

#include <algorithm>
#include <array>

#include "model/path/measure.h"

namespace authcheck::symbolic {
namespace {

constexpr Number kShortText = power_of_two(20);

bool has_no_limit(const Shape* shape, std::set<const Shape*>& around) {
  if (!around.insert(shape).second) return true;
  bool found = !shape->length.empty() && shape->length.high > kShortText;
  for (const Shape::Case& alternative : shape->cases) {
    for (const Shape* part : alternative.parts) found = found || has_no_limit(part, around);
  }
  around.erase(shape);
  return found;
}

void add_pieces(Path& path, Term value, TermList& pieces) {
  if (value.is_ground() || value.is_integer() || value.is(Term::Kind::Byte)) return;
  for (const Term part : value->parts) add_pieces(path, part, pieces);
  if (!value.is(Term::Kind::Variable)) return;
  std::set<const Shape*> around;
  if (value.is_string() ? path.known_bounds(path.terms().length(value)).high > kShortText
                        : has_no_limit(value->shape, around))
    pieces.push_back(value);
}

/// The variables in the value whose size nothing but memory limits, each as often as it occurs.
TermList unbounded_pieces(Path& path, Term value) {
  TermList pieces;
  add_pieces(path, value, pieces);
  return pieces;
}

/// A value that mentions only the length of a piece is not made of it.
bool is_made_of(Path& path, Term value, Term piece) {
  return value.mentions(piece) && std::ranges::count(unbounded_pieces(path, value), piece) > 0;
}

bool comes_from(Path& path, const Call& call, Term piece) {
  return is_made_of(path, call.result, piece) && !is_made_of(path, call.argument, piece);
}

TermList changing_parts(Term argument, const std::set<Position>& changing) {
  TermList parts;
  for (const Position& at : changing) {
    const Term part = part_at(argument, at);
    parts.push_back(part ? part : argument);
  }
  return parts;
}

bool outweighs(Path& path, Term after, Term before) {
  if (unbounded_pieces(path, after).empty()) return false;
  Scale scale(path);
  return std::ranges::any_of(std::array{Measure::Kind::Weight, Measure::Kind::Length},
                             [&](Measure::Kind kind) {
                               const Term size = scale.read({kind, {}}, after);
                               const Term limit = scale.read({kind, {}}, before);
                               return size && !(limit && path.entails(path.at_most(size, limit)));
                             });
}

}  // namespace

Flow::Flow(Path& path, const SizeBounds::Trace& trace, const std::set<Position>& changing,
           const std::function<Callee(std::size_t)>& callee)
    : path_(&path),
      argument_(path.resolve(trace.argument)),
      result_(path.resolve(trace.result)),
      own_(changing_parts(argument_, changing)) {
  for (const auto& [number, stale] : trace.calls) {
    const Term argument = path.resolve(stale);
    const auto [places, growth] = callee(number);
    if (growth) {
      of_calls_ = std::max(of_calls_, *growth);
      if (growth != Growth::None) builders_.push_back(argument[0][0]);
      continue;
    }
    const TermList parts = changing_parts(argument, *places);
    const auto is_no_larger = [&](Term after, Term before) { return !outweighs(path, after, before); };
    if (!std::ranges::equal(parts, changing_parts(argument_, *places), is_no_larger))
      of_calls_ = std::max(of_calls_, Growth::Modest);
    const Term result = path.find(Call::Function::Apply, argument);
    passed_.push_back(path.terms().tuple(parts));
    returned_.push_back(result ? result : path.terms().unit());
  }
}

/// The uses, and the argument of each other call for as often as they use its result. What builds counts
/// twice.
Term Flow::sources_of(TermList uses) const {
  Terms& terms = path_->terms();
  const std::vector<Call>& calls = path_->facts().calls;
  for (auto call = calls.rbegin(); call != calls.rend(); ++call) {
    if (std::ranges::find(returned_, call->result) != returned_.end()) continue;
    const TermList pieces = unbounded_pieces(*path_, terms.tuple(uses));
    std::ptrdiff_t times = 0;
    for (const Term piece : pieces) {
      if (comes_from(*path_, *call, piece)) times = std::max(times, std::ranges::count(pieces, piece));
    }
    const auto is_called = [&](Term builder) { return builder->head == call->argument[0][0]->head; };
    if (times > 0) uses.push_back(call->argument);
    if (times > 1 || (times > 0 && call->is_recursive() && std::ranges::any_of(builders_, is_called)))
      uses.push_back(call->argument);
  }
  return terms.tuple(std::move(uses));
}

bool Flow::repeats(const TermList& values, const TermList& uses) const {
  const TermList pieces = unbounded_pieces(*path_, sources_of(uses));
  const Term whole = path_->terms().tuple(values);
  return std::ranges::any_of(pieces, [&](Term piece) {
    return is_made_of(*path_, whole, piece) && std::ranges::count(pieces, piece) > 1;
  });
}

/// Whether it has unbounded data that neither its argument nor a call gave it, as from `String.make`.
bool Flow::conjures() const {
  const std::vector<Call>& calls = path_->facts().calls;
  TermList uses{result_};
  for (const Call& call : calls) uses.push_back(call.argument);
  return std::ranges::any_of(unbounded_pieces(*path_, path_->terms().tuple(uses)), [&](Term piece) {
    return !is_made_of(*path_, argument_, piece) &&
           std::ranges::none_of(calls, [&](const Call& call) { return comes_from(*path_, call, piece); });
  });
}

TermList Flow::given_by(const TermList& results) const {
  TermList given = unbounded_pieces(*path_, path_->terms().tuple(results));
  std::erase_if(given, [&](Term piece) { return is_made_of(*path_, argument_, piece); });
  return given;
}

bool Flow::draws_on(const TermList& uses, const TermList& results) const {
  const TermList given = given_by(results);
  return std::ranges::any_of(unbounded_pieces(*path_, sources_of(uses)),
                             [&](Term piece) { return std::ranges::count(given, piece) > 0; });
}

TermList Flow::outputs() const { return {result_, path_->terms().tuple(passed_)}; }

bool Flow::returns_more() const {
  return draws_on({result_}, returned_) &&
         std::ranges::all_of(returned_, [&](Term inner) { return outweighs(*path_, result_, inner); });
}

Growth Flow::growth() const {
  if (of_calls_ == Growth::Wild || conjures()) return Growth::Wild;
  return returns_more() || repeats({argument_}, {result_}) ? Growth::Modest : of_calls_;
}

// Two calls may be given the same data, as in a search, so long as only one of them adds to what comes out.
bool Flow::copies() const {
  TermList fruitful;
  for (std::size_t i = 0; i < passed_.size(); ++i) {
    if (repeats(own_, {passed_[i]})) return true;
    if (draws_on(outputs(), {returned_[i]})) fruitful.push_back(passed_[i]);
  }
  return repeats(own_, fruitful) || repeats(given_by(returned_), outputs());
}

bool Flow::nests() const { return draws_on(passed_, returned_); }

bool Flow::echoes() const { return repeats(own_, outputs()); }

}  // namespace authcheck::symbolic

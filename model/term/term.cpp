#include "model/term/term.h"

#include <algorithm>
#include <utility>

#include "model/term/shape.h"

namespace authcheck::symbolic {

using enum Term::Kind;

namespace {

constexpr std::size_t kLongestText = std::size_t{1} << 24U;
constexpr std::size_t kMostParts = std::size_t{1} << 18U;

constexpr auto kNever = [](const Node&) { return false; };

std::size_t mix(std::size_t seed, std::size_t value) {
  return (seed ^ value ^ (seed >> 29U)) * 0x9e3779b97f4a7c15ULL;
}

std::size_t hash(const Node& node) {
  std::size_t seed = mix(static_cast<std::size_t>(node.kind) + 1, static_cast<std::size_t>(node.constant));
  seed = mix(mix(seed, static_cast<std::size_t>(node.head.kind)), static_cast<std::size_t>(node.head.tag));
  seed = mix(seed, std::hash<const void*>{}(node.head.group) ^ std::hash<const void*>{}(node.shape));
  for (const Term part : node.parts) seed = mix(seed, part.id());
  for (const Number coefficient : node.coefficients) seed = mix(seed, static_cast<std::size_t>(coefficient));
  return node.text.empty() ? seed : mix(seed, std::hash<std::string>{}(node.text));
}

bool same_value(const Node& a, const Node& b) {
  return a.kind == b.kind && a.head == b.head && a.constant == b.constant && a.shape == b.shape &&
         a.parts == b.parts && a.coefficients == b.coefficients && a.text == b.text;
}

bool same_labels(const Node& a, const Node& b) {
  const auto address = [](Term term) { return term.operator->(); };
  return a.label == b.label && std::ranges::equal(a.parts, b.parts, {}, address, address);
}

/// Orders the parts of a sum by the age of their variables, which is the same each time a path is replayed.
std::pair<Number, std::uint32_t> rank(Term atom) {
  return {atom.is(Length) ? atom[0]->constant : atom->constant, atom.id()};
}

Interval atom_bounds(Term atom) {
  if (atom.is(Variable)) return atom->shape->range;
  return atom[0].is_string() ? atom[0]->shape->length : kLengths;
}

}  // namespace

bool Term::is_integer() const { return is(Sum) || is(Length) || (is(Variable) && node_->shape->is_range()); }

bool Term::is_string() const {
  return is(Text) || is(Byte) || is(Concat) || (is(Variable) && node_->shape->is_string());
}

bool Term::is_data_variable() const { return is(Variable) && !is_integer() && !is_string(); }

bool Term::is_cons() const { return is(Compound) && node_->head == Head{} && node_->parts.size() == 2; }

std::optional<Number> Term::constant() const {
  return is(Sum) && node_->parts.empty() ? std::optional(node_->constant) : std::nullopt;
}

bool Term::mentions(Term variable) const {
  if ((node_->variables & variable->variables) == 0) return false;
  return *this == variable || std::ranges::any_of(node_->parts, [&](Term t) { return t.mentions(variable); });
}

void collect_variables(Term term, TermList& found) {
  if (term.is_ground()) return;
  if (term.is(Variable) && std::ranges::find(found, term) == found.end()) found.push_back(term);
  for (const Term part : term->parts) collect_variables(part, found);
}

bool mentions_any(Term term, const TermList& variables) {
  return std::ranges::any_of(variables, [&](Term v) { return term.mentions(v); });
}

bool mentions_only(Term term, const TermList& variables) {
  TermList own;
  collect_variables(term, own);
  return std::ranges::all_of(own, [&](Term v) { return std::ranges::find(variables, v) != variables.end(); });
}

Term replace(Terms& terms, Term term, const TermMap<Term>& images) {
  if (const auto found = images.find(term); found != images.end()) return found->second;
  TermList parts = term->parts;
  for (Term& part : parts) part = replace(terms, part, images);
  return terms.rebuild(term, std::move(parts));
}

Interval bounds(Term integer) {
  if (!integer.is(Sum)) return atom_bounds(integer);
  Interval sum{integer->constant, integer->constant};
  for (std::size_t i = 0; i < integer->parts.size(); ++i) {
    const Interval atom = atom_bounds(integer[i]);
    const Number a = times(integer->coefficients[i], atom.low);
    const Number b = times(integer->coefficients[i], atom.high);
    sum = {plus(sum.low, std::min(a, b)), plus(sum.high, std::max(a, b))};
  }
  return sum;
}

TermList segments(Term string) {
  if (string.is(Concat)) return string->parts;
  return string.is(Text) && string->text.empty() ? TermList{} : TermList{string};
}

template <class Same>
const Node*& Terms::Table::slot(std::size_t key, const Same& same) {
  if (2 * ++used_ > slots_.size()) {
    const auto old = std::exchange(slots_, decltype(slots_)(std::max<std::size_t>(1024, 2 * slots_.size())));
    used_ = 1;
    for (const auto& [own, node] : old) {
      if (node != nullptr) slot(own, kNever) = node;
    }
  }
  for (std::size_t at = key >> 20U;; ++at) {
    auto& [own, node] = slots_[at & (slots_.size() - 1)];
    if (node == nullptr) own = key;
    if (node == nullptr) return node;
    if (own != key || !same(*node)) continue;
    --used_;
    return node;
  }
}

Term Terms::intern(Node node) {
  // A large node counts for its memory, so that a budget also stops code that only allocates.
  work_ += 1 + static_cast<std::int64_t>(node.text.size() / 64 + node.parts.size() / 32);
  if (node.text.size() > kLongestText || node.parts.size() > kMostParts)
    throw Stuck("a value grows too large");
  const std::size_t key = hash(node);
  std::size_t spelling = node.label.empty() ? key : mix(key, std::hash<std::string_view>{}(node.label));
  for (const Term part : node.parts) spelling = mix(spelling, std::hash<const Node*>{}(part.operator->()));
  const Node*& spelt =
      by_spelling_.slot(spelling, [&](const Node& n) { return same_labels(n, node) && same_value(n, node); });
  if (spelt != nullptr) return Term(spelt);
  const Node*& first = by_value_.slot(key, [&](const Node& n) { return same_value(n, node); });
  node.id = first != nullptr ? first->id : static_cast<std::uint32_t>(nodes_.size()) + 1;
  node.label = keep(node.label);
  for (const Term part : node.parts) {
    node.variables |= part->variables;
    node.has_cell = node.has_cell || part->has_cell;
  }
  spelt = &nodes_.emplace_back(std::move(node));
  if (first == nullptr) first = spelt;
  return Term(spelt);
}

std::string_view Terms::keep(std::string_view label) {
  if (label.empty()) return {};
  if (const auto found = kept_.find(label); found != kept_.end()) return found->second;
  const std::string_view copy = labels_.emplace_back(label);
  kept_.emplace(copy, copy);
  return copy;
}

Term Terms::variable(std::uint32_t number, const Shape* shape, std::string_view name) {
  return intern({.kind = Variable,
                 .constant = number,
                 .shape = shape,
                 .label = name,
                 .variables = std::uint64_t{1} << (number % 64),
                 .has_cell = shape->has_cell});
}

Term Terms::integer(Number value, std::string_view label) {
  const Number index = value + static_cast<Number>(small_integers_.size() / 2);
  if (!label.empty() || index < 0 || index >= static_cast<Number>(small_integers_.size())) {
    return intern({.kind = Sum, .constant = value, .label = label});
  }
  Term& known = small_integers_[static_cast<std::size_t>(index)];
  return known ? known : known = intern({.kind = Sum, .constant = value});
}

Term Terms::combine(Term a, Number factor, Term b) {
  if (b.constant() && a.constant()) return integer(plus(a->constant, times(factor, b->constant)));
  if (b.constant() == 0 && a.is_integer()) return a;
  if (a.constant() == 0 && factor == 1 && b.is_integer()) return b;
  Node sum{.kind = Sum};
  const auto include = [&](Term atom, Number coefficient) {
    const auto position = std::ranges::lower_bound(sum.parts, rank(atom), {}, rank);
    const auto weight = sum.coefficients.begin() + (position - sum.parts.begin());
    if (position != sum.parts.end() && *position == atom) {
      *weight = plus(*weight, coefficient);
      if (*weight != 0) return;
      sum.coefficients.erase(weight);
      sum.parts.erase(position);
    } else if (coefficient != 0) {
      sum.coefficients.insert(weight, coefficient);
      sum.parts.insert(position, atom);
    }
  };
  for (const auto& [term, scale] : {std::pair{a, Number{1}}, std::pair{b, factor}}) {
    if (!term.is_integer()) throw Stuck("a value that may not be an integer is used as one");
    if (!term.is(Sum)) {
      include(term, scale);
      continue;
    }
    sum.constant = plus(sum.constant, times(scale, term->constant));
    for (std::size_t i = 0; i < term->parts.size(); ++i)
      include(term[i], times(scale, term->coefficients[i]));
  }
  if (sum.constant == 0 && sum.parts.size() == 1 && sum.coefficients[0] == 1) return sum.parts[0];
  return intern(std::move(sum));
}

Term Terms::length(Term sequence) {
  if (sequence.is(Text)) return integer(static_cast<Number>(sequence->text.size()));
  if (sequence.is(Byte)) return integer(1);
  if (sequence.is(Variable)) {
    const Interval known = sequence->shape->length;
    if (sequence.is_string() && known.is_point()) return integer(known.low);
    return intern({.kind = Length, .parts = {sequence}});
  }
  if (sequence.is_cons()) return add(length(sequence[1]), 1);
  if (!sequence.is(Concat) && !sequence.is(Append) && sequence.constant() != 0) {
    throw Stuck("a value that may not be a list is used as one");
  }
  Term total = integer(0);
  for (const Term part : sequence->parts) total = add(total, length(part));
  return total;
}

Term Terms::text(std::string_view bytes) { return intern({.kind = Text, .text = std::string(bytes)}); }

Term Terms::byte(Term code) {
  if (const auto known = code.constant()) return text(std::string(1, static_cast<char>(*known)));
  return intern({.kind = Byte, .parts = {code}});
}

Term Terms::concat(std::span<const Term> strings) {
  TermList parts;
  for (const Term string : strings) {
    if (!string.is_string()) throw Stuck("a value that may not be a string is used as one");
    for (const Term segment : segments(string)) {
      if (segment.is(Text) && !parts.empty() && parts.back().is(Text)) {
        parts.back() = text(parts.back()->text + segment->text);
      } else {
        parts.push_back(segment);
      }
    }
  }
  if (parts.size() < 2) return parts.empty() ? text("") : parts[0];
  return intern({.kind = Concat, .parts = std::move(parts)});
}

Term Terms::compound(Head head, TermList parts, std::string_view label) {
  return intern({.kind = Compound,
                 .head = head,
                 .parts = std::move(parts),
                 .label = label,
                 .has_cell = head.kind == Head::Kind::Cell});
}

Term Terms::append(Term front, Term back) {
  if (front.constant() == 0) return back;
  if (back.constant() == 0) return front;
  if (front.is_cons()) {
    TermList heads;
    for (; front.is_cons(); front = front[1]) heads.push_back(front[0]);
    if (heads.size() > kMostParts) throw Stuck("a list grows too long");
    Term list = append(front, back);
    for (std::size_t i = heads.size(); i-- > 0;) list = cons(heads[i], list);
    return list;
  }
  if (front.is(Append)) return append(front[0], append(front[1], back));
  if (!front.is_data_variable()) throw Stuck("a value that may not be a list is used as one");
  return intern({.kind = Append, .parts = {front, back}});
}

Term Terms::rebuild(Term term, TermList parts) {
  switch (term->kind) {
    case Sum: {
      Term sum = parts.empty() ? term : integer(term->constant);
      for (std::size_t i = 0; i < parts.size(); ++i) sum = combine(sum, term->coefficients[i], parts[i]);
      return sum;
    }
    case Length: return length(parts[0]);
    case Byte: return byte(parts[0]);
    case Concat: return concat(parts);
    case Compound: return compound(term->head, std::move(parts), term->label);
    case Append: return append(parts[0], parts[1]);
    case Variable:
    case Text: break;
  }
  return term;
}

Term Terms::substitute(Term term, const std::function<Term(Term)>& image) {
  if (term.is_ground()) return term;
  if (term.is(Variable)) {
    const Term replacement = image(term);
    return replacement ? replacement : term;
  }
  TermList parts = term->parts;
  for (Term& part : parts) part = substitute(part, image);
  return parts == term->parts ? term : rebuild(term, std::move(parts));
}

}  // namespace authcheck::symbolic

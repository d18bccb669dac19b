#include "model/typing/unify.h"

#include <algorithm>
#include <set>

#include "model/typing/doubt.h"

namespace authcheck::typing {
namespace {

using Kind = Type::Kind;

bool is_fixed(const Type& type) { return !is_variable(type) || type.rigid || type.generic; }

bool is_abbreviation(const Type& type) {
  return type.kind == Kind::Named && type.declaration->manifest != nullptr;
}

bool same_head(const Type& left, const Type& right) {
  return left.kind == right.kind && left.kind != Kind::Variable && left.label == right.label &&
         left.declaration == right.declaration && left.parts.size() == right.parts.size();
}

/// The pairs that a comparison has entered. To meet one again is a success, since types may be cyclic.
class Assumptions {
 public:
  explicit Assumptions(Types& types) : types_(types) {}

  bool met_before(const Type* left, const Type* right) {
    types_.spend((steps_ < kUnrecordedSteps ? 1 : kStepsToRecord) + left->parts.size() + right->parts.size());
    if (++steps_ > kMaxSteps) throw TooLarge{};
    return steps_ > kUnrecordedSteps && !pairs_.emplace(left, right).second;
  }

 private:
  static constexpr int kUnrecordedSteps = 24;  // Most comparisons end sooner, and so allocate nothing.
  static constexpr int kMaxSteps = 200'000;
  static constexpr std::size_t kStepsToRecord = 8;
  Types& types_;
  int steps_ = 0;
  std::set<std::pair<const Type*, const Type*>> pairs_;
};

class Unifier {
 public:
  explicit Unifier(Types& types) : types_(types) {}

  bool unify(Type* left, Type* right) {
    left = resolve(left);
    right = resolve(right);
    if (left == right) return true;
    Type* a = types_.expand(left);
    Type* b = types_.expand(right);
    if (a == b) return true;
    if (a->kind == Kind::Unknown || b->kind == Kind::Unknown) types_.guess();
    if (is_in_doubt(*a)) doubt_variables(b);
    if (is_in_doubt(*b)) doubt_variables(a);
    if (a->kind == Kind::Variable && !is_fixed(*a)) return bind(a, right);
    if (b->kind == Kind::Variable && !is_fixed(*b)) return bind(b, left);
    if (a->kind == Kind::Unknown || b->kind == Kind::Unknown || assumptions_.met_before(a, b)) return true;
    if (a->kind == Kind::Row && b->kind == Kind::Row) {
      return is_fixed(*a) ? unify_rows(b, a, left) : unify_rows(a, b, right);
    }
    if (!same_head(*a, *b)) return false;
    for (std::size_t i = 0; i < a->parts.size(); ++i) {
      if (!unify(a->parts[i], b->parts[i])) return false;
    }
    return true;
  }

 private:
  static void link(Type* from, Type* to) {
    from->kind = Kind::Link;
    from->parts = {to};
    from->tags.clear();
  }

  bool bind(Type* variable, Type* type) {
    if (occurs(variable, type, types_.new_visit())) return false;
    if (!lower(type, variable->level, types_.new_visit())) return false;
    link(variable, type);
    return true;
  }

  /// A cycle is legal only through a polymorphic variant.
  bool occurs(const Type* variable, Type* type, std::uint32_t mark) {
    type = resolve(type);
    if (type == variable) return true;
    if (type->kind == Kind::Row || type->visited == mark) return false;
    type->visited = mark;
    types_.spend(1 + type->parts.size());
    if (std::ranges::none_of(type->parts, [&](Type* part) { return occurs(variable, part, mark); })) {
      return false;
    }
    return !is_abbreviation(*type) || occurs(variable, types_.expand(type), types_.new_visit());
  }

  /// Makes `type` visible at `level`. An abbreviation that does not exist there is expanded; another type
  /// fails.
  bool lower(Type* type, int level, std::uint32_t mark) {
    type = resolve(type);
    if (type->visited == mark) return true;
    type->visited = mark;
    types_.spend(1 + type->parts.size());
    if (is_variable(*type) && type->level > level) {
      if (is_fixed(*type)) return false;
      type->level = level;
    }
    if (type->kind == Kind::Named && type->declaration->level > level) {
      if (is_abbreviation(*type)) {
        link(type, types_.expand(type));
        return lower(type, level, mark);
      }
      if (types_.checks_scopes) return false;
    }
    return std::ranges::all_of(type->parts, [&](Type* part) { return lower(part, level, mark); });
  }

  /// The tags that both rows allow, and the arguments that must then agree.
  struct Meet {
    std::vector<std::pair<Tag, Type*>> cases;
    std::vector<std::pair<Type*, Type*>> arguments;
    bool possible = true;
  };

  static Meet meet(const Type& a, const Type& b) {
    Meet result;
    const auto alone = [&](const Tag& tag, Type* argument, const Type& other) {
      if (!other.closed) result.cases.emplace_back(tag, argument);
      if (other.closed && tag.required) result.possible = false;
    };
    for (std::size_t i = 0; i < a.tags.size(); ++i) {
      if (find_tag(b, a.tags[i].name) < 0) alone(a.tags[i], a.parts[i], b);
    }
    for (std::size_t j = 0; j < b.tags.size(); ++j) {
      Tag tag = b.tags[j];
      const int i = find_tag(a, tag.name);
      if (i < 0) {
        alone(tag, b.parts[j], a);
        continue;
      }
      tag.required = tag.required || a.tags[i].required;
      if (tag.has_argument != a.tags[i].has_argument) result.possible = false;
      result.cases.emplace_back(tag, b.parts[j]);
      result.arguments.emplace_back(a.parts[i], b.parts[j]);
    }
    return result;
  }

  static bool is_unchanged(const Type& row, const Meet& met, bool closed) {
    return row.closed == closed && row.tags.size() == met.cases.size() &&
           std::ranges::all_of(met.cases, [&](const auto& entry) {
             const int i = find_tag(row, entry.first.name);
             return i >= 0 && row.tags[i].required == entry.first.required;
           });
  }

  /// `b` is fixed if `a` is. `written` is `b` under its name, which messages prefer.
  bool unify_rows(Type* a, Type* b, Type* written) {
    const Meet met = meet(*a, *b);
    const bool closed = a->closed || b->closed;
    if (!met.possible || (closed && met.cases.empty() && !(a->tags.empty() && b->tags.empty()))) return false;
    if (is_fixed(*b) && !is_unchanged(*b, met, closed)) return false;
    if (is_fixed(*a)) {
      if (is_variable(*a) || is_variable(*b) || !is_unchanged(*a, met, closed)) return false;
    } else if (is_fixed(*b)) {
      if (!lower(written, a->level, types_.new_visit())) return false;
      link(a, written);
    } else {
      Type* merged = types_.row(met.cases, closed);
      merged->level = std::min(a->level, b->level);
      link(a, merged);
      link(b, merged);
      if (!lower(merged, merged->level, types_.new_visit())) return false;
    }
    return std::ranges::all_of(met.arguments,
                               [&](const auto& pair) { return unify(pair.first, pair.second); });
  }

  Types& types_;
  Assumptions assumptions_{types_};
};

class Subtyping {
 public:
  explicit Subtyping(Types& types) : types_(types) {}

  bool below(Type* from, Type* to) {
    Type* a = types_.expand(from);
    Type* b = types_.expand(to);
    if (a == b || assumptions_.met_before(a, b)) return true;
    if (a->kind == Kind::Named && a->declaration != b->declaration &&
        a->declaration->private_manifest != nullptr) {
      return below(types_.apply(*a, a->declaration->private_manifest), to);
    }
    if (b->kind == Kind::Row && (!is_variable(*b) || requires_all_of(*b, *a))) return below_row(a, b);
    if (a->kind == Kind::Variable && (b->kind == Kind::Tuple || b->kind == Kind::Named) &&
        !b->parts.empty()) {
      Type* shape = types_.make(*b);
      for (Type*& part : shape->parts) part = types_.variable();
      return unify(types_, a, shape) && below(shape, b);
    }
    if (a->kind == Kind::Row || !same_head(*a, *b)) return unify(types_, from, to);
    for (std::size_t i = 0; i < a->parts.size(); ++i) {
      if (!part_below(*a, *b, i)) return false;
    }
    return true;
  }

 private:
  /// Then `row` need not close to lie above `other`.
  static bool requires_all_of(const Type& row, const Type& other) {
    return other.kind == Kind::Row && !is_variable(other) &&
           std::ranges::all_of(other.tags, [&](const Tag& tag) {
             const int position = find_tag(row, tag.name);
             return position >= 0 && row.tags[position].required;
           });
  }

  bool part_below(const Type& a, const Type& b, std::size_t i) {
    if (a.kind == Kind::Arrow && i == 0) return below(b.parts[i], a.parts[i]);
    if (a.kind == Kind::Named && !a.declaration->covariant[i]) return unify(types_, a.parts[i], b.parts[i]);
    return below(a.parts[i], b.parts[i]);
  }

  bool below_row(Type* a, const Type* b) {
    if (a->kind != Kind::Row || !a->closed) {
      Type* at_most = types_.make(*b);
      at_most->level = types_.level();
      at_most->generic = at_most->rigid = false;
      for (Tag& tag : at_most->tags) tag.required = false;
      return unify(types_, a, at_most);
    }
    const Type row = *a;
    for (std::size_t i = 0; i < row.tags.size(); ++i) {
      const int j = find_tag(*b, row.tags[i].name);
      if (j < 0 || row.tags[i].has_argument != b->tags[j].has_argument) return false;
      if (!below(row.parts[i], b->parts[j])) return false;
    }
    return true;
  }

  Types& types_;
  Assumptions assumptions_{types_};
};

bool alike(Types& types, Type* left, Type* right, bool variables_fit, Assumptions& assumptions) {
  const Type* a = types.expand(left);
  const Type* b = types.expand(right);
  if (a == b || assumptions.met_before(a, b)) return true;
  if (a->kind == Kind::Unknown || b->kind == Kind::Unknown) {
    types.guess();
    return true;
  }
  if (is_variable(*a) || is_variable(*b)) {
    return variables_fit && (a->kind == Kind::Variable || b->kind == Kind::Variable || a->kind == b->kind);
  }
  const auto same_tag = [](const Tag& x, const Tag& y) {
    return x.name == y.name && x.has_argument == y.has_argument;
  };
  return same_head(*a, *b) && std::ranges::equal(a->tags, b->tags, same_tag) &&
         std::ranges::equal(a->parts, b->parts,
                            [&](Type* x, Type* y) { return alike(types, x, y, variables_fit, assumptions); });
}

}  // namespace

bool unify(Types& types, Type* left, Type* right) { return Unifier(types).unify(left, right); }

bool coerce(Types& types, Type* from, Type* to) { return Subtyping(types).below(from, to); }

bool equal(Types& types, Type* left, Type* right) {
  Assumptions assumptions(types);
  return alike(types, left, right, false, assumptions);
}

bool may_be_equal(Types& types, Type* left, Type* right) {
  Assumptions assumptions(types);
  return alike(types, left, right, true, assumptions);
}

}  // namespace authcheck::typing

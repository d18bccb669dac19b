#include "model/typing/patterns.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "model/base/quote.h"
#include "model/base/reversed.h"
#include "model/core/models.h"
#include "model/typing/coverage.h"
#include "model/typing/selection.h"
#include "model/typing/unify.h"
#include "model/typing/unspecified.h"
#include "model/typing/written_types.h"

namespace authcheck::typing {
namespace {

using tree::make_pattern;
using tree::PatternPtr;

/// A pattern, and the type that `as` gives to what it matches, which can be more general than the subject's.
struct CheckedPattern {
  PatternPtr pattern;
  Type* rebuilt = nullptr;
};

std::string spell_character(std::int64_t code) {
  const std::string text = quote(std::string(1, static_cast<char>(code)));
  return code == '\'' ? R"('\'')" : "'" + text.substr(1, text.size() - 2) + "'";
}

class PatternChecker {
 public:
  PatternChecker(const Environment& env, TypedPattern& result)
      : env_(&env), types_(env.types()), result_(result) {}

  CheckedPattern check(const syntax::Pattern& pattern, Type* expected) {
    const Override place(place_, pattern.place);
    CheckedPattern checked =
        std::visit([&](const auto& node) { return check(node, expected); }, pattern.node);
    if (checked.rebuilt == nullptr) checked.rebuilt = expected;
    return checked;
  }

 private:
  void has_type(Type* actual, Type* expected) const { expect(*env_, place_, actual, expected, "pattern"); }

  static const Bound* find_bound(const std::vector<Bound>& bound, std::string_view name) {
    const auto found = std::ranges::find(bound, name, [](const Bound& one) { return one.variable->name; });
    return found == bound.end() ? nullptr : &*found;
  }

  const Variable* bind(std::string_view name, Type* type) {
    types_.spend((result_.bound.size() + twins_.size()) / 4);
    if (find_bound(result_.bound, name) != nullptr) {
      throw InputError(place_, fmt::format("the variable {} is bound twice in this pattern", name));
    }
    const Bound* twin = find_bound(twins_, name);
    Variable* variable = twin != nullptr ? twin->variable : &env_->world().new_variable({name, place_});
    if (twin != nullptr) has_type(type, twin->type);
    result_.bound.push_back({variable, type});
    return variable;
  }

  static CheckedPattern check(const syntax::pattern::Any& /*any*/, Type* /*expected*/) {
    return {tree::wildcard()};
  }

  CheckedPattern check(const syntax::pattern::Var& variable, Type* expected) {
    return {tree::bind(bind(variable.name, expected))};
  }

  CheckedPattern check(const syntax::pattern::Alias& alias, Type* expected) {
    const Override aliased(aliased_, true);
    const CheckedPattern inner = check(*alias.pattern, expected);
    return {make_pattern(tree::Bind{bind(alias.name.text, inner.rebuilt), inner.pattern}), inner.rebuilt};
  }

  CheckedPattern check(const syntax::Constant& constant, Type* expected) {
    const auto [type, value] = check_constant(*env_, constant, place_);
    has_type(type, expected);
    if (const auto* integer = std::get_if<core::Integer>(&value->node)) return {make_pattern(*integer)};
    if (const auto* string = std::get_if<core::String>(&value->node)) return {make_pattern(*string)};
    if (constant.kind == syntax::Constant::Kind::String) throw Outside{place_, std::string(kReturnInLiteral)};
    const auto* box = std::get_if<tree::Construct>(&value->node);
    if (box == nullptr) throw Outside{place_, "this constant in a pattern"};
    std::vector<tree::PatternPtr> parts;
    for (const tree::ExprPtr& part : box->fields)
      parts.push_back(make_pattern(std::get<core::Integer>(part->node)));
    return {make_pattern(tree::Destructure{box->constructor, std::move(parts)})};
  }

  CheckedPattern check(const syntax::pattern::Range& range, Type* expected) {
    if (range.low.kind != syntax::Constant::Kind::Char || range.high.kind != range.low.kind) {
      throw InputError(place_, "only characters can form a range");
    }
    has_type(env_->world().predefined.character, expected);
    const auto [low, high] = std::minmax(range.low.number, range.high.number);
    return {make_pattern(core::Range{low, high})};
  }

  CheckedPattern check(const syntax::pattern::Tuple& tuple, Type* expected) {
    std::vector<Type*> parts(tuple.items.size());
    std::ranges::generate(parts, [&] { return types_.variable(); });
    has_type(types_.tuple(parts), expected);
    std::vector<PatternPtr> fields;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const CheckedPattern item = check(*tuple.items[i], parts[i]);
      fields.push_back(item.pattern);
      parts[i] = item.rebuilt;
    }
    return {tree::tuple_pattern(std::move(fields)), aliased_ ? types_.tuple(parts) : nullptr};
  }

  CheckedPattern check(const syntax::pattern::Construct& construct, Type* expected) {
    if (!construct.existentials.empty()) throw Outside{place_, "a GADT"};
    const SelectedConstructor selected = select_constructor(*env_, construct.constructor, expected);
    const std::size_t arity = selected.arguments.size();
    auto parts = spread<syntax::pattern::Tuple>(construct.argument.get(), arity);
    if (parts.size() == 1 && std::holds_alternative<syntax::pattern::Any>(parts[0]->node))
      parts.resize(arity, parts[0]);
    check_arity(construct.constructor, arity, parts.size());
    has_type(selected.result, expected);

    const bool rebuilds = aliased_ && (selected.declaration == nullptr || !selected.declaration->is_private);
    const SelectedConstructor again =
        rebuilds ? select_constructor(*env_, construct.constructor, expected) : selected;
    std::vector<PatternPtr> fields;
    for (std::size_t i = 0; i < arity; ++i) {
      const CheckedPattern part = check(*parts[i], selected.arguments[i]);
      if (rebuilds) has_type(part.rebuilt, again.arguments[i]);
      fields.push_back(part.pattern);
    }
    if (selected.constructor == nullptr) {
      result_.exceptions.push_back(selected.origin);
      return {make_pattern(tree::Catch{selected.extension, std::move(fields)}), again.result};
    }
    return {pattern_of(selected, std::move(fields)), again.result};
  }

  static PatternPtr pattern_of(const SelectedConstructor& selected, std::vector<PatternPtr> fields) {
    const Constructor& constructor = *selected.constructor;
    const Declaration* variant = selected.declaration;
    const std::string label(constructor.name);
    if (fields.empty()) return tree::constructor_pattern(core::Integer{constructor.tag, label}, variant);
    if (constructor.inline_record)
      return with_tag(*fields[0], *constructor.arguments[0]->declaration, variant);
    return tree::constructor_pattern(
        tree::Destructure{{.tag = constructor.tag, .label = label}, std::move(fields)}, variant);
  }

  /// A pattern for an inline record, as a pattern for the block of its constructor.
  static PatternPtr with_tag(const tree::Pattern& pattern, const Declaration& record,
                             const Declaration* variant) {
    if (const auto* bind = std::get_if<tree::Bind>(&pattern.node)) {
      return make_pattern(tree::Bind{bind->variable, with_tag(*bind->inner, record, variant)});
    }
    if (const auto* either = std::get_if<tree::Either>(&pattern.node)) {
      return make_pattern(tree::Either{with_tag(*either->first, record, variant),
                                       with_tag(*either->second, record, variant)});
    }
    if (std::holds_alternative<tree::Destructure>(pattern.node))
      return tree::constructor_pattern(pattern.node, variant);
    return tree::constructor_pattern(
        tree::Destructure{block_of(record), {record.fields.size(), tree::wildcard()}}, variant);
  }

  CheckedPattern check_tag(std::string_view name, const syntax::Pattern* argument, Type* known,
                           Type* expected) {
    const bool has_argument = argument != nullptr || known != nullptr;
    Type* type = known != nullptr ? known : has_argument ? types_.variable() : env_->world().predefined.unit;
    Type* row = types_.row({{{name, has_argument, false}, type}}, false);
    const Type* before = types_.expand(expected);
    if (before->kind == Type::Kind::Row && before->closed && find_tag(*before, name) < 0) {
      throw InputError(place_, fmt::format("the type {} has no tag `{}", Printer()(expected), name));
    }
    has_type(row, expected);
    result_.tags.emplace_back(row, name);
    const CheckedPattern inner =
        argument != nullptr ? check(*argument, type) : CheckedPattern{tree::wildcard(), type};
    Type* rebuilt = aliased_ ? types_.row({{{name, has_argument, true}, inner.rebuilt}}, false) : nullptr;
    const std::string label = "`" + std::string(name);
    if (!has_argument) return {make_pattern(core::Integer{hash_tag(name), label}, 0, row), rebuilt};
    const core::Constructor constructor{core::Constructor::Kind::Variant, hash_tag(name), label};
    return {make_pattern(tree::Destructure{constructor, {inner.pattern}}, 0, row), rebuilt};
  }

  CheckedPattern check(const syntax::pattern::Variant& variant, Type* expected) {
    return check_tag(variant.tag, variant.argument.get(), nullptr, expected);
  }

  CheckedPattern check(const syntax::pattern::Tags& tags, Type* expected) {
    const Declaration* declaration = *find(*env_, Space::Type, tags.type).member.as<Declaration*>();
    const Type row = *types_.expand(types_.instantiate(types_.named(declaration, declaration->parameters)));
    if (row.kind == Type::Kind::Unknown) throw Outside{place_, "the tags of a type that is not supported"};
    if (row.kind != Type::Kind::Row || row.tags.empty())
      throw InputError(place_, "this is not a variant type");
    std::vector<CheckedPattern> alternatives;
    for (std::size_t i = 0; i < row.tags.size(); ++i) {
      Type* argument = row.tags[i].has_argument ? row.parts[i] : nullptr;
      alternatives.push_back(check_tag(row.tags[i].name, nullptr, argument, expected));
    }
    return either(alternatives);
  }

  CheckedPattern check(const syntax::pattern::Record& record, Type* expected) {
    std::vector<const syntax::Path*> labels;
    for (const auto& field : record.fields) labels.push_back(&field.label);
    const SelectedRecord selected = select_record(*env_, labels, expected, false);
    has_type(selected.type, expected);
    const Declaration& declaration = *selected.declaration;
    types_.spend(4 * declaration.fields.size());
    tree::Destructure block{block_of(declaration), {declaration.fields.size(), tree::wildcard()}};
    std::vector<Type*> rebuilt(declaration.fields.size());
    // OCaml takes the fields in the order of their declaration.
    std::map<std::uint32_t, const syntax::Pattern*> written;
    for (std::size_t i = 0; i < labels.size(); ++i)
      written[selected.positions[i]] = record.fields[i].pattern.get();
    for (const auto& [position, pattern] : written) {
      const Field& field = declaration.fields[position];
      const CheckedPattern part = check_field(selected, field, *pattern);
      block.reads_mutable = block.reads_mutable || field.is_mutable;
      block.fields[position] = part.pattern;
      if (!field.is_mutable) rebuilt[position] = part.rebuilt;
    }
    return {make_pattern(std::move(block), 1),
            aliased_ && !declaration.is_private ? rebuild(selected, rebuilt) : nullptr};
  }

  /// A field with no type in `fields` keeps the one that it has.
  Type* rebuild(const SelectedRecord& record, const std::vector<Type*>& fields) {
    Type* again = types_.instantiate(types_.named(record.declaration, record.declaration->parameters));
    for (std::size_t i = 0; i < fields.size(); ++i) {
      Type* declared = record.declaration->fields[i].type;
      has_type(fields[i] != nullptr ? fields[i] : types_.apply(*record.type, declared),
               types_.apply(*again, declared));
    }
    return again;
  }

  CheckedPattern check_field(const SelectedRecord& record, const Field& field,
                             const syntax::Pattern& pattern) {
    if (!is_polymorphic(*record.declaration, field))
      return check(pattern, types_.apply(*record.type, field.type));
    const std::size_t first = result_.bound.size();
    PatternPtr checked;
    {
      const Types::Deeper deeper(types_);
      Instance instance = arguments_of(record);
      Type* type = types_.instantiate(field.type, instance);
      instance.erase(instance.begin(), instance.begin() + std::ssize(record.type->parts));
      env_->world().record(Use{nullptr, place_, type, std::move(instance)});
      checked = check(pattern, type).pattern;
    }
    for (Bound& bound : std::span(result_.bound).subspan(first))
      bound.polymorphic = types_.generalize(bound.type);
    return {checked};
  }

  CheckedPattern check(const syntax::pattern::List& list, Type* expected) {
    require_plain_cons(*env_, expected, place_);
    Type* item = types_.variable();
    has_type(env_->world().list_of(item), expected);
    Type* rebuilt = aliased_ ? types_.variable() : nullptr;
    std::vector<PatternPtr> items;
    for (const syntax::PatternPtr& one : list.items) {
      const CheckedPattern part = check(*one, item);
      if (aliased_) has_type(part.rebuilt, rebuilt);
      items.push_back(part.pattern);
    }
    PatternPtr result = tree::constructor_pattern(core::Integer{0, "[]"}, env_->world().predefined.list);
    for (const PatternPtr& head : reversed(items)) {
      result = tree::constructor_pattern(tree::Destructure{{.label = "::"}, {head, result}},
                                         env_->world().predefined.list);
    }
    return {result, aliased_ ? env_->world().list_of(rebuilt) : nullptr};
  }

  /// The prelude's array is a record of its length and a list of its items.
  CheckedPattern check(const syntax::pattern::Array& array, Type* expected) {
    Type* item = types_.variable();
    has_type(prelude_type(*env_, "array", {item}, place_), expected);
    const Override aliased(aliased_, false);
    const PatternPtr items = check(syntax::pattern::List{array.items}, env_->world().list_of(item)).pattern;
    return {make_pattern(
        tree::Destructure{core::model_constructor("array_items"), {tree::wildcard(), items}, true}, 1)};
  }

  CheckedPattern either(const std::vector<CheckedPattern>& alternatives) {
    CheckedPattern result = alternatives.back();
    for (std::size_t i = alternatives.size() - 1; i-- > 0;) {
      const CheckedPattern& earlier = alternatives[i];
      if (aliased_) has_type(earlier.rebuilt, result.rebuilt);
      result.pattern = make_pattern(tree::Either{earlier.pattern, result.pattern});
    }
    return {result.pattern, aliased_ ? result.rebuilt : nullptr};
  }

  CheckedPattern check(const syntax::pattern::Or& choice, Type* expected) {
    const std::size_t before = result_.bound.size();
    std::vector<CheckedPattern> alternatives{check(*choice.alternatives[0], expected)};
    const std::vector<Bound> first = result_.bound;
    std::vector<Bound> both = first;
    both.insert(both.end(), twins_.begin(), twins_.end());
    const Override twins(twins_, std::move(both));
    for (const syntax::PatternPtr& alternative : std::span(choice.alternatives).subspan(1)) {
      result_.bound.resize(before);
      alternatives.push_back(check(*alternative, expected));
      const auto in_first = [&](const Bound& bound) {
        return find_bound(first, bound.variable->name) != nullptr;
      };
      if (result_.bound.size() != first.size() || !std::ranges::all_of(result_.bound, in_first)) {
        throw InputError(place_, "the alternatives of this pattern bind different variables");
      }
    }
    result_.bound = first;
    return either(alternatives);
  }

  CheckedPattern check(const syntax::pattern::Constraint& constraint, Type* expected) {
    if (std::holds_alternative<syntax::type::Poly>(constraint.type->node)) {
      throw Outside{place_, "a polymorphic annotation in a pattern"};
    }
    Type* type = translate(*env_, *constraint.type);
    has_type(type, expected);
    return {check(*constraint.pattern, type).pattern, type};
  }

  CheckedPattern check(const syntax::pattern::Open& open, Type* expected) {
    Environment inner = *env_;
    const Entry module = find_module(inner, open.module);
    inner.open(module_of(module), module.path);
    const Override<const Environment*> env(env_, &inner);
    return check(*open.pattern, expected);
  }

  CheckedPattern check(const syntax::pattern::Exception& /*pattern*/, Type* /*expected*/) {
    throw InputError(place_, "an exception pattern is not allowed here");
  }
  CheckedPattern check(const syntax::pattern::Lazy& /*pattern*/, Type* /*expected*/) {
    throw Outside{place_, "a lazy pattern"};
  }
  CheckedPattern check(const syntax::pattern::Unpack& /*pattern*/, Type* /*expected*/) {
    throw Outside{place_, "a first-class module"};
  }
  CheckedPattern check(const syntax::Unsupported& form, Type* /*expected*/) {
    throw Outside{place_, form.what};
  }

  const Environment* env_;
  Types& types_;
  TypedPattern& result_;
  Place place_;
  bool aliased_ = false;
  std::vector<Bound> twins_;  ///< What the first alternative of each enclosing `|` has bound.
};

}  // namespace

TypedPattern check_pattern(const Environment& env, const syntax::Pattern& pattern, Type* expected) {
  TypedPattern result;
  {
    const Types::Deeper deeper(env.types());
    result.pattern = PatternChecker(env, result).check(pattern, expected).pattern;
  }
  // In `None as x`, nothing ties the type of `x` to that of the subject.
  for (Bound& bound : result.bound) bound.polymorphic = env.types().generalize(bound.type);
  return result;
}

void settle_tags(Types& types, const std::vector<const TypedPattern*>& all) {
  if (std::ranges::all_of(all, [](const TypedPattern* one) { return one->tags.empty(); })) return;
  std::vector<tree::PatternPtr> patterns;
  patterns.reserve(all.size());
  for (const TypedPattern* one : all) patterns.push_back(one->pattern);
  close_rows(types, patterns);
  for (const TypedPattern* one : all) {
    for (const auto& [type, name] : one->tags) {
      Type* row = types.expand(type);
      if (row->kind == Type::Kind::Row && !row->closed) row->tags[find_tag(*row, name)].required = true;
    }
  }
}

Entry entry_of(const Bound& bound) {
  const Variable* variable = bound.variable;
  return {{Space::Value, variable->name, variable->place, Value{bound.type, bound.polymorphic, variable}},
          {variable, {}}};
}

Environment with_bound(Environment env, const std::vector<Bound>& bound) {
  for (const Bound& one : bound) env.add(entry_of(one));
  return env;
}

void require_plain_cons(const Environment& env, Type* expected, Place place) {
  Types& types = env.types();
  const Declaration* list = env.world().predefined.list;
  if (types.expand(expected)->declaration == list) return;
  const std::vector<Entry> found = env.search(Space::Constructor, "::").entries;
  const Part* cons = found.empty() ? nullptr : found[0].member.as<Part>();
  if (cons != nullptr &&
      types.expand(types.named(cons->declaration, cons->declaration->parameters))->declaration != list)
    throw Outside{place, "a list in brackets, where `::` is another type's"};
}

Type* prelude_type(const Environment& env, std::string_view name, std::vector<Type*> arguments, Place place) {
  const Entry entry = find_in_prelude(env, Space::Type, name, place, fmt::format("the type {}", name));
  return env.types().named(*entry.member.as<Declaration*>(), std::move(arguments));
}

std::pair<Type*, tree::ExprPtr> check_constant(const Environment& env, const syntax::Constant& constant,
                                               Place place) {
  const Predefined& predefined = env.world().predefined;
  const auto integer = [&](std::int64_t value, std::string label = "") {
    return tree::make(core::Integer{value, std::move(label)}, place);
  };
  using Kind = syntax::Constant::Kind;
  switch (constant.kind) {
    case Kind::Int: return {predefined.integer, integer(constant.number)};
    case Kind::Char:
      return {predefined.character, integer(constant.number, spell_character(constant.number))};
    case Kind::String: {
      const std::optional<std::string> bytes = literal_bytes(env.world().releases, constant.text, place);
      return {predefined.string,
              bytes ? tree::make(core::String{*bytes}, place) : unspecified(kReturnInLiteral, place)};
    }
    case Kind::Int32:
      return {
          predefined.int32,
          tree::make(tree::Construct{core::model_constructor("boxed"), {integer(constant.number)}}, place)};
    case Kind::Int64: {
      // The prelude keeps the two halves.
      const tree::Construct halves{core::model_constructor("low_half"),
                                   {integer(constant.number >> 32), integer(constant.number & 0xFFFFFFFF)}};
      return {predefined.int64, tree::make(halves, place)};
    }
    case Kind::Float:
      env.world().record(Hazard{.place = place, .what = "a floating-point number"});
      return {predefined.floating, tree::make(tree::Unsupported{"a floating-point number", {}}, place)};
    default: throw Outside{place, "a native integer"};
  }
}

}  // namespace authcheck::typing

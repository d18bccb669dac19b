#include "obligations/relation/shapes.h"

namespace authcheck::obligations {

using namespace logic;
using Kind = Type::Kind;

std::vector<std::pair<Symbol, std::vector<const Type*>>> TypeShapes::blocks(const Type* type) {
  if (type->kind == Kind::Option) return {{kSome, type->parts}};
  if (type->kind == Kind::List) return {{kCons, {type->parts[0], type}}};
  if (type->kind == Kind::Tuple || type->kind == Kind::Record)
    return {{theory_->tuple_of(type->parts.size()), type->parts}};
  std::vector<std::pair<Symbol, std::vector<const Type*>>> all;
  const auto family = type->kind == Kind::Variant ? Constructor::Family::Plain : Constructor::Family::Variant;
  for (const auto& [label, tag, fields] : type->alternatives) {
    if (!fields.empty()) all.emplace_back(theory_->add({family, tag, fields.size(), label}), fields);
  }
  return all;
}

Symbol TypeShapes::shape(const Type* type, bool is_held, std::vector<Shape>& batch) {
  if (type->kind == Kind::Auth || (type->kind == Kind::Library && !type->conversion->bits))
    return shape(type->parts[0], is_held, batch);
  if (type->kind == Kind::Function || type->kind == Kind::Monad)
    throw Malformed("a function is taken or given");
  const std::size_t place = batch.size();
  const auto [entry, is_new] =
      shapes_.try_emplace({type, is_held}, static_cast<Symbol>(theory_->shapes().size() + place));
  if (!is_new) return entry->second;
  batch.emplace_back();
  Shape own;
  switch (type->kind) {
    case Kind::Int: own.integers = {is_held ? Range{kMinInt, kMaxInt} : Range{}}; break;
    case Kind::Library: {
      const int bits = type->conversion->bits.value_or(0);
      own.integers = {bits == 0 ? Range{} : Range{-power_of_two(bits - 1), power_of_two(bits - 1) - 1}};
      break;
    }
    case Kind::Char: own.integers = {{0, 255}}; break;
    case Kind::Bool: own.integers = {{0, 1}}; break;
    case Kind::Unit:
    case Kind::Option:
    case Kind::List: own.integers = {{0, 0}}; break;
    case Kind::String:
      own.lengths = type->width > 0 ? Range{type->width, type->width}
                                    : Range{0, is_held ? longest_ : Range::kUnbounded};
      break;
    default:
      for (const Alternative& one : type->alternatives) {
        if (one.fields.empty()) own.integers.push_back({one.tag, one.tag});
      }
  }
  own.is_held = is_held && (type->kind == Kind::List || !type->alternatives.empty());
  for (const auto& [constructor, fields] : blocks(type)) {
    own.cases.push_back({constructor});
    for (const Type* field : fields) own.cases.back().fields.push_back(shape(field, is_held, batch));
  }
  own.is_held = own.is_held && !own.cases.empty();
  batch[place] = std::move(own);
  return entry->second;
}

Term TypeShapes::has(const Type* type, bool is_held, Term value) {
  std::vector<Shape> batch;
  const Symbol symbol = shape(type, is_held, batch);
  theory_->add(batch);
  return make({Op::Has, symbol}, {value});
}

}  // namespace authcheck::obligations

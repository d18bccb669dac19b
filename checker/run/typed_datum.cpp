#include "checker/run/typed_datum.h"

#include <algorithm>

#include "checker/refute/sample.h"
#include "model/concrete/show.h"

namespace authcheck::checker {
namespace {

using concrete::Value;
using typing::Type;

constexpr std::size_t kDeepest = 200;
constexpr std::int64_t kMostNodes = 1'000'000;

class Reader {
 public:
  explicit Reader(typing::World& world) : types_(world.types), predefined_(world.predefined) {}

  Datum read(Type* written, Value value, std::size_t depth) {
    if (depth > kDeepest || --budget_ < 0) return {.text = "..."};
    if (value.is(Value::Kind::String))
      return {.kind = Datum::Kind::String, .text = std::string(value.string())};
    const Type& type = *types_.expand(written);
    std::optional<Datum> datum;
    if (value.is_integer()) datum = immediate(type, value.integer());
    if (value.is(Value::Kind::Block)) datum = block(type, value, depth + 1);
    return datum ? *std::move(datum) : Datum{.text = show(value)};
  }

 private:
  [[nodiscard]] std::optional<Datum> immediate(const Type& type, std::int64_t number) const {
    for (const typing::Tag& tag : type.tags) {
      if (typing::hash_tag(tag.name) == number) return Datum{.text = "`" + std::string(tag.name)};
    }
    if (type.declaration == nullptr) return std::nullopt;
    if (type.declaration == predefined_.character->declaration) {
      const obligations::Type character{.kind = obligations::Type::Kind::Char};
      return refuter::to_datum({.type = &character, .number = number});
    }
    for (const typing::Constructor& constructor : type.declaration->constructors) {
      if (constructor.arguments.empty() && constructor.tag == number)
        return Datum{.text = std::string(constructor.name)};
    }
    return std::nullopt;
  }

  std::optional<Datum> block(const Type& type, Value value, std::size_t depth) {
    if (type.kind == Type::Kind::Tuple)
      return with_parts({.kind = Datum::Kind::Tuple}, type.parts, value, depth);
    const Datum constructed{.kind = Datum::Kind::Constructor, .text = value.constructor().label};
    for (std::size_t i = 0; i < type.tags.size(); ++i) {
      if (type.tags[i].has_argument && typing::hash_tag(type.tags[i].name) == value.constructor().tag) {
        return with_parts(constructed, {type.parts[i]}, value, depth);
      }
    }
    if (type.declaration == nullptr) return std::nullopt;
    if (type.declaration == predefined_.list) return list(type.parts[0], value, depth);
    if (type.declaration->kind == typing::Declaration::Kind::Record) return record(type, value, depth);
    for (const typing::Constructor& constructor : type.declaration->constructors) {
      if (constructor.arguments.empty() || constructor.tag != value.constructor().tag) continue;
      std::vector<Type*> parts;
      for (Type* argument : constructor.arguments) parts.push_back(types_.apply(type, argument));
      if (!constructor.inline_record) return with_parts(constructed, parts, value, depth);
      return Datum{
          .kind = constructed.kind, .text = constructed.text, .parts = {read(parts[0], value, depth)}};
    }
    return std::nullopt;
  }

  std::optional<Datum> record(const Type& type, Value value, std::size_t depth) {
    // The prelude's own records are no business of the reader's.
    const Source* source = type.declaration->place.source;
    if (source != nullptr && source->builtin && type.declaration->name != "ref")
      return Datum{.text = "<abstr>"};
    Datum datum{.kind = Datum::Kind::Record};
    std::vector<Type*> parts;
    for (const typing::Field& field : type.declaration->fields) {
      datum.labels.emplace_back(field.name);
      parts.push_back(types_.apply(type, field.type));
    }
    return with_parts(std::move(datum), parts, value, depth);
  }

  Datum list(Type* item, Value value, std::size_t depth) {
    Datum datum{.kind = Datum::Kind::List};
    for (; value.is(Value::Kind::Block) && value.fields().size() == 2 && budget_ >= 0;
         value = value.field(1)) {
      datum.parts.push_back(read(item, value.field(0), depth));
    }
    return datum;
  }

  std::optional<Datum> with_parts(Datum datum, const std::vector<Type*>& parts, Value value,
                                  std::size_t depth) {
    if (parts.size() != value.fields().size()) return std::nullopt;
    for (std::size_t i = 0; i < parts.size(); ++i)
      datum.parts.push_back(read(parts[i], value.field(i), depth));
    return datum;
  }

  typing::Types& types_;
  const typing::Predefined& predefined_;
  std::int64_t budget_ = kMostNodes;
};

}  // namespace

Datum typed_datum(typing::World& world, Type* type, Value value) {
  return Reader(world).read(type, value, 0);
}

}  // namespace authcheck::checker

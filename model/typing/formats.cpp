// Format strings. A literal becomes `fun finish a1 ... an -> finish has_markup text`, which the prelude's
// Printf applies.

#include "model/base/reversed.h"
#include "model/syntax/literal.h"
#include "model/typing/expressions.h"
#include "model/typing/unspecified.h"
#include "model/typing/written_types.h"

namespace authcheck::typing {
namespace {

using syntax::is_one_of;
using tree::ExprPtr;

constexpr std::int64_t kMaxWidth = 1'000'000;

class FormatChecker {
 public:
  FormatChecker(const Environment& env, Place place)
      : env_(env),
        world_(env.world()),
        types_(env.types()),
        place_(place),
        channel_(types_.variable()),
        output_(types_.variable()) {}

  ExprPtr check(std::string_view written, Type* expected) {
    const std::optional<std::string> bytes = literal_bytes(world_.releases, written, place_);
    if (!bytes) append(unspecified(kReturnInLiteral, place_));
    std::string_view text = bytes ? std::string_view(*bytes) : written;
    while (!text.empty()) {
      const std::string_view plain = text.substr(0, text.find('%'));
      if (!plain.empty()) append(tree::make(core::String{std::string(plain)}, place_));
      text.remove_prefix(plain.size());
      if (!text.empty()) read_conversion(text);
    }
    Type* reader = types_.variable();
    Type* result = types_.variable();
    Type* function = result;
    for (Type* argument : reversed(arguments_)) function = types_.arrow(argument, function);
    expect(env_, place_,
           types_.named(world_.predefined.format, {function, channel_, output_, reader, reader, result}),
           expected);
    if (!unsupported_.empty()) return refuse(env_, {place_, "the conversion " + unsupported_}, {});
    const tree::Apply finish{tree::use(parameters_[0], place_),
                             {tree::boolean(written.find('@') != std::string_view::npos, place_),
                              text_ ? text_ : tree::make(core::String{}, place_)}};
    return tree::make(tree::Function{"format", parameters_, tree::make(finish, place_)}, place_);
  }

 private:
  void append(const ExprPtr& piece) {
    text_ = text_ ? tree::make(tree::Operate{core::Primitive::StringConcat, {text_, piece}}, place_) : piece;
  }

  ExprPtr argument(Type* type) {
    arguments_.push_back(type);
    return tree::use(parameters_.emplace_back(world_.variable("", place_)), place_);
  }

  [[nodiscard]] ExprPtr call(std::string_view name, std::vector<ExprPtr> arguments) const {
    const Entry function = find_in_prelude(env_, Space::Value, name, place_, "this format");
    return tree::make(tree::Apply{tree::make(function.path, place_), std::move(arguments)}, place_);
  }

  /// Takes the arguments of a conversion. Null if it has a type but no meaning.
  ExprPtr convert(char letter) {
    const Predefined& predefined = world_.predefined;
    if (is_one_of(letter, "di"))
      return tree::make(tree::Operate{core::Primitive::StringOfInt, {argument(predefined.integer)}}, place_);
    if (is_one_of(letter, "xX"))
      return call("Internal.format_hex",
                  {tree::boolean(letter == 'X', place_), argument(predefined.integer)});
    if (letter == 's') return argument(predefined.string);
    if (letter == 'c') return call("Internal.format_char", {argument(predefined.character)});
    if (is_one_of(letter, "bB")) return call("string_of_bool", {argument(predefined.boolean)});
    if (is_one_of(letter, "%@")) return tree::make(core::String{std::string(1, letter)}, place_);
    if (is_one_of(letter, "!,")) return tree::make(core::String{}, place_);
    if (letter == 'S') return call("Internal.format_quoted_string", {argument(predefined.string)});
    if (letter == 'C') return call("Internal.format_quoted_char", {argument(predefined.character)});
    if (is_one_of(letter, "uo")) {
      argument(predefined.integer);
    } else if (is_one_of(letter, "fFeEgGhH")) {
      argument(predefined.floating);
    } else if (letter == 'a') {
      Type* shown = types_.variable();
      argument(types_.arrow(channel_, types_.arrow(shown, output_)));
      argument(shown);
    } else if (letter == 't') {
      argument(types_.arrow(channel_, output_));
    } else {
      throw Outside{place_, std::string("the conversion %") + letter};
    }
    return nullptr;
  }

  ExprPtr convert_sized(bool is_long, char letter) {
    return call(is_long ? "Internal.format_int64" : "Internal.format_int32",
                {tree::make(core::Integer{letter, ""}, place_),
                 argument(is_long ? world_.predefined.int64 : world_.predefined.int32)});
  }

  /// Null unless the modifiers are a width, perhaps after one `-` or, for a number, one `0`.
  [[nodiscard]] ExprPtr pad(ExprPtr piece, std::string_view modifiers, char letter) const {
    if (modifiers.empty() || !piece) return piece;
    const char flag = is_one_of(modifiers[0], "-0") ? modifiers[0] : ' ';
    if (flag != ' ') modifiers.remove_prefix(1);
    if (modifiers.empty() || modifiers[0] == '0' || !is_one_of(letter, flag == '0' ? "diuoxX" : "diuoxXsbB"))
      return nullptr;
    std::int64_t width = 0;
    for (const char digit : modifiers) {
      if (!is_one_of(digit, "0123456789") || width > kMaxWidth) return nullptr;
      width = 10 * width + (digit - '0');
    }
    return call("Internal.format_pad", {tree::make(core::Integer{flag, ""}, place_),
                                        tree::make(core::Integer{width, ""}, place_), piece});
  }

  void read_conversion(std::string_view& text) {
    const std::size_t end = text.find_first_not_of("-+ #0123456789.*", 1);
    if (end == std::string_view::npos) throw InputError(place_, "this format ends inside a conversion");
    const std::string_view modifiers = text.substr(1, end - 1);
    for (const char modifier : modifiers) {
      if (modifier == '*') argument(world_.predefined.integer);
    }
    const char letter = text[end];
    const bool sized = is_one_of(letter, "lL") && end + 1 < text.size() && is_one_of(text[end + 1], "diuxXo");
    const std::string_view whole = text.substr(0, end + (sized ? 2 : 1));
    text.remove_prefix(whole.size());
    const ExprPtr unpadded = sized ? convert_sized(letter == 'L', whole.back()) : convert(letter);
    if (const ExprPtr piece = pad(unpadded, modifiers, whole.back())) return append(piece);
    unsupported_ = whole;
  }

  const Environment& env_;
  World& world_;
  Types& types_;
  Place place_;
  Type* channel_;
  Type* output_;
  std::vector<Type*> arguments_;
  std::vector<const Variable*> parameters_{world_.variable("finish", place_)};
  ExprPtr text_;
  std::string unsupported_;
};

}  // namespace

ExprPtr check_format(const Environment& env, std::string_view text, Place place, Type* expected) {
  return FormatChecker(env, place).check(text, expected);
}

}  // namespace authcheck::typing

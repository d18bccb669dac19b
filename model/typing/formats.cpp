// The types of format strings. Their meaning is the prelude's.
#include <ranges>

#include "model/typing/expressions.h"

namespace authcheck::typing {
namespace {

bool is_one_of(char letter, std::string_view letters) { return letters.find(letter) != std::string_view::npos; }

/// Reads one conversion, after its `%`, and adds the types of the arguments that it takes.
void read_conversion(const Environment& env, std::string_view& text, Place place, Type* channel, Type* output,
                     std::vector<Type*>& arguments) {
  const Predefined& predefined = env.world().predefined;
  Types& types = env.types();
  for (; !text.empty() && is_one_of(text[0], "-+ #0123456789.*"); text.remove_prefix(1)) {
    if (text[0] == '*') arguments.push_back(predefined.integer);
  }
  if (text.empty()) throw InputError(place, "this format ends inside a conversion");
  const char letter = text[0];
  text.remove_prefix(1);
  if (is_one_of(letter, "lL") && !text.empty() && is_one_of(text[0], "diuxXo")) {
    text.remove_prefix(1);
    arguments.push_back(prelude_type(env, letter == 'l' ? "int32" : "int64", {}, place));
  } else if (is_one_of(letter, "diuxXo")) {
    arguments.push_back(predefined.integer);
  } else if (is_one_of(letter, "sS")) {
    arguments.push_back(predefined.string);
  } else if (is_one_of(letter, "cC")) {
    arguments.push_back(predefined.character);
  } else if (is_one_of(letter, "bB")) {
    arguments.push_back(predefined.boolean);
  } else if (is_one_of(letter, "fFeEgGhH")) {
    arguments.push_back(predefined.floating);
  } else if (letter == 'a') {
    Type* shown = types.variable();
    arguments.insert(arguments.end(), {types.arrow(channel, types.arrow(shown, output)), shown});
  } else if (letter == 't') {
    arguments.push_back(types.arrow(channel, output));
  } else if (!is_one_of(letter, "%!@,")) {
    throw Outside{place, std::string("the conversion %") + letter};
  }
}

}  // namespace

Type* format_type(const Environment& env, std::string_view text, Place place, Type* expected) {
  Types& types = env.types();
  const Declaration* declaration = types.expand(expected)->declaration;
  if (declaration == nullptr || declaration->parameters.size() != 6 || !declaration->place.source->builtin) return nullptr;
  Type* channel = types.variable();
  Type* output = types.variable();
  Type* reader = types.variable();
  Type* result = types.variable();
  std::vector<Type*> arguments;
  for (std::size_t percent = text.find('%'); percent != std::string_view::npos; percent = text.find('%')) {
    text.remove_prefix(percent + 1);
    read_conversion(env, text, place, channel, output, arguments);
  }
  Type* function = result;
  for (Type* argument : std::views::reverse(arguments)) function = types.arrow(argument, function);
  return types.named(declaration, {function, channel, output, reader, reader, result});
}

}  // namespace authcheck::typing

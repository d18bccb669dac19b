#include "model/syntax/preprocessors.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>
#include <span>
#include <utility>

#include "model/base/words.h"
#include "model/syntax/lexer.h"

namespace authcheck::syntax {
namespace {

/// In `values`, a `%` stands for the name of the type. They may be more than the deriver defines, as a name
/// too many is only refused.
struct Deriver {
  std::string_view name;
  std::string_view values;
};

constexpr std::array kDerivers{
    Deriver{"eq", "equal_%"},
    Deriver{"equal", "equal_%"},
    Deriver{"ord", "compare_%"},
    Deriver{"compare", "compare_%"},
    Deriver{"show", "pp_% show_%"},
    Deriver{"enum", "min_% max_% %_to_enum %_of_enum"},
    Deriver{"iter", "iter_%"},
    Deriver{"map", "map_%"},
    Deriver{"fold", "fold_%"},
    Deriver{"make", "make_%"},
    Deriver{"create", "create_%"},
    Deriver{"hash", "hash_% hash_fold_%"},
    Deriver{"sexp", "sexp_of_% %_of_sexp __%_of_sexp__"},
    Deriver{"sexp_of", "sexp_of_%"},
    Deriver{"of_sexp", "%_of_sexp __%_of_sexp__"},
    Deriver{"sexp_grammar", "%_sexp_grammar"},
    Deriver{"bin_io",
            "bin_% bin_shape_% bin_size_% bin_write_% bin_writer_% bin_read_% bin_reader_% __bin_read_%__"},
    Deriver{"yojson", "%_to_yojson yojson_of_% %_of_yojson %_of_yojson_exn __%_of_yojson__"},
    Deriver{"to_yojson", "%_to_yojson"},
    Deriver{"yojson_of", "yojson_of_%"},
    Deriver{"of_yojson", "%_of_yojson %_of_yojson_exn __%_of_yojson__"},
};

/// The options of a deriver that add no name to those above.
constexpr std::string_view kPlainOptions = "with_path optional strict exn";

/// Those of the compiler, and of tools that leave the meaning of the code alone, up to the first dot.
constexpr std::string_view kInertAttributes =
    "ocaml alert boxed deprecated deprecated_mutable doc explicit_arity immediate immediate64 inline inlined "
    "local noalloc poll ppwarning specialise specialised tail_mod_cons tailcall text unboxed unrolled "
    "untagged warn_on_literal_pattern warnerror warning coverage deriving deriving_inline end merlin "
    "ocamlformat ppxlib";

/// Those that other derivers read, and `eq` and `ord` do not.
constexpr std::string_view kOfOtherDerivers =
    "printer polyprinter opaque key name default encoding value main";

constexpr std::string_view kInlineTests =
    "test test_unit test_module expect_test expect test_eq test_result test_pred bench bench_fun "
    "bench_module";

/// For the type `t`, most derivers leave the name out: `compare`, and not `compare_t`.
void add_values(const Deriver& deriver, std::string_view type, std::vector<std::string>& values) {
  for (const std::string_view word : words_of(deriver.values)) {
    values.push_back(std::string(word).replace(word.find('%'), 1, type));
    if (type == "t" && word.starts_with("%_")) values.emplace_back(word.substr(2));
    if (type == "t" && word.ends_with("_%")) values.emplace_back(word.substr(0, word.size() - 2));
  }
}

struct Attribute {
  std::string_view opening;  ///< `[@`, `[@@` or `[@@@`.
  Name name;
  std::vector<Token> payload;

  [[nodiscard]] bool derives() const { return name.text == "deriving" || name.text == "ppxlib.deriving"; }
  [[nodiscard]] bool is_known() const {
    // `[@deriving.eq.equal f]` is the full name of `[@equal f]`.
    if (name.text.starts_with("deriving.")) return name.text == "deriving.end";
    return is_word_of(kInertAttributes, std::string_view(name.text).substr(0, name.text.find('.')));
  }
  [[nodiscard]] std::string spelling() const { return fmt::format("{}{}]", opening, name.text); }
};

bool is_mark(const Token& token, std::string_view words) {
  return token.kind == Token::Kind::Keyword && is_word_of(words, token.text);
}

/// Reads from the opening bracket, and stops at the closing one. The text has been parsed, so there is one.
Attribute read_attribute(const std::vector<Token>& tokens, std::size_t& at) {
  Attribute attribute{tokens[at].text, {std::string(tokens[at + 1].text), tokens[at + 1].place}};
  for (at += 2; tokens[at].text == "."; at += 2)
    attribute.name.text += fmt::format(".{}", tokens[at + 1].text);
  for (int depth = 0; tokens[at].kind != Token::Kind::End; ++at) {
    const bool is_keyword = tokens[at].kind == Token::Kind::Keyword;
    if (is_keyword && tokens[at].text.starts_with('[')) ++depth;
    if (is_keyword && tokens[at].text.ends_with(']') && depth-- == 0) break;
    attribute.payload.push_back(tokens[at]);
  }
  return attribute;
}

enum class Inner : std::uint8_t { Included, Excluded };

std::vector<Attribute> attributes_in(Place place, Inner items) {
  const std::string_view text =
      std::string_view(place.source->text).substr(place.begin, place.end - place.begin);
  if (text.find("[@") == std::string_view::npos) return {};
  const std::vector<Token> tokens = tokenize(place);
  std::vector<Attribute> found;
  int depth = 0;
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    if (is_mark(tokens[at], "[@ [@@ [@@@")) {
      Attribute attribute = read_attribute(tokens, at);
      if (depth == 0 || items == Inner::Included) found.push_back(std::move(attribute));
    } else if (is_mark(tokens[at], depth == 0 ? "struct sig" : "struct sig begin object")) {
      ++depth;
    } else if (depth > 0 && is_mark(tokens[at], "end")) {
      --depth;
    }
  }
  return found;
}

/// Nothing if one of them, or of their options, is not known.
std::optional<std::vector<const Deriver*>> derivers_of(const Attribute& attribute) {
  std::vector<const Deriver*> derivers;
  bool in_options = false;
  for (const Token& token : attribute.payload) {
    if (is_mark(token, "{ }")) in_options = token.text == "{";
    if (is_word_of("{ } ( ) , ; = true false", token.text)) continue;
    const auto* deriver = std::ranges::find(kDerivers, token.text, &Deriver::name);
    if (token.kind != Token::Kind::Lower ||
        (in_options ? !is_word_of(kPlainOptions, token.text) : deriver == kDerivers.end())) {
      return std::nullopt;
    }
    if (!in_options) derivers.push_back(deriver);
  }
  return derivers;
}

Unsupported unknown_code(const Attribute& attribute) {
  return {.what = "the code that a preprocessor makes of " + attribute.spelling(), .binds_unknown = true};
}

/// An attribute on one type of a group derives for all.
std::optional<Unsupported> code_after(std::span<const TypeDeclaration> types,
                                      const std::vector<Attribute>& attributes, bool has_preprocessor) {
  for (const TypeDeclaration& type : types) {
    const auto* manifest = type.manifest ? std::get_if<Unsupported>(&type.manifest->node) : nullptr;
    if (manifest != nullptr && manifest->binds_unknown) return *manifest;
  }
  Unsupported derived{.what = "a value that [@@deriving] defines"};
  for (const Attribute& attribute : attributes) {
    // One on a field or a constructor is for a deriver to read.
    if (has_preprocessor && attribute.opening == "[@@" && !attribute.is_known())
      return unknown_code(attribute);
    if (!attribute.derives()) continue;
    const auto derivers = derivers_of(attribute);
    if (!derivers) return unknown_code(attribute);
    for (const TypeDeclaration& type : types) {
      std::vector<std::string> values;
      for (const Deriver* deriver : *derivers) add_values(*deriver, type.name.text, values);
      for (std::string& value : values) derived.values.push_back({std::move(value), attribute.name.place});
    }
  }
  return derived.values.empty() ? std::nullopt : std::optional(derived);
}

/// Those that are plainly asked for, and whose names no other deriver of the item defines too.
std::vector<Derived> comparisons_in(const std::vector<Attribute>& attributes) {
  std::set<std::string_view> words;
  bool has_one = false;
  for (const Attribute& attribute : attributes) {
    if (!attribute.is_known() && !is_word_of(kOfOtherDerivers, attribute.name.text)) return {};
    if (!attribute.derives()) continue;
    if (attribute.opening != "[@@" || !derivers_of(attribute)) return {};
    std::set<std::string_view> own;
    for (const Token& token : attribute.payload) own.insert(token.text);
    // Of several in a group, ppx_deriving's own driver reads the first, and ppxlib's all.
    if (std::exchange(has_one, true) && own != words) return {};
    words = own;
  }
  std::vector<Derived> comparisons;
  if (words.contains("optional")) return comparisons;
  if (words.contains("eq") && !words.contains("equal")) comparisons.push_back(Derived::Equal);
  if (words.contains("ord") && !words.contains("compare")) comparisons.push_back(Derived::Compare);
  return comparisons;
}

template <class Item>
Expansion expand_item(const Item& item, bool has_preprocessor) {
  const auto* types = std::get_if<item::Types>(&item.node);
  const bool is_declaration = types != nullptr || std::holds_alternative<item::Exception>(item.node) ||
                              std::holds_alternative<item::TypeExtension>(item.node) ||
                              std::holds_alternative<item::ModuleTypeDeclaration>(item.node);
  if (std::holds_alternative<Unsupported>(item.node) || !(is_declaration || has_preprocessor)) return {};
  const std::vector<Attribute> attributes = attributes_in(item.place, Inner::Excluded);
  if (is_declaration) {
    const auto declared = types != nullptr ? types->declarations : std::span<const TypeDeclaration>();
    return {.after = code_after(declared, attributes, has_preprocessor),
            .is_customised = !std::ranges::all_of(attributes, &Attribute::is_known),
            .comparisons = types != nullptr ? comparisons_in(attributes) : std::vector<Derived>()};
  }
  const auto unknown = std::ranges::find_if_not(attributes, &Attribute::is_known);
  return unknown == attributes.end() ? Expansion() : Expansion{.instead = unknown_code(*unknown)};
}

}  // namespace

Expansion expansion_of(const StructureItem& item, bool has_preprocessor) {
  return expand_item(item, has_preprocessor);
}

Expansion expansion_of(const SignatureItem& item, bool has_preprocessor) {
  return expand_item(item, has_preprocessor);
}

std::optional<Name> unknown_floating_attribute(Place text) {
  for (const Attribute& attribute : attributes_in(text, Inner::Included)) {
    if (attribute.opening == "[@@@" && !attribute.is_known())
      return Name{attribute.spelling(), attribute.name.place};
  }
  return std::nullopt;
}

bool is_inline_test(std::string_view extension) { return is_word_of(kInlineTests, extension); }

std::vector<std::string> derivable_values(std::string_view type) {
  std::vector<std::string> values;
  for (const Deriver& deriver : kDerivers) add_values(deriver, type, values);
  return values;
}

}  // namespace authcheck::syntax

#include "checker/refute/solve/rewrite.h"

#include <algorithm>
#include <optional>

#include "model/base/sha256.h"

namespace authcheck::checker::refuter {
namespace {

using core::Primitive;

/// How far before a slice its length may end.
constexpr std::size_t kLongestGap = 4;

std::size_t end_of(const Piece& piece) { return piece.offset + piece.bytes.size(); }

bool contains(const Piece& outer, const Piece& inner) {
  return outer.source == inner.source && outer.offset <= inner.offset && end_of(inner) <= end_of(outer);
}

bool overlap(const Piece& a, const Piece& b) {
  return a.same_as(b) || (a.source == b.source && a.offset < end_of(b) && b.offset < end_of(a));
}

std::optional<Piece> only_input(const Word& word) {
  if (word.size() != 1 || word[0].kind != Piece::Kind::Input || word[0].coding != Piece::Coding::Plain)
    return std::nullopt;
  return word[0];
}

/// A number that the run read from an item.
struct Prefix {
  Piece piece;
  std::int64_t value;
  bool decimal;
};

std::optional<Prefix> prefix_read_by(std::size_t index, Dataflow& dataflow) {
  const Step& step = dataflow.steps()[index];
  const bool decimal = step.primitive == Primitive::IntOfString && !step.result.is_integer();
  if (!decimal && step.primitive != Primitive::StringGet) return std::nullopt;
  auto piece = only_input(dataflow.word(step.operands[0], index));
  if (!piece) return std::nullopt;
  if (decimal) return Prefix{*piece, step.result.field(0).integer(), true};
  const auto position = static_cast<std::size_t>(step.operands[1].integer());
  piece->offset += position;
  piece->bytes = piece->bytes.substr(position, 1);
  return Prefix{*piece, step.result.integer(), false};
}

/// A slice of an item, and the number just before it that gives its length.
struct Frame {
  Piece body;
  Prefix prefix;
};

std::vector<Frame> find_frames(Dataflow& dataflow) {
  std::vector<Prefix> prefixes;
  std::vector<Frame> frames;
  for (std::size_t i = 0; i < dataflow.steps().size(); ++i) {
    if (const auto prefix = prefix_read_by(i, dataflow)) prefixes.push_back(*prefix);
    if (dataflow.steps()[i].primitive != Primitive::StringSub) continue;
    const auto body = only_input(dataflow.result(i));
    if (!body) continue;
    const auto size = static_cast<std::int64_t>(body->bytes.size());
    const auto found = std::find_if(prefixes.rbegin(), prefixes.rend(), [&](const Prefix& prefix) {
      return prefix.value == size && prefix.piece.source == body->source &&
             end_of(prefix.piece) <= body->offset && body->offset <= end_of(prefix.piece) + kLongestGap;
    });
    if (found == prefixes.rend()) continue;
    frames.push_back({*body, *found});
    prefixes.erase(std::next(found).base());
  }
  return frames;
}

std::int64_t growth(const Edit& edit) {
  return static_cast<std::int64_t>(edit.text.size()) - static_cast<std::int64_t>(edit.piece.bytes.size());
}

}  // namespace

std::vector<Edit> in_plain(const std::vector<Edit>& edits, const std::vector<Input>& inputs) {
  std::vector<Edit> plain;
  for (const auto& [piece, text] : edits) {
    if (piece.coding == Piece::Coding::Plain) {
      plain.push_back({piece, text});
      continue;
    }
    const bool is_decoded = piece.coding == Piece::Coding::FromHex;
    const auto scaled = [&](std::size_t size) { return is_decoded ? 2 * size : size / 2; };
    const std::optional<std::string> coded = is_decoded ? hex(text) : unhex(text);
    const std::string_view whole = *inputs[piece.source].text;
    const std::size_t offset = scaled(piece.offset);
    if (coded)
      plain.push_back(
          {{piece.kind, whole.substr(offset, scaled(piece.bytes.size())), piece.source, offset}, *coded});
  }
  return plain;
}

std::vector<Edit> with_lengths(std::vector<Edit> edits, Dataflow& dataflow) {
  if (std::ranges::all_of(edits, [](const Edit& edit) { return growth(edit) == 0; })) return edits;
  std::vector<Frame> frames = find_frames(dataflow);
  // Inner frames first, since a longer numeral makes the frame around it longer too.
  std::ranges::stable_sort(frames, {}, [](const Frame& frame) { return frame.prefix.value; });
  for (const auto& [body, prefix] : frames) {
    std::int64_t length = prefix.value;
    for (const Edit& edit : edits) length += contains(body, edit.piece) ? growth(edit) : 0;
    if (length == prefix.value) continue;
    edits.push_back(
        {prefix.piece, prefix.decimal ? std::to_string(length) : std::string{static_cast<char>(length)}});
  }
  return edits;
}

void apply_edits(const std::vector<Edit>& edits, const std::vector<Input>& inputs) {
  std::vector<const Edit*> kept;
  for (const Edit& edit : edits) {
    const auto clashes = [&](const Edit* earlier) { return overlap(earlier->piece, edit.piece); };
    if (std::ranges::none_of(kept, clashes)) kept.push_back(&edit);
  }
  std::ranges::stable_sort(kept, std::greater{}, [](const Edit* edit) {
    return std::pair{edit->piece.offset, edit->piece.bytes.size()};
  });
  for (const Edit* edit : kept) {
    inputs[edit->piece.source].text->replace(edit->piece.offset, edit->piece.bytes.size(), edit->text);
  }
}

}  // namespace authcheck::checker::refuter

#include "checker/refute/solve/dataflow.h"

#include <algorithm>

#include "checker/refute/solve/steps.h"
#include "model/base/hash.h"
#include "model/base/sha256.h"

namespace authcheck::checker::refuter {
namespace {

using core::Primitive;

constexpr std::size_t kLongestWord = 400;
constexpr std::size_t kHashCost = 12;
/// Shared subterms can make a word exponentially long. Past this much work, digests keep their old bytes.
constexpr std::size_t kMostWork = 20'000'000;

bool makes_string(Primitive primitive) {
  return primitive == Primitive::StringSub || primitive == Primitive::StringConcat ||
         primitive == Primitive::StringMake || primitive == Primitive::StringOfInt ||
         primitive == Primitive::Hash || primitive == Primitive::Hex;
}

/// An empty slice of an input is kept, as a place where bytes can be put.
Word slice(const Word& word, std::size_t begin, std::size_t size) {
  Word part;
  std::size_t start = 0;
  for (Piece piece : word) {
    const std::size_t low = std::max(start, begin);
    const std::size_t high = std::min(start + piece.bytes.size(), begin + size);
    const std::size_t skipped = low - start;
    start += piece.bytes.size();
    const bool place =
        piece.kind == Piece::Kind::Input && (piece.bytes.empty() || (size == 0 && part.empty()));
    if (low > high || (low == high && !place)) continue;
    if (piece.kind == Piece::Kind::Numeral && high - low < piece.bytes.size())
      piece.kind = Piece::Kind::Literal;
    piece.bytes = piece.bytes.substr(skipped, high - low);
    piece.offset += skipped;
    part.push_back(piece);
  }
  return part;
}

Word in_hex(Word word, std::string_view digits) {
  for (Piece& piece : word) {
    const bool is_plain = piece.coding == Piece::Coding::Plain;
    if (!is_plain || (piece.kind != Piece::Kind::Digest && piece.kind != Piece::Kind::Input))
      piece.kind = Piece::Kind::Literal;
    piece.bytes = digits.substr(0, 2 * piece.bytes.size());
    piece.offset *= 2;
    piece.coding = Piece::Coding::ToHex;
    digits.remove_prefix(piece.bytes.size());
  }
  return word;
}

}  // namespace

Dataflow::Dataflow(const std::vector<Step>& steps, std::vector<Input> inputs)
    : steps_(steps), inputs_(std::move(inputs)), work_(steps.size() / 2) {
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (makes_string(steps[i].primitive)) makers_.emplace_back(steps[i].result.identity(), i);
  }
  std::ranges::sort(makers_);
}

Word Dataflow::word(Value string, std::size_t user) {
  const auto after = std::ranges::lower_bound(makers_, std::pair{string.identity(), user});
  if (after != makers_.begin() && std::prev(after)->first == string.identity())
    return result(std::prev(after)->second);
  const std::string_view bytes = string.string();
  for (std::size_t i = 0; i < inputs_.size(); ++i) {
    if (inputs_[i].text->data() == bytes.data())
      return {{.kind = Piece::Kind::Input, .bytes = bytes, .source = i}};
  }
  return bytes.empty() ? Word{} : Word{{.bytes = bytes}};
}

const Word& Dataflow::result(std::size_t step) {
  if (const auto known = results_.find(step); known != results_.end()) return known->second;
  Word word = derive(step);
  work_ += 2 + word.size() / 4;
  if (word.size() > kLongestWord) word = {{.bytes = steps_[step].result.string()}};
  return results_[step] = std::move(word);
}

Word Dataflow::derive(std::size_t index) {
  const Step& step = steps_[index];
  const std::string_view bytes = step.result.string();
  const auto made = [&](Piece::Kind kind) { return Word{{.kind = kind, .bytes = bytes, .source = index}}; };
  switch (step.primitive) {
    case Primitive::StringSub:
      return slice(word(step.operands[0], index), step.operands[1].integer(), bytes.size());
    case Primitive::StringConcat: {
      Word joined = word(step.operands[0], index);
      const Word back = word(step.operands[1], index);
      joined.insert(joined.end(), back.begin(), back.end());
      if (std::ranges::count(joined, Piece::Kind::Byte, &Piece::kind) < static_cast<std::ptrdiff_t>(kLong))
        return joined;
      if (!copies_) copies_.emplace(steps_, inputs_);
      return copies_->joined(joined, bytes, index);
    }
    case Primitive::Hex: return in_hex(word(step.operands[0], index), bytes);
    case Primitive::Hash: return made(Piece::Kind::Digest);
    case Primitive::StringOfInt: return made(Piece::Kind::Numeral);
    default:
      return bytes.empty() ? Word{} : made(bytes.size() == 1 ? Piece::Kind::Byte : Piece::Kind::Literal);
  }
}

const Word& Dataflow::preimage(const Piece& digest) {
  if (const auto known = preimages_.find(digest.source); known != preimages_.end()) return known->second;
  Word hashed = word(steps_[digest.source].operands[2], digest.source);
  return preimages_[digest.source] = std::move(hashed);
}

std::string Dataflow::rehash(const Piece& digest, std::string_view preimage) {
  work_ += kHashCost + preimage.size() / 64;
  const auto& operands = steps_[digest.source].operands;
  const std::string bytes = authcheck::digest(operands[0].string(), operands[1].integer(), preimage);
  return (digest.coding == Piece::Coding::ToHex ? hex(bytes) : bytes)
      .substr(digest.offset, digest.bytes.size());
}

std::string Dataflow::spell(const Word& word, const std::vector<Edit>& edits) {
  std::string text;
  for (const Piece& piece : word) {
    const auto edit = std::ranges::find_if(edits, [&](const Edit& e) { return e.piece.same_as(piece); });
    if (edit != edits.end()) {
      text += edit->text;
    } else if (piece.kind == Piece::Kind::Digest && work_ < kMostWork) {
      text += rehash(piece, spell(preimage(piece), edits));
    } else {
      text += piece.bytes;
    }
  }
  return text;
}

void Dataflow::collect_inputs(const Word& word, std::vector<bool>& seen, Word& found) {
  for (const Piece& piece : word) {
    if (piece.kind == Piece::Kind::Input) found.push_back(piece);
    if (piece.kind != Piece::Kind::Digest || seen[piece.source]) continue;
    seen[piece.source] = true;
    collect_inputs(preimage(piece), seen, found);
  }
}

Word Dataflow::inputs_in(const Word& word) {
  Word found;
  std::vector<bool> seen(steps_.size());
  collect_inputs(word, seen, found);
  return found;
}

}  // namespace authcheck::checker::refuter

#include "checker/refute/solve/copies.h"

#include <algorithm>

#include "checker/refute/solve/steps.h"
#include "model/base/sha256.h"

namespace authcheck::checker::refuter {

Copies::Copies(const std::vector<Step>& steps, const std::vector<Input>& inputs) {
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const Step& step = steps[i];
    if (step.primitive == core::Primitive::Hash)
      add(i, {.kind = Piece::Kind::Digest, .source = i}, std::string(step.result.string()));
    if (step.primitive != core::Primitive::StringGet || step.operands[1] != Value::of(0)) continue;
    const std::string_view text = step.operands[0].string();
    const auto input =
        std::ranges::find(inputs, text.data(), [](const Input& one) { return one.text->c_str(); });
    if (input == inputs.end()) continue;
    Piece piece{.kind = Piece::Kind::Input, .source = static_cast<std::size_t>(input - inputs.begin())};
    add(i, piece, std::string(text));
    piece.coding = Piece::Coding::FromHex;
    add(i, piece, unhex(text).value_or(""));
  }
}

void Copies::add(std::size_t step, const Piece& piece, const std::string& bytes) {
  if (bytes.size() >= kLong) originals_[bytes.substr(0, kLong)].push_back({step, piece, bytes});
}

const Copies::Original* Copies::latest(std::string_view text, std::size_t before) const {
  const auto alike = originals_.find(text.substr(0, kLong));
  if (alike == originals_.end()) return nullptr;
  const auto found = std::find_if(alike->second.rbegin(), alike->second.rend(), [&](const Original& one) {
    return one.step < before && text.starts_with(one.bytes);
  });
  return found == alike->second.rend() ? nullptr : &*found;
}

Word Copies::joined(const Word& word, std::string_view text, std::size_t maker) const {
  Word whole;
  for (auto piece = word.begin(); piece != word.end();) {
    const auto run =
        std::find_if(piece, word.end(), [](const Piece& one) { return one.kind != Piece::Kind::Byte; });
    const Original* original = latest(text.substr(0, run - piece), maker);
    whole.push_back(original != nullptr ? original->piece : *piece);
    if (original != nullptr) whole.back().bytes = text.substr(0, original->bytes.size());
    text.remove_prefix(whole.back().bytes.size());
    piece += original != nullptr ? std::ssize(original->bytes) : 1;
  }
  return whole;
}

}  // namespace authcheck::checker::refuter

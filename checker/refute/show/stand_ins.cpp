#include "checker/refute/show/stand_ins.h"

#include <fmt/format.h>

#include "model/base/hash.h"
#include "model/base/quote.h"
#include "model/base/sha256.h"
#include "model/syntax/lexer.h"

namespace authcheck::checker::refuter {

void StandIns::add(std::span<const concrete::Hashed> hashed) {
  for (const concrete::Hashed& one : hashed) {
    if (is_stand_in(one.algorithm) && one.algorithm != kAnyHash) digests_.push_back({one});
  }
}

std::string StandIns::with_real_digests(const std::string& value) {
  if (digests_.empty()) return value;
  const Source source{.text = value};
  std::string text;
  std::size_t copied = 0;
  for (const syntax::Token& token : syntax::tokenize(source)) {
    if (token.constant.kind != syntax::Constant::Kind::String) continue;
    text += value.substr(copied, token.place.begin - copied) + spelt(token.constant.text, digests_.size());
    copied = token.place.end;
  }
  return text + value.substr(copied);
}

std::string StandIns::spelt(std::string_view bytes, std::size_t count) {
  constexpr std::string_view kInHex =
      R"(Stdlib.(String.fold_left (fun s c -> s ^ Printf.sprintf "%02x" (Char.code c)) "") )";
  for (std::size_t i = 0; i < count; ++i) {
    for (const bool in_hex : {false, true}) {
      const std::string wanted =
          in_hex ? hex(digests_[i].hashed.digest) : std::string(digests_[i].hashed.digest);
      const std::size_t start = bytes.find(wanted);
      if (start == std::string_view::npos) continue;
      const std::string digest = fmt::format("{}{}", in_hex ? kInHex : "", name_of(i));
      if (bytes == wanted) return "(" + digest + ")";
      return fmt::format(R"((Stdlib.String.concat "" [ {}; {}; {} ]))", spelt(bytes.substr(0, start), count),
                         digest, spelt(bytes.substr(start + wanted.size()), count));
    }
  }
  return quote(bytes);
}

const std::string& StandIns::name_of(std::size_t index) {
  auto& [hashed, name] = digests_[index];
  if (!name.empty()) return name;
  const std::string preimage = spelt(hashed.preimage, index);
  name = fmt::format("authcheck_digest_{}", index);
  definitions_ += fmt::format("let {} = {} {}\n", name, hashed.algorithm, preimage);
  return name;
}

}  // namespace authcheck::checker::refuter

#include "checker/lsp/channel.h"

#include <fmt/core.h>
#include <unistd.h>

#include <array>
#include <charconv>

#include "model/base/source.h"

namespace authcheck::checker::lsp {
namespace {

constexpr std::size_t kMostHeaderBytes = 4096;
constexpr std::size_t kMostMessageBytes = std::size_t{64} << 20U;
constexpr std::string_view kLength = "Content-Length: ";
constexpr std::string_view kBlankLine = "\r\n\r\n";
constexpr int kMostNesting = 100;

std::size_t length_in(std::string_view header) {
  std::size_t length = kMostMessageBytes + 1;
  if (const std::size_t field = header.find(kLength); field != std::string_view::npos)
    std::from_chars(header.data() + field + kLength.size(), header.data() + header.size(), length);
  if (length > kMostMessageBytes)
    throw InputError(Location{},
                     "expected a header with a `Content-Length` of at most 64 MiB from the editor");
  return length;
}

}  // namespace

std::string framed(const Json& message) {
  const std::string body = dump(message);
  return fmt::format("{}{}{}{}", kLength, body.size(), kBlankLine, body);
}

bool Inbox::fill() {
  std::array<char, 65536> block{};
  const ssize_t count = read(descriptor_, block.data(), block.size());
  if (count > 0) bytes_.append(block.data(), count);
  return count > 0;
}

std::optional<Json> Inbox::next() {
  const std::size_t end = bytes_.find(kBlankLine);
  if (end == std::string::npos && bytes_.size() <= kMostHeaderBytes) return std::nullopt;
  const std::size_t length = length_in(end <= kMostHeaderBytes ? bytes_.substr(0, end) : "");
  const std::size_t start = end + kBlankLine.size();
  if (bytes_.size() < start + length) return std::nullopt;
  // To copy a value takes as much stack as it is deep.
  const auto is_shallow = [](int depth, Json::parse_event_t, const Json&) { return depth < kMostNesting; };
  std::optional<Json> message(std::in_place, Json::parse(bytes_.substr(start, length), is_shallow, false));
  bytes_.erase(0, start + length);
  return message;
}

}  // namespace authcheck::checker::lsp

#include "checker/certificate/certificate.h"

#include <algorithm>

#include <fmt/core.h>

#include "checker/certificate/words.h"
#include "checker/trusted/spec/text_file.h"
#include "model/base/sha256.h"

namespace authcheck::checker {
namespace {

/// The number goes up whenever the lines of a proof, an operator or an axiom change their meaning.
constexpr std::string_view kHeading = "authcheck certificate 1";
constexpr std::string_view kProofOf = "\nproof ";
constexpr std::size_t kMostCertificateBytes = 256 * kMebibyte;

std::string_view first_line(std::string_view text) { return text.substr(0, text.find_first_of("\r\n")); }

}  // namespace

void Certificate::read(std::string_view text) {
  const std::scoped_lock lock(mutex_);
  if (first_line(text) != kHeading) {
    why_missing_ = "the certificate is damaged, or has the format of another release";
    return;
  }
  for (std::size_t start = text.find(kProofOf); start != std::string_view::npos;) {
    start += kProofOf.size();
    const std::size_t end = text.find(kProofOf, start);
    const std::string_view entry = text.substr(start, end - start);
    const std::string_view name = first_line(entry);
    proofs_[std::string(name)] = entry.substr(std::min(entry.find('\n'), entry.size() - 1) + 1);
    start = end;
  }
}

void Certificate::load(const std::filesystem::path& file) try {
  read(read_text_file(file, kMostCertificateBytes, {}));
} catch (const InputError& error) {
  const std::scoped_lock lock(mutex_);
  why_missing_ = fmt::format("there is no certificate ({})", error.what());
}

std::string Certificate::text() const {
  const std::scoped_lock lock(mutex_);
  std::string all = std::string(kHeading) + '\n';
  for (const auto& [name, proof] : proofs_) all += fmt::format("{}{}\n{}", kProofOf, name, proof);
  return all;
}

void Certificate::put(std::string_view goal, std::string proof) {
  const std::scoped_lock lock(mutex_);
  proofs_[certificate::escaped(goal)] = std::move(proof);
}

std::optional<std::string> Certificate::find(std::string_view goal) const {
  const std::scoped_lock lock(mutex_);
  const auto found = proofs_.find(certificate::escaped(goal));
  return found == proofs_.end() ? std::nullopt : std::optional(found->second);
}

std::map<std::string, std::string> Certificate::starting_with(std::string_view prefix) const {
  const std::string start = certificate::escaped(prefix);
  const std::scoped_lock lock(mutex_);
  const auto is_other = [&](const auto& entry) { return !entry.first.starts_with(start); };
  return {proofs_.lower_bound(start), std::find_if(proofs_.lower_bound(start), proofs_.end(), is_other)};
}

void Certificate::take(const Certificate& other, std::string_view prefix) {
  std::map<std::string, std::string> taken = other.starting_with(prefix);
  const std::scoped_lock lock(mutex_);
  taken.merge(proofs_);
  proofs_ = std::move(taken);
}

std::string Certificate::why_missing() const {
  const std::scoped_lock lock(mutex_);
  return why_missing_;
}

std::filesystem::path certificate_file(const std::filesystem::path& folder,
                                       const std::filesystem::path& spec) {
  constexpr std::size_t kLongest = 200;
  constexpr std::size_t kDigits = 16;
  std::string name = certificate::escaped(spec.lexically_normal().string());
  if (name.starts_with('.')) name.replace(0, 1, "%2e");
  if (name.size() > kLongest)
    name = hex(sha256(name)).substr(0, kDigits) + name.substr(name.size() - kLongest);
  return folder / (name + ".certificate");
}

}  // namespace authcheck::checker

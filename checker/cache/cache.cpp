#include "checker/cache/cache.h"

#include "model/base/sha256.h"

namespace authcheck::checker {

std::vector<SourcePtr> hints_of(const obligations::SpecText& text) {
  std::vector<SourcePtr> all = text.hints;
  for (const auto& component : text.components)
    all.insert(all.end(), component.lemmas.begin(), component.lemmas.end());
  return all;
}

std::string Cache::key(const std::filesystem::path& spec, const obligations::SpecText& text) {
  std::error_code ignored;
  std::string key = sha256(std::filesystem::absolute(spec, ignored).lexically_normal().string());
  for (const SourcePtr& hint : hints_of(text)) key = sha256(key + hint->text);
  return key;
}

std::shared_ptr<Certificate> Cache::find(const std::string& key) const {
  const std::optional<std::string> entry = store_.find(key);
  if (!entry) return nullptr;
  auto certificate = std::make_shared<Certificate>(true);
  certificate->read(*entry);
  return certificate;
}

void Cache::put(const std::string& key, const Certificate& certificate) const {
  if (!certificate.starting_with("").empty()) store_.put(key, certificate.text());
}

}  // namespace authcheck::checker

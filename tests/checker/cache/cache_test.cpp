#include "checker/cache/cache.h"

#include <sys/stat.h>

#include <atomic>
#include <catch2/catch.hpp>
#include <set>
#include <thread>

#include "checker/trusted/spec/spec.h"
#include "model/base/sha256.h"
#include "tests/scratch.h"

namespace authcheck::checker {
namespace {

namespace fs = std::filesystem;
using obligations::SpecText;

std::vector<fs::path> files_in(const fs::path& folder) { return {fs::directory_iterator(folder), {}}; }

TEST_CASE("an entry that is cut short, changed or misnamed is a miss") {
  const test::Scratch folder;
  const Store store(folder.path());
  store.put(sha256("key"), "value");
  const fs::path file = files_in(folder.path()).at(0);
  const std::string entry = test::read_file(file);
  const auto finds = [&](const std::string& bytes) {
    folder.write(file.filename(), bytes);
    return store.find(sha256("key")).has_value();
  };
  for (std::size_t i = 0; i < entry.size(); ++i) {
    std::string changed = entry;
    changed[i] ^= 1;
    CHECK_FALSE(finds(changed));
    CHECK_FALSE(finds(entry.substr(0, i)));
  }
  CHECK_FALSE(finds(entry + "x"));
  CHECK(finds(entry));
  fs::rename(file, folder.path() / (hex(sha256("other")) + file.extension().string()));
  CHECK_FALSE(store.find(sha256("other")));
  REQUIRE(mkfifo(file.c_str(), S_IRWXU) == 0);
  CHECK_FALSE(store.find(sha256("key")));
}

TEST_CASE("a reader always sees a whole entry while others replace it") {
  const test::Scratch folder;
  const Store store(folder.path() / "made/on/demand");
  const std::string value(100'000, 'v');
  store.put(sha256("key"), value);
  std::atomic<int> misses = 0;
  const auto use = [&] {
    for (int i = 0; i < 30; ++i) {
      store.put(sha256("key"), value);
      if (store.find(sha256("key")) != value) ++misses;
    }
  };
  for (std::thread& thread : std::array{std::thread(use), std::thread(use), std::thread(use)}) thread.join();
  CHECK(misses == 0);
  CHECK(files_in(folder.path() / "made/on/demand").size() == 1);
}

TEST_CASE("pruning removes old entries and drafts, and nothing else") {
  const test::Scratch folder;
  const Store store(folder.path());
  store.put(sha256("old"), "value");
  folder.write(files_in(folder.path()).at(0).filename().string() + ".a1b2c3", "draft");
  const fs::path other = folder.write("notes.authcheck", "the user's");
  for (const fs::path& file : files_in(folder.path()))
    fs::last_write_time(file, fs::file_time_type::clock::now() - std::chrono::days(40));
  store.put(sha256("new"), "value");
  store.prune();
  CHECK(files_in(folder.path()).size() == 2);
  CHECK(fs::exists(other));
  CHECK(store.find(sha256("new")) == "value");
}

TEST_CASE("the key changes with whatever an answer depends on") {
  const SpecText text = load_spec("tests/checker/linked.yaml");
  const Cache cache("unused", "build");
  const auto edited = [&](const auto& edit) {
    SpecText copy = text;
    edit(copy);
    return cache.key(copy, {}).value();
  };
  const auto source = [](const Source& made) { return std::make_shared<const Source>(made); };
  const Source& first = *text.sources[0].implementation;
  const std::vector<std::string> keys{
      cache.key(text, {}).value(),
      Cache("unused", "another build").key(text, {}).value(),
      cache.key(text, {.only = {"backend"}}).value(),
      cache.key(text, {.solver = {.seed = 1}}).value(),
      edited([&](SpecText& spec) {
        spec.sources[0].implementation = source({first.path, first.text + " "});
      }),
      edited([&](SpecText& spec) {
        spec.sources[0].implementation = source({"moved.ml", first.text});
      }),
      edited([&](SpecText& spec) { spec.sources[0].interface = source({}); }),
      edited([](SpecText& spec) { std::swap(spec.backend->prover, spec.backend->verifier); }),
      edited([](SpecText& spec) { spec.components[0].no_preimage.emplace_back(); }),
      edited([](SpecText& spec) { spec.clients[0].uses.clear(); })};
  CHECK(std::set(keys.begin(), keys.end()).size() == keys.size());
  CHECK(cache.key(load_spec("tests/checker/linked.yaml"), {.threads = 8}) == keys[0]);
}

TEST_CASE("there is no key without a folder or an identity, or for work that must be done") {
  CHECK(Cache("unused").key({}, {}));
  CHECK_FALSE(Cache("").key({}, {}));
  CHECK_FALSE(Cache("unused", std::nullopt).key({}, {}));
  CHECK_FALSE(Cache("unused").key({}, {.double_check = true}));
  CHECK_FALSE(Cache("unused").key({}, {.solver = {.smt_folder = "queries"}}));
}

TEST_CASE("findings come back as they were, and bytes that are no findings are a miss") {
  const test::Scratch folder;
  const Cache cache(folder.path());
  cache.put(sha256("key"), {{.subject = std::string("a\0\xff", 3), .verdict = Verdict::Refuted}});
  const Finding found = cache.find(sha256("key")).value().at(0);
  CHECK(found.subject == std::string("a\0\xff", 3));
  CHECK(found.verdict == Verdict::Refuted);
  Store(folder.path()).put(sha256("key"), "these are no findings");
  CHECK_FALSE(cache.find(sha256("key")));
}

}  // namespace
}  // namespace authcheck::checker

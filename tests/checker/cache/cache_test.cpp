#include "checker/cache/cache.h"

#include <sys/stat.h>

#include <atomic>
#include <catch2/catch.hpp>
#include <set>
#include <thread>

#include "checker/driver/check.h"
#include "checker/trusted/spec/spec.h"
#include "model/base/sha256.h"
#include "model/base/stack.h"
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

TEST_CASE("the key follows the path of the spec and its hints, and not its sources") {
  SpecText text = load_spec("tests/checker/linked.yaml");
  const std::string key = Cache::key("a.yaml", text);
  CHECK(Cache::key("./a.yaml", {}) == key);
  CHECK(Cache::key("b.yaml", text) != key);
  text.hints.push_back(text.sources[0].implementation);
  CHECK(Cache::key("a.yaml", text) != key);
}

// ---- Whole checks ----

struct Outcome {
  Verdict verdict = Verdict::Proved;
  bool is_recalled = false;
  std::string searched;  ///< For the refuted obligation.
};

/// A spec and its source in a folder, with a cache.
class Project {
 public:
  Project(const std::string& source, const std::string& subjects)
      : spec_(folder_.write("spec.yaml", "format: 1\nsources: [m.ml]\n" + subjects)) {
    edit(source);
  }

  void edit(const std::string& source) const { folder_.write("m.ml", source); }
  [[nodiscard]] std::string entry() const { return Store(cache()).find(key()).value_or(""); }
  /// With a right checksum, as anyone could write it.
  void plant(const std::string& entry) const { Store(cache()).put(key(), entry); }

  [[nodiscard]] Outcome check() const {
    Outcome outcome;
    const auto found = [&](const Finding& one) {
      outcome.verdict = combine(outcome.verdict, one.verdict);
      if (one.counterexample) outcome.searched = one.searched;
    };
    with_large_stack([&] {
      check_spec(spec_, {}, {[](const std::string&) {}, found, [&] { outcome.is_recalled = true; }},
                 {.cache = std::make_shared<Cache>(cache())});
    });
    return outcome;
  }

 private:
  [[nodiscard]] fs::path cache() const { return folder_.path() / "cache"; }
  [[nodiscard]] std::string key() const { return Cache::key(spec_, {}); }

  test::Scratch folder_;
  fs::path spec_;
};

constexpr const char* kProperty = "properties: {p: M.run}";
constexpr const char* kRight = R"(
  let rec mem (x : int) = function [] -> false | y :: l -> x = y || mem x l
  let run x l = mem x (x :: l))";
constexpr const char* kWrong = R"(
  let rec mem (x : int) = function [] -> false | y :: l -> (x = y && x <> 77) || mem x l
  let run x l = mem x (x :: l))";

TEST_CASE("after an edit that changes no proof, the certificate settles the spec") {
  const Project project(kRight, kProperty);
  CHECK_FALSE(project.check().is_recalled);
  project.edit(std::string("(* A comment. *)\nlet unused = 3\n") + kRight);
  const Outcome warm = project.check();
  CHECK(warm.verdict == Verdict::Proved);
  CHECK(warm.is_recalled);
}

TEST_CASE("the proof of a right program does not prove a wrong one, and a mended fault is gone") {
  const Project project(kRight, kProperty);
  REQUIRE(project.check().verdict == Verdict::Proved);
  // The refuter does not find this fault, so only the kernel stands in the way.
  project.edit(std::string(kRight) +
               " && String.sub (Sha256.to_hex (Sha256.string (string_of_int x))) 0 12 <> \"0123456789ab\"");
  CHECK(project.check().verdict == Verdict::Unknown);
  project.edit(kWrong);
  CHECK(project.check().verdict == Verdict::Refuted);
  project.edit(kRight);
  CHECK(project.check().verdict == Verdict::Proved);
}

TEST_CASE("an edit of one subject leaves the proofs of the others in use") {
  const auto source = [](const std::string& bound) {
    return kRight + ("\nlet other n = n < " + bound + " || n >= 0");
  };
  const Project project(source("0"), "properties: {p: M.run, q: M.other}");
  REQUIRE(project.check().verdict == Verdict::Proved);
  // A search would not write this blank, so the proof that has it was replayed.
  std::string entry = project.entry();
  entry.insert(entry.find("\ngoal ", entry.find("proof p-holds")) + 1, "  ");
  project.plant(entry.erase(entry.find("\nproof q-")));
  project.edit(source("1"));
  const Outcome warm = project.check();
  CHECK(warm.verdict == Verdict::Proved);
  CHECK_FALSE(warm.is_recalled);
  CHECK_THAT(project.entry(), Catch::Contains("\n  goal ") && Catch::Contains("proof q-holds"));
}

TEST_CASE("a cached counterexample is run again, with no search") {
  const Project project(kWrong, kProperty);
  const Outcome cold = project.check();
  REQUIRE(cold.verdict == Verdict::Refuted);
  CHECK(cold.searched != "0 inputs");
  const Outcome warm = project.check();
  CHECK(warm.verdict == Verdict::Refuted);
  CHECK(warm.is_recalled);
  CHECK(warm.searched == "0 inputs");
}

TEST_CASE("a planted entry gives no verdict") {
  const std::string heading = "authcheck certificate 1\n";
  // Each would make the right program fail, if it were taken for a Boolean, a character and an option.
  const Project right(
      "let run b c (o : int option) = (b || not b) && Char.code c < 256 && (b = true || b = false) && o = o",
      kProperty);
  const std::string entry =
      GENERATE_COPY(std::string("findings of an earlier release"), heading + "\nproof p-holds\ngoal 0\n",
                    heading + "\nproof fault:p-holds\nhonest 1 x 0 97 x 0 0 x 0\n",
                    heading + "\nproof fault:p-holds\nhonest 2 x 0 97 x 0 0 x 0\n",
                    heading + "\nproof fault:p-holds\nhonest 1 x 0 300 x 0 0 x 0\n",
                    heading + "\nproof fault:p-holds\nhonest 1 x 0 97 x 0 5 x 9\n",
                    heading + "\nproof fault:p-holds\nforged 1 x 0 97 x 0 0 x 0 0 x 0\n",
                    heading + "\nproof fault:p-holds\nconflict\n");
  CAPTURE(entry);
  right.plant(entry);
  CHECK(right.check().verdict == Verdict::Proved);
}

TEST_CASE("an empty proof, planted for each goal, proves nothing") {
  const Project project("let run (l : int list) = let rec spin n = spin n in l = [] || spin 0", kProperty);
  project.plant("authcheck certificate 1\n\nproof p-safety-1\ngoal 0\n\nproof p-holds\ngoal 0\n");
  CHECK(project.check().verdict == Verdict::Unknown);
}

}  // namespace
}  // namespace authcheck::checker

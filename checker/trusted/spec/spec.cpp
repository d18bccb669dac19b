#include "checker/trusted/spec/spec.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "checker/trusted/spec/authentikit.h"
#include "checker/trusted/spec/build.h"
#include "checker/trusted/spec/hashes.h"
#include "checker/trusted/spec/names.h"
#include "checker/trusted/spec/schemes.h"
#include "checker/trusted/spec/shapes.h"
#include "checker/trusted/spec/sources.h"
#include "checker/trusted/spec/values.h"
#include "model/base/spelling.h"

namespace authcheck::checker {
namespace {

namespace fs = std::filesystem;
using namespace obligations;
using yaml::Entry;
using yaml::Record;

SourcePtr module_expression(const Entry& entry) { return ocaml(entry, "a module such as `Merkle.Prover`"); }

InvariantText invariant(const Entry& entry) {
  const Record record(entry, "the invariant", {"prover", "verifier", "both"});
  const auto condition = [&](std::string_view key) {
    const Entry* found = record.find(key);
    return found != nullptr ? ocaml(*found, "the name of an OCaml function") : nullptr;
  };
  return {condition("prover"), condition("verifier"), condition("both")};
}

void read_backend(const Entry& entry, SpecText& spec) {
  const Record record(entry, "the backend", {"prover", "verifier", "ideal", "invariant", "rejects_with"});
  spec.backend = {module_expression(record.get("prover")), module_expression(record.get("verifier")),
                  module_expression(record.get("ideal"))};
  if (const Entry* stated = record.find("invariant")) spec.invariant = invariant(*stated);
  spec.rejects_with = exception_names(record.find("rejects_with"));
}

/// Every run that authenticates anything holds a digest.
void require_room_for_digests(const Entry& entry, const SpecText& spec) {
  for (const NamedHash& hash : spec.build.hashes) {
    if (std::cmp_less_equal(hash.width, spec.max_length.value_or(0))) continue;
    throw InputError(entry.value->place,
                     fmt::format("`max_length` is less than the {} bytes of a digest of {}, so no honest run "
                                 "keeps to it",
                                 hash.width, hash.path->text));
  }
}

std::int64_t max_length(const Entry& entry) {
  constexpr std::int64_t kLeast = 127;  // With less, hardly a run would be honest.
  constexpr std::int64_t kMost = std::int64_t{1} << 57;
  const std::string_view digits = text_of(entry, "a number of bytes");
  std::int64_t length = 0;
  if (std::from_chars(digits.begin(), digits.end(), length).ptr == digits.end() && length >= kLeast &&
      length <= kMost)
    return length;
  throw InputError(
      entry.value->place,
      fmt::format("`max_length` is a number of bytes from {} to 2^57, not `{}`", kLeast, digits));
}

std::vector<Assignment> assignments(const Entry* entry, std::string_view example) {
  if (entry == nullptr) return {};
  std::vector<Assignment> all;
  for (const Entry& pair : entries_of(*entry, fmt::format("entries such as `{}`", example))) {
    all.push_back(
        {ocaml({entry->key, pair.key}, "names as keys"), ocaml(pair, "the name of an OCaml function")});
  }
  return all;
}

ComponentText component(const Entry& entry) {
  const std::string& name = yaml::text_of({entry.key, entry.key}, "a name");
  const Record record(entry, fmt::format("the component `{}`", name),
                      {"interface", "prover", "verifier", "ideal", "digests", "requires", "provable_when",
                       "lemmas", "no_preimage", "proof"});
  const Entry* prover = record.find("prover");
  ComponentText text{
      .name = name,
      .interface = ocaml(record.get("interface"), "the text of an OCaml signature, after a `|`"),
      .modules = {prover != nullptr ? module_expression(*prover) : nullptr,
                  module_expression(record.get("verifier")), module_expression(record.get("ideal"))},
      .digests = assignments(record.find("digests"), "tree: Layout.digest"),
      .preconditions = assignments(record.find("requires"), "get: Shape.well_formed"),
      .provable_when = assignments(record.find("provable_when"), "get: Shape.present")};
  constexpr std::string_view kLemmas = "a list of OCaml functions";
  for (const Entry& item : optional_items(record.find("lemmas"), kLemmas))
    text.lemmas.push_back(ocaml(item, kLemmas));
  for (const Entry& item : optional_items(record.find("no_preimage"), "a list of digests"))
    text.no_preimage.push_back(digest_constant(item));
  if (const Entry* proof = record.find("proof")) {
    text.is_read_whole = text_of(*proof, "the word `whole`") == "whole";
    if (!text.is_read_whole) throw InputError(proof->value->place, "`proof` takes the word `whole`");
  }
  return text;
}

ClientText client(const Entry& entry, const std::vector<std::string>& components) {
  const std::string& name = yaml::text_of({entry.key, entry.key}, "a name");
  const Record record(entry, fmt::format("the client `{}`", name), {"functor", "uses"});
  ClientText text{name, ocaml(record.get("functor"), "a functor such as `Merkle.Make`")};
  constexpr std::string_view kUses = "a list of components";
  for (const Entry& item : optional_items(record.find("uses"), kUses)) {
    const std::string& used = text_of(item, kUses);
    if (std::ranges::find(components, used) == components.end()) {
      throw InputError(item.value->place, fmt::format("this spec has no component `{}`{}", used,
                                                      did_you_mean(used, components)));
    }
    text.uses.push_back(used);
  }
  return text;
}

void check_format(const Entry& entry) {
  const std::string& format = text_of(entry, "the number 1");
  if (format != "1")
    throw InputError(entry.value->place, fmt::format("this authcheck reads format 1, not `{}`", format));
}

Record top_level(const Source& source) {
  const yaml::NodePtr root = yaml::parse(source);
  if (root->kind != yaml::Node::Kind::Map) {
    throw InputError(root->place, root->kind == yaml::Node::Kind::Nothing
                                      ? "the spec is empty"
                                      : "a spec is made of keys with values, such as `format: 1`");
  }
  return {{root, root}, "the spec", {kSpecKeys.begin(), kSpecKeys.end()}};
}

fs::path hints_file(const fs::path& spec, const Entry& entry) {
  return (spec.parent_path() / text_of(entry, "the path of an OCaml file")).lexically_normal();
}

SpecText without_sources(const Record& record) {
  check_format(record.get("format"));
  SpecText spec;
  if (const Entry* entry = record.find("ocaml")) spec.build.releases = releases_of(*entry);
  if (const Entry* entry = record.find("libraries")) spec.build.libraries = libraries_of(*entry);
  if (const Entry* entry = record.find("open")) spec.build.opens = opens_of(*entry);
  if (const Entry* entry = record.find("hashes")) spec.build.hashes = hashes_of(*entry);
  if (const Entry* entry = record.find("max_length")) {
    spec.max_length = max_length(*entry);
    require_room_for_digests(*entry, spec);
  }
  if (const Entry* entry = record.find("backend")) read_backend(*entry, spec);
  std::vector<std::string> names;
  if (const Entry* entry = record.find("components")) {
    for (const Entry& named : entries_of(*entry, "components under their names")) {
      spec.components.push_back(component(named));
      names.push_back(named.key->text);
    }
  }
  if (const Entry* entry = record.find("clients")) {
    for (const Entry& named : entries_of(*entry, "clients under their names"))
      spec.clients.push_back(client(named, names));
  }
  read_schemes(record, spec);
  if (!spec.backend && spec.components.empty() && spec.clients.empty() && spec.schemes.empty() &&
      spec.assertions.empty()) {
    throw InputError(record.get("format").key->place,
                     "the spec has nothing to check: give it `proofs`, `properties`, a `backend`, "
                     "`components` or `clients`");
  }
  return spec;
}

}  // namespace

Source read_spec(const fs::path& path) {
  if (is_ocaml_file(path)) {
    throw InputError(Location{.path = path},
                     "this is an OCaml source, and not a spec: name the YAML file that lists it, or have "
                     "`authcheck init DIR FILE.ml` propose one");
  }
  const std::string saved = read_text_file(path, kMostSpecBytes, {.path = path});
  Source source{path};
  for (std::size_t i = 0; i < saved.size(); ++i) {
    if (saved.compare(i, 2, "\xC2\xA0") == 0) {
      // A no-break space, as text copied from a web page has, looks like a space and is meant as one.
      source.text += ' ';
      ++i;
    } else if (saved.compare(i, 2, "\r\n") != 0) {
      source.text += saved[i] == '\r' ? '\n' : saved[i];
    }
  }
  return source;
}

SpecText load_spec(const fs::path& path) { return load_spec_text(read_spec(path)); }

SpecText load_spec_text(const Source& source) {
  const Record record = top_level(source);
  SpecText spec = without_sources(record);
  const std::vector<ListedFile> files = listed_files(source.path, record.get("sources"), spec.build.opens);
  spec.sources = read_sources(files);
  spec.build.unlisted = unlisted_modules(files);
  spec.build.authentikit = authentikit_for(source, spec);
  if (const Entry* entry = record.find("hints"))
    add_hints(spec, hints_file(source.path, *entry), locate(entry->value->place));
  return spec;
}

void add_hints(SpecText& spec, const fs::path& file, const Location& named_at) {
  Source source{file, read_text_file(file, kMostSpecBytes, named_at)};
  if (std::ranges::none_of(spec.hints, [&](const SourcePtr& one) { return one->text == source.text; }))
    spec.hints.push_back(std::make_shared<const Source>(std::move(source)));
}

SpecInputs inputs_of_spec(const fs::path& path) {
  SpecInputs inputs;
  try {
    const Source source = read_spec(path);
    const Record record = top_level(source);
    if (const Entry* entry = record.find("hints")) inputs.sources.push_back(hints_file(path, *entry));
    const std::vector<ListedFile> files = listed_files(path, record.get("sources"));
    for (const ListedFile& file : files)
      inputs.sources.insert(inputs.sources.end(),
                            {file.path, file.interface(), folder_of(file.path) / "dune"});
    std::ranges::copy(vendored_authentikit(path), std::back_inserter(inputs.sources));
    inputs.unlisted = unlisted_modules(files);
  } catch (const InputError&) {
    // The verdict is `error` for as long as this is thrown.
  }
  return inputs;
}

Location with_whole_line(Location location, const fs::path& spec) {
  if (location.path != spec || location.line == 0) return location;
  const Source source = read_spec(spec);
  std::uint32_t start = 0;
  for (std::uint32_t line = 1; line < location.line; ++line) start = source.text.find('\n', start) + 1;
  const std::string whole = locate({&source, start, start}).excerpt;
  const std::size_t offset = whole.rfind(location.excerpt);
  if (offset == std::string::npos) return location;
  location.excerpt = whole;
  location.column += offset;
  return location;
}

}  // namespace authcheck::checker

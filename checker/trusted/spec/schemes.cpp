#include "checker/trusted/spec/schemes.h"

#include <fmt/core.h>

#include "checker/trusted/spec/values.h"

namespace authcheck::checker {
namespace {

obligations::SchemeText scheme_text(const yaml::Entry& entry) {
  const std::string& name = yaml::text_of({entry.key, entry.key}, "a name");
  const yaml::Record record(
      entry, fmt::format("the proof `{}`", name),
      {"commit", "claim", "verify", "prove", "requires", "conflict", "rejects_with", "no_preimage"});
  const auto has = [&](std::string_view key) { return record.find(key) != nullptr; };
  const auto function = [&](std::string_view key, bool is_needed = false) {
    return is_needed || has(key) ? ocaml(record.get(key), "an OCaml function") : nullptr;
  };
  const bool has_data = has("commit") || has("claim") || has("prove") || has("requires");
  obligations::SchemeText text{.name = name,
                               .commit = function("commit", has_data),
                               .claim = function("claim", has_data),
                               .prove = function("prove"),
                               .verify = function("verify", true),
                               .precondition = function("requires"),
                               .conflict = function("conflict")};
  if (!has_data && !text.conflict) {
    throw InputError(entry.key->place, fmt::format("the proof `{}` does not say what `verify` shows: give it "
                                                   "`commit` and `claim`, or `conflict`",
                                                   name));
  }
  text.rejects_with = exception_names(record.find("rejects_with"));
  for (const yaml::Entry& item : optional_items(record.find("no_preimage"), "a list of digests"))
    text.no_preimage.push_back(digest_constant(item));
  return text;
}

}  // namespace

void read_schemes(const yaml::Record& record, obligations::SpecText& spec) {
  if (const yaml::Entry* entry = record.find("proofs")) {
    for (const yaml::Entry& named : entries_of(*entry, "proofs under their names"))
      spec.schemes.push_back(scheme_text(named));
  }
  if (const yaml::Entry* entry = record.find("properties")) {
    for (const yaml::Entry& named : entries_of(*entry, "Boolean functions under their names")) {
      spec.assertions.push_back(
          {yaml::text_of({named.key, named.key}, "a name"), ocaml(named, "a Boolean function in OCaml")});
    }
  }
}

}  // namespace authcheck::checker

#include "checker/trusted/spec/shapes.h"

#include <fmt/format.h>

#include <algorithm>

#include "model/base/spelling.h"

namespace authcheck::checker::yaml {
namespace {

bool is_blank(const Node& node) {
  return node.kind == Node::Kind::Nothing ||
         (node.kind == Node::Kind::Text && node.text.find_first_not_of(" \t\n") == std::string::npos);
}

std::string_view describe(const Node& node) {
  if (is_blank(node)) return "nothing";
  if (node.kind == Node::Kind::Text) return "a text";
  return node.kind == Node::Kind::List ? "a list" : "keys with values";
}

InputError wrong_shape(const Entry& entry, std::string_view expected) {
  return {is_blank(*entry.value) ? entry.key->place : entry.value->place,
          fmt::format("`{}` takes {}, but has {}", entry.key->text, expected, describe(*entry.value))};
}

}  // namespace

const std::string& text_of(const Entry& entry, std::string_view expected) {
  if (entry.value->kind != Node::Kind::Text || is_blank(*entry.value)) throw wrong_shape(entry, expected);
  return entry.value->text;
}

std::vector<Entry> items_of(const Entry& entry, std::string_view expected) {
  if (entry.value->kind == Node::Kind::Map) throw wrong_shape(entry, expected);
  if (entry.value->kind == Node::Kind::Text) return {entry};
  std::vector<Entry> items;
  for (const NodePtr& item : entry.value->items) items.push_back({entry.key, item});
  return items;
}

const std::vector<Entry>& entries_of(const Entry& entry, std::string_view expected) {
  if (entry.value->kind != Node::Kind::Map && entry.value->kind != Node::Kind::Nothing)
    throw wrong_shape(entry, expected);
  return entry.value->entries;
}

Record::Record(Entry entry, std::string what, const std::vector<std::string>& keys)
    : entry_(std::move(entry)), what_(std::move(what)) {
  const std::string listed = fmt::format("the keys `{}`", fmt::join(keys, "`, `"));
  for (const Entry& field : entries_of(entry_, listed)) {
    const std::string& key = field.key->text;
    if (std::ranges::find(keys, key) != keys.end()) continue;
    const std::string advice = did_you_mean(key, keys);
    throw InputError(field.key->place, fmt::format("unknown key `{}` in {}{}", key, what_,
                                                   advice.empty() ? ", which takes " + listed : advice));
  }
}

const Entry* Record::find(std::string_view key) const {
  for (const Entry& field : entry_.value->entries) {
    if (field.key->text == key) return &field;
  }
  return nullptr;
}

const Entry& Record::get(std::string_view key) const {
  if (const Entry* field = find(key)) return *field;
  throw InputError(entry_.key->place, fmt::format("{} lacks the key `{}`", what_, key));
}

}  // namespace authcheck::checker::yaml

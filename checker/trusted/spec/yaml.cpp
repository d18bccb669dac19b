#include "checker/trusted/spec/yaml.h"

#include <fmt/core.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <sstream>

namespace authcheck::checker::yaml {
namespace {

Place place_at(const Source& source, const YAML::Mark& mark, std::size_t width = 1) {
  const std::size_t begin = std::min<std::size_t>(std::max(mark.pos, 0), source.text.size());
  return {&source, static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(begin + width)};
}

/// `<<: *defaults` adds the entries whose keys the map lacks.
void merge(const Node& from, std::map<std::string, Place>& seen, std::vector<Entry>& entries) {
  if (from.kind == Node::Kind::List) {
    for (const NodePtr& item : from.items) merge(*item, seen, entries);
    return;
  }
  if (from.kind != Node::Kind::Map) throw InputError(from.place, "`<<` takes keys with their values");
  for (const Entry& entry : from.entries) {
    if (seen.emplace(entry.key->text, entry.key->place).second) entries.push_back(entry);
  }
}

/// From keys and values in turn.
std::vector<Entry> paired(const std::vector<NodePtr>& items) {
  std::vector<Entry> entries;
  std::map<std::string, Place> seen;
  NodePtr merged;
  for (std::size_t i = 0; i + 1 < items.size(); i += 2) {
    const Node& key = *items[i];
    if (key.kind != Node::Kind::Text) throw InputError(key.place, "a key must be a name");
    if (const auto [first, is_new] = seen.emplace(key.text, key.place); !is_new) {
      throw InputError(key.place, fmt::format("the key `{}` is given twice; the first is on line {}",
                                              key.text, locate(first->second).line));
    }
    if (key.text == "<<") {
      merged = items[i + 1];
    } else {
      entries.push_back({items[i], items[i + 1]});
    }
  }
  if (merged) merge(*merged, seen, entries);
  return entries;
}

/// yaml-cpp's own tree has no limits, and takes a repeated key in silence.
class Builder : public YAML::EventHandler {
 public:
  explicit Builder(const Source& source) : source_(source) {}

  [[nodiscard]] NodePtr root() const {
    return root_ ? root_ : std::make_shared<const Node>(Node{.place = {&source_}});
  }

  void OnDocumentStart(const YAML::Mark& mark) override {
    // On some stray punctuation yaml-cpp starts empty documents without end.
    if (mark.pos == document_start_)
      throw InputError(place_at(source_, mark), "invalid YAML: unexpected character");
    document_start_ = mark.pos;
  }
  void OnDocumentEnd() override {}

  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    finish({.place = place_at(source_, mark)}, anchor);
  }

  void OnScalar(const YAML::Mark& mark, const std::string& tag, YAML::anchor_t anchor,
                const std::string& text) override {
    // In `!Config.wrap Log.verify`, YAML would take the first word off the code.
    if (tag.starts_with('!') && tag != "!")
      throw InputError(place_at(source_, mark, tag.size()),
                       "YAML reads this as a tag: put the text in quotes");
    finish({.kind = Node::Kind::Text,
            .place = place_at(source_, mark, text.size()),
            .text = text,
            .expanded_bytes = text.size() + 1},
           anchor);
  }

  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto found = anchors_.find(anchor);
    if (found == anchors_.end())
      throw InputError(place_at(source_, mark), "this alias is inside what it stands for");
    attach(found->second, place_at(source_, mark));
  }

  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    start(Node::Kind::List, mark, anchor);
  }

  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    start(Node::Kind::Map, mark, anchor);
  }

  void OnSequenceEnd() override { end(); }
  void OnMapEnd() override { end(); }

 private:
  struct Open {
    Node node;
    YAML::anchor_t anchor = YAML::NullAnchor;
  };

  void start(Node::Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    const Place place = place_at(source_, mark);
    if (open_.size() == kMostLevels)
      throw InputError(place, fmt::format("the YAML is nested more than {} levels deep", kMostLevels));
    open_.push_back({{kind, place}, anchor});
  }

  void end() {
    Open last = std::move(open_.back());
    open_.pop_back();
    if (last.node.kind == Node::Kind::Map) {
      last.node.entries = paired(last.node.items);
      last.node.items.clear();
    }
    finish(std::move(last.node), last.anchor);
  }

  void finish(Node node, YAML::anchor_t anchor) {
    const NodePtr shared = std::make_shared<const Node>(std::move(node));
    if (anchor != YAML::NullAnchor) anchors_[anchor] = shared;
    attach(shared, shared->place);
  }

  void attach(const NodePtr& node, const Place& place) {
    if (open_.empty()) {
      if (node->kind == Node::Kind::Nothing) return;
      if (root_) throw InputError(place, "a second YAML document starts here, but a spec is one document");
      root_ = node;
      return;
    }
    Node& parent = open_.back().node;
    parent.items.push_back(node);
    parent.expanded_bytes += node->expanded_bytes;
    if (parent.expanded_bytes > kMostExpandedBytes) {
      throw InputError(place,
                       fmt::format("the aliases expand to more than {} MiB", kMostExpandedBytes >> 20U));
    }
  }

  const Source& source_;
  std::vector<Open> open_;
  std::map<YAML::anchor_t, NodePtr> anchors_;
  NodePtr root_;
  int document_start_ = -1;
};

/// yaml-cpp takes some of them for the end of the text, and others for escapes.
void refuse_control_characters(const Source& source) {
  const auto found = std::ranges::find_if(
      source.text, [](unsigned char c) { return c < ' ' && c != '\n' && c != '\t' && c != '\f'; });
  if (found == source.text.end()) return;
  const auto begin = static_cast<std::uint32_t>(found - source.text.begin());
  throw InputError(Place{&source, begin, begin + 1},
                   "invalid YAML: a control character; is this a text file?");
}

std::string advice_for(const Place& place) {
  const std::string line = locate(place).excerpt;
  if (line.starts_with("```")) return "; remove the fence of the Markdown block";
  return line.find('\t') < line.find_first_not_of(" \t") ? "; indent with spaces, not tabs" : "";
}

}  // namespace

NodePtr parse(const Source& source) {
  refuse_control_characters(source);
  Builder builder(source);
  try {
    std::istringstream stream(source.text);
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) continue;
  } catch (const YAML::Exception& error) {
    const Place place = place_at(source, error.mark);
    throw InputError(place, "invalid YAML: " + error.msg + advice_for(place));
  }
  return builder.root();
}

}  // namespace authcheck::checker::yaml

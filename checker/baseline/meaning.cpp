#include "checker/baseline/meaning.h"

#include <fmt/core.h>

#include "checker/baseline/file.h"
#include "model/base/overloaded.h"
#include "model/base/sha256.h"
#include "model/core/inspect.h"

namespace authcheck::checker::baseline {

using concrete::Value;

/// Each word has its length before it, so that no two sequences give one text. What is written is part of the
/// file's format: a change to it makes every committed baseline say that its meanings may have changed.
template <class... Words>
void Meaning::write(const Words&... words) {
  for (const std::string& word : {fmt::format("{}", words)...})
    text_ += fmt::format("{}:{}", word.size(), word);
}

/// Writes the body of a function, in prefix order.
class Meaning::Code {
 public:
  /// With no closure, it is the text of an inner function, whose captures are spelt out around it.
  Code(Meaning& meaning, Value closure) : out_(meaning), closure_(closure) {}

  void write(const core::Function& function) {
    out_.write("fun", function.parameters.size());
    write(function.body);
  }

 private:
  void write(const core::ExprPtr& expr) {
    if (!expr) return out_.write("none");
    std::visit([&](const auto& node) { head(node); }, expr->node);
    if (const auto* letrec = std::get_if<core::LetRec>(&expr->node)) {
      write(letrec->body);
    } else if (!std::holds_alternative<core::Lambda>(expr->node)) {
      write_all(core::children(*expr));
    }
  }

  void write(const core::PatternPtr& pattern) {
    if (!pattern) return out_.write("none");
    std::visit([&](const auto& node) { head(node); }, pattern->node);
  }

  void write(const core::Case& one) { write(one.pattern); }
  void write(core::Slot slot) { out_.write(slot); }

  void write(const core::Constructor& constructor) { out_.write(constructor.tag, constructor.label); }

  void write(const core::Group& group) {
    write_all(group.captures);
    out_.write(group.functions.size());
    for (const core::Function& function : group.functions) Code(out_, {}).write(function);
  }

  template <class T>
  void write_all(const std::vector<T>& items) {
    out_.write(items.size());
    for (const T& item : items) write(item);
  }

  /// All of a node but the expressions among its `children`.
  template <class... Parts>
  void node(std::string_view name, const Parts&... parts) {
    out_.write(name);
    [[maybe_unused]] const auto write_part = [&](const auto& part) {
      if constexpr (requires { part.begin(); }) {
        write_all(part);
      } else {
        write(part);
      }
    };
    (write_part(parts), ...);
  }

  void head(const core::Captured& e) {
    closure_ ? out_.mention(closure_.captures()[e.index]) : out_.write("captured", e.index);
  }
  void head(const core::Sibling& e) {
    closure_ ? out_.mention(Node{closure_, e.index}) : out_.write("sibling", e.index);
  }
  /// A constructor's name is what callers know it by. A character has several spellings.
  void head(const core::Integer& e) { out_.write("int", e.value, e.label.starts_with('\'') ? "" : e.label); }
  void head(const core::String& e) { out_.write("string", e.bytes); }
  void head(const core::Local& e) { out_.write("local", e.slot); }
  void head(const core::Global& e) { out_.write("global", e.unit); }
  void head(const core::Member& e) { out_.write("member", e.index); }
  void head(const core::Lambda& e) { node("lambda", *e.group); }
  void head(const core::LetRec& e) { node("letrec", *e.group, e.slots); }
  void head(const core::Let& e) { out_.write("let", e.slot); }
  void head(const core::Apply&) { node("apply"); }
  void head(const core::Operate& e) { node(name(e.primitive)); }
  void head(const core::Construct& e) { node(e.is_mutable ? "cell" : "block", e.constructor); }
  void head(const core::GetField& e) { out_.write("get", e.index); }
  void head(const core::SetField& e) { out_.write("set", e.index); }
  void head(const core::If&) { node("if"); }
  void head(const core::Match& e) { node("match", e.cases, e.handlers); }
  void head(const core::NewException& e) { out_.write("exception", e.name); }
  void head(const core::ConstructException& e) { node("raised", e.exception); }
  void head(const core::Structure& e) { out_.write("struct", e.items.size()); }
  void head(const core::Unsupported&) { node("unsupported"); }

  void head(const core::Wildcard&) { node("any"); }
  void head(const core::Bind& p) { node("bind", p.slot, p.inner); }
  void head(const core::Range& p) { out_.write("range", p.low, p.high); }
  void head(const core::Destructure& p) { node("fields", p.constructor, p.fields); }
  void head(const core::Catch& p) { node("catch", p.exception, p.arguments); }
  void head(const core::Either& p) { node("either", p.first, p.second); }

  Meaning& out_;
  Value closure_;
};

Meaning::Node Meaning::node_of(Value value) {
  return {value, value.is(Value::Kind::Closure) ? value.index() : 0};
}

Meaning::Identity Meaning::identity_of(const Node& node) {
  if (!node.value.is(Value::Kind::Closure)) return {nullptr, 0, {node.value.identity()}};
  std::vector<std::uintptr_t> captures;
  for (const Value capture : node.value.captures()) captures.push_back(capture.identity());
  return {&node.value.group(), node.index, std::move(captures)};
}

void Meaning::mention(Value value) {
  if (!value) return write("none");
  if (value.is_integer()) return write("int", value.integer(), "");
  if (value.is(Value::Kind::String)) return write("string", value.string());
  mention(node_of(value));
}

void Meaning::mention(const Node& node) {
  const auto [known, is_new] = numbers_.emplace(identity_of(node), numbers_.size());
  if (is_new) undescribed_.push_back(node);
  write("value", known->second);
}

void Meaning::describe(const Node& node) {
  const Value value = node.value;
  if (const auto named = library_->find(value.identity()); named != library_->end())
    return write("library", named->second);
  switch (value.kind()) {
    case Value::Kind::Closure: return Code(*this, value).write(value.group().functions.at(node.index));
    case Value::Kind::ExceptionConstructor: return write("exception", value.exception_name());
    // To look into it is an error, so no verdict rests on what it is.
    case Value::Kind::Refused: return write("refused");
    case Value::Kind::Map:
      write("map", value.bindings().size());
      for (const auto& [key, bound] : value.bindings()) mention(key), mention(bound);
      return;
    case Value::Kind::Block:
      write(value.is_mutable() ? "cell" : "block", value.constructor().tag, value.constructor().label);
      break;
    default: write("applied");
  }
  write(value.fields().size());
  for (const Value field : value.fields()) mention(field);
}

void Meaning::add(Value value) {
  mention(value);
  for (; !undescribed_.empty(); undescribed_.pop_front()) describe(undescribed_.front());
}

void Meaning::add(const obligations::Type& type) {
  const auto [known, is_new] = numbers_.emplace(Identity{&type, 0, {}}, numbers_.size());
  write("type", known->second);
  if (!is_new) return;
  write(static_cast<int>(type.kind), type.labels.size(), type.parts.size(), type.alternatives.size());
  if (type.width != 0) write("width", type.width);
  if (type.conversion) write("of", type.conversion->module);
  for (const std::string& label : type.labels) write(label);
  for (const obligations::Type* part : type.parts) add(*part);
  for (const obligations::Alternative& alternative : type.alternatives) {
    write(alternative.label, alternative.fields.size());
    for (const obligations::Type* field : alternative.fields) add(*field);
  }
}

std::string Meaning::fingerprint() const { return hex(sha256(text_)).substr(0, kFingerprintDigits); }

bool Meaning::reaches(Value value) const { return numbers_.contains(identity_of(node_of(value))); }

}  // namespace authcheck::checker::baseline

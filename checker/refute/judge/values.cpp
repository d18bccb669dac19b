// From samples to the values of a process, and back.

#include <algorithm>

#include "checker/refute/judge/process.h"

namespace authcheck::checker::refuter {

Value Process::embody(const Sample& sample) {
  if (subject_.is(Subject::Kind::Backend)) return views(sample).own;
  try {
    return aside([&] { return views(sample).own; });
  } catch (const Interrupted& interrupted) {
    if (interrupted.outcome.kind == concrete::Outcome::Kind::Unsupported) throw;
    throw Interrupted{};
  }
}

Process::Views Process::views(const Sample& sample) {
  const Type& type = *sample.type;
  if (type.width != 0 && sample.bytes.size() != type.width) throw Interrupted{};
  if (type.kind == Type::Kind::Library) return {convert(type, views(sample.parts[0]).own)};
  if (type.kind == Type::Kind::Auth) {
    const Views content = views(sample.parts[0]);
    if (!subject_.has_monad()) return content;
    const std::size_t begin = trace_.steps.size();
    const Views sealed = authenticate(*type.parts[0], content);
    if (begin < trace_.steps.size()) sealings_.push_back({&sample, begin, trace_.steps.size()});
    return sealed;
  }
  std::vector<Value> own;
  std::vector<Value> verifier;
  for (const Sample& part : sample.parts) {
    const Views both = views(part);
    own.push_back(both.own);
    if (needs_verifier_) verifier.push_back(both.verifier);
  }
  const Value value = assemble(sample, own, heap());
  return {value, needs_verifier_ && own != verifier ? assemble(sample, verifier, heap()) : value};
}

Process::Views Process::authenticate(const Type& content, Views views) {
  const auto named = subject_.component.digests.find(&content);
  const bool own_layout = named != subject_.component.digests.end();
  const Value digest = own_layout && side_ != Side::Ideal ? call(named->second, {views.verifier}) : Value();
  const auto on = [&](Side side, Value value) {
    if (!own_layout) return call(subject_.backend.kits[side].auth, {evidence(side, content), value});
    if (!is_known(layouts_[side])) throw Interrupted{};
    return wrap(layouts_[side], value, digest, heap());
  };
  const Value own = on(side_, views.own);
  return {own, needs_verifier_ ? on(Side::Verifier, views.verifier) : own};
}

// A digest is made by putting its bytes into a copy of another. That is quick, and keeps their origin in
// sight.
void Process::load_conversion(const Type& type) {
  if (type.kind != Type::Kind::Library) return;
  load(type.conversion->make, false);
  load(type.conversion->view, false);
  if (type.parts[0]->width == 0) return;
  const Value bytes = heap().repetition(type.parts[0]->width, '?');
  const concrete::Outcome made = machine_.apply(value_of(type.conversion->make), {bytes});
  const auto is_bytes = [&](Value part) {
    return part.is(Value::Kind::String) && part.string() == bytes.string();
  };
  if (made.returned() && made.value.is(Value::Kind::Block) && !made.value.is_mutable() &&
      std::ranges::any_of(made.value.fields(), is_bytes)) {
    digests_[&type] = made.value;
  }
}

Value Process::convert(const Type& type, Value meant) {
  const auto other = digests_.find(&type);
  if (other == digests_.end()) return call(type.conversion->make, {meant});
  std::vector<Value> fields(other->second.fields().begin(), other->second.fields().end());
  for (Value& field : fields) {
    if (field.is(Value::Kind::String) && field.string().size() == type.parts[0]->width) field = meant;
  }
  return heap().block(other->second.constructor(), fields);
}

std::optional<Sample> Process::read(Value value, const Type& type) {
  Sample sample{.type = &type};
  if (!read(value, sample)) return std::nullopt;
  return sample;
}

bool Process::read(Value value, Sample& sample) {
  std::vector<Value> parts;
  if (sample.is(Type::Kind::Auth)) {
    Value content;
    Value digest;
    if (!unwrap(layout(), value, content, digest)) return false;
    if (content) parts = {content};
    if (digest) sample.bytes = digest.string();
  } else if (sample.is(Type::Kind::Library)) {
    const concrete::Outcome meant = machine_.apply(value_of(sample.type->conversion->view), {value});
    if (!meant.returned()) return false;
    parts = {meant.value};
  } else if (!take_apart(value, sample, parts)) {
    return false;
  }
  sample.parts.resize(parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    sample.parts[i].type = &part_type(sample, i);
    if (!read(parts[i], sample.parts[i])) return false;
  }
  return true;
}

std::optional<Sample> Process::view(const Sample& sample) {
  if (!subject_.is(Subject::Kind::Operation)) return sample;
  machine_.set_trace(nullptr);
  std::optional<Sample> seen;
  try {
    if (is_whole(sample)) seen = read(embody(sample), *sample.type);
  } catch (const Interrupted&) {
    seen.reset();
  }
  machine_.set_trace(&trace_);
  return seen;
}

}  // namespace authcheck::checker::refuter

#include "checker/refute/judge/client.h"

#include <algorithm>

namespace authcheck::checker::refuter {
namespace {

using concrete::Outcome;

/// Matches `value` against the shape of `honest`, and collects what stands in the place of each `auth`.
bool match_shape(Value value, const Sample& honest, std::vector<Value>& auths) {
  if (honest.is(Type::Kind::Auth)) auths.push_back(value);
  if (honest.is(Type::Kind::Auth) || inner_auths(honest).empty()) return true;
  Sample seen{.type = honest.type};
  std::vector<Value> parts;
  if (!take_apart(value, seen, parts) || seen.number != honest.number || parts.size() != honest.parts.size())
    return false;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (!match_shape(parts[i], honest.parts[i], auths)) return false;
  }
  return true;
}

}  // namespace

Client::Client(const Subject& subject, Side side, Process& process)
    : kit_(subject.backend.kits[side]), side_(side), types_(subject.types), process_(process) {}

void Client::restart(const Trial& trial) {
  trial_ = &trial;
  computations_.assign(trial.size(), Value());
  early_.clear();
  for (const Sample* content : early_values(trial)) early_.push_back({.content = content});
  last_call_ = nullptr;
  raised_ = Value();
}

Value Client::computation(std::size_t round) {
  count_ = 0;
  raised_ = Value();
  for (auto& [content, evidence, auth] : early_) {
    if (auth) continue;
    evidence = process_.evidence(*content->type);
    auth = process_.call(kit_.auth, {evidence, process_.embody(*content)});
  }
  Value& whole = computations_[builder_of(*trial_, round)];
  const std::vector<Action>& actions = (*trial_)[round].actions;
  if (!whole) whole = actions.size() == 1 ? build(actions[0]) : chain(build(actions));
  return whole;
}

Value Client::bind(Value computation, std::function<Value(Value)> next) {
  return process_.call(kit_.bind, {computation, process_.function(std::move(next))});
}

Value Client::through(Value evidence, Value content) {
  return process_.call(kit_.unauth, {evidence, process_.call(kit_.auth, {evidence, content})});
}

std::vector<Value> Client::build(const std::vector<Action>& actions) {
  std::vector<Value> built;
  built.reserve(actions.size());
  for (const Action& action : actions) built.push_back(build(action));
  return built;
}

Value Client::build(const Action& action) {
  switch (action.kind) {
    case Action::Kind::Call: return action.operation->monadic ? apply(action) : unit_of(apply(action));
    case Action::Kind::Rest: return rest(process_.embody(action.value()));
    case Action::Kind::Count: return unit_of(Value::of(++count_));
    case Action::Kind::Raise: return give_up(action.number);
    case Action::Kind::Open: return descend(open(action), action, 0);
    case Action::Kind::Reopen:
      return bind(open(action),
                  [this, &action](Value x) { return through(process_.evidence(*action.value().type), x); });
    case Action::Kind::Sweep: return sweep(0, static_cast<std::int64_t>(action.number));
    case Action::Kind::Sequence:
      return chain(action.parts.size(), [this, &action](std::size_t i) { return build(action.parts[i]); },
                   {});
    case Action::Kind::Prepared: return chain(build(action.parts));
    case Action::Kind::Twice: return chain(std::vector(2, build(action.parts[0])));
    default: build(action.parts); return unit_of(Value::unit());
  }
}

Value Client::apply(const Action& action) {
  const std::size_t shared = shared_arguments(action, last_call_);
  last_call_ = nullptr;
  applications_.resize(shared + 1);
  applications_[0] = process_.value_of(action.operation->code[side_].value());
  for (std::size_t i = shared; i < action.arguments.size(); ++i)
    applications_.push_back(process_.call(applications_.back(), {process_.embody(action.arguments[i])}));
  last_call_ = &action;
  return applications_.back();
}

Value Client::rest(Value items) {
  return process_.function([this, items](Value unread) {
    concrete::Heap& heap = process_.heap();
    if (side_ == Side::Verifier) return heap.some(heap.tuple({Value::unit(), unread}));
    return side_ == Side::Prover ? heap.tuple({items, items}) : items;
  });
}

Value Client::open(const Action& action) {
  if (action.early) {
    const auto early =
        std::ranges::find_if(early_, [&](const Early& one) { return *one.content == action.value(); });
    return process_.call(kit_.unauth, {early->evidence, early->auth});
  }
  const Value content = process_.embody(action.value());
  return through(process_.evidence(*action.value().type), content);
}

/// `computation` opens the content at this level of the descent.
Value Client::descend(Value computation, const Action& action, std::size_t level) {
  const std::vector<const Sample*> contents = opened(action);
  if (contents.size() == 1) return computation;
  return bind(computation, [this, &action, level, contents](Value x) {
    if (level + 1 == contents.size()) return unit_of(process_.heap().some(x));
    if (!process_.read(x, *contents[level]->type))
      throw Interrupted{{.kind = Outcome::Kind::Misused, .cause = kIllTyped}};
    std::vector<Value> auths;
    if (!match_shape(x, *contents[level], auths)) return unit_of(Value::unit());
    const Value evidence = process_.evidence(*contents[level + 1]->type);
    return descend(process_.call(kit_.unauth, {evidence, auths[action.descent[level]]}), action, level + 1);
  });
}

Value Client::sweep(std::int64_t from, std::int64_t end) {
  if (from == end) return unit_of(Value::unit());
  const Value evidence = process_.evidence(*types_.make(Type::Kind::Int));
  return bind(through(evidence, Value::of(from)), [this, from, end](Value x) {
    return bind(sweep(from + 1, end),
                [this, x](Value more) { return unit_of(process_.heap().cons(x, more)); });
  });
}

/// Binds the parts that have no result yet.
Value Client::chain(std::size_t count, const std::function<Value(std::size_t)>& part,
                    const std::vector<Value>& results) {
  if (results.size() == count)
    return unit_of(process_.heap().block(core::Constructor::Kind::Plain, 0, results));
  return bind(part(results.size()), [this, count, part, results](Value x) {
    std::vector<Value> more = results;
    more.push_back(x);
    return chain(count, part, more);
  });
}

Value Client::chain(const std::vector<Value>& built) {
  return chain(built.size(), [built](std::size_t i) { return built[i]; }, {});
}

Value Client::give_up(std::size_t exception) {
  if (raised_) return unit_of(Value::unit());
  concrete::Heap& heap = process_.heap();
  const std::span<const Value> prelude = process_.machine().unit(0).fields();
  const auto known = std::ranges::find_if(prelude, [&](Value member) {
    return member.is(Value::Kind::ExceptionConstructor) && member.exception_name() == kExceptions[exception];
  });
  const Value constructor =
      known != prelude.end() ? *known : heap.exception_constructor(kExceptions[exception]);
  raised_ = heap.exception(constructor, std::vector(exception < kFirstWithText ? 0 : 1, heap.string("")));
  throw Interrupted{{.kind = Outcome::Kind::Raised, .value = raised_}};
}

}  // namespace authcheck::checker::refuter

#include "checker/refute/backend/player.h"

#include <algorithm>

#include "model/concrete/show.h"

namespace authcheck::checker::refuter::backend {
namespace {

using concrete::Outcome;
using concrete::Value;
using Kind = Type::Kind;

constexpr concrete::Limits kLimits{.fuel = 1'000'000, .depth = 50'000};
constexpr std::string_view kIllTyped = "the client gets a value that does not have its type";

bool is_block(Value value, std::size_t size) {
  return value.is(Value::Kind::Block) && value.fields().size() == size;
}

bool is_plain(Value value, std::size_t size) {
  return is_block(value, size) && value.constructor().kind == core::Constructor::Kind::Plain &&
         value.constructor().tag == 0;
}

/// The values of the parts of `value`, and in `number` what else it holds. False if it is not of that type.
bool take_apart(Value value, const Type& type, std::int64_t& number, std::vector<Value>& parts) {
  switch (type.kind) {
    case Kind::Auth: return true;
    case Kind::String: return value.is(Value::Kind::String);
    case Kind::Option:
      if (is_plain(value, 1)) parts = {value.field(0)};
      return !parts.empty() || value == Value::unit();
    case Kind::List:
      for (; is_plain(value, 2); value = value.field(1)) parts.push_back(value.field(0));
      return value == Value::unit();
    case Kind::Tuple:
      if (is_plain(value, type.parts.size())) parts.assign(value.fields().begin(), value.fields().end());
      return !parts.empty();
    case Kind::PolymorphicVariant:
      if (!is_block(value, 1)) return false;
      number = static_cast<std::int64_t>(value.constructor().tag != type.alternatives[0].tag);
      parts = {value.field(0)};
      return value.constructor().tag == type.alternatives[number].tag;
    default:
      if (!value.is_integer()) return false;
      number = value.integer();
      return type.kind == Kind::Int || number == 0 || (type.kind == Kind::Bool && number == 1);
  }
}

bool read(Value value, const Type& type, Sample& sample) {
  sample.type = &type;
  std::vector<Value> parts;
  if (!take_apart(value, type, sample.number, parts)) return false;
  if (type.kind == Kind::String) sample.bytes = value.string();
  sample.parts.resize(parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (!read(parts[i], part_type(sample, i), sample.parts[i])) return false;
  }
  return true;
}

/// Matches `value` against the shape of `honest`, and collects what stands in the place of each `auth`.
bool match_shape(Value value, const Sample& honest, std::vector<Value>& auths) {
  if (honest.is(Kind::Auth)) auths.push_back(value);
  if (honest.is(Kind::Auth) || inner_auths(honest).empty()) return true;
  std::int64_t number = 0;
  std::vector<Value> parts;
  if (!take_apart(value, *honest.type, number, parts)) return false;
  if (number != honest.number || parts.size() != honest.parts.size()) return false;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (!match_shape(parts[i], honest.parts[i], auths)) return false;
  }
  return true;
}

Value make_exception(concrete::Machine& machine, std::size_t index) {
  concrete::Heap& heap = machine.heap();
  const std::span<const Value> prelude = machine.unit(0).fields();
  const auto known = std::ranges::find_if(prelude, [&](Value member) {
    return member.is(Value::Kind::ExceptionConstructor) && member.exception_name() == kExceptions[index];
  });
  const Value constructor = known != prelude.end() ? *known : heap.exception_constructor(kExceptions[index]);
  return index < kFirstWithText ? heap.exception(constructor, {})
                                : heap.exception(constructor, std::array{heap.string("")});
}

}  // namespace

Player::Player(const core::Program& program, const obligations::Kit& kit, Side side, Types& types)
    : side_(side),
      types_(types),
      machine_(program),
      return_(machine_.lookup(kit.return_)),
      bind_(machine_.lookup(kit.bind)),
      auth_(machine_.lookup(kit.auth)),
      unauth_(machine_.lookup(kit.unauth)),
      run_(machine_.lookup(kit.run)) {
  for (const auto& [name, symbol] : kit.evidence) combinators_[name] = machine_.lookup(symbol);
  for (std::size_t i = 0; i < kExceptions.size(); ++i) exceptions_.push_back(make_exception(machine_, i));
  machine_.set_limits(kLimits);
  machine_.set_trace(&trace_);
  fresh_ = machine_.checkpoint();
}

std::vector<Value> Player::code() const {
  std::vector<Value> values{return_, bind_, auth_, unauth_, run_};
  for (const auto& [name, value] : combinators_) values.push_back(value);
  return values;
}

void Player::start(const Trial& trial) {
  machine_.rewind(fresh_);
  trace_.branches.clear();
  trial_ = &trial;
  computations_.assign(trial.size(), Value());
  early_.clear();
  raised_ = Value();
  started_ = true;
  for (const Sample* content : early_values(trial)) {
    Early& early = early_.emplace_back(Early{.content = content});
    early.auth = guarded([&] {
      early.evidence = evidence(*content->type);
      return early.evidence ? call(auth_, {early.evidence, embody(*content)}) : Value();
    });
    started_ = static_cast<bool>(early.auth);
    if (!started_) return;
  }
}

Reply Player::run(std::size_t round, const Proof& proof) {
  const Client& client = (*trial_)[round].client;
  count_ = 0;
  raised_ = Value();
  trace_.last_test = {};
  const auto work = [&] {
    Value& computation = computations_[builder_of(*trial_, round)];
    if (!computation) computation = build(client);
    if (side_ != Side::Verifier) return call(run_, {computation});
    std::vector<Value> items;
    for (const std::string& item : proof) items.push_back(machine_.heap().borrowed_string(item));
    return call(run_, {computation, machine_.heap().list(items)});
  };
  const Value answer = started_ ? guarded(work) : Value();
  Reply reply{.place = trace_.last_test};
  if (answer) {
    unpack(answer, *types_.result_of(client), reply);
  } else {
    explain_stop(reply);
  }
  return reply;
}

std::string Player::fingerprint(const Sample& value) {
  machine_.rewind(fresh_);
  trace_.branches.clear();
  const Value auth = authenticate(value);
  if (auth && auth.is(Value::Kind::String)) return std::string(auth.string());
  return machine_.hashed().empty() ? "" : std::string(machine_.hashed().back().digest);
}

void Player::unpack(Value answer, const Type& type, Reply& reply) const {
  bool is_typed = true;
  reply.kind = Reply::Kind::Returned;
  if (side_ == Side::Ideal) {
    is_typed = read(answer, type, reply.result);
  } else if (side_ == Side::Prover) {
    Sample items;
    is_typed = is_plain(answer, 2) && read(answer.field(0), string_list_type(), items) &&
               read(answer.field(1), type, reply.result);
    for (Sample& item : items.parts) reply.sent.push_back(std::move(item.bytes));
  } else if (answer == Value::unit()) {
    reply.kind = Reply::Kind::Rejected;
  } else {
    is_typed = is_plain(answer, 1) && read(answer.field(0), type, reply.result);
  }
  if (is_typed) return;
  reply.kind = Reply::Kind::Misused;
  reply.text = kIllTyped;
  if (const Outcome outcome = machine_.known({.value = answer}); !outcome.returned())
    reply = {.kind = Reply::Kind::Unsupported, .text = std::string(outcome.cause), .place = outcome.place};
}

void Player::explain_stop(Reply& reply) const {
  if (stop_.place.source != nullptr) reply.place = stop_.place;
  reply.text = stop_.cause;
  switch (stop_.kind) {
    case Outcome::Kind::Raised:
      reply.kind =
          raised_ && stop_.value.head() == raised_.head() ? Reply::Kind::GaveUp : Reply::Kind::Raised;
      reply.text = concrete::show(stop_.value);
      break;
    case Outcome::Kind::Misused: reply.kind = Reply::Kind::Misused; break;
    case Outcome::Kind::Unsupported: reply.kind = Reply::Kind::Unsupported; break;
    default: reply.kind = Reply::Kind::Stopped;
  }
}

// The client's code.

Value Player::call(Value function, std::initializer_list<Value> arguments) {
  if (!function || !std::ranges::all_of(arguments, [](Value value) { return static_cast<bool>(value); }))
    return {};
  const Outcome outcome = machine_.apply(function, arguments);
  if (outcome.returned()) return outcome.value;
  stop_ = outcome;
  return {};
}

/// All the calls of `work` share one budget.
Value Player::guarded(const std::function<Value()>& work) {
  return call(function([&](Value) { return work(); }), {Value::unit()});
}

Value Player::function(std::function<Value(Value)> body) {
  const auto code = [this, body = std::move(body)](std::span<const Value> arguments) {
    const Value result = body(arguments[0]);
    return result ? Outcome{.value = result} : stop_;
  };
  return machine_.heap().native({.arity = 1, .code = code});
}

Value Player::bind(Value computation, std::function<Value(Value)> next) {
  return call(bind_, {computation, function(std::move(next))});
}

Value Player::evidence(const Type& type) {
  const Combinator combinator = combinator_for(type).value_or(Combinator{});
  const Value code = combinators_.at(combinator.name);
  if (combinator.arguments.empty()) return code;
  const Value last = evidence(*combinator.arguments.back());
  if (!last || combinator.arguments.size() == 1) return call(code, {last});
  return call(code, {evidence(*combinator.arguments[0]), last});
}

/// From right to left, as `ocamlc` evaluates the text.
Value Player::embody(const Sample& sample) {
  if (sample.is(Kind::Auth)) return authenticate(sample.parts[0]);
  std::vector<Value> parts(sample.parts.size());
  for (std::size_t i = parts.size(); i-- > 0;) {
    parts[i] = embody(sample.parts[i]);
    if (!parts[i]) return {};
  }
  concrete::Heap& heap = machine_.heap();
  switch (sample.type->kind) {
    case Kind::String: return heap.borrowed_string(sample.bytes);
    case Kind::Tuple: return heap.tuple({parts[0], parts[1]});
    case Kind::Option: return parts.empty() ? Value::unit() : heap.some(parts[0]);
    case Kind::List: return heap.list(parts);
    case Kind::PolymorphicVariant:
      return heap.block(core::Constructor::Kind::Variant, sample.type->alternatives[sample.number].tag,
                        parts);
    default: return Value::of(sample.number);
  }
}

Value Player::authenticate(const Sample& content) {
  const Value value = embody(content);
  return value ? call(auth_, {evidence(*content.type), value}) : value;
}

Value Player::through(Value evidence, Value content) {
  return call(unauth_, {evidence, call(auth_, {evidence, content})});
}

Value Player::build(const Client& client) {
  std::vector<Value> built;
  if (client.kind != Client::Kind::Sequence) {
    for (const Client& part : client.parts) {
      built.push_back(build(part));
      if (!built.back()) return {};
    }
  }
  switch (client.kind) {
    case Client::Kind::Count: return unit_of(Value::of(++count_));
    case Client::Kind::Raise: return give_up(client.number);
    case Client::Kind::Open: return descend(build_open(client), client, 0);
    case Client::Kind::Reopen:
      return bind(build_open(client),
                  [this, &client](Value x) { return through(evidence(*client.value.type), x); });
    case Client::Kind::Sweep: return sweep(0, static_cast<std::int64_t>(client.number));
    case Client::Kind::Sequence:
    case Client::Kind::Prepared: return chain(client, built, {});
    case Client::Kind::Twice: return chain(client, {built[0], built[0]}, {});
    default: return unit_of(Value::unit());
  }
}

Value Player::build_open(const Client& client) {
  if (client.kind == Client::Kind::Open && client.early) {
    const auto early =
        std::ranges::find_if(early_, [&](const Early& one) { return *one.content == client.value; });
    return call(unauth_, {early->evidence, early->auth});
  }
  const Value content = embody(client.value);
  return content ? through(evidence(*client.value.type), content) : content;
}

/// `computation` opens the content at this level of the descent.
Value Player::descend(Value computation, const Client& client, std::size_t level) {
  const std::vector<const Sample*> contents = opened(client);
  if (contents.size() == 1) return computation;
  return bind(computation, [this, &client, level, contents](Value x) {
    if (level + 1 == contents.size()) return unit_of(machine_.heap().some(x));
    if (Sample seen; !read(x, *contents[level]->type, seen)) {
      stop_ = {.kind = Outcome::Kind::Misused, .cause = kIllTyped};
      return Value();
    }
    std::vector<Value> auths;
    if (!match_shape(x, *contents[level], auths)) return unit_of(Value::unit());
    const Value inner = call(unauth_, {evidence(*contents[level + 1]->type), auths[client.descent[level]]});
    return descend(inner, client, level + 1);
  });
}

Value Player::sweep(std::int64_t from, std::int64_t end) {
  if (from == end) return unit_of(Value::unit());
  return bind(through(combinators_.at("int"), Value::of(from)), [this, from, end](Value x) {
    return bind(sweep(from + 1, end),
                [this, x](Value rest) { return unit_of(machine_.heap().cons(x, rest)); });
  });
}

/// Binds the parts that have no result yet. They are built now unless `built` has them.
Value Player::chain(const Client& client, const std::vector<Value>& built,
                    const std::vector<Value>& results) {
  const std::size_t next = results.size();
  if (next == std::max(built.size(), client.parts.size())) {
    return unit_of(machine_.heap().block(core::Constructor::Kind::Plain, 0, results));
  }
  return bind(built.empty() ? build(client.parts[next]) : built[next],
              [this, &client, built, results](Value x) {
                std::vector<Value> more = results;
                more.push_back(x);
                return chain(client, built, more);
              });
}

Value Player::give_up(std::size_t exception) {
  if (raised_) return unit_of(Value::unit());
  raised_ = exceptions_[exception];
  stop_ = {.kind = Outcome::Kind::Raised, .value = raised_};
  return {};
}

}  // namespace authcheck::checker::refuter::backend

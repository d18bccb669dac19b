#include "obligations/relation/views.h"

#include <algorithm>
#include <set>

namespace authcheck::obligations {

using namespace logic;
using translate::Body;

namespace {

/// Whether a side's value of the type may differ from what stands for it.
bool is_viewed(Side side, const Type* type, std::set<const Type*>& seen) {
  if (type->kind == Type::Kind::Library || (type->kind == Type::Kind::Auth && side != Side::Ideal))
    return true;
  const auto inside = [&](const Type* part) { return is_viewed(side, part, seen); };
  return seen.insert(type).second && (std::ranges::any_of(type->parts, inside) ||
                                      std::ranges::any_of(type->alternatives, [&](const Alternative& one) {
                                        return std::ranges::any_of(one.fields, inside);
                                      }));
}

bool is_viewed(Side side, const Type* type) {
  std::set<const Type*> seen;
  return is_viewed(side, type, seen);
}

}  // namespace

Term Views::of(Side side, const Type* type, Term ideal) {
  return world_->call(function(Role::Whole, side, type), {&ideal, 1});
}

bool Views::has(Symbol function) const {
  return std::ranges::any_of(functions_, [&](const auto& entry) { return entry.second == function; });
}

Symbol Views::function(Role role, Side side, const Type* type) {
  const auto [entry, is_new] = functions_.try_emplace({role, side, type});
  if (!is_new) return entry->second;
  entry->second = world_->translator().declare(
      role == Role::Digest ? "digest" : std::string(name(side)) + "_view", {"value"});
  world_->translator().define(entry->second, [&](Body& body, Args ideal) {
    if (role == Role::Whole) return view(body, side, type, ideal[0]);
    const Term parts = view_parts(body, side, type, ideal[0]);
    if (role == Role::Recursion || parts.is_null()) return parts;
    const Term digest = body.string(body.moment([&] { return hashing_.digest(body, type, parts); }));
    return digest ? box(digest) : digest;
  });
  return entry->second;
}

Term Views::view(Body& body, Side side, const Type* type, Term ideal) {
  if (!is_viewed(side, type)) return ideal;
  if (type->kind == Type::Kind::Library) {
    const Term meaning = view(body, side, type->parts[0], ideal);
    const auto convert = [&] { return body.apply(world_->value(side, type->conversion->make), {meaning}); };
    // No real run holds an integer that is wider than an `int`.
    return meaning.is_null() ? meaning : type->conversion->bits ? body.made_up(convert) : convert();
  }
  if (type->kind == Type::Kind::Auth) {
    const Term digest =
        box(body.string(body.call(function(Role::Digest, Side::Verifier, type->parts[0]), {&ideal, 1})));
    const Term value = side == Side::Prover ? view(body, side, type->parts[0], ideal) : digest;
    return side == Side::Prover && value ? hashing_.prover_auth(value, digest) : value;
  }
  // A type that recurs through these alone has no finite value, or is refused by OCaml.
  const bool may_recur = type->kind != Type::Kind::Tuple && type->kind != Type::Kind::Option;
  return may_recur ? body.call(function(Role::Recursion, side, type), {&ideal, 1})
                   : view_parts(body, side, type, ideal);
}

/// Opens the outermost constructor, and views what is under it.
Term Views::view_parts(Body& body, Side side, const Type* type, Term ideal) {
  if (type->kind == Type::Kind::Auth || type->kind == Type::Kind::Library || !is_viewed(side, type))
    return view(body, side, type, ideal);
  const auto blocks = shapes_.blocks(type);
  const auto from = [&](const auto& self, std::size_t next) -> Term {
    if (next == blocks.size()) {
      Term is_constant =
          body.theory().boolean(type->kind == Type::Kind::Option || type->kind == Type::Kind::List) &&
          equal(ideal, body.theory().immediate(0));
      for (const Alternative& one : type->alternatives) {
        if (one.fields.empty()) is_constant = is_constant || equal(ideal, body.theory().immediate(one.tag));
      }
      return body.check(is_constant) ? ideal : Term();
    }
    const auto by_fields = [&, &block = blocks[next]] {
      Terms parts;
      for (std::size_t i = 0; i < block.second.size(); ++i) {
        parts.push_back(view(body, side, block.second[i], field(block.first, i, ideal)));
        if (parts.back().is_null()) return Term();
      }
      return make({Op::Block, block.first}, parts);
    };
    return body.branch(is(blocks[next].first, ideal), by_fields, [&] { return self(self, next + 1); });
  };
  return from(from, 0);
}

}  // namespace authcheck::obligations

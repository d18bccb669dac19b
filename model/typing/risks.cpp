#include "model/typing/risks.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <span>

namespace authcheck::typing {
namespace {

constexpr auto kCasts = std::to_array<std::string_view>(
    {"Obj.magic", "Obj.repr", "Obj.obj", "Bytes.unsafe_of_string", "Cryptokit.wipe_string"});

/// `repr` and `obj` are common names, so it is their module that gives them away.
constexpr auto kCastNames =
    std::to_array<std::string_view>({"magic", "unsafe_of_string", "Obj", "Stdlib__Obj"});

/// The rest of `Obj` may write to any block.
constexpr auto kInspections = std::to_array<std::string_view>(
    {"Obj.is_int", "Obj.is_block", "Obj.tag", "Obj.size", "Obj.field", "Obj.reachable_words"});

/// The rest of the standard library calls a function only while it is itself being called.
constexpr auto kCallsBack = std::to_array<std::string_view>(
    {"at_exit", "Callback", "Domain", "Gc.Memprof", "Gc.create_alarm", "Gc.finalise", "Gc.finalise_last",
     "Pervasives", "Printexc.register_printer", "Printexc.set_uncaught_exception_handler", "Sys.set_signal",
     "Sys.signal"});

bool is_listed(std::span<const std::string_view> paths, std::string_view path) {
  return std::ranges::count(paths, path) != 0;
}

bool is_plain_number(World& world, Type* type) {
  const Predefined& types = world.predefined;
  const Declaration* declaration = world.types.expand(type)->declaration;
  return std::ranges::any_of(
      std::array{types.integer, types.character, types.boolean, types.unit, types.floating},
      [&](const Type* plain) { return plain->declaration == declaration; });
}

}  // namespace

core::Risks risks_of(std::string_view path) {
  const bool casts = is_listed(kCasts, path);
  // The formatters that OCaml flushes at exit keep the functions that they are given.
  const bool sets_formatter =
      path.starts_with("Format.set_formatter_") || path.starts_with("Format.pp_set_formatter_");
  // Outside the standard library, any function may keep what it is given.
  const bool is_of_package = path.starts_with("Lwt") || path.starts_with("Sexplib");
  return {.casts = casts,
          .calls_back = sets_formatter || is_of_package || is_listed(kCallsBack, path),
          .is_external = path.starts_with("Obj.") && !casts && !is_listed(kInspections, path)};
}

core::Risks risks_of(const Member& missing) {
  const std::string_view library = missing.as<Missing>()->library;
  if (library.empty()) return {.is_hidden = true};
  return risks_of(library == "Stdlib" ? std::string(missing.name)
                                      : fmt::format("{}.{}", library, missing.name));
}

core::Risks risks_by_name(std::string_view name) {
  return {.casts = is_listed(kCastNames, name), .is_external = name == "set_field"};
}

core::Risks risks_within(const Module& module) {
  core::Risks risks = module.risks;
  for (const Member& member : module.members.all()) {
    if (member.as<Missing>() != nullptr && member.space != Space::Type) risks |= risks_of(member);
  }
  return risks;
}

/// One that takes numbers alone, as a clock does, is given nothing that it could change or keep.
core::Risks risks_of_external(World& world, std::string_view primitive, Type* type) {
  if (primitive == "%identity") return {.casts = true};
  for (type = world.types.expand(type); type->kind == Type::Kind::Arrow;) {
    if (!is_plain_number(world, type->parts[0])) return {.is_external = true};
    type = world.types.expand(type->parts[1]);
  }
  return {};
}

}  // namespace authcheck::typing

// Source texts, places in them, and the error that names a place.
#pragma once

#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>

namespace authcheck {

/// A file, or a piece of one such as the `interface` of a spec.
struct Source {
  std::string path;
  std::string text;
  std::uint32_t first_line = 1;  ///< The line of `path` on which `text` starts.
  bool builtin = false;          ///< Part of authcheck: reports point at the user's call instead.
};

/// The bytes from `begin` up to `end` of a source, which outlives the place.
struct Place {
  const Source* source = nullptr;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

/// A place spelt out, so that it can outlive its source. Lines and columns count from 1; 0 is "not known".
struct Location {
  std::string path;
  std::uint32_t line = 0;
  std::uint32_t column = 0;
  std::uint32_t width = 0;  ///< How many bytes of `excerpt` are meant.
  std::string excerpt;      ///< The whole line.
};

Location locate(const Place& place);

/// "path:line:column", without the parts that are not known.
std::string to_string(const Location& location);

/// Input that is invalid, or outside the supported OCaml. It ends in the verdict `error`.
class InputError : public std::runtime_error {
 public:
  InputError(Location location, const std::string& cause)
      : std::runtime_error(cause), location_(std::move(location)) {}
  InputError(const Place& place, const std::string& cause) : InputError(locate(place), cause) {}

  [[nodiscard]] const Location& location() const { return location_; }

 private:
  Location location_;
};

}  // namespace authcheck

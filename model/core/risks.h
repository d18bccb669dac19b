// What code may do beyond a write to the cells that it reaches. It matters where the code is not followed.
#pragma once

namespace authcheck::core {

struct Risks {
  bool casts = false;        ///< It may take an immutable value for a mutable one.
  bool calls_back = false;   ///< It may keep what it is given, and use it at any later time.
  bool is_external = false;  ///< It is not bound by types at all.
  bool is_hidden = false;    ///< It defines or uses a module or a class that has no value here.

  Risks& operator|=(const Risks& other) {
    casts |= other.casts;
    calls_back |= other.calls_back;
    is_external |= other.is_external;
    is_hidden |= other.is_hidden;
    return *this;
  }
  friend Risks operator|(Risks left, const Risks& right) { return left |= right; }
  bool operator==(const Risks&) const = default;
};

}  // namespace authcheck::core

// The parts of authcheck that read untrusted text, as targets for libFuzzer.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace authcheck::test {

/// Says whether the text was accepted. Anything but that or an `InputError` is a fault.
using FuzzTarget = std::function<bool(const std::string& text)>;

/// `./dev help` lists the names.
FuzzTarget fuzz_target(std::string_view name);

}  // namespace authcheck::test

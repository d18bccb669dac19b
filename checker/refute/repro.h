// What a repro file needs of the build, which the search does not know.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace authcheck {
struct Build;
struct SourceFile;
}  // namespace authcheck

namespace authcheck::checker::refuter {

/// The comment that goes before a counterexample's program: what it shows, and how to run it.
std::string repro_heading(std::string_view summary, const Build& build);

/// The sources are compiled without dune, so the wrappers that the spec's expressions name are written out,
/// and so is `Authcheck`.
std::string wrappers_named_in(std::string_view program, const std::vector<SourceFile>& sources);

/// `module name = struct body end`, and a blank line.
std::string as_module(std::string_view name, std::string_view body);

}  // namespace authcheck::checker::refuter

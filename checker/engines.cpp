#include "checker/engines.h"

namespace authcheck::checker {

Engines make_engines([[maybe_unused]] const obligations::SpecText& text,
                     [[maybe_unused]] const obligations::Resolved& resolved,
                     [[maybe_unused]] const EngineOptions& options) {
  Engines engines;
  return engines;
}

}  // namespace authcheck::checker

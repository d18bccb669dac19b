// A counterexample's tree as an SVG picture, with the verifier's walk through it.
#pragma once

#include <string>

#include "checker/report/scene.h"

namespace authcheck::checker {

/// The page styles the classes `walked`, `sent` and `step`, and sets a font of at most 8 pixels a letter.
std::string to_svg(const Scene::Tree& tree);

}  // namespace authcheck::checker

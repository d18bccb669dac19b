#include "checker/report/drawing.h"

#include <fmt/format.h>

#include <algorithm>

#include "checker/report/escape.h"

namespace authcheck::checker {
namespace {

constexpr std::size_t kLetterWidth = 8;
constexpr std::size_t kBoxHeight = 44;
constexpr std::size_t kLevelHeight = 76;
constexpr std::size_t kGap = 24;
constexpr std::size_t kStepRadius = 10;

std::size_t box_width(const Scene::Tree& tree) {
  return kLetterWidth * std::max<std::size_t>(columns(printable(tree.content)), 4) + kGap;
}

std::size_t width_below(const Scene::Tree& tree);

std::size_t tree_width(const Scene::Tree& tree) {
  return std::max(width_below(tree), box_width(tree) + kGap);
}

std::size_t width_below(const Scene::Tree& tree) {
  std::size_t width = 0;
  for (const Scene::Tree& child : tree.children) width += tree_width(child);
  return width;
}

std::size_t tree_height(const Scene::Tree& tree) {
  std::size_t height = kBoxHeight;
  for (const Scene::Tree& child : tree.children) height = std::max(height, kLevelHeight + tree_height(child));
  return height;
}

std::string draw_node(const Scene::Tree& tree, std::size_t middle, std::size_t top) {
  const std::size_t left = middle - box_width(tree) / 2;
  const std::string_view kind = tree.step > 0 ? "walked" : tree.in_proof ? "sent" : "unseen";
  std::string svg = fmt::format(R"(<g><rect class="{}" x="{}" y="{}" width="{}" height="{}" rx="6"/>)", kind,
                                left, top, box_width(tree), kBoxHeight);
  svg += fmt::format(
      R"(<text x="{0}" y="{1}" font-weight="bold">{2}</text><text x="{0}" y="{3}">{4}</text></g>)", middle,
      top + 18, tree.name, top + 35, markup(tree.content));
  if (tree.step == 0) return svg;
  return svg +
         fmt::format(
             R"(<g class="step"><circle cx="{0}" cy="{1}" r="{2}"/><text x="{0}" y="{3}">{4}</text></g>)",
             left, top, kStepRadius, top + 4, tree.step);
}

std::string draw_tree(const Scene::Tree& tree, std::size_t left, std::size_t top) {
  const std::size_t middle = left + tree_width(tree) / 2;
  std::string svg;
  std::size_t next = middle - width_below(tree) / 2;
  for (const Scene::Tree& child : tree.children) {
    svg += fmt::format(R"(<line{} x1="{}" y1="{}" x2="{}" y2="{}"/>)",
                       tree.step > 0 && child.step > 0 ? R"( class="walked")" : "", middle, top + kBoxHeight,
                       next + tree_width(child) / 2, top + kLevelHeight);
    svg += draw_tree(child, next, top + kLevelHeight);
    next += tree_width(child);
  }
  return svg + draw_node(tree, middle, top);
}

}  // namespace

std::string to_svg(const Scene::Tree& tree) {
  return fmt::format(R"(<svg role="img" aria-label="the tree of {}" width="{}" height="{}">{}</svg>)",
                     tree.name, tree_width(tree), tree_height(tree) + kStepRadius + 4,
                     draw_tree(tree, 0, kStepRadius + 1));
}

}  // namespace authcheck::checker

#include "checker/search/explain/names.h"

namespace authcheck::checker::search {

using namespace logic;

std::set<Symbol> reached_from(Args terms) {
  std::set<Symbol> reached;
  for (Terms left(terms.begin(), terms.end()); !left.empty();) {
    walk(std::exchange(left, {}), [&](Term part) {
      if (part->op < Op::Call || !reached.insert(part->symbol).second) return;
      const Function& function = part.theory().functions()[part->symbol];
      if (function.value) left.insert(left.end(), {function.value, function.ends});
    });
  }
  return reached;
}

/// Empty unless just one side calls it.
std::string Names::side_of(Symbol function) const {
  std::set<std::string> sides;
  for (const Function& root : theory_.functions()) {
    const bool is_side = root.name == "prover" || root.name == "verifier" || root.name == "ideal";
    if (is_side && root.ends && reached_from({&root.ends, 1}).contains(function)) sides.insert(root.name);
  }
  return sides.size() == 1 ? char(std::toupper(sides.begin()->front())) + sides.begin()->substr(1) + "." : "";
}

std::string Names::of_function(Symbol function) const {
  const auto& all = theory_.functions();
  std::string name = all[function].name;
  std::ranges::replace(name, ' ', '_');
  const auto own = legend_.places.find(function);
  if (own == legend_.places.end() || own->second.source == nullptr) return name;
  // A loop, or a function with no name, is told by its line.
  const auto with_line = [&] { return name + "_at_line_" + std::to_string(locate(own->second).line); };
  if (own->second.source->builtin) return name;
  if (name == "for" || name == "while" || name == "fun") return with_line();
  const bool is_shared = std::ranges::any_of(legend_.places, [&](const auto& other) {
    return all[other.first].name == name &&
           (other.second.source != own->second.source || other.second.begin != own->second.begin);
  });
  if (!is_shared) return name;
  const std::string side = side_of(function);
  return side.empty() ? with_line() : side + name;
}

bool Names::is_telling(const std::string& name) const {
  const auto is_letter = [](unsigned char one) {
    return std::isalnum(one) != 0 || one == '_' || one == '\'';
  };
  return !name.empty() && std::islower(static_cast<unsigned char>(name[0])) != 0 &&
         std::ranges::all_of(name, is_letter) && name != "x" && name != "captured" && name != "cell" &&
         name != "state" && std::ranges::none_of(theory_.functions(), [&](const Function& one) {
           return one.name == name && !one.choice;
         });
}

std::string Names::of_parameter(Symbol function, std::size_t position) const {
  const Term parameter = theory_.functions()[function].parameters[position];
  if (is_telling(parameter->text)) return parameter->text;
  const auto found = legend_.mentions.find(function);
  if (found == legend_.mentions.end()) return {};
  for (const auto& [value, place, constant, label] : found->second) {
    if (value != parameter || place.source == nullptr) continue;
    std::string name = place.source->text.substr(place.begin, place.end - place.begin);
    if (is_telling(name)) return name;
  }
  return {};
}

}  // namespace authcheck::checker::search

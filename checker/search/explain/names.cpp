#include "checker/search/explain/names.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

bool is_variables(const std::string& name) { return is_identifier(name) && std::islower(name[0]) != 0; }

bool is_made_up(const std::string& name) { return name == "captured" || name == "cell" || name == "state"; }

std::string with_line(const std::string& name, const Place& place) {
  return name + "_at_line_" + std::to_string(locate(place).line);
}

}  // namespace

bool is_identifier(std::string_view name) {
  const auto is_letter = [](unsigned char one) {
    return std::isalnum(one) != 0 || one == '_' || one == '\'';
  };
  return !name.empty() && std::ranges::all_of(name, is_letter);
}

const Maker* maker_of(std::string_view label) {
  static constexpr std::array kMakers{
      Maker{"%array_items", 1, "Array.of_list {}"},
      Maker{"%bytes_lent", 1, "Bytes.of_string {}"},
      Maker{"%unbounded", 1, "Z.of_int {}"},
      Maker{"%buffer_text", 1, "(let b = Buffer.create 0 in Buffer.add_string b {}; b)"},
      Maker{"%changes", 1, "Queue.of_seq (List.to_seq {})"},
      Maker{"%from_top", 0, "Stack.of_seq (List.to_seq (List.rev {}))"},
  };
  const auto* found = std::ranges::find(kMakers, label, &Maker::label);
  return found == kMakers.end() ? nullptr : found;
}

const core::Function* code_of(const translate::Translator& translator, Term value) {
  const translate::Opaque* own = translator.opaque(value);
  if (own == nullptr || own->kind != translate::Opaque::Kind::Closure) return nullptr;
  return &own->group->functions[static_cast<std::size_t>(own->number)];
}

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

bool is_called_by(const Theory& theory, std::string_view root, Symbol function) {
  return std::ranges::any_of(theory.functions(), [&](const Function& one) {
    return one.name == root && one.ends && reached_from({&one.ends, 1}).contains(function);
  });
}

/// Empty unless just one side calls it.
std::string Names::side_of(Symbol function) const {
  std::vector<std::string> sides;
  for (const std::string side : {"prover", "verifier", "ideal"}) {
    if (is_called_by(theory_, side, function))
      sides.push_back(char(std::toupper(side[0])) + side.substr(1) + ".");
  }
  return sides.size() == 1 ? sides[0] : "";
}

std::string Names::of_function(Symbol function) const {
  const auto& all = theory_.functions();
  std::string name = all[function].name;
  std::ranges::replace(name, ' ', '_');
  const auto own = legend_.origins.find(function);
  if (own == legend_.origins.end() || !is_users(own->second.place)) return name;
  const Place& place = own->second.place;
  if (name == "for" || name == "while" || name == "fun") return with_line(name, place);
  const bool is_shared = std::ranges::any_of(legend_.origins, [&](const auto& other) {
    return all[other.first].name == name &&
           (other.second.place.source != place.source || other.second.place.begin != place.begin);
  });
  if (!is_shared) return name;
  const std::string side = side_of(function);
  return side.empty() ? with_line(name, place) : side + name;
}

std::string Names::of_closure(Term value) const {
  constexpr std::size_t kLongestText = 50;
  const translate::Opaque* own = translator_.opaque(value);
  if (own == nullptr || !own->is_function()) return {};
  if (own->kind >= translate::Opaque::Kind::Partial) return of_closure(value[0]);
  const core::Function* code = code_of(translator_, value);
  if (code == nullptr || (code->name == "fun" && !is_users(code->place))) return "_";
  if (code->name != "fun") return is_identifier(code->name) ? code->name : "( " + code->name + " )";
  const std::string text = text_at(code->place);
  if (value->atoms != 0 || text.size() > kLongestText || text.find('\n') != std::string::npos)
    return with_line("fun", code->place);
  return text.starts_with('(') ? text : "(" + text + ")";
}

bool Names::is_telling(const std::string& name) const {
  return is_variables(name) && name != "x" && !is_made_up(name) &&
         std::ranges::none_of(theory_.functions(),
                              [&](const Function& one) { return one.name == name && !one.choice; });
}

/// A function of the library has its own names, and those of the user's function that it is given come first.
std::string Names::of_value(Symbol function, Term value) const {
  const auto origin = legend_.origins.find(function);
  const bool is_of_library = origin != legend_.origins.end() && !is_users(origin->second.place);
  std::string best = is_variables(value->text) && !is_made_up(value->text) ? value->text : "";
  const auto found = legend_.mentions.find(function);
  if ((!best.empty() && !is_of_library) || found == legend_.mentions.end()) return best;
  for (const auto& [named, place, constant, label] : found->second) {
    if (named != value || place.source == nullptr || !is_variables(text_at(place))) continue;
    if (is_users(place)) return text_at(place);
    if (best.empty()) best = text_at(place);
  }
  return best;
}

std::string Names::of_parameter(Symbol function, std::size_t position) const {
  const std::string name = of_value(function, theory_.functions()[function].parameters[position]);
  return is_telling(name) ? name : "";
}

}  // namespace authcheck::checker::search

#include "checker/refute/solve/repair.h"

#include <algorithm>
#include <optional>

#include "checker/refute/solve/rewrite.h"
#include "checker/refute/solve/steps.h"
#include "model/base/integer.h"

namespace authcheck::checker::refuter {
namespace {

using core::Primitive;

constexpr int kAttempts = 6;
constexpr int kLongestChain = 8;
constexpr int kMostWishes = 60;
constexpr std::size_t kWishCost = 15;
constexpr std::size_t kLongestMemory = 300;
constexpr std::int64_t kMostGrowth = 70'000;
constexpr std::int64_t kLongestPadded = 300;

/// Visits each node with whether it lies under an `auth`.
template <class Visit>
void each_placed(Sample& sample, bool inside, const Visit& visit) {
  visit(sample, inside);
  for (Sample& part : sample.parts) each_placed(part, inside || sample.is(Type::Kind::Auth), visit);
}

std::vector<Input> inputs_of(Trial& trial, Playback& playback, bool forge) {
  // A move leaves the parts of a sample where they are, so the run's values still point into them.
  if (forge) trial.back().forged = std::move(playback.rounds.back().prover.sent);
  std::vector<Input> inputs;
  for (Sample* node : forged_nodes(trial)) {
    if (node->is(Type::Kind::String)) inputs.push_back({&node->bytes, Input::Role::Item});
  }
  each_argument(trial, [&](Sample& argument) {
    each_placed(argument, false, [&](Sample& node, bool inside) {
      if (node.is(Type::Kind::String))
        inputs.push_back({&node.bytes, inside ? Input::Role::Leaf : Input::Role::Argument});
    });
  });
  return inputs;
}

/// Another text that `int_of_string` reads as the same number, or a number near it.
std::string respell(std::int64_t number, Chance& chance, Generator& generator) {
  const std::string digits = std::to_string(number);
  switch (chance.below(7)) {
    case 0: return "0" + digits;
    case 1: return "+" + digits;
    case 2: return digits + "_";
    case 3: return "-" + digits;
    case 4: return std::to_string(generator.odd_integer());
    default: return std::to_string(integer::add(number, chance.between(-2, 2)));
  }
}

}  // namespace

Repair::Repair(Trial& trial, Playback& playback, Side side, Stage& stage, Chance& chance)
    : trial_(trial),
      stage_(stage),
      chance_(chance),
      was_honest_(side == Side::Verifier && !trial.back().forged),
      dataflow_(stage.process(side).trace().steps, inputs_of(trial, playback, was_honest_)) {}

bool Repair::is_free(const Piece& piece) const {
  return piece.kind == Piece::Kind::Input && freedom_.allows(dataflow_.input(piece).role);
}

// Choosing what to change.

bool Repair::reach_root(Freedom freedom) {
  freedom_ = freedom;
  const std::vector<Step>& steps = dataflow_.steps();
  for (std::size_t i = steps.size(); i-- > 0;) {
    const auto strings = compared_strings(steps[i]);
    if (!strings || strings->first.string() == strings->second.string()) continue;
    if (std::max(strings->first.string().size(), strings->second.string().size()) < kLong) continue;
    if (std::min(strings->first.string().size(), strings->second.string().size()) < kLong &&
        chance_.percent(80))
      continue;
    if (equate(strings->first, strings->second, i)) return true;
    if (chance_.percent(70)) return false;
  }
  const auto reads = last_joint_reads(steps);
  return reads && equate(steps[reads->first].operands[0], steps[reads->second].operands[0], reads->second);
}

bool Repair::regrow(Generator& generator) {
  const Sample* blamed = nullptr;
  for (const auto& [node, begin, end] : stage_.process(Side::Verifier).sealings()) {
    for (const std::size_t step : misfit_) blamed = begin <= step && step < end ? node : blamed;
  }
  if (blamed == nullptr) return false;
  const std::vector<Sample*> nodes = all_nodes(trial_);
  Sample made = generator.sample(
      *blamed->type, blamed->parts[0].parts.empty() || height(*blamed) > 1 ? 1 + chance_.below(2) : 2, nodes);
  // Other runs and arguments may hold the same structure.
  const Sample old = *blamed;
  const bool relabel = chance_.percent(40);
  each_argument(trial_, [&](Sample& argument) {
    std::vector<Sample*> places;
    each_node(argument, [&](Sample& node) {
      if (node == old) places.push_back(&node);
    });
    if (places.empty()) return;
    *(std::ranges::count(places, blamed) > 0 ? *std::ranges::find(places, blamed) : places[0]) = made;
    if (relabel) generator.relabel(argument);
  });
  stage_.charge(dataflow_.work());
  return true;
}

bool Repair::turn_test(Freedom freedom, bool may_grind) {
  freedom_ = freedom;
  may_grind_ = may_grind;
  std::vector<std::size_t> tests;
  std::vector<std::size_t> of_strings;
  for (std::size_t i = dataflow_.steps().size(); i-- > 0;) {
    const Step& step = dataflow_.steps()[i];
    const bool parses = step.primitive == Primitive::StringIndex || step.primitive == Primitive::IntOfString;
    if (parses || is_comparison(step.primitive)) tests.push_back(i);
    if (compared_strings(step)) of_strings.push_back(i);
  }
  for (int attempt = 0; attempt < kAttempts && !tests.empty(); ++attempt) {
    // The tests just before a rejection are the likeliest to have caused it.
    const std::size_t reach = std::min(tests.size(), std::size_t{2} << chance_.below(9));
    const bool strings = !of_strings.empty() && chance_.percent(25);
    if (turn(strings ? chance_.among(of_strings) : tests[chance_.below(reach)])) return true;
  }
  return false;
}

bool Repair::disturb_field(Generator& generator, const std::vector<std::string>& material) {
  std::vector<std::size_t> cuts;
  for (std::size_t i = 0; i < dataflow_.steps().size(); ++i) {
    const Primitive primitive = dataflow_.steps()[i].primitive;
    if (primitive == Primitive::StringSub || primitive == Primitive::IntOfString) cuts.push_back(i);
  }
  if (cuts.empty()) return false;
  const std::size_t index = chance_.among(cuts);
  const Step& step = dataflow_.steps()[index];
  if (step.primitive == Primitive::IntOfString) {
    return replace(dataflow_.word(step.operands[0], index),
                   respell(number_from(step).value_or(0), chance_, generator));
  }
  const Word& field = dataflow_.result(index);
  const std::size_t roll = chance_.below(100);
  if (roll < 20) return resize(field, chance_.between(-2, 2));
  if (roll < 40)
    return replace(field,
                   std::string(dataflow_.spell(dataflow_.inputs_in(field), {})) + generator.odd_string());
  return replace(field, roll < 75 && !material.empty() ? chance_.among(material) : generator.odd_string());
}

// Tests.

bool Repair::turn(std::size_t test) {
  const Step& step = dataflow_.steps()[test];
  if (is_comparison(step.primitive)) {
    const auto [a, b] = difference(step.operands[0], step.operands[1]);
    return turn_comparison(a, b, test, step.primitive != Primitive::Equal);
  }
  const Word word = dataflow_.word(step.operands[0], test);
  if (step.primitive == Primitive::IntOfString) return replace(word, std::to_string(chance_.small(4)));
  std::string text(step.operands[0].string());
  text.insert(chance_.small(text.size() + 1), 1, static_cast<char>(step.operands[1].integer()));
  if (word.size() == 1) return replace(word, text);
  return !word.empty() && replace({chance_.among(word)}, {static_cast<char>(step.operands[1].integer())});
}

bool Repair::turn_comparison(Value a, Value b, std::size_t test, bool ordered) {
  if (is_string(a) && is_string(b))
    return ordered && chance_.percent(65) ? reorder(a, b, test) : equate(a, b, test);
  if (!a.is_integer() || !b.is_integer()) return false;
  if (chance_.percent(40)) std::swap(a, b);
  const auto wish = [&](Value from, Value to) {
    const std::int64_t miss = ordered ? chance_.between(-1, 1) : 0;
    const std::int64_t near = integer::add(to.integer(), miss);
    return Wish{test, from.integer(),
                near != from.integer() ? near : integer::add(near, chance_.percent(50) ? 1 : -1)};
  };
  return grant(wish(a, b), true) || grant(wish(b, a), true);
}

/// Puts one string just on the other side of another.
bool Repair::reorder(Value a, Value b, std::size_t test) {
  if (chance_.percent(50)) std::swap(a, b);
  std::string text(b.string());
  if (a.string() <= text) {
    if (text.empty() || text.back() == '\xff' || chance_.percent(50))
      text += 'a';
    else
      ++text.back();
  } else if (!text.empty()) {
    if (text.back() == '\0' || chance_.percent(30))
      text.pop_back();
    else
      --text.back();
  }
  return replace(dataflow_.word(a, test), text);
}

/// A field of a proof that holds an honest digest stands for that digest, whose preimage is known.
Word Repair::as_made(Value string, std::size_t test) {
  Word word = dataflow_.word(string, test);
  if (word.size() != 1 || word[0].kind == Piece::Kind::Digest || word[0].bytes.size() < kLong) return word;
  for (std::size_t i = 0; i < test; ++i) {
    const Step& step = dataflow_.steps()[i];
    const bool hashes = step.primitive == Primitive::Hash || step.primitive == Primitive::Hex;
    if ((hashes || step.primitive == Primitive::StringConcat) && step.result.string() == word[0].bytes) {
      return chance_.percent(75) ? dataflow_.result(i) : word;
    }
  }
  return word;
}

bool Repair::equate(Value a, Value b, std::size_t test) {
  std::vector<Equation> equations{{as_made(a, test), as_made(b, test)}};
  if (may_grind_ && a.string() != b.string() && chance_.percent(50)) {
    if (const auto solution = grind(equations[0], freedom_, dataflow_, chance_)) return adopt(*solution);
  }
  if (chance_.percent(40)) {
    // What was equal before should stay so.
    for (std::size_t i = 0; i < test; ++i) {
      const auto strings = compared_strings(dataflow_.steps()[i]);
      if (!strings || strings->first.string().size() < kLong) continue;
      if (strings->first.string() != strings->second.string()) continue;
      equations.emplace_back(dataflow_.word(strings->first, i), dataflow_.word(strings->second, i));
    }
  }
  const auto [solution, deepest] = unify(equations, freedom_, dataflow_, chance_);
  if (misfit_.empty()) misfit_ = deepest;
  return solution && adopt(*solution);
}

bool Repair::adopt(const Solution& solution) {
  bool changed = !solution.edits.empty();
  edits_.insert(edits_.end(), solution.edits.begin(), solution.edits.end());
  for (std::vector<Wish> ways : solution.wishes) {
    if (chance_.percent(50)) std::ranges::reverse(ways);
    changed = std::ranges::any_of(ways, [&](const Wish& wish) { return grant(wish, false); }) || changed;
  }
  return changed;
}

// Integers.

bool Repair::grant(const Wish& wish, bool through_lengths, int depth) {
  if (depth == kLongestChain || wish.from == wish.to || ++wishes_ > kMostWishes) return false;
  dataflow_.charge(kWishCost);
  std::vector<std::size_t> sources;
  for (std::size_t i = wish.step;
       i-- > wish.step - std::min(wish.step, kLongestMemory) && sources.size() < 3;) {
    if (number_from(dataflow_.steps()[i]) == wish.from) sources.push_back(i);
  }
  if (sources.empty()) return set_argument(wish);
  const std::size_t source = sources[chance_.percent(70) ? 0 : chance_.below(sources.size())];
  const bool fresh = source + 2 >= wish.step;
  if (fresh && !through_lengths && dataflow_.steps()[source].primitive == Primitive::StringLength)
    return false;
  if (chance_.percent(fresh ? 10 : 50) && set_argument(wish)) return true;
  return invert(source, wish.to, through_lengths, depth + 1) || set_argument(wish);
}

bool Repair::set_argument(const Wish& wish) {
  std::vector<Sample*> holders;
  each_argument(trial_, [&](Sample& argument) {
    each_placed(argument, false, [&](Sample& node, bool inside) {
      const bool fits =
          node.is(Type::Kind::Int) || (node.is(Type::Kind::Char) && wish.to >= 0 && wish.to < 256);
      if (fits && node.number == wish.from && (inside ? freedom_.leaves : freedom_.arguments))
        holders.push_back(&node);
    });
  });
  for (Sample* node : was_honest_ ? std::vector<Sample*>() : forged_nodes(trial_)) {
    if (node->is(Type::Kind::Int) && node->number == wish.from) holders.push_back(node);
  }
  if (holders.empty()) return false;
  if (chance_.percent(70)) holders = {chance_.among(holders)};
  for (Sample* holder : holders) numbers_.emplace_back(holder, wish.to);
  return true;
}

bool Repair::invert(std::size_t index, std::int64_t wanted, bool through_lengths, int depth) {
  const Step& step = dataflow_.steps()[index];
  const auto operand = [&] { return dataflow_.word(step.operands[0], index); };
  switch (step.primitive) {
    case Primitive::StringLength:
      return through_lengths && wanted >= 0 && resize(operand(), wanted - step.result.integer());
    case Primitive::ListLength: return through_lengths && resize_list(step.result.integer(), wanted);
    case Primitive::StringGet:
      return set_byte(operand(), step.operands[1].integer(), static_cast<char>(wanted), depth);
    case Primitive::IntOfString: return replace(operand(), std::to_string(wanted));
    default: break;
  }
  const std::int64_t a = step.operands[0].integer();
  const std::int64_t b = step.operands[1].integer();
  const auto first = [&] {
    const auto to = solve_for_first(step.primitive, a, b, wanted);
    return to && grant({index, a, *to}, through_lengths, depth);
  };
  const auto second = [&] {
    if (step.primitive == Primitive::Subtract)
      return grant({index, b, integer::subtract(a, wanted)}, through_lengths, depth);
    const bool commutes = step.primitive == Primitive::Add || step.primitive == Primitive::Multiply ||
                          (step.primitive >= Primitive::BitAnd && step.primitive <= Primitive::BitXor);
    const auto to = commutes ? solve_for_first(step.primitive, b, a, wanted) : std::nullopt;
    return to && grant({index, b, *to}, through_lengths, depth);
  };
  return chance_.percent(65) ? first() || second() : second() || first();
}

bool Repair::resize_list(std::int64_t from, std::int64_t to) {
  if (to < 0 || to > kLongestPadded || length_) return false;
  std::vector<Sample*> lists = forged_nodes(trial_);
  if (freedom_.arguments) std::ranges::copy(all_nodes(trial_), std::back_inserter(lists));
  // Of a stream, the code may have counted only a part.
  std::erase_if(lists, [&](const Sample* node) {
    return !node->is(Type::Kind::List) || node->parts.empty() ||
           (std::ssize(node->parts) != from && node->type != &string_list_type());
  });
  if (lists.empty()) return false;
  Sample* list = chance_.among(lists);
  length_.emplace(list, std::max<std::int64_t>(std::ssize(list->parts) + to - from, 0));
  return true;
}

// Strings.

bool Repair::replace(const Word& word, std::string text) {
  if (word.size() != 1 || !is_free(word[0]) || word[0].bytes == text) return false;
  edits_.push_back({word[0], std::move(text)});
  return true;
}

bool Repair::resize(const Word& word, std::int64_t growth) {
  Word free;
  std::ranges::copy_if(word, std::back_inserter(free), [&](const Piece& piece) {
    return is_free(piece) && std::ssize(piece.bytes) + growth >= 0;
  });
  if (free.empty() || growth > kMostGrowth) return false;
  const Piece piece = chance_.among(free);
  std::string text(piece.bytes);
  text.resize(std::ssize(text) + growth, text.empty() || chance_.percent(50) ? 'a' : text.back());
  return replace({piece}, std::move(text));
}

bool Repair::set_byte(const Word& word, std::size_t position, char byte, int depth) {
  for (Piece piece : word) {
    if (position >= piece.bytes.size()) {
      position -= piece.bytes.size();
      continue;
    }
    if (piece.kind == Piece::Kind::Byte) {
      const Wish wish{piece.source, static_cast<unsigned char>(piece.bytes[0]),
                      static_cast<unsigned char>(byte)};
      return grant(wish, true, depth);
    }
    if (piece.kind == Piece::Kind::Digest && may_grind_) {
      piece.offset += position;
      piece.bytes = piece.bytes.substr(position, 1);
      const auto solution = grind({{piece}, {{.bytes = {&byte, 1}}}}, freedom_, dataflow_, chance_);
      return solution && adopt(*solution);
    }
    std::string text(piece.bytes);
    text[position] = byte;
    return replace({piece}, std::move(text));
  }
  return false;
}

// Carrying it out.

void Repair::spread(const std::string& from, const std::string& to) {
  for (Sample* node : all_nodes(trial_)) {
    if (node->is(Type::Kind::String) && node->bytes == from) node->bytes = to;
  }
}

bool Repair::carry_back() {
  std::vector<std::pair<std::string, std::string>> changes;
  for (const Edit& edit : edits_) changes.emplace_back(edit.piece.bytes, edit.text);
  const auto is_whole_input = [&](const auto& change) {
    return std::ranges::any_of(dataflow_.inputs(), [&](const Input& input) {
      return input.role != Input::Role::Item && *input.text == change.first;
    });
  };
  if (!std::ranges::all_of(changes, is_whole_input)) return false;
  for (const auto& [from, to] : changes) spread(from, to);
  return true;
}

void Repair::commit(bool stay_honest) {
  for (const auto& [node, number] : numbers_) node->number = number;
  const bool honest = !trial_.back().forged || was_honest_;
  edits_ = in_plain(edits_, dataflow_.inputs());
  const bool stays = honest && stay_honest && carry_back();
  if (!stays) apply_edits(chance_.percent(90) ? with_lengths(edits_, dataflow_) : edits_, dataflow_.inputs());
  if (length_) length_->first->parts.resize(length_->second, Sample(chance_.among(length_->first->parts)));
  if (stays) trial_.back().forged.reset();
  stage_.charge(dataflow_.work());
}

}  // namespace authcheck::checker::refuter

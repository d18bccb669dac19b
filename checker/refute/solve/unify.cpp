#include "checker/refute/solve/unify.h"

#include <algorithm>
#include <deque>
#include <unordered_map>

#include "model/base/integer.h"

namespace authcheck::checker::refuter {
namespace {

constexpr std::int64_t kUnifierSteps = 6000;
constexpr std::size_t kLongPiece = 16;
constexpr std::size_t kLongestLiteral = 2000;

/// A list of what is left to match on one side. Lists share their tails, so going back costs nothing.
struct Token {
  Piece piece;         ///< A literal has one byte. An input is an unknown.
  bool fence = false;  ///< The end of a preimage or an equation, which only another fence matches.
  const Token* next = nullptr;
};

bool is(const Token* token, Piece::Kind kind) { return !token->fence && token->piece.kind == kind; }

class Unifier {
 public:
  Unifier(Freedom freedom, Dataflow& dataflow, Chance& chance)
      : freedom_(freedom), dataflow_(dataflow), chance_(chance) {}

  Unification run(const std::vector<Equation>& equations) {
    const Token* left = nullptr;
    const Token* right = nullptr;
    for (const auto& [a, b] : equations) {
      left = push(a, fence(left));
      right = push(b, fence(right));
    }
    const bool solved = solve(left, right);
    dataflow_.charge(static_cast<std::size_t>(kUnifierSteps - budget_) / 2);
    if (!solved) return {std::nullopt, deepest_};
    budget_ = kUnifierSteps;
    Solution solution{.wishes = wishes_};
    for (const auto& [unknown, word] : bindings_) {
      if (unknown.remnant == 0) solution.edits.push_back({unknown, spell(word)});
    }
    std::erase_if(solution.edits, [](const Edit& edit) { return edit.text == edit.piece.bytes; });
    return {solution};
  }

 private:
  const Token* fence(const Token* next) { return &tokens_.emplace_back(Token{.fence = true, .next = next}); }

  const Token* push_bytes(std::string_view bytes, const Token* next) {
    if (bytes.size() > kLongestLiteral) return fence(next);
    budget_ -= static_cast<std::int64_t>(bytes.size() / 4);
    for (std::size_t i = bytes.size(); i-- > 0;) {
      next = &tokens_.emplace_back(Token{.piece = {.bytes = bytes.substr(i, 1)}, .next = next});
    }
    return next;
  }

  [[nodiscard]] bool is_fixed(const Piece& piece) const {
    return piece.kind == Piece::Kind::Literal ||
           (piece.kind == Piece::Kind::Input && !freedom_.allows(dataflow_.input(piece).role));
  }

  const Token* push(const Word& word, const Token* next) {
    for (auto piece = word.rbegin(); piece != word.rend(); ++piece) {
      next = is_fixed(*piece) ? push_bytes(piece->bytes, next)
                              : &tokens_.emplace_back(Token{*piece, false, next});
    }
    return next;
  }

  [[nodiscard]] const Word* binding(const Piece& piece) const {
    if (piece.kind != Piece::Kind::Input) return nullptr;
    const auto found =
        std::ranges::find_if(bindings_, [&](const auto& bound) { return bound.first.same_as(piece); });
    return found == bindings_.end() ? nullptr : &found->second;
  }

  /// The same list, with no bound unknown at its head.
  const Token* resolve(const Token* token) {
    while (const Word* bound = binding(token->piece)) token = push(*bound, token->next);
    return token;
  }

  bool occurs(const Piece& unknown, const Piece& piece) {
    if (piece.same_as(unknown) || --budget_ < 0) return true;
    const Word* inner = piece.kind == Piece::Kind::Digest ? &dataflow_.preimage(piece) : binding(piece);
    return inner != nullptr &&
           std::ranges::any_of(*inner, [&](const Piece& part) { return occurs(unknown, part); });
  }

  std::string spell(const Word& word) {
    std::string text;
    for (const Piece& piece : word) {
      if (const Word* bound = --budget_ < 0 ? nullptr : binding(piece)) {
        text += spell(*bound);
      } else if (piece.kind == Piece::Kind::Digest && budget_ >= 0) {
        text += dataflow_.rehash(piece, spell(dataflow_.preimage(piece)));
      } else {
        text += piece.bytes;
      }
    }
    return text;
  }

  bool solve(const Token* a, const Token* b) {
    if (a == nullptr || b == nullptr) return a == b;
    if (--budget_ < 0) return false;
    a = resolve(a);
    b = resolve(b);
    if ((a->fence && b->fence) || a->piece.same_as(b->piece)) return solve(a->next, b->next);
    if (is(a, Piece::Kind::Input) || is(b, Piece::Kind::Input)) {
      if (is(b, Piece::Kind::Input) && (!is(a, Piece::Kind::Input) || yields(b->piece, a->piece)))
        std::swap(a, b);
      return assign(a, b) || (is(b, Piece::Kind::Input) && assign(b, a));
    }
    if (a->fence || b->fence) return false;
    if (a->piece.kind < b->piece.kind) std::swap(a, b);
    if (is(a, Piece::Kind::Literal)) return a->piece.bytes == b->piece.bytes && solve(a->next, b->next);
    return is(a, Piece::Kind::Digest) ? match_digest(a, b) : match_number(a, b);
  }

  /// Which of two unknowns takes the other's value. Most often the proof adapts to the arguments.
  bool yields(const Piece& first, const Piece& second) {
    const bool by_role = dataflow_.input(first).role < dataflow_.input(second).role;
    return by_role != chance_.percent(20);
  }

  /// Tries each run of tokens at the head of `others` as the value of the unknown.
  bool assign(const Token* unknown, const Token* others) {
    Word taken;
    std::vector<const Token*> rests{others};
    std::size_t bytes = 0;
    std::size_t same_size = 0;
    while (!rests.back()->fence && !occurs(unknown->piece, rests.back()->piece)) {
      taken.push_back(rests.back()->piece);
      bytes += taken.back().bytes.size();
      if (bytes <= unknown->piece.bytes.size()) same_size = taken.size();
      rests.push_back(resolve(rests.back()->next));
    }
    const std::size_t first = chance_.percent(70) ? same_size : chance_.below(rests.size());
    for (std::size_t i = 0; i < rests.size() && budget_ >= 0; ++i) {
      const std::size_t count = (first + i) % rests.size();
      if (unknown->next->fence && !rests[count]->fence && !is(rests[count], Piece::Kind::Input)) continue;
      Word value(taken.begin(), taken.begin() + static_cast<std::ptrdiff_t>(count));
      if (chance_.percent(50) && straddle(unknown, value, rests[count])) return true;
      if (overlap(unknown, value, rests[count])) return true;
      bindings_.emplace_back(unknown->piece, std::move(value));
      if (solve(unknown->next, rests[count])) return true;
      bindings_.pop_back();
    }
    return false;
  }

  /// Keeps the length of a long unknown, which the code may well check, by letting it reach into the unknown
  /// `next`. That one then starts with the same filler.
  bool straddle(const Token* unknown, Word value, const Token* next) {
    std::size_t size = 0;
    for (const Piece& piece : value) size += piece.bytes.size();
    const std::string_view old = unknown->piece.bytes;
    if (!is(next, Piece::Kind::Input) || old.size() < kLongPiece || size >= old.size()) return false;
    return share(old.substr(size), unknown, std::move(value), next);
  }

  /// Keeps the length of a long unknown `next` that ends its preimage, where a few bytes such as a tag follow
  /// `unknown` to the end of its own. Those become the last bytes of `next`.
  bool overlap(const Token* unknown, const Word& value, const Token* next) {
    const std::string_view old = next->piece.bytes;
    if (!is(next, Piece::Kind::Input) || old.size() < kLongPiece || !next->next->fence) return false;
    std::size_t tail = 0;
    const Token* end = unknown->next;
    for (; is(end, Piece::Kind::Literal) && tail < kLongPiece; end = end->next) ++tail;
    return tail > 0 && end->fence && share(old.substr(0, old.size() - tail), unknown, value, next);
  }

  /// Goes on with `bytes` at the end of `unknown`, after `value`, and at the start of the unknown `next`.
  bool share(std::string_view bytes, const Token* unknown, Word value, const Token* next) {
    if (next->piece.same_as(unknown->piece) ||
        std::ranges::any_of(value, [&](const Piece& p) { return occurs(next->piece, p); }))
      return false;
    const Piece filler{.bytes = bytes};
    Piece rest = next->piece;
    ++rest.remnant;
    value.push_back(filler);
    bindings_.emplace_back(unknown->piece, std::move(value));
    bindings_.emplace_back(next->piece, Word{filler, rest});
    if (solve(unknown->next, push({rest}, next->next))) return true;
    bindings_.resize(bindings_.size() - 2);
    return false;
  }

  /// `b` is a digest or a literal.
  bool match_digest(const Token* a, const Token* b) {
    const Piece& x = a->piece;
    const Piece& y = b->piece;
    if (y.kind == Piece::Kind::Digest && x.coding == y.coding && x.offset == y.offset &&
        x.bytes.size() == y.bytes.size()) {
      std::size_t depth = 0;
      for (const Token* rest = a; rest != nullptr; rest = rest->next) depth += rest->fence ? 1 : 0;
      if (depth >= depth_ && x.bytes != y.bytes) {
        depth_ = depth;
        deepest_ = {x.source, y.source};
      }
      return solve(push(dataflow_.preimage(x), fence(a->next)), push(dataflow_.preimage(y), fence(b->next)));
    }
    return x.bytes[0] == y.bytes[0] && solve(push_bytes(x.bytes, a->next), b);
  }

  [[nodiscard]] Wish wish(const Piece& number, std::int64_t to) const {
    const Step& step = dataflow_.steps()[number.source];
    return {number.source, step.operands[number.kind == Piece::Kind::Byte ? 1 : 0].integer(), to};
  }

  /// `a` is a numeral or a character. It matches any other, for it may be a length that is about to change.
  bool match_number(const Token* a, const Token* b) {
    std::vector<Wish> ways;
    const Token* rest = b->next;
    if (a->piece.kind == b->piece.kind) {
      ways = {wish(a->piece, wish(b->piece, 0).from), wish(b->piece, wish(a->piece, 0).from)};
    } else if (!is(b, Piece::Kind::Literal)) {
      return solve(push_bytes(a->piece.bytes, a->next), b);
    } else if (is(a, Piece::Kind::Byte)) {
      ways = {wish(a->piece, static_cast<unsigned char>(b->piece.bytes[0]))};
    } else {
      std::string digits(b->piece.bytes);
      for (; is(rest, Piece::Kind::Literal) && rest->piece.bytes >= "0" && rest->piece.bytes <= "9";
           rest = rest->next) {
        digits += rest->piece.bytes;
      }
      const auto number = integer::of_string(digits);
      if (!number) return false;
      ways = {wish(a->piece, *number)};
    }
    if (ways[0].from == ways[0].to) return solve(a->next, rest);
    wishes_.push_back(std::move(ways));
    if (solve(a->next, rest)) return true;
    wishes_.pop_back();
    return false;
  }

  Freedom freedom_;
  Dataflow& dataflow_;
  Chance& chance_;
  std::int64_t budget_ = kUnifierSteps;
  std::size_t depth_ = 0;
  std::vector<std::size_t> deepest_;
  std::deque<Token> tokens_;
  std::deque<std::pair<Piece, Word>> bindings_;
  std::vector<std::vector<Wish>> wishes_;
};

constexpr std::size_t kLongestGround = 4;
constexpr std::size_t kMostGrindingBits = 18;
constexpr std::size_t kMostGrindingWork = 12'000'000;

std::size_t bits_in(const Word& word) {
  std::size_t bits = 0;
  for (const Piece& piece : word) {
    if (piece.kind == Piece::Kind::Digest)
      bits += piece.bytes.size() * (piece.coding == Piece::Coding::ToHex ? 4 : 8);
  }
  return bits;
}

/// A piece that `word` depends on and `other` does not.
std::optional<Piece> own_unknown(const Word& word, const Word& other, Freedom freedom, Dataflow& dataflow,
                                 Chance& chance) {
  Word found = dataflow.inputs_in(word);
  const Word shared = dataflow.inputs_in(other);
  std::erase_if(found, [&](const Piece& piece) {
    return !freedom.allows(dataflow.input(piece).role) ||
           std::ranges::any_of(shared, [&](const Piece& p) { return p.same_as(piece); });
  });
  if (found.empty()) return std::nullopt;
  return chance.among(found);
}

/// A long piece keeps its length, which the code may check.
std::vector<Edit> variation(const std::optional<Piece>& piece, std::size_t counter, char mark) {
  if (!piece) return {};
  const std::string tail = mark + std::to_string(counter);
  const std::size_t kept = piece->bytes.size() - (piece->bytes.size() >= kLongPiece ? tail.size() : 0);
  return {{*piece, std::string(piece->bytes.substr(0, kept)) + tail}};
}

}  // namespace

Unification unify(const std::vector<Equation>& equations, Freedom freedom, Dataflow& dataflow,
                  Chance& chance) {
  return Unifier(freedom, dataflow, chance).run(equations);
}

std::optional<Solution> grind(const Equation& equation, Freedom freedom, Dataflow& dataflow, Chance& chance) {
  const auto& [left, right] = equation;
  const std::size_t bits = std::max(bits_in(left), bits_in(right));
  if (bits == 0 || bits > 8 * kLongestGround) return std::nullopt;
  const auto x = own_unknown(left, right, freedom, dataflow, chance);
  const auto y = own_unknown(right, left, freedom, dataflow, chance);
  const std::size_t needed = (x && y ? bits / 2 : bits) + 2;
  if ((!x && !y) || needed > kMostGrindingBits) return std::nullopt;

  std::unordered_map<std::string, std::size_t> lefts;
  std::unordered_map<std::string, std::size_t> rights;
  for (std::size_t i = 0; i < std::size_t{1} << needed && dataflow.work() < kMostGrindingWork; ++i) {
    const std::string a = x || i == 0 ? dataflow.spell(left, variation(x, i, 'x')) : lefts.begin()->first;
    const std::string b = y || i == 0 ? dataflow.spell(right, variation(y, i, 'y')) : rights.begin()->first;
    if (a.size() != b.size()) break;
    lefts.emplace(a, i);
    rights.emplace(b, i);
    if (!rights.contains(a) && !lefts.contains(b)) continue;
    const std::string& common = rights.contains(a) ? a : b;
    Solution solution{variation(x, lefts[common], 'x')};
    for (Edit& edit : variation(y, rights[common], 'y')) solution.edits.push_back(std::move(edit));
    return solution;
  }
  return std::nullopt;
}

}  // namespace authcheck::checker::refuter

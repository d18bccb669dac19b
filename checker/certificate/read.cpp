#include <algorithm>
#include <functional>

#include "checker/certificate/given.h"
#include "checker/certificate/proof.h"
#include "checker/certificate/words.h"

namespace authcheck::checker::certificate {

using namespace logic;

namespace {

constexpr std::size_t kMostTerms = 1'000'000;
constexpr std::size_t kMostOthers = 50'000;  ///< In any other table, and in a list.
constexpr std::int64_t kMostWork = 20'000'000;

void require(bool holds, const char* otherwise) {
  if (!holds) throw Malformed(otherwise);
}

class Reader {
 public:
  Reader(std::string_view text, const obligations::Goal& goal, Kernel* kernel)
      : left_(text), theory_(goal.formula().theory()), given_(goal), kernel_(kernel) {}

  std::vector<Instance> proof() {
    lines_until("goal");
    return list([&] { return instance(); });
  }

  Terms terms_alone() {
    lines_until("terms");
    return terms();
  }

 private:
  std::string_view word() {
    constexpr std::string_view kBlanks = " \t\r\n";
    left_.remove_prefix(std::min(left_.find_first_not_of(kBlanks), left_.size()));
    const std::string_view first = left_.substr(0, left_.find_first_of(kBlanks));
    require(!first.empty(), "it ends too early");
    left_.remove_prefix(first.size());
    return first;
  }

  Number number() {
    const std::string_view text = word();
    const std::string_view digits = text.substr(text[0] == '-' ? 1 : 0);
    require(!digits.empty() && digits.find_first_not_of("0123456789") == std::string_view::npos,
            "a number is expected");
    Number value = 0;
    for (const char digit : digits) value = plus(times(value, 10), digit - '0');
    return text[0] == '-' ? -value : value;
  }

  std::size_t below(std::size_t end) {
    const Number value = number();
    require(value >= 0 && value < end, "a number is out of range");
    return static_cast<std::size_t>(value);
  }

  std::string bytes() {
    const std::string_view text = word();
    const std::optional<std::string> read = unescaped(text.substr(1));
    if (text[0] != '\'' || !read) throw Malformed("a string is expected");
    return *read;
  }

  Sort sort() {
    const std::string_view text = word();
    require(text == "B" || text == "I" || text == "S" || text == "V", "a sort is expected");
    return static_cast<Sort>(text[0]);
  }

  template <class Read>
  std::vector<std::invoke_result_t<Read>> list(const Read& read) {
    std::vector<std::invoke_result_t<Read>> all;
    for (std::size_t left = below(kMostOthers); left > 0; --left) all.push_back(read());
    return all;
  }

  template <class T>
  T entry(const std::vector<T>& table) {
    return table[below(table.size())];
  }

  bool flag() { return below(2) == 1; }
  std::int64_t tag() { return static_cast<std::int64_t>(number()); }
  Range range() { return {number(), number()}; }
  Terms terms() {
    return list([&] { return entry(terms_); });
  }

  void lines_until(std::string_view last) {
    for (std::string_view keyword = word(); keyword != last; keyword = word()) {
      if (const std::optional<Op> op = op_named(keyword)) {
        terms_.push_back(term(*op));
      } else {
        declaration(keyword);
        ++others_;
      }
      require(terms_.size() < kMostTerms && others_ < kMostOthers, "it is too long");
    }
  }

  Term term(Op op) {
    if (op == Op::Boolean) return theory_.boolean(flag());
    if (op == Op::Integer) return theory_.integer(number());
    if (op == Op::Text) return theory_.text(bytes());
    if (op == Op::Variable) {
      const Sort own = sort();
      const std::string name = bytes();
      return theory_.variable(own, name, number());
    }
    const Symbol symbol = op >= Op::Call                         ? entry(functions_)
                          : op >= Op::Block && op <= Op::Field   ? entry(constructors_)
                          : op == Op::Hash || op == Op::Preimage ? entry(hashes_)
                          : op == Op::Has                        ? entry(shapes_)
                          : op == Op::Belongs                    ? entry(domains_)
                                                                 : static_cast<Symbol>(below(1));
    const Head head{op, symbol, number()};
    return theory_.make(head, terms());
  }

  void declaration(std::string_view keyword) {
    if (keyword == "given_function") return functions_.push_back(entry(given_.functions));
    if (keyword == "given_shape") return shapes_.push_back(entry(given_.shapes));
    if (keyword == "hash") return hashes_.push_back(theory_.add(HashFunction{bytes(), number()}));
    if (keyword == "constructor") return constructor();
    if (keyword == "domain") return domain();
    if (keyword == "shapes") return shapes();
    if (keyword == "ghost") return ghost();
    if (keyword == "choice") return choice();
    require(keyword == "lemmas" && kernel_ != nullptr, "a line is not understood");
    lemmas();
  }

  void constructor() {
    constexpr auto kFamilies = static_cast<std::size_t>(Constructor::Family::Opaque) + 1;
    constructors_.push_back(theory_.add(
        Constructor{static_cast<Constructor::Family>(below(kFamilies)), tag(), below(kMostOthers), bytes()}));
  }

  void domain() {
    const auto tags = [&] { return list([&] { return tag(); }); };
    Domain own{tags(), tags(), flag()};
    for (const Symbol one : list([&] { return entry(constructors_); })) own.constructor = one;
    domains_.push_back(theory_.add(own));
  }

  void shapes() {
    std::vector<Shape> batch(below(kMostOthers - std::min(shapes_.size(), kMostOthers)));
    for (std::size_t i = 0; i < batch.size(); ++i)
      shapes_.push_back(static_cast<Symbol>(theory_.shapes().size() + i));
    for (Shape& own : batch) {
      own.any = flag();
      own.is_held = flag();
      own.integers = list([&] { return range(); });
      for (const Range one : list([&] { return range(); })) own.lengths = one;
      own.cases = list([&] {
        return Shape::Case{entry(constructors_), list([&] { return entry(shapes_); })};
      });
    }
    theory_.add(batch);
  }

  void ghost() {
    const std::string name = bytes();
    const Sort own = sort();
    theory_.define(name, terms(), own, [&](Symbol self) {
      functions_.push_back(self);
      lines_until("body");
      return entry(terms_);
    });
  }

  void choice() {
    const Terms parameters = terms();
    const Terms chosen = terms();
    require((others_ += chosen.size() * (chosen.size() + parameters.size()) / 16) < kMostOthers,
            "it is too long");
    const Symbol first = theory_.choose(parameters, chosen, entry(terms_));
    for (Symbol i = 0; i < chosen.size(); ++i) functions_.push_back(first + i);
  }

  Instance instance() {
    const std::string_view of = word();
    if (of == "theorem") return {Instance::Theorem{entry(lemmas_)}, terms()};
    if (of == "hypothesis") return {Instance::Hypothesis{below(kMostOthers)}, terms()};
    return {&axiom_named(of), terms()};
  }

  void lemmas() {
    const std::vector<Lemma> group = list([&] {
      Lemma own{terms(), entry(terms_), terms()};
      own.by_bits = flag();
      own.uses = list([&] { return instance(); });
      return own;
    });
    const std::size_t first = kernel_->propose(group);
    for (std::size_t i = 0; i < group.size(); ++i) lemmas_.push_back(first + i);
  }

  std::string_view left_;
  Theory& theory_;
  Given given_;
  Kernel* kernel_;
  Terms terms_;
  std::vector<Symbol> constructors_, hashes_, domains_, shapes_, functions_;
  std::vector<std::size_t> lemmas_;
  std::size_t others_ = 0;
};

}  // namespace

Limit::Limit(Theory& theory) : theory_(theory) { theory.limit_work(kMostWork); }

Terms read_terms(std::string_view text, const obligations::Goal& goal) {
  const Limit limit(goal.formula().theory());
  return Reader(text, goal, nullptr).terms_alone();
}

std::vector<Instance> read_proof(std::string_view text, const obligations::Goal& goal, Kernel& kernel) {
  const Limit limit(goal.formula().theory());
  return Reader(text, goal, &kernel).proof();
}

std::optional<Proved> replay(std::string_view text, const obligations::Goal& goal, Kernel& kernel,
                             std::vector<Instance>* uses) {
  const std::vector<Instance> read = read_proof(text, goal, kernel);
  const Limit limit(goal.formula().theory());
  if (uses != nullptr) *uses = read;
  const std::optional<Proved> proved = kernel.prove(goal, read);
  // The kernel takes work that has run out for a wrong step. To make any term then throws, and so tells
  // which.
  if (!proved) (void)goal.formula();
  return proved;
}

}  // namespace authcheck::checker::certificate

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "checker/certificate/given.h"
#include "checker/certificate/proof.h"
#include "checker/certificate/words.h"
#include "model/base/overloaded.h"

namespace authcheck::checker::certificate {

using namespace logic;

namespace {

/// Each method gives the words that name something, and first writes the lines for it if it is new.
class Writer {
 public:
  Writer(const obligations::Goal& goal, const Kernel* kernel)
      : theory_(goal.formula().theory()), given_(goal), kernel_(kernel) {}

  std::string proof(const std::vector<Instance>& uses) {
    line({"goal", list(uses, &Writer::instance)});
    return std::move(text_);
  }

  std::string terms_alone(const Terms& all) {
    line({"terms", terms(all)});
    return std::move(text_);
  }

 private:
  using Places = std::map<std::size_t, std::size_t>;

  /// The items of braces are evaluated in order, which fixes the order of the lines.
  static std::string words(std::initializer_list<std::string> all) {
    return fmt::to_string(fmt::join(all, " "));
  }
  void line(std::initializer_list<std::string> all) { text_ += words(all) + '\n'; }
  static std::string number(Number value) { return fmt::to_string(value); }
  static std::string flag(bool value) { return value ? "1" : "0"; }
  static std::string bytes(std::string_view text) { return '\'' + escaped(text); }
  static std::string range(Range one) { return words({number(one.low), number(one.high)}); }
  static std::string add(Places& table, std::size_t key) {
    return number(table.emplace(key, table.size()).first->second);
  }

  template <class Items, class Spell>
  std::string list(const Items& items, const Spell& spell) {
    std::string all = number(items.size());
    for (const auto& item : items) {
      if constexpr (std::is_member_pointer_v<Spell>) {
        all += ' ' + (this->*spell)(item);
      } else {
        all += ' ' + spell(item);
      }
    }
    return all;
  }
  template <class T>
  static std::vector<T> at_most_one(const std::optional<T>& item) {
    return item ? std::vector<T>{*item} : std::vector<T>{};
  }
  std::string terms(const Terms& all) { return list(all, &Writer::term); }

  std::string constructor(Symbol symbol) {
    const Constructor& own = theory_.constructors()[symbol];
    if (!constructors_.contains(symbol))
      line({"constructor", number(static_cast<int>(own.family)), number(own.tag), number(own.arity),
            bytes(own.label)});
    return add(constructors_, symbol);
  }

  std::string hash(Symbol symbol) {
    const HashFunction& own = theory_.hashes()[symbol];
    if (!hashes_.contains(symbol)) line({"hash", bytes(own.name), number(own.width)});
    return add(hashes_, symbol);
  }

  std::string domain(Symbol symbol) {
    const Domain& own = theory_.domains()[symbol];
    if (!domains_.contains(symbol)) {
      line({"domain", list(own.immediates, number), list(own.tags, number), flag(own.is_open),
            list(at_most_one(own.constructor), &Writer::constructor)});
    }
    return add(domains_, symbol);
  }

  /// Whether the symbol has its place, which one that is given gets here.
  bool is_placed(Symbol symbol, Places& table, const std::vector<Symbol>& given, const char* keyword) {
    if (table.contains(symbol)) return true;
    const auto found = std::ranges::find(given, symbol);
    if (found == given.end()) return false;
    line({keyword, number(found - given.begin())});
    add(table, symbol);
    return true;
  }

  std::string shape(Symbol symbol) {
    std::vector<Symbol> batch;
    const auto gather = [&](const auto& self, Symbol one) -> void {
      if (is_placed(one, shapes_, given_.shapes, "given_shape") || std::ranges::count(batch, one) > 0) return;
      batch.push_back(one);
      for (const Shape::Case& alternative : theory_.shapes()[one].cases) {
        for (const Symbol field : alternative.fields) self(self, field);
      }
    };
    gather(gather, symbol);
    const auto place = [&](Symbol one) { return add(shapes_, one); };
    std::ranges::for_each(batch, place);
    const auto alternative = [&](const Shape::Case& one) {
      return words({constructor(one.constructor), list(one.fields, place)});
    };
    const auto spell = [&](Symbol one) {
      const Shape& own = theory_.shapes()[one];
      return words({flag(own.any), flag(own.is_held), list(own.integers, range),
                    list(at_most_one(own.lengths), range), list(own.cases, alternative)});
    };
    if (!batch.empty()) line({"shapes", list(batch, spell)});
    return place(symbol);
  }

  std::string function(Symbol symbol) {
    if (is_placed(symbol, functions_, given_.functions, "given_function")) return add(functions_, symbol);
    const Function& own = theory_.functions()[symbol];
    if (own.choice) {
      line({"choice", terms(own.parameters), terms(own.choice->chosen), term(own.choice->property)});
      for (std::size_t i = 0; i < own.choice->chosen.size(); ++i) add(functions_, own.choice->first + i);
      return add(functions_, symbol);
    }
    // Definitions do not nest.
    walk({&own.value, 1}, [&](Term part) {
      if (part->op >= Op::Call && part->symbol != symbol) function(part->symbol);
    });
    line({"ghost", bytes(own.name), {static_cast<char>(own.sort)}, terms(own.parameters)});
    add(functions_, symbol);
    line({"body", term(own.value)});
    return add(functions_, symbol);
  }

  std::string symbol_of(Term one) {
    if (one->op >= Op::Call) return function(one->symbol);
    if (one->op >= Op::Block && one->op <= Op::Field) return constructor(one->symbol);
    if (one.is(Op::Hash) || one.is(Op::Preimage)) return hash(one->symbol);
    return one.is(Op::Has) ? shape(one->symbol) : one.is(Op::Belongs) ? domain(one->symbol) : "0";
  }

  std::string term(Term one) {
    if (terms_.contains(one->id)) return add(terms_, one->id);
    const std::string rest =
        one.is(Op::Variable) ? words({{static_cast<char>(one->sort)}, bytes(one->text), number(one->number)})
        : one.is(Op::Text)   ? bytes(one->text)
        : one->op < Op::Text ? number(one->number)
                             : words({symbol_of(one), number(one->number), terms(one->args)});
    // The definition of its function may have had it as a part.
    if (!terms_.contains(one->id)) line({std::string(name(one->op)), rest});
    return add(terms_, one->id);
  }

  std::string instance(const Instance& use) {
    return words(
        {match(
             use.of, [](const Axiom* axiom) { return std::string(axiom->name); },
             [&](Instance::Theorem theorem) { return "theorem " + lemma(theorem.number); },
             [](Instance::Hypothesis hypothesis) { return "hypothesis " + number(hypothesis.place); }),
         terms(use.args)});
  }

  std::string lemma(std::size_t index) {
    if (lemmas_.contains(index)) return add(lemmas_, index);
    const Kernel::Entry& entry = kernel_->lemmas().at(index);
    std::string group = number(entry.end - entry.first);
    for (std::size_t i = entry.first; i < entry.end; ++i) {
      const Lemma& own = kernel_->lemmas()[i].lemma;
      group += "\n  " + words({terms(own.parameters), term(own.claim), terms(own.measure), flag(own.by_bits),
                               own.by_bits ? "0" : list(own.uses, &Writer::instance)});
    }
    line({"lemmas", group});
    for (std::size_t i = entry.first; i < entry.end; ++i) add(lemmas_, i);
    return add(lemmas_, index);
  }

  const Theory& theory_;
  Given given_;
  const Kernel* kernel_;
  Places constructors_, hashes_, domains_, shapes_, functions_, terms_, lemmas_;
  std::string text_;
};

}  // namespace

std::string write_proof(const obligations::Goal& goal, const Kernel& kernel,
                        const std::vector<Instance>& uses) {
  return Writer(goal, &kernel).proof(uses);
}

std::string write_terms(const obligations::Goal& goal, const Terms& terms) {
  return Writer(goal, nullptr).terms_alone(terms);
}

}  // namespace authcheck::checker::certificate

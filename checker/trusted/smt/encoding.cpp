#include "checker/trusted/smt/encoding.h"

#include <fmt/format.h>

#include <map>

namespace authcheck::checker {

using namespace logic;

namespace {

class Encoder {
 public:
  explicit Encoder(z3::context& context)
      : z3_(context),
        truths_(context.bool_sort()),
        integers_(context.int_sort()),
        strings_(context.uninterpreted_sort("Bytes")),
        values_(context.uninterpreted_sort("Value")),
        kinds_(context.uninterpreted_sort("Kind")),
        kind_of_(context.function("kind", values_, kinds_)),
        facts_(context),
        texts_(context),
        kinds_in_order_(context) {}

  z3::expr_vector all(Args facts, const z3::expr_vector* guards) {
    for (unsigned i = 0; i < facts.size(); ++i) {
      const z3::expr& fact = encode(facts[i]);
      facts_.push_back(
          guards != nullptr && i < guards->size() ? z3::implies((*guards)[static_cast<int>(i)], fact) : fact);
    }
    for (const z3::expr_vector& constants : {kinds_in_order_, texts_}) {
      if (constants.size() > 1) facts_.push_back(z3::distinct(constants));
    }
    return facts_;
  }

  z3::expr next(Term term, z3::solver& solver) {
    const unsigned constants = texts_.size() + kinds_in_order_.size();
    z3::expr own = encode(term);
    solver.add(constants < texts_.size() + kinds_in_order_.size() ? all({}, nullptr) : facts_);
    return facts_.resize(0), own;
  }

 private:
  /// One of the ways to build a value: from an integer, from a string, or as a block of some layout.
  struct Form {
    z3::expr kind;
    z3::func_decl build;
    std::vector<z3::func_decl> parts;
  };

  const z3::expr& encode(Term term) {
    if (const auto known = done_.find(term); known != done_.end()) return known->second;
    return done_.emplace(term, convert(term)).first->second;
  }

  z3::expr convert(Term term) {
    switch (term->op) {
      case Op::Boolean: return z3_.bool_val(term.is_true());
      case Op::Integer: return z3_.int_val(fmt::format("{}", term->number).c_str());
      case Op::Variable: return z3_.constant(spelling(term->text).c_str(), sort(term->sort));
      case Op::Text:
        texts_.push_back(z3_.constant(spelling(term->text).c_str(), strings_));
        return texts_.back();
      case Op::Name: return encode(term[0]);
      case Op::If: return convert_if(term);
      case Op::Equal: return encode(term[0]) == encode(term[1]);
      case Op::AtMost: return encode(term[0]) <= encode(term[1]);
      case Op::Sum: {
        z3::expr_vector parts(z3_);
        parts.push_back(encode(term[0]));
        for (std::size_t i = 1; i < term->args.size(); i += 2)
          parts.push_back(encode(term[i]) * encode(term[i + 1]));
        return z3::sum(parts);
      }
      case Op::Concat: {
        z3::expr row = encode(term->args.back());
        for (std::size_t i = term->args.size() - 1; i-- > 0;) row = function(term)(encode(term[i]), row);
        return row;
      }
      case Op::OfInt:
      case Op::OfString:
      case Op::Block: return built(form(term), arguments(term));
      case Op::IsInt:
      case Op::IsString:
      case Op::Is: return tested(form(term), encode(term[0]));
      case Op::ToInt:
      case Op::ToString:
      case Op::Field: return form(term).parts.at(static_cast<std::size_t>(term->number))(encode(term[0]));
      default: return apply(function(term), arguments(term));
    }
  }

  z3::expr convert_if(Term term) {
    const z3::expr& condition = encode(term[0]);
    if (term[1].is_false() && term[2].is_true()) return !condition;
    if (term[1].is(Op::Boolean))
      return term[1].is_true() ? condition || encode(term[2]) : !condition && encode(term[2]);
    if (term[2].is(Op::Boolean))
      return term[2].is_true() ? z3::implies(condition, encode(term[1])) : condition && encode(term[1]);
    return z3::ite(condition, encode(term[1]), encode(term[2]));
  }

  /// A value that is built has its kind and its parts.
  z3::expr built(const Form& form, const std::vector<z3::expr>& parts) {
    z3::expr value = apply(form.build, parts);
    facts_.push_back(kind_of_(value) == form.kind);
    for (std::size_t i = 0; i < parts.size(); ++i) facts_.push_back(form.parts[i](value) == parts[i]);
    return value;
  }

  /// A value of a kind is built of its parts.
  z3::expr tested(const Form& form, const z3::expr& value) {
    std::vector<z3::expr> parts;
    count_parts(form.parts.size());
    for (const z3::func_decl& part : form.parts) parts.push_back(part(value));
    z3::expr test = kind_of_(value) == form.kind;
    facts_.push_back(z3::implies(test, value == apply(form.build, parts)));
    return test;
  }

  /// The one that the term builds, tests or takes apart.
  const Form& form(Term term) {
    const Sort field = term->op >= Op::Block      ? Sort::Value
                       : term->op >= Op::OfString ? Sort::String
                                                  : Sort::Int;
    const bool is_block = field == Sort::Value;
    const std::pair key(field, is_block ? term.theory().layout(term->symbol) : 0);
    if (const auto known = forms_.find(key); known != forms_.end()) return known->second;
    const std::string name = spelling(is_block ? "block" : field == Sort::Int ? "int" : "string");
    z3::sort_vector domain(z3_);
    std::vector<z3::func_decl> parts;
    while (parts.size() < (is_block ? term.theory().constructors()[term->symbol].arity : 1)) {
      parts.push_back(z3_.function(fmt::format("{}.{}", name, parts.size()).c_str(), values_, sort(field)));
      domain.push_back(sort(field));
    }
    count_parts(parts.size());
    kinds_in_order_.push_back(z3_.constant(("is" + name).c_str(), kinds_));
    Form made{kinds_in_order_.back(), z3_.function(name.c_str(), domain, values_), std::move(parts)};
    return forms_.emplace(key, std::move(made)).first->second;
  }

  const z3::func_decl& function(Term term) {
    const std::pair key(term->op, term->symbol);
    if (const auto known = functions_.find(key); known != functions_.end()) return known->second;
    const std::string name =
        spelling(std::string(logic::name(term->op)) +
                 (term->op >= Op::Call ? "_" + term.theory().functions()[term->symbol].name : ""));
    z3::sort_vector domain(z3_);
    for (const Term argument : Args(term->args).first(term.is(Op::Concat) ? 2 : term->args.size()))
      domain.push_back(sort(argument->sort));
    return functions_.emplace(key, z3_.function(name.c_str(), domain, sort(term->sort))).first->second;
  }

  /// A short certificate could test many values for a vast constructor.
  void count_parts(std::size_t more) {
    constexpr std::size_t kMostParts = 200'000;
    if ((parts_ += more) > kMostParts) throw Malformed("the terms grow too large");
  }

  std::vector<z3::expr> arguments(Term term) {
    std::vector<z3::expr> all;
    all.reserve(term->args.size());
    for (const Term argument : term->args) all.push_back(encode(argument));
    return all;
  }

  static z3::expr apply(const z3::func_decl& function, const std::vector<z3::expr>& args) {
    return function(static_cast<unsigned>(args.size()), args.data());
  }

  /// The number keeps names apart. The rest is for whoever reads the query.
  std::string spelling(std::string_view text) {
    std::string name = "_";
    for (const char letter : text.substr(0, 32))
      name += std::isalnum(static_cast<unsigned char>(letter)) != 0 ? letter : '_';
    return fmt::format("{}.{}", name, names_++);
  }

  [[nodiscard]] const z3::sort& sort(Sort own) const {
    return own == Sort::Bool     ? truths_
           : own == Sort::Int    ? integers_
           : own == Sort::String ? strings_
                                 : values_;
  }

  z3::context& z3_;
  z3::sort truths_, integers_, strings_, values_, kinds_;
  z3::func_decl kind_of_;
  z3::expr_vector facts_, texts_, kinds_in_order_;
  TermMap<z3::expr> done_;
  std::map<std::pair<Op, Symbol>, z3::func_decl> functions_;
  std::map<std::pair<Sort, Symbol>, Form> forms_;
  std::size_t names_ = 0, parts_ = 0;
};

}  // namespace

z3::expr_vector encode(z3::context& context, Args facts, const z3::expr_vector* guards) {
  return Encoder(context).all(facts, guards);
}

std::function<z3::expr(Term)> encoder_for(z3::solver& solver) {
  return
      [&solver, own = std::make_shared<Encoder>(solver.ctx())](Term term) { return own->next(term, solver); };
}

}  // namespace authcheck::checker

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
        strings_(context.uninterpreted_sort("Bytes")),
        values_(context.uninterpreted_sort("Value")),
        kinds_(context.uninterpreted_sort("Kind")),
        kind_of_(context.function("kind", values_, kinds_)),
        facts_(context),
        texts_(context),
        kinds_in_order_(context) {}

  z3::expr_vector all(Args facts, const z3::expr_vector* guards) {
    for (unsigned i = 0; i < facts.size(); ++i) {
      const z3::expr fact = encode(facts[i]);
      facts_.push_back(
          guards != nullptr && i < guards->size() ? z3::implies((*guards)[static_cast<int>(i)], fact) : fact);
    }
    for (const z3::expr_vector& constants : {kinds_in_order_, texts_}) {
      if (constants.size() > 1) facts_.push_back(z3::distinct(constants));
    }
    return facts_;
  }

 private:
  z3::expr encode(Term term) {
    if (const auto known = done_.find(term); known != done_.end()) return known->second;
    const z3::expr made = done_.emplace(term, convert(term)).first->second;
    add_laws(term, made);
    return made;
  }

  z3::expr convert(Term term) {
    switch (term->op) {
      case Op::Boolean: return z3_.bool_val(term.is_true());
      case Op::Integer: return z3_.int_val(fmt::format("{}", term->number).c_str());
      case Op::Variable:
      case Op::Text: return z3_.constant(spelling(term->text).c_str(), sort(term->sort));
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
      case Op::IsInt:
      case Op::IsString:
      case Op::Is: return kind_of_(encode(term[0])) == kind(term);
      default: {
        z3::expr_vector args(z3_);
        for (const Term argument : term->args) args.push_back(encode(argument));
        return function(term)(args);
      }
    }
  }

  z3::expr convert_if(Term term) {
    const z3::expr condition = encode(term[0]);
    if (term[1].is_false() && term[2].is_true()) return !condition;
    if (term[1].is(Op::Boolean))
      return term[1].is_true() ? condition || encode(term[2]) : !condition && encode(term[2]);
    if (term[2].is(Op::Boolean))
      return term[2].is_true() ? z3::implies(condition, encode(term[1])) : condition && encode(term[1]);
    return z3::ite(condition, encode(term[1]), encode(term[2]));
  }

  /// A value that is built has its kind and its parts, and a value of a kind is built of its parts.
  void add_laws(Term term, const z3::expr& made) {
    const bool is_int = term.is(Op::OfInt) || term.is(Op::IsInt);
    const Op unbox = is_int ? Op::ToInt : Op::ToString;
    if (term.is(Op::Text)) texts_.push_back(made);
    if (term.is(Op::IsInt) || term.is(Op::IsString) || term.is(Op::Is)) {
      const Term built = term.is(Op::Is) ? spell_out(term->symbol, term[0]) : box(make(unbox, {term[0]}));
      facts_.push_back(z3::implies(made, encode(term[0]) == encode(built)));
    } else if (term.is(Op::OfInt) || term.is(Op::OfString) || term.is(Op::Block)) {
      facts_.push_back(kind_of_(made) == kind(term));
      const Term any = term.theory().variable(Sort::Value, "");
      for (std::size_t i = 0; i < term->args.size(); ++i) {
        const Term part = term.is(Op::Block) ? field(term->symbol, i, any) : make(unbox, {any});
        facts_.push_back(function(part)(made) == encode(term[i]));
      }
    }
  }

  z3::expr kind(Term term) {
    const bool is_block = term.is(Op::Is) || term.is(Op::Block);
    const Symbol number = is_block                                   ? 2 + term.theory().layout(term->symbol)
                          : term.is(Op::IsInt) || term.is(Op::OfInt) ? 0
                                                                     : 1;
    if (const auto known = known_kinds_.find(number); known != known_kinds_.end()) return known->second;
    const std::string name = number == 0 ? "is_int" : number == 1 ? "is_string" : spelling("is_block");
    kinds_in_order_.push_back(z3_.constant(name.c_str(), kinds_));
    return known_kinds_.emplace(number, kinds_in_order_.back()).first->second;
  }

  const z3::func_decl& function(Term term) {
    const Theory& theory = term.theory();
    const Symbol symbol =
        term.is(Op::Block) || term.is(Op::Field) ? theory.layout(term->symbol) : term->symbol;
    const std::tuple key(term->op, symbol, term->number);
    if (const auto known = functions_.find(key); known != functions_.end()) return known->second;
    const std::string name = spelling(std::string(logic::name(term->op)) +
                                      (term->op >= Op::Call ? "_" + theory.functions()[symbol].name : ""));
    z3::sort_vector domain(z3_);
    for (const Term argument : Args(term->args).first(term.is(Op::Concat) ? 2 : term->args.size()))
      domain.push_back(sort(argument->sort));
    return functions_.emplace(key, z3_.function(name.c_str(), domain, sort(term->sort))).first->second;
  }

  /// The number keeps names apart. The rest is for whoever reads the query.
  std::string spelling(std::string_view text) {
    std::string name = "_";
    for (const char letter : text.substr(0, 32))
      name += std::isalnum(static_cast<unsigned char>(letter)) != 0 ? letter : '_';
    return fmt::format("{}.{}", name, names_++);
  }

  z3::sort sort(Sort own) {
    return own == Sort::Bool     ? z3_.bool_sort()
           : own == Sort::Int    ? z3_.int_sort()
           : own == Sort::String ? strings_
                                 : values_;
  }

  z3::context& z3_;
  z3::sort strings_, values_, kinds_;
  z3::func_decl kind_of_;
  z3::expr_vector facts_, texts_, kinds_in_order_;
  TermMap<z3::expr> done_;
  std::map<std::tuple<Op, Symbol, Number>, z3::func_decl> functions_;
  std::map<Symbol, z3::expr> known_kinds_;
  std::size_t names_ = 0;
};

}  // namespace

z3::expr_vector encode(z3::context& context, Args facts, const z3::expr_vector* guards) {
  return Encoder(context).all(facts, guards);
}

}  // namespace authcheck::checker

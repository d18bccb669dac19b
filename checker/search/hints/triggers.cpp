#include "checker/search/hints/triggers.h"

#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

constexpr int kRarely = kUnfolding + 2;

bool is_spelt(Term string) { return string.is(Op::Concat) || string.is(Op::Text) || string.is(Op::Byte); }

/// Some test has found it to be a block, and no code has built it.
bool is_spelt_out(Term built) {
  return built.is(Op::Block) && !built->args.empty() && built[0].is(Op::Field) &&
         built == spell_out(built->symbol, built[0][0]);
}

}  // namespace

void define_term(Term term, Candidates& found) {
  const auto add = [&](std::string_view axiom, Terms args, int delay = 0) {
    found.push_back({&axiom_named(axiom), std::move(args), {term}, 0, delay});
  };
  switch (term->op) {
    case Op::Wrap: return add("wrap", term->args);
    case Op::Quotient: return add("quotient", term->args);
    case Op::Power: return add("power", term->args);
    case Op::BitAnd:
    case Op::BitOr:
    case Op::BitXor: return add("bits", term->args);
    case Op::Length: return add("length", term->args);
    case Op::Repeat: return add("repeat", term->args);
    case Op::Decimal: return add("numeral", term->args);
    case Op::Parse: return add("parse", term->args);
    case Op::Hash: return add("digest", {term});
    case Op::Count: return add("count", term->args, 2);
    case Op::Real: return add("real_ends", {call_under(term)});
    case Op::Has: return term.theory().shapes()[term->symbol].cases.empty() ? add("shape", {term}) : void();
    default: return;
  }
}

Triggers::Triggers(Routine& routine, const obligations::Goal& goal, const Terms& measure)
    : routine_(routine) {
  Terms all = measure;
  for (const auto& [formula, claim, place] : goal.steps()) all.push_back(formula);
  walk(all, [&](Term part) {
    if (part.is(Op::Has) && part[0].is(Op::Variable))
      shapes_.try_emplace(part[0], routine.signatures.plain(part->symbol));
    if (part.is(Op::Rank)) ranked_.insert(part->symbol);
    has_depths_ = has_depths_ || part.is(Op::Depth);
  });
}

Candidates Triggers::in(Scene& scene) {
  scene_ = &scene;
  doubts_types_ = std::ranges::any_of(scene.distinct, [&](Term term) {
    return term->op >= Op::Has && term->op <= Op::IsList && term->sort == Sort::Bool && scene.is_false(term);
  });
  for (const Term term : scene.distinct) on_term(term);
  return std::exchange(found_, {});
}

void Triggers::add(std::string_view axiom, Terms args, Terms triggers, int cost) {
  found_.push_back({&axiom_named(axiom), std::move(args), std::move(triggers), cost});
}

void Triggers::add(Rule* rule, Terms args, Term trigger, int cost) {
  if (rule != nullptr) found_.push_back({rule, std::move(args), {trigger}, cost});
}

/// Z3 has to be told what the term is simplified to, once an argument is written in another way.
void Triggers::replace(Term term, std::size_t place, Term other, int cost) {
  Terms args{term};
  args.insert(args.end(), term->args.begin(), term->args.end());
  args[place + 1] = other;
  if (other != term[place]) add("congruence", std::move(args), {term, other}, cost);
}

void Triggers::look_into(Term term) {
  if (const Term whole = scene_->built(term[0]))
    return replace(term, 0, whole,
                   is_spelt_out(whole) && (term.is(Op::Append) || term.is(Op::Element)) ? 1 : 0);
  if (term.is(Op::Append)) add("count", {term[0]}, {term}, kUnfolding);
}

/// A `Has` that is true of the value, or null.
Term Triggers::shape_in(Term value, const std::function<bool(Symbol)>& fits) {
  for (const Term user : scene_->users(value)) {
    if (user.is(Op::Has) && scene_->is_true(user) && fits(user->symbol)) return user;
  }
  return {};
}

void Triggers::on_term(Term term) {
  if (term->op >= Op::Call) return on_call(term);
  if (term->op >= Op::IsList) return on_list(term);
  if (term->op >= Op::Concat && term->op < Op::Hash) return on_string(term);
  const auto look_into_both = [&] {
    const Term a = scene_->built(term[0]);
    const Term b = scene_->built(term[1]);
    if (!a.is_null() && !b.is_null())
      add("congruence", {term, a, b}, {term, a, b}, a.is(Op::Block) && b.is(Op::Block) ? 2 : 0);
  };
  switch (term->op) {
    case Op::Has: return on_shape(term);
    case Op::Wrap:
      return scene_->is_false(is_word(term[0])) ? add("laps", term->args, {term}, kRarely) : void();
    case Op::Times: return add("product", term->args, {term}, kUnfolding);
    case Op::Order: return look_into_both(), add("order", term->args, {term}, kUnfolding);
    case Op::Belongs: return scene_->is_false(term) ? look_into(term) : void();
    case Op::Depth:
      if (const Term whole = scene_->built(term[0]); has_depths_)
        add("depth", {whole ? whole : term[0]}, {term, whole ? whole : term});
      return;
    case Op::Comparable: {
      if (scene_->is_true(term)) return;
      Signatures& all = routine_.signatures;
      add(routine_.comparable(all.of(term[0], shapes_), all.of(term[1], shapes_)), term->args, term, 1);
      return look_into_both();
    }
    default: return;
  }
}

/// A long definition is seldom needed twice. Nor is one that only divides integers, and Z3 is slow at those.
int Triggers::weight_of(Symbol symbol) {
  constexpr int kTermsInLevel = 50;
  const auto [entry, is_new] = weights_.try_emplace(symbol, 2 * kUnfolding);
  if (!is_new) return entry->second;
  const Function& function = routine_.context.function(symbol);
  int size = 0;
  bool divides = false;
  bool matches = false;
  walk(Terms{function.value, function.ends}, [&](Term part) {
    ++size, divides = divides || part.is(Op::Quotient), matches = matches || part.is(Op::Is);
  });
  return divides && !matches ? entry->second : entry->second = std::min(size / kTermsInLevel, entry->second);
}

/// A call is unfolded for the strongest thing that is known of it.
void Triggers::on_call(Term term) {
  const Term call = call_under(term);
  const Function& function = routine_.context.function(call->symbol);
  if (function.value.is_null()) return;
  const bool recurs = routine_.context.recursion(call->symbol) != Context::Recursion::None;
  const bool is_real = function.real && scene_->is_true(about(Op::Real, call));
  const bool ends = is_real || scene_->is_true(about(Op::Ends, call));
  const bool reads = routine_.context.is_reader(call->symbol);
  if ((recurs || reads) && (term.is(Op::Call) || !ends) && !term.is(Op::Real)) {
    Rule* contract = routine_.contract(call->symbol, routine_.signatures.of_call(call, shapes_), ends);
    const bool may_wait = ends && !doubts_types_ && contract != nullptr && !contract->of;
    add(contract, call->args, term, may_wait ? kRarely : 0);
  }
  if (is_real ? !term.is(Op::Real) : term.is(Op::Real) || (ends && !term.is(Op::Ends))) return;
  // A reader has many cases, and a lemma often says enough of it.
  const int at_once = reads && scene_->level(term) > 0 ? 2 * kRarely : 0;
  const int cost = recurs ? 2 + weight_of(call->symbol) * std::min(scene_->level(term), 2) / 2 : at_once;
  const auto unfold = [&](std::string_view axiom) { add(axiom, {call}, {term}, cost); };
  unfold(is_real ? "real" : "returns");
  if (!ends) unfold("ends");
  if (ranked_.contains(call->symbol)) unfold(is_real ? "real_rank" : "rank");
}

/// A shape is spelt out only as far as something else looks into the value.
void Triggers::on_shape(Term has) {
  const Term value = has[0];
  if (has.theory().shapes()[has->symbol].cases.empty()) return;
  if (scene_->is_false(has)) {
    Lattice& lattice = routine_.signatures.lattice;
    if (const Term known = shape_in(value, [&](Symbol own) { return lattice.includes(has->symbol, own); }))
      return add(routine_.inclusion(known->symbol, has->symbol), {value}, has);
    for (const Term other : scene_->equals(value)) {
      if (is_built(other)) add("shape", {has}, {has, other}, is_spelt_out(other) ? 2 : 0);
      if (other.is(Op::Append) && lattice.is_list(has->symbol))
        add(routine_.appending(has->symbol), other->args, has);
    }
    return add("shape", {has}, {has}, kRarely);
  }
  Term look = scene_->built(value);
  for (const Term user : scene_->users(value)) {
    const bool looks =
        user.is(Op::Equal)
            ? is_built(user[0]) || is_built(user[1])
            : user.is(Op::Belongs) || (user->op >= Op::IsInt && user->op <= Op::Field && !is_built(user));
    if (looks && (look.is_null() || scene_->level(user) < scene_->level(look))) look = user;
  }
  if (look) add("shape", {has}, {has, look});
}

void Triggers::on_list(Term term) {
  Signatures& all = routine_.signatures;
  const Term list = term[0];
  if (term.is(Op::IsList)) {
    const Term known = shape_in(list, [&](Symbol own) { return all.lattice.is_list(own); });
    if (known) return scene_->is_false(term) ? add(routine_.listing(known->symbol), {list}, term) : void();
    if (scene_->is_true(term)) add("list", {list}, {term}, kRarely);
  }
  look_into(term);
  for (const Term other : scene_->equals(list)) {
    if (other.is(Op::Append) && !is_built(list)) replace(term, 0, other, term.is(Op::Append) ? 1 : 0);
  }
  if (term.is(Op::Element) || term.is(Op::Lookup))
    add(routine_.item(term->op, all.of(list, shapes_)), term->args, term, 1);
  const auto is_held = [&](Symbol own) { return term.theory().shapes()[own].is_held; };
  if (term.is(Op::Count) && !shape_in(list, is_held).is_null()) add("depth", {list}, {term});
  if (!term.is(Op::Append)) return;
  if (scene_->is_true(equal(term[1], term.theory().immediate(0)))) add("list", {list}, {term});
  for (const Term other : scene_->equals(term)) {
    if (!other.is(Op::Append) || other->id >= term->id) continue;
    add("same_count", {term, other}, {term, other}, 2);
    add("cancel_lists", {list, term[1], other[0], other[1]}, {term, other}, 2);
  }
}

void Triggers::on_string(Term term) {
  switch (term->op) {
    case Op::Concat:
      for (const Term other : scene_->equals(term)) {
        if (is_spelt(other) && (!other.is(Op::Concat) || other->id < term->id))
          cancel(term, other, {term, other});
      }
      break;
    case Op::Sub:
      if (scene_->value(length(term))) add(routine_.substring(), term->args, term, 1);
      if (const Term none = term.theory().text("");
          scene_->is_true(equal(term[1], 0) && equal(term[2], length(term[0]))))
        add("middle", {term[0], term[1], term[2], none, term[0], none}, {term});
      for (const Term other : scene_->equals(term[0])) {
        const Terms parts = is_spelt(other) ? segments(other) : Terms{};
        for (std::size_t i = 0; i < parts.size(); ++i) {
          const Term front = term.theory().make(Op::Concat, Args(parts).first(i));
          const Term back = term.theory().make(Op::Concat, Args(parts).subspan(i + 1));
          if (!scene_->is_false(equal(term[1], length(front)) && equal(term[2], length(parts[i]))))
            add("middle", {term[0], term[1], term[2], front, parts[i], back}, {term, other}, 1);
        }
      }
      return;
    case Op::Byte: return add("code", term->args, {term}, 1);
    case Op::Code:
      add("single", term->args, {term}, scene_->is_false(within(0, term, 255)) ? 1 : kRarely);
      break;
    case Op::Hex: return add("hex", term->args, {term}, 1);
    case Op::Index: return add("index", term->args, {term}, kUnfolding);
    default: break;
  }
  for (std::size_t i = 0; i < term->args.size(); ++i) {
    if (term[i]->sort != Sort::String || is_spelt(term[i])) continue;
    for (const Term other : scene_->equals(term[i])) {
      if (is_spelt(other)) replace(term, i, other, term.is(Op::Concat) ? 2 : 0);
    }
  }
}

/// Two equal strings are cut at their first segments, and so on.
void Triggers::cancel(Term a, Term b, const Terms& triggers) {
  Theory& theory = a.theory();
  add("same_length", {a, b}, triggers);
  const std::array sides{segments(a), segments(b)};
  if (sides[0].empty() || sides[1].empty()) return;
  const auto width = [](Term first) {
    return first.is(Op::Text) ? first->text.size() : first.is(Op::Byte) ? 1 : 0;
  };
  const std::size_t common = std::min(width(sides[0][0]), width(sides[1][0]));
  Terms cuts;
  for (Terms rest : sides) {
    const bool is_cut = common > 0 && rest[0].is(Op::Text);
    cuts.push_back(is_cut ? theory.text(rest[0]->text.substr(0, common)) : rest[0]);
    rest[0] = theory.text(is_cut ? rest[0]->text.substr(common) : "");
    cuts.push_back(theory.make(Op::Concat, rest));
  }
  add("cancel", cuts, triggers);
  if (cuts[0] == cuts[2] && is_spelt(cuts[1]) && is_spelt(cuts[3])) cancel(cuts[1], cuts[3], triggers);
}

}  // namespace authcheck::checker::search

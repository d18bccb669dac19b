#include "checker/search/backend/lists.h"

#include "checker/search/backend/cases.h"
#include "model/logic/simplify.h"
#include "obligations/relation/world.h"

namespace authcheck::checker::search {

using namespace logic;
using obligations::ends;
using obligations::is_true;

namespace {

constexpr const char* kForAllEntries = "for_all_entries";

Term holds_of(Symbol ghost, const Terms& lists) { return is_true(make({Op::Call, ghost}, lists)); }
Term only(Term entry) { return cons(entry, entry.theory().immediate(0)); }

}  // namespace

Term for_all_entries(const Terms& lists, const Terms& entries, Term property) {
  Theory& theory = property.theory();
  Terms own;
  Terms heads;
  Terms tails;
  Term go_on = theory.boolean(true);
  Term have_ended = go_on;
  for (std::size_t i = 0; i < lists.size(); ++i) {
    const Term list = own.emplace_back(theory.variable(Sort::Value, "list", i));
    heads.push_back(field(kCons, 0, list));
    tails.push_back(tail_of(list));
    go_on = go_on && is(kCons, list);
    have_ended = have_ended && equal(list, theory.immediate(0));
  }
  const Symbol ghost = theory.define(kForAllEntries, own, Sort::Value, [&](Symbol self) {
    return ite(go_on && substitute(property, entries, heads), make({Op::Call, self}, tails),
               ite(have_ended, theory.immediate(1), theory.immediate(0)));
  });
  return holds_of(ghost, lists);
}

ListLaws::ListLaws(Context& context) : context_(context) {
  for (Symbol one = 0; one < context.theory.functions().size(); ++one) {
    if (context.function(one).name == kForAllEntries && context.function(one).real.is_null())
      ghosts_.push_back(one);
  }
}

Instance ListLaws::ghost_ends(Term call) {
  if (!ending_.contains(call->symbol)) {
    const Terms lists = context_.function(call->symbol).parameters;
    const Term yes = context_.theory.boolean(true);
    const auto lemma = ListInduction{lists, context_.own_calls(call->symbol)[0]->args, lists[0], yes,
                                     ends(make(call.head(), lists))}
                           .propose(context_);
    ending_[call->symbol] = lemma ? *lemma : throw Exhausted{};
  }
  return {Instance::Theorem{ending_[call->symbol]}, call->args};
}

/// Each is unfolded once one of its lists is spelt out.
bool ListLaws::unfold_ghosts(Path& path) {
  for (std::size_t i = 0; i < path.calls().size(); ++i) {
    const Call call = path.calls()[i];
    if (!call.is_open || std::ranges::count(ghosts_, call.function()) == 0 ||
        std::ranges::none_of(call.now->args, is_built))
      continue;
    if (call.ends) return path.unfold(i), true;
    if (!path.first_time(named(about(Op::Rank, call.now)))) continue;
    path.note(context_.use(ghost_ends(call.now)));
    return path.push(ends(call.now)), true;
  }
  return false;
}

bool ListLaws::advise(Path& path, Term question) {
  if (ghosts_.empty()) return false;
  if (unfold_ghosts(path)) return true;
  if (!question.is(Op::Ends) || !context_.is_recursive(question->symbol)) return false;
  const Term call = make({Op::Call, question->symbol}, question->args);
  for (const Symbol ghost : ghosts_) {
    for (std::size_t i = 0; context_.function(ghost).parameters.size() == 1 && i < call->args.size(); ++i) {
      if (apply(path, ghost, {{call, i}})) return true;
    }
  }
  return false;
}

bool ListLaws::apply(Path& path) {
  if (ghosts_.empty()) return false;
  if (unfold_ghosts(path)) return true;
  std::vector<Given> all;
  for (const Call& call : path.calls()) {
    if (!call.ends || call.is_merged || !call.is_open || context_.function(call.function()).real.is_null())
      continue;
    for (std::size_t i = 0; context_.is_recursive(call.function()) && i < call.now->args.size(); ++i)
      all.push_back({call.now, i});
  }
  for (const Symbol ghost : ghosts_) {
    for (const Given& first : all) {
      const auto with = [&](const Given& second) {
        return first.call != second.call && apply(path, ghost, {first, second});
      };
      if (context_.function(ghost).parameters.size() == 1 ? apply(path, ghost, {first})
                                                          : std::ranges::any_of(all, with))
        return true;
    }
  }
  return false;
}

/// The other arguments that are the same become one parameter, which keeps its kind.
bool ListLaws::apply(Path& path, Symbol ghost, const std::vector<Given>& calls) {
  Theory& theory = context_.theory;
  Terms lists;
  Terms marks{theory.immediate(ghost)};
  for (const auto& [call, list] : calls) {
    if (call[list].is(Op::OfString) || (call[list].is(Op::OfInt) && call[list] != theory.immediate(0)) ||
        std::ranges::count(ghosts_, call->symbol) > 0)
      return false;
    if (calls.size() > 1 && !path.holds(ends(call))) return false;
    lists.push_back(call[list]);
    marks.insert(marks.end(), {call, theory.immediate(list)});
  }
  if (!path.holds(as_question(holds_of(ghost, lists))) ||
      !path.first_time(named(make(Op::Depth, {theory.tuple(marks)}))))
    return false;

  Terms values;
  Term kinds = theory.boolean(true);
  std::vector<Given> general;
  for (const auto& [call, list] : calls) {
    Terms parameters;
    for (std::size_t i = 0; i < call->args.size(); ++i) {
      const auto known = i == list ? values.end() : std::ranges::find(values, call[i]);
      const Term own =
          parameters.emplace_back(theory.variable(Sort::Value, "argument", known - values.begin()));
      if (known != values.end()) continue;
      values.push_back(call[i]);
      if (i != list && (call[i].is(Op::OfString) || call[i].is(Op::OfInt)))
        kinds = kinds && make(call[i].is(Op::OfInt) ? Op::IsInt : Op::IsString, {own});
    }
    general.push_back({make(call.head(), parameters), list});
  }
  const std::vector<Law> laws = laws_of(ghost, general, kinds);
  for (const Law& law : laws) {
    path.note(context_.use({Instance::Theorem{law.lemma}, values}));
    path.push(substitute(law.statement, law.parameters, values));
  }
  return !laws.empty();
}

std::vector<ListLaws::Law> ListLaws::laws_of(Symbol ghost, const std::vector<Given>& general, Term kinds) {
  ListInduction induction{.premise = kinds, .advise = [this](Path& path) { return unfold_ghosts(path); }};
  Terms lists;
  Term all_end = context_.theory.boolean(true);
  for (const auto& [call, list] : general) {
    if (context_.own_calls(call->symbol).empty()) return {};
    const Term next = context_.at(call, context_.own_calls(call->symbol)[0]);
    for (std::size_t i = 0; i < call->args.size(); ++i) {
      if (contains(induction.parameters, call[i])) continue;
      induction.parameters.push_back(call[i]);
      induction.smaller.push_back(next[i]);
    }
    lists.push_back(call[list]);
    all_end = all_end && ends(call);
    for (const char* axiom : {"returns", "ends"}) induction.known.push_back({&axiom_named(axiom), {call}});
  }
  const Term invariant = make({Op::Call, ghost}, lists);
  induction.list = lists[0];
  induction.premise = kinds && is_true(invariant) && (general.size() > 1 ? all_end : kinds);
  induction.known.insert(induction.known.begin(),
                         {ghost_ends(invariant), {&axiom_named("returns"), {invariant}}});
  const Term key = induction.premise && all_end;
  if (laws_.contains(key)) return laws_[key];
  std::vector<Law> found;
  for (const Term candidate : candidates(ghost, general)) {
    induction.conclusion = all_end && candidate;
    const auto lemma = induction.propose(context_);
    if (lemma) {
      found.push_back({induction.parameters, induction.conclusion, *lemma});
      if (general.size() == 1) break;
    }
  }
  return laws_[key] = found;
}

/// The strongest come first.
Terms ListLaws::candidates(Symbol ghost, const std::vector<Given>& general) {
  Theory& theory = context_.theory;
  const Term a = general.front().call;
  const Term b = general.back().call;
  const auto has_found = [](Term result) { return !equal(result, result.theory().immediate(0)); };
  if (general.size() > 1) return {holds_of(ghost, {a, b}), equal(has_found(a), has_found(b))};
  const Term found = field(kSome, 0, a);
  const auto may_find = [&](Term property) { return ite(is(kSome, a), property, !has_found(a)); };
  Terms all{holds_of(ghost, {a}), obligations::is_boolean(a)};
  for (const Term key : a->args) {
    if (key == a[general[0].list]) continue;
    all.push_back(may_find(holds_of(ghost, {only(theory.tuple(Terms{key, found}))})));
    all.push_back(
        may_find(holds_of(ghost, {only(found)}) && equal(field(theory.tuple_of(2), 0, found), key)));
  }
  all.push_back(may_find(holds_of(ghost, {only(found)})));
  return all;
}

}  // namespace authcheck::checker::search

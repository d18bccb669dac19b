#include "checker/search/induction/relations.h"

#include "checker/search/induction/general_call.h"
#include "model/base/override.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

/// Its variables, less the equations on its integers.
std::ptrdiff_t freedom(const Pattern& pattern) {
  const auto ties = [](Term fact) { return fact.is(Op::Equal) && fact[0]->sort == Sort::Int; };
  return std::ssize(pattern.variables) - std::ranges::count_if(pattern.facts, ties);
}

bool is_new_use(Path& path, const Relation& relation, const std::vector<std::size_t>& calls) {
  Terms mark{path.theory().immediate(*relation.summary.lemma)};
  for (const std::size_t call : calls) mark.push_back(path.theory().immediate(call));
  return path.first_time(named(path.theory().tuple(mark)));
}

bool fit_from(Path& path, const Pattern& premise, const Matcher& so_far, std::vector<std::size_t>& calls,
              std::optional<Terms>& values, std::optional<std::size_t> only) {
  const std::size_t place = 2 * calls.size();
  if (place == premise.values.size()) return (values = Matcher(so_far).finish()).has_value();
  for (std::size_t i = only.value_or(0); i < (only ? *only + 1 : path.calls().size()); ++i) {
    const Call call = path.calls()[i];
    if (call.is_merged || !call.ends || call.function() != premise.values[place]->symbol) continue;
    if (!calls.empty() && i == calls[0]) continue;
    Matcher more = so_far;
    if (!more.add(premise.values[place], call.now) ||
        !more.add(premise.values[place + 1], path.resolve(call.result)))
      continue;
    calls.push_back(i);
    if (fit_from(path, premise, more, calls, values, std::nullopt)) return true;
    calls.pop_back();
  }
  return false;
}

}  // namespace

std::optional<Terms> Relations::fit(Path& path, const Pattern& premise, std::vector<std::size_t>& calls) {
  const std::size_t leader = calls.at(0);
  std::optional<Terms> values;
  calls.clear();
  fit_from(path, premise, Matcher(path, premise), calls, values, leader);
  return values;
}

void Relations::unfold(Path& path, std::size_t call, End end, bool ranks) {
  if (loops.is_after(path.calls()[call].function())) return loops.unfold(path, call, end);
  end == End::Far ? loops.lists->unfold_last(path, call) : path.unfold(call, ranks);
}

std::optional<Relations::Course> Relations::probe(Path& path, std::size_t number, End end) {
  constexpr int kMostBranches = 24;
  const Call call = path.calls()[number];
  const Terms atoms = atoms_of(Terms{call.now, path.resolve(call.result)});
  std::size_t known = (std::size_t{call.now->id} << 32U) + path.resolve(call.result)->id;
  for (const auto& [term, value] : path.applications()) {
    if (std::ranges::any_of(atoms, [&, &made = term](Term atom) { return mentions(made, atom); }))
      known = 31 * known + term->id + path.resolve(value)->id;
  }
  if (std::ranges::any_of(atoms, [](Term atom) { return atom->sort != Sort::Value; }))
    known += path.arithmetic().version();
  if (known == call.probed) return std::nullopt;

  Course course;
  const std::size_t before = path.calls().size();
  const std::size_t uses = path.uses.size();
  const auto count = [&] {
    const auto is_own = [&](const Call& one) {
      return one.function() == call.function() ||
             (context.is_nested(call.function()) && context.reaches(one.function(), call.function()));
    };
    ++(std::any_of(path.calls().begin() + static_cast<std::ptrdiff_t>(before), path.calls().end(), is_own)
           ? course.recurring
           : course.leaving);
    if (course.recurring + course.leaving == kMostBranches) course = {1, 1};
    return course.is_decided();
  };
  path.assume(context.theory.boolean(true), count, [&] { unfold(path, number, end); });
  path.uses.resize(uses);
  if (!course.is_decided()) path.calls()[number].probed = known;
  return course;
}

Relation& Relations::seek(Pattern premise, End end, std::vector<Symbol> functions) {
  Relation relation{Summary(context, premise, premise.variables), end, std::move(functions), premise};
  if (depth_ == 0) relation.manner = manner;
  const Override deeper(depth_, depth_ + 1);
  prove_by_induction(*this, relation);
  return relations_.emplace_back(std::move(relation));
}

bool Relations::summarise(Path& path, std::size_t number) {
  if (std::exchange(path.calls()[number].is_summarised, true)) return false;
  const Call call = path.calls()[number];
  if (!context.is_recursive(call.function())) return false;
  const Pattern any = general_call(path, loops, call);
  const auto [entry, is_new] = of_functions_.try_emplace(all_of(context.theory, any.facts));
  if (is_new) {
    const Override shallow(depth_, 1);

    const Relation*& made = entry->second;
    made = &seek(any, End::Near, {});
    return summarise_by(path, number, made);
  }
  return summarise_by(path, number, entry->second);
}

bool Relations::summarise_by(Path& path, std::size_t number, const Relation* relation) {
  if (relation == nullptr || !relation->summary.lemma) return false;
  const Summary& summary = relation->summary;
  std::vector<std::size_t> calls{number};
  const auto values = summary.conclusion().is_true() ? std::nullopt : fit(path, summary.premise, calls);
  if (values) path.note(summary.use(*values)), path.push(summary.at(summary.conclusion(), *values));
  return values.has_value();
}

bool Relations::recall(Path& path, std::size_t call) {
  bool has_learnt = false;
  for (const Relation& known : relations_) {
    const Summary& summary = known.summary;
    const bool is_plain = summary.lemma && summary.cases.size() == 1 && summary.cases[0].calls.empty();
    std::vector<std::size_t> calls{call};
    const auto values =
        is_plain && known.functions.size() > 1 ? fit(path, summary.premise, calls) : std::nullopt;
    if (!values || !is_new_use(path, known, calls)) continue;
    path.note(summary.use(*values));
    path.push(summary.at(summary.conclusion(), *values));
    has_learnt = true;
  }
  return has_learnt;
}

void Relations::attach(Path& path) {
  path.introduce = [this, &path](std::size_t call) {
    if (comparisons_.apply(path, call)) return;
    const Symbol symbol = path.calls()[call].function();
    const bool gives_digest =
        is_view(symbol) && (context.function(symbol).name == "digest" || context.is_digest(symbol));
    if (context.is_nested(symbol) ||
        (is_view(symbol) ? walked_list(context, symbol) && !gives_digest : !loops.is_after(symbol)))
      return postconditions_.apply(path, call);
    if (gives_digest) summarise(path, call);
  };
  path.consult = [this, &path](const Terms& atoms) {
    bool has_learnt = false;
    for (std::size_t i = 0; i < path.calls().size() && !atoms.empty(); ++i) {
      const Call& call = path.calls()[i];
      const auto is_given = [&](Term atom) { return mentions(path.resolve(call.result), atom); };
      // The hypothesis will say what a follower's sum is.
      const bool follows = call.origin > 0 && !loops.is_after(call.function()) &&
                           !path.resolve(call.result).is(Op::OfInt) && atoms[0]->sort == Sort::Int;
      if (call.is_open && call.ends && !is_view(call.function()) && std::ranges::any_of(atoms, is_given) &&
          !follows)
        has_learnt = summarise(path, i) || has_learnt;
    }
    return has_learnt;
  };
}

bool Relations::apply(Path& path, const Summary& summary, const std::vector<std::size_t>& calls,
                      const Terms& values, const Path::Next& next) {
  path.note(summary.use(values));
  path.set_parent(-1);
  std::vector<int> origins;
  for (const std::size_t call : calls) {
    Call& one = path.calls()[call];
    origins.push_back(one.origin);
    // A second call of the leader's function may need a lemma of its own.
    one.is_explained = one.is_explained || !summary.lemma || call == calls[0] ||
                       one.function() != path.calls()[calls[0]].function();
  }
  return std::ranges::all_of(std::vector(summary.cases), [&](const Summary::Case& one) {
    return path.assume(summary.at(one.formula, values), [&] {
      for (std::size_t i = 0; i < one.calls.size(); ++i) {
        Terms args = summary.at(one.calls[i], values)->args;
        for (Term& argument : args) argument = path.value(argument);
        if (contains(args, Term())) continue;
        Call& later = path.calls()[path.call_of(make(one.calls[i].head(), args))];
        later.origin = one.key.calls[i] < origins.size() ? origins[one.key.calls[i]] : -1;
        later.generation = 1;
        later.is_explained = false;
      }
      return next();
    });
  });
}

std::optional<bool> Relations::use(Path& path, const Relation& relation, std::size_t leader,
                                   const Path::Next& next) {
  std::vector<std::size_t> calls{leader};
  const auto values = relation.summary.lemma ? fit(path, relation.summary.premise, calls) : std::nullopt;
  if (!values || !is_new_use(path, relation, calls)) return std::nullopt;
  return apply(path, relation.summary, calls, *values, next);
}

std::optional<bool> Relations::relate_aside(Path& path, const std::vector<std::size_t>& group,
                                            const Path::Next& next) {
  std::vector<bool> were_explained;
  for (const std::size_t call : group) were_explained.push_back(path.calls()[call].is_explained);
  return relate(path, group, End::Near, [&] {
    for (std::size_t i = 0; i < group.size(); ++i) path.calls()[group[i]].is_explained = were_explained[i];
    return next();
  });
}

std::optional<bool> Relations::identify(Path& path, const Path::Next& next) {
  const auto digest_of = [&](std::size_t number) {
    const Call& call = path.calls()[number];
    const Term result =
        call.is_open && call.real && is_view(call.function()) ? path.resolve(call.result) : Term();
    return result && result.is(Op::OfString) ? result : Term();
  };
  for (std::size_t i = 0; i < path.calls().size(); ++i) {
    const Term digest = digest_of(i);
    for (std::size_t j = 0; j < i && digest; ++j) {
      if (digest_of(j) != digest || path.calls()[i].function() != path.calls()[j].function()) continue;
      if (const auto settled = relate_aside(path, {j, i}, next)) return settled;
    }
  }
  return std::nullopt;
}

std::optional<bool> Relations::reuse(Path& path, const Path::Next& next) {
  for (const Relation& known : relations_) {
    for (std::size_t call = 0; known.functions.size() > 1 && call < path.calls().size(); ++call) {
      const auto closes = [&] { return use(path, known, call, [] { return false; }).value_or(false); };
      if (path.calls()[call].is_open && path.calls()[call].function() == known.functions[0] &&
          path.attempt([&] { return path.assume(context.theory.boolean(true), closes); }))
        return true;
    }
  }
  for (const Relation& known : relations_) {
    for (std::size_t call = 0; known.is_core && call < path.calls().size(); ++call) {
      if (!path.calls()[call].is_open || path.calls()[call].function() != known.functions[0]) continue;
      if (const auto settled = use(path, known, call, next)) return settled;
    }
  }
  return std::nullopt;
}

std::optional<bool> Relations::relate(Path& path, const std::vector<std::size_t>& group, End end,
                                      const Path::Next& next, std::set<Symbol> but) {
  constexpr int kDeepest = 3;
  Links links(path, loops, is_view);
  const std::size_t leader = group[0];
  std::vector<Symbol> functions;
  for (const std::size_t call : group) functions.push_back(path.calls()[call].function());
  std::sort(functions.begin() + 1, functions.end());

  const auto use = [&](const Relation& relation) { return this->use(path, relation, leader, next); };
  // One that is more general than this case may have lost what the case needs. So it is tried first, but only
  // once.
  for (const Relation& known : relations_) {
    if (known.functions != functions || known.end != end) continue;
    if (const auto settled = use(known)) return settled;
  }
  if (depth_ >= kDeepest) return std::nullopt;
  const Manner wanted = depth_ == 0 ? manner : Manner::Lenient;
  const Terms sample = links.sample(group);
  const auto pattern = [&](Terms outputs) {
    return widened(nullptr, path, sample,
                   {.differences_but = std::move(outputs), .wholes = links.opened(sample)});
  };
  std::optional<Pattern> premise;
  for (const Relation& known : relations_) {
    std::vector<std::size_t> calls{leader};
    const bool answers = known.manner == wanted ||
                         (wanted != Manner::Direct && known.manner != Manner::Direct && !known.was_cut);
    if (known.functions != functions || known.end != end || !answers || !fit(path, known.sought, calls))
      continue;
    // What has been learnt since may keep the calls together.
    if (known.was_cut && !premise) premise = pattern(links.outputs(sample));
    if (!known.was_cut || freedom(*premise) >= freedom(known.sought)) return std::nullopt;
  }
  if (!premise) premise = pattern(links.outputs(sample));
  if (wanted == Manner::Direct) {
    Pattern direct = pattern({});
    if (direct.facts.size() == premise->facts.size()) return std::nullopt;
    premise = std::move(direct);
  }
  Relation& found = seek(std::move(*premise), end, std::move(functions));
  found.is_core = !but.empty();
  // What the others give may be just what those need that have parted from them.
  const auto is_needed = [&](std::size_t call) {
    const Symbol function = path.calls()[call].function();
    return found.parted.contains(function) && (is_view(function) || links.feeds(leader, call));
  };
  const bool has_core = !found.parted.empty() && wanted == Manner::Strict &&
                        (links.gives_view(leader) || links.takes_view(leader)) &&
                        std::ranges::none_of(group, is_needed);
  but.insert(found.parted.begin(), found.parted.end());
  const std::vector<std::size_t> core = has_core ? links.group_of(leader, end, but) : group;
  return core.size() < group.size() ? relate(path, core, end, next, but) : use(found);
}

}  // namespace authcheck::checker::search

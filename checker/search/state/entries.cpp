#include "checker/search/state/entries.h"

#include "checker/search/path/trace.h"
#include "checker/search/summaries/summary.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

/// The term with each digest that the path has taken apart put together again.
Term with_digests(Path& path, Term term) {
  TermMap<Term> digests;
  for (const auto& [made, value] : std::vector(path.applications())) {
    if (made.is(Op::Hash) && !is_atom(path.resolve(value))) digests.emplace(path.resolve(value), made);
  }
  return rewrite(term, [&](Term part) {
    return is_atom(part) ? part : digests.contains(part) ? digests[part] : Term();
  });
}

/// The atoms of the terms, and those of which a digest or a numeral among them is made.
Terms ingredients(Path& path, const Terms& terms) {
  Terms atoms = atoms_of(terms);
  for (std::size_t i = 0; i < atoms.size(); ++i)
    collect_atoms(path.meaning(atoms[i]), atoms);  // NOLINT: it grows.
  return atoms;
}

/// How the values have turned out, the functions that are called, and the constants in what is hashed.
std::vector<Number> key_of(Path& path, const Terms& sample) {
  std::vector<Number> key;
  for (const Term one : sample) one.is(Op::Call) ? key.push_back(one->symbol) : add_forms(one, key);
  for (const Term atom : ingredients(path, sample)) {
    const Term made = path.meaning(atom);
    for (const Term piece : made.is(Op::Hash) ? segments(made[0]) : Terms{})
      key.push_back(piece.is(Op::Text) ? piece->id : 0);
  }
  return key;
}

}  // namespace

/// Those that give a part of it, and those that test only what is known of it.
std::vector<std::size_t> Entries::calls_behind(Path& path, Term value,
                                               const std::function<bool(Term)>& is_apart) {
  std::vector<std::size_t> found;
  Terms known = ingredients(path, {with_digests(path, value)});
  const auto is_known = [&](Term atom) { return contains(known, atom); };
  const auto is_derived = [&](const auto& self, Term atom) -> bool {
    const Term made = path.meaning(atom);
    return is_known(atom) || (made != atom && std::ranges::all_of(atoms_of({&made, 1}),
                                                                  [&](Term one) { return self(self, one); }));
  };
  for (std::size_t before = 1; std::exchange(before, found.size()) != found.size();) {
    for (std::size_t i = 0; i < path.calls().size(); ++i) {
      const Call call = path.calls()[i];
      if (!call.is_open || !call.real || is_apart(call.now) || std::ranges::count(found, i) > 0) continue;
      const Terms given = atoms_of({&call.now, 1});
      const Terms made = atoms_of(Terms{path.resolve(call.result)});
      if (std::ranges::none_of(made, is_known) &&
          (given.empty() || path.context().is_reader(call.function()) ||
           !std::ranges::all_of(given, [&](Term one) { return is_derived(is_derived, one); })))
        continue;
      found.push_back(i);
      std::ranges::copy(ingredients(path, {call.now, path.resolve(call.result)}), std::back_inserter(known));
    }
  }
  std::ranges::stable_sort(found, {}, [&](std::size_t call) { return path.calls()[call].function(); });
  return found;
}

bool Entries::cover(Path& path, Term entry, const std::vector<std::size_t>& calls) {
  Theory& theory = path.theory();
  Terms sample{with_digests(path, entry)};
  for (const std::size_t call : calls)
    sample.insert(sample.end(), {path.calls()[call].now, path.resolve(path.calls()[call].result)});
  const std::vector<Number> key = key_of(path, sample);
  auto own = std::ranges::find(kinds_, key, &Kind::key);
  if (own != kinds_.end()) {
    const auto values =
        match(path, own->pattern, sample, substitute(own->property, {&own->entry, 1}, {&entry, 1}));
    if (values && !values->empty()) {
      Terms args{substitute(own->chosen[0], {&own->entry, 1}, {&entry, 1})};
      args.insert(args.end(), values->begin(), values->end());
      path.note("choice", std::move(args));
    }
    if (values) return true;
  }
  Pattern wider = widened(own == kinds_.end() ? nullptr : &own->pattern, path, sample, {});
  if (own == kinds_.end()) own = kinds_.insert(own, {key, {}, theory.variable(Sort::Value, "entry", -1)});
  // The variables of another search may have the names of these.
  Terms apart;
  for (const Term one : wider.variables)
    apart.push_back(theory.variable(one->sort, one->text, -2 - std::ssize(apart)));
  for (Terms* terms : {&wider.values, &wider.facts}) {
    for (Term& one : *terms) one = substitute(one, wider.variables, apart);
  }
  wider.variables = apart;
  own->property = equal(own->entry, wider.values[0]) && all_of(theory, wider.facts);
  own->pattern = std::move(wider);
  own->chosen.clear();
  const Symbol first = apart.empty() ? 0 : theory.choose({own->entry}, apart, own->property);
  for (Symbol i = 0; i < apart.size(); ++i) own->chosen.push_back(make({Op::Call, first + i}, {own->entry}));
  trace(Detail::Lemmas, "entry ", own->property);
  return false;
}

Terms Entries::kinds_of(Term entry) const {
  Terms all;
  for (const Kind& kind : kinds_) {
    Terms chosen = kind.chosen;
    std::ranges::transform(chosen, chosen.begin(), [](Term one) { return named(one); });
    all.push_back(
        substitute(substitute(kind.property, kind.pattern.variables, chosen), {&kind.entry, 1}, {&entry, 1}));
  }
  return all;
}

bool Entries::has_given_up() const {
  constexpr std::size_t kMostKinds = 12;
  constexpr int kMostJoins = 8;
  return kinds_.size() > kMostKinds ||
         std::ranges::any_of(kinds_, [](const Kind& one) { return one.pattern.joins > kMostJoins; });
}

}  // namespace authcheck::checker::search

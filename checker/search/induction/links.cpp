#include "checker/search/induction/links.h"

#include <numeric>

#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

bool meet(const Terms& a, const Terms& b) {
  return std::ranges::any_of(a, [&](Term one) { return contains(b, one); });
}

Term first_atom(Term term) {
  while (!is_atom(term) && !term->args.empty() && !term.is(Op::Block)) term = term[0];
  return term;
}

/// What stands at the places of each variable of a pattern.
using Places = TermMap<Terms>;

/// Where the structures part, each variable gets the whole term.
bool overlay(Path& path, Term pattern, Term term, Places& places) {
  if (pattern->args.empty() && !pattern.is(Op::Variable)) return pattern == term;
  if ((is_built(pattern) || pattern.is(Op::Call)) &&
      (pattern.is(Op::Block) ? is_a(pattern->symbol, term) : pattern.head() == term.head())) {
    bool fits = true;
    for (std::size_t i = 0; i < pattern->args.size(); ++i) {
      const bool is_counter = is_tuple(pattern) && pattern[i].is(Op::OfInt);
      fits = (overlay(path, pattern[i], term[i], places) || is_counter) && fits;
    }
    return fits;
  }
  const bool is_row = pattern.is(Op::Append) || pattern.is(Op::Reverse) || pattern.is(Op::Concat);
  Terms parts = is_row ? pieces_of(term) : Terms{};
  parts.push_back(term);
  for (const Term part : Terms(parts)) {
    if (is_atom(part) && path.meaning(part).is(Op::Reverse)) parts.push_back(path.meaning(part)[0]);
  }
  if (const auto first = std::ranges::find_if(parts, is_atom);
      pattern.is(Op::Append) && pattern[0].is(Op::Variable) && first != parts.end()) {
    // A list that a call is given first has to come first again.
    places[pattern[0]] = {term, *first,
                          path.meaning(*first).is(Op::Reverse) ? path.meaning(*first)[0] : term};
    pattern = pattern[1];
  }
  for (const Term variable : atoms_of({&pattern, 1}))
    std::ranges::copy(pattern.is(Op::Hash) || pattern.is(Op::Hex) ? Terms{variable} : parts,
                      std::back_inserter(places[variable]));
  return is_row || !is_built(pattern);
}

/// The atoms of some terms, each reversed list by the list.
Terms contents(Path& path, const Terms& terms) {
  Terms found;
  for (const Term atom : atoms_of(terms))
    collect_atoms(path.meaning(atom).is(Op::Reverse) ? path.meaning(atom) : atom, found);
  return found;
}

/// A variable that changes in the same way in two calls is the best sign that they are in step.
int agreement(Term variable, Term x, Term y) {
  const bool is_integer = x->sort == Sort::Int || x.is(Op::OfInt);
  const bool is_near = is_integer ? meet(atoms_of({&x, 1}), atoms_of({&y, 1}))
                                  : first_atom(x) == first_atom(y) && is_atom(first_atom(x));
  return x == y || is_near ? (x == variable || y == variable ? 2 : x == y ? 16 : 12) : 0;
}

int agreement(const Places& a, const Places& b) {
  int score = 0;
  for (const auto& [variable, terms] : a) {
    const auto others = b.find(variable);
    int best = 0;
    for (const Term y : others == b.end() ? Terms{} : others->second) {
      for (const Term x : terms) best = std::max(best, agreement(variable, x, y));
    }
    score += best;
  }
  return score;
}

}  // namespace

void Links::add_heads(Term term, Terms& heads) {
  if (term->sort == Sort::Int) {
    for (const Term atom : atoms_of({&term, 1})) {
      collect_atoms(atom, heads);
      for (const auto& [made, value] : path_.applications()) {
        if (made.is(Op::Count) && path_.resolve(value) == atom) collect_atoms(made[0], heads);
      }
    }
  } else if (term.is(Op::Reverse) || is_atom(term)) {
    collect_atoms(term, heads);
    if (const Term whole = path_.meaning(term); whole.is(Op::Reverse)) collect_atoms(whole, heads);
  } else if (is_spelt_list(term) || term.is(Op::Concat)) {
    const Terms pieces = pieces_of(term);
    const auto first =
        std::ranges::find_if(pieces, [](Term piece) { return is_atom(piece) || piece.is(Op::Reverse); });
    if (first != pieces.end()) add_heads(*first, heads);
  } else {
    for (const Term part : term->args) add_heads(part, heads);
  }
}

Terms Links::leading(Term call) {
  Terms heads;
  for (std::size_t i = 0; i < call->args.size(); ++i) {
    if (loops_.changes(call->symbol, i)) add_heads(call[i], heads);
  }
  return heads;
}

Terms Links::results(std::size_t call) {
  Terms heads;
  add_heads(path_.resolve(path_.calls()[call].result), heads);
  return heads;
}

/// Whether one call is given what another has made. The rest of a proof, which the later of two calls gives
/// back, does not count.
bool Links::feeds(std::size_t maker, std::size_t taker) {
  path_.context().spend(std::ssize(path_.applications()) / 16);
  const std::vector<Call>& calls = path_.calls();
  Terms given = contents(path_, calls[taker].now->args);
  for (const Term argument : calls[taker].now->args) add_heads(argument, given);
  Terms made = results(maker);
  if (taker < maker) std::erase_if(made, [&](Term atom) { return mentions(calls[maker].now, atom); });
  return taker != maker && !is_view_(calls[maker].function()) &&
         (taker > maker || calls[maker].generation > 0 || calls[taker].generation > 0) && meet(made, given);
}

/// What one loop gathers from what another has piled up is complete only at its end, so its size has to be
/// found first. So has a number that the prover works out from its tree.
bool Links::is_too_early(std::size_t call) {
  const std::vector<Call>& calls = path_.calls();
  for (std::size_t maker = 0; maker < call; ++maker) {
    if (!calls[maker].is_open || calls[maker].is_explained || !feeds(maker, call)) continue;
    if (is_too_early(maker) || (path_.resolve(calls[maker].result).is(Op::OfInt) && takes_view(maker)))
      return true;
    if (!loops_.builds(calls[maker].function())) continue;
    for (std::size_t source = 0; source < maker; ++source) {
      const Symbol function = calls[source].function();
      if (calls[source].is_open && (loops_.is_after(function) || loops_.builds(function)) &&
          feeds(source, maker))
        return true;
    }
  }
  return false;
}

bool Links::is_known_number(std::size_t number) {
  const Call& call = path_.calls()[number];
  return call.is_explained && call.now->args.size() == 1 && path_.resolve(call.result).is(Op::OfInt) &&
         !path_.context().is_test(call.function());
}

/// Whether the call works on the front of a list, of which a loop from its far end sees the back.
bool Links::is_at_other_end(std::size_t loop, std::size_t number) {
  const Call call = path_.calls()[number];
  if (loops_.has_far_end(call.function()) ||
      (loops_.lists != nullptr && loops_.lists->list_of(call.function())))
    return false;
  const TermMap<bool> own = fronts(call.now, path_.resolve(call.result), End::Near);
  return std::ranges::any_of(
      fronts(path_.calls()[loop].now, path_.resolve(path_.calls()[loop].result), End::Far),
      [&](const auto& one) {
        return one.first->sort == Sort::Value && own.contains(one.first) && own.at(one.first) != one.second;
      });
}

/// Whether each goes down an honest value of its own, and the leader does not go down both.
bool Links::is_on_sibling(std::size_t leader, std::size_t call) {
  const auto honest = [&](std::size_t one) {
    Terms heads = leading(path_.calls()[one].now);
    std::erase_if(heads, [&](Term head) {
      return std::ranges::none_of(path_.calls(), [&](const Call& view) {
        return is_view_(view.function()) && view.generation > 0 && view.now[0] == head;
      });
    });
    return heads;
  };
  const Terms own = honest(leader);
  const Terms other = honest(call);
  const auto takes_both = [&](const Call& third) {
    return third.is_open && meet(honest(static_cast<std::size_t>(&third - path_.calls().data())), own) &&
           meet(leading(third.now), other);
  };
  const auto is_text = [&](Term atom) { return atom->sort == Sort::String && contains(results(call), atom); };
  return !own.empty() && !other.empty() && !meet(own, other) &&
         std::ranges::none_of(path_.calls(), takes_both) && std::ranges::none_of(results(leader), is_text);
}

std::vector<std::size_t> Links::group_of(std::size_t leader, End end, const std::set<Symbol>& but) {
  constexpr std::size_t kLargest = 14;
  const std::vector<Call>& calls = path_.calls();
  std::vector<std::size_t> group{leader};
  Terms links;
  Terms given;
  Terms made;
  const auto admit = [&](std::size_t call) {
    std::ranges::copy(results(call), std::back_inserter(made));
    for (const Terms& atoms : {leading(calls[call].now), results(call)})
      std::ranges::copy(atoms, std::back_inserter(links));
    for (const Term argument : calls[call].now->args) add_heads(argument, given);
  };
  admit(leader);
  // A second call of a function joins if it brings nothing new, has the same result, or has a link of its
  // own.
  const auto may_join = [&](std::size_t call) {
    path_.context().spend(std::ssize(calls) * std::ssize(calls) / 64);
    const auto serves_none = [&](const Call& other) {
      return but.contains(other.function()) && feeds(call, static_cast<std::size_t>(&other - calls.data()));
    };
    if (is_too_early(call) || (end == End::Far && is_at_other_end(leader, call)) || is_known_number(call) ||
        but.contains(calls[call].function()) || std::ranges::any_of(calls, serves_none))
      return false;
    const Terms heads = leading(calls[call].now);
    if (is_on_sibling(leader, call)) return false;
    // A call that only feeds the others, as a parser does, is left out.
    const auto is_source = [&](std::size_t member) {
      return !is_view_(calls[call].function()) && feeds(member, call);
    };
    if (!meet(heads, links) && !meet(results(call), made) && std::ranges::none_of(group, is_source) &&
        !(is_view_(calls[call].function()) && meet(results(call), given)))
      return false;
    return is_view_(calls[call].function()) || std::ranges::all_of(group, [&](std::size_t member) {
             if (calls[member].function() != calls[call].function() ||
                 (meet(results(member), results(call)) && !gives_view(call)))
               return true;
             const Terms others = leading(calls[member].now);
             // Two verifiers have accepted under one digest.
             const auto is_shared_text = [&](Term head) {
               return head->sort == Sort::String && contains(others, head);
             };
             if (path_.resolve(calls[member].result) == path_.resolve(calls[call].result) &&
                 std::ranges::any_of(heads, is_shared_text))
               return true;
             const auto is_own_link = [&](Term head) {
               return contains(links, head) && !contains(others, head);
             };
             const auto is_old = [&](Term head) {
               return contains(links, head) || path_.meaning(head) != head;
             };
             return !meet(heads, results(member)) &&
                    (std::ranges::any_of(heads, is_own_link) || std::ranges::all_of(heads, is_old));
           });
  };
  for (std::size_t before = 0; std::exchange(before, group.size()) != group.size();) {
    for (std::size_t call = 0; call < calls.size() && group.size() < kLargest; ++call) {
      const bool recurs = path_.context().is_recursive(calls[call].function());
      if (calls[call].is_open && calls[call].ends && recurs && std::ranges::count(group, call) == 0 &&
          may_join(call))
        group.push_back(call), admit(call);
    }
  }
  return group;
}

bool Links::shares_with_view(const Terms& atoms) {
  for (std::size_t i = 0; i < path_.calls().size(); ++i) {
    if (path_.calls()[i].is_open && is_view_(path_.calls()[i].function()) && meet(atoms, results(i)))
      return true;
  }
  return false;
}

bool Links::takes_view(std::size_t call) { return shares_with_view(leading(path_.calls()[call].now)); }
bool Links::gives_view(std::size_t call) { return shares_with_view(results(call)); }

Terms Links::sample(const std::vector<std::size_t>& group) {
  const std::vector<Call>& calls = path_.calls();
  const auto is_user = [&](std::size_t call) { return !is_view_(calls[call].function()); };
  std::vector<std::size_t> sources;
  std::ranges::copy_if(group, std::back_inserter(sources),
                       [&](std::size_t call) { return is_user(call) && takes_view(call); });
  std::vector<std::size_t> followers;

  for (std::size_t next = 0; next < sources.size(); ++next) {
    for (const std::size_t call : group) {
      if (!is_user(call) || std::ranges::count(followers, call) > 0 || !feeds(sources[next], call)) continue;
      followers.push_back(call);
      sources.push_back(call);
    }
  }
  Terms values;
  for (const std::size_t call : group) {
    const Term result = path_.resolve(calls[call].result);
    const auto is_fed = [&](std::size_t other) { return feeds(call, other) && !gives_view(call); };
    const auto is_twin = [&](std::size_t other) {
      return other != call && calls[other].function() == calls[call].function() &&
             meet(atoms_of({&result, 1}), atoms_of(Terms{path_.resolve(calls[other].result)}));
    };
    const bool is_erased = std::ranges::count(followers, call) > 0 && std::ranges::none_of(group, is_fed) &&
                           std::ranges::none_of(group, is_twin);
    const Term any =
        path_.context().fresh(Sort::Value, path_.context().function(calls[call].function()).name);
    values.push_back(calls[call].now);
    values.push_back(!is_erased ? result : any);
    if (!is_erased || !loops_.is_after(calls[call].function())) continue;
    Terms parts;
    for (std::size_t i = 0; i < result->args.size(); ++i)
      parts.push_back(path_.context().fresh(Sort::Value, "last"));
    values.back() = path_.theory().tuple(parts);
  }
  return values;
}

/// For each variable on which a step of the call works, whether it works on its front.
TermMap<bool> Links::fronts(Term call, Term result, End end) {
  TermMap<bool> found;
  const auto add = [&](Term whole, bool is_front) {
    Terms heads;
    add_heads(whole, heads);
    for (const Term head : heads) {
      const auto reverses = [&](Term piece) {
        return path_.meaning(piece).is(Op::Reverse) && path_.meaning(piece)[0] == head;
      };
      const bool is_reversed = whole->sort == Sort::Value && std::ranges::any_of(pieces_of(whole), reverses);
      found.emplace(head, is_front != is_reversed);
    }
  };
  const bool is_loop = loops_.is_after(call->symbol);
  for (std::size_t i = is_loop ? 1 : 0; i < call->args.size(); ++i) {
    if (loops_.changes(call->symbol, i) && !loops_.accumulates(call->symbol, i))
      add(call[i], end == End::Near);
  }
  for (const Term part : is_tuple(result) ? result->args : Terms{result})
    add(part, (!loops_.has_far_end(call->symbol) || end == End::Far) !=
                  (!is_view_(call->symbol) && loops_.adds_at_back(call->symbol)));
  return found;
}

std::vector<End> Links::ends(const Pattern& premise, End leaders) {
  const std::size_t size = premise.values.size() / 2;
  const auto call = [&](std::size_t place) { return premise.values[2 * place]; };
  std::vector<End> ends(size, End::Near);
  std::vector<std::size_t> left(size);
  std::iota(left.begin(), left.end(), 0);
  TermMap<bool> known;
  const auto decide = [&](std::size_t place, End end) {
    ends[place] = end;
    known.merge(fronts(call(place), premise.values[2 * place + 1], end));
    std::erase(left, place);
  };
  const auto votes = [&](std::size_t place) {
    int for_near = 0;
    for (const auto& [variable, is_front] : fronts(call(place), premise.values[2 * place + 1], End::Near)) {
      if (known.contains(variable))
        for_near += (known.at(variable) == is_front ? 1 : -1) * (variable->sort == Sort::Int ? 1 : 4);
    }
    return for_near;
  };
  decide(0, leaders);
  for (std::size_t place = 1; place < size; ++place) {
    if (!loops_.has_far_end(call(place)->symbol)) decide(place, End::Near);
  }
  while (!left.empty()) {
    const auto linked = std::ranges::find_if(left, [&](std::size_t place) { return votes(place) != 0; });
    const std::size_t place = linked == left.end() ? left[0] : *linked;
    decide(place, votes(place) > 0 ? End::Near : End::Far);
  }
  return ends;
}

Terms Links::opened(const Terms& sample) {
  Terms found;
  const Term leader = sample[0];
  for (std::size_t i = 0; i < leader->args.size(); ++i) {
    if (leader[i].is(Op::Block) && is_spelt_list(leader[i]) && loops_.changes(leader->symbol, i) &&
        !loops_.accumulates(leader->symbol, i))
      found.push_back(leader[i]);
  }
  for (std::size_t i = 0; i < sample.size(); i += 2) {
    if (!is_view_(sample[i]->symbol) || !sample[i][0].is(Op::Block)) continue;
    for (const Term whole :
         {sample[i][0], sample[i + 1].is(Op::OfString) ? sample[i + 1][0] : sample[i + 1]}) {
      if (!contains(found, whole)) found.push_back(whole);
    }
  }
  return found;
}

Terms Links::outputs(const Terms& sample) {
  Terms given;
  Terms found;
  for (std::size_t i = 0; i < sample.size(); i += 2) {
    collect_atoms(sample[i], given);
    collect_atoms(sample[i + 1], is_view_(sample[i]->symbol) ? given : found);
  }
  std::erase_if(found, [&](Term atom) { return contains(given, atom); });
  return found;
}

Succession Links::succession(const Pattern& pattern, std::size_t leader) {
  Path& path = path_;
  // A call need not keep up with the others in an argument that it never changes.
  Terms fixed;
  // Equal digests tell nothing of what is under them, unless they are really computed.
  Terms unreal;
  for (std::size_t i = 0; i < pattern.values.size(); i += 2) {
    const Term call = pattern.values[i];
    if (is_view_(call->symbol) && !contains(pattern.facts, about(Op::Real, call)))
      collect_atoms(pattern.values[i + 1], unreal);
    for (std::size_t i = 0; i < call->args.size(); ++i) {
      if (call[i].is(Op::OfString) && !loops_.changes(call->symbol, i)) collect_atoms(call[i], fixed);
    }
  }
  const std::vector<Call>& calls = path.calls();
  const std::size_t size = pattern.values.size() / 2;
  Succession best{std::vector<int>(size, -1), std::vector<bool>(size)};
  std::vector<Places> chosen;
  const auto places_of = [&](std::size_t place, std::size_t call) {
    std::pair<Places, bool> made;
    overlay(path, pattern.values[2 * place], calls[call].now, made.first);
    made.second = overlay(path, pattern.values[2 * place + 1], path.resolve(calls[call].result), made.first);
    return made;
  };
  for (std::tuple next(1, std::size_t{0}, leader); std::get<0>(next) > 0;) {
    const auto [gain, taken, by] = std::exchange(next, {});
    auto [places, fits] = places_of(taken, by);
    for (const auto& other : chosen) {
      for (const auto& place : places) {
        if (!other.contains(place.first) || agreement({place}, other) > 0) continue;
        best.keeps_links = false;

        const bool overlaps = meet(contents(path, place.second), contents(path, other.at(place.first)));
        if (place.first->sort != Sort::Int && !overlaps && !contains(fixed, place.first) &&
            !contains(unreal, place.first))
          best.keeps_values = false, best.has_parted[taken] = true;
      }
    }
    if (!best.has_parted[taken]) chosen.push_back(std::move(places));
    best.calls[taken] = static_cast<int>(by);
    best.score += gain;
    best.keeps_results = best.keeps_results && fits;
    for (std::size_t place = 0; place < size; ++place) {
      for (std::size_t call = 0; best.calls[place] < 0 && call < calls.size(); ++call) {
        // A value that has been opened may be passed on whole.
        const bool is_whole =
            calls[call].is_unfolded && !calls[call].is_merged && is_view_(calls[call].function());
        if ((!calls[call].is_open && !is_whole) || !calls[call].ends ||
            calls[call].function() != pattern.values[2 * place]->symbol ||
            std::ranges::count(best.calls, call) > 0)
          continue;
        const auto [own, fits_too] = places_of(place, call);
        int score = 0;
        for (const auto& other : chosen) score += agreement(own, other);
        if (is_whole && score <= 4) continue;
        // With no variable in common, the call that has descended from it is the likeliest.
        if (calls[call].origin == static_cast<int>(place) && calls[call].generation > 0) score += 2;
        // The honest value says where the others should be.
        if (score > 4 && is_view_(calls[call].function())) score += 64;
        next = std::max(next, {score > 0 && fits_too ? score + 1 : score, place, call});
      }
    }
  }
  if (std::ranges::count(best.calls, -1) > 0) best.keeps_links = best.keeps_values = false;
  return best;
}

}  // namespace authcheck::checker::search

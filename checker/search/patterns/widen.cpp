// Anti-unification. Where the two sides differ there is a variable, and the same two terms get the same one.
// A sequence is made of such pairs where it can be: from (xs, ys) and (xs @ r, ys @ s) come `v` and `v @ w`.
#include <set>

#include "checker/search/patterns/pattern.h"
#include "model/base/override.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

class Join {
 public:
  Join(const Pattern* old, Path& path, const Style& style)
      : theory_(path.theory()),
        style_(style),
        old_(old),
        before_(path.context()),
        paths_{old != nullptr ? &before_ : &path, &path} {
    for (const Term fact : old != nullptr ? old->facts : Terms{}) before_.add(fact);
  }

  Pattern of(const Terms& sample) {
    const Terms first = old_ != nullptr ? old_->values : sample;
    for (const Term whole : style_.wholes) done_.try_emplace({whole->id, whole->id}, hole(whole, whole));
    std::vector<Leaf> leaves;
    for (std::size_t i = 0; i < sample.size(); ++i) {
      const bool is_result = i > 0 && sample[i - 1].is(Op::Call);
      collect(first[i], sample[i], is_result ? paths_[1]->context().function(sample[i - 1]->symbol).name : "",
              leaves);
    }
    std::ranges::stable_sort(leaves, {}, &Leaf::size);
    for (const Term variable : old_ != nullptr && style_.differences_but ? old_->variables : Terms{})
      keep_shared(variable, leaves);
    for (const Leaf& leaf : leaves) name_ = leaf.name, general(leaf.a, leaf.b);

    Pattern made{.joins = old_ != nullptr ? old_->joins + 1 : 0};
    for (std::size_t i = 0; i < sample.size(); ++i) made.values.push_back(general(first[i], sample[i]));
    std::erase_if(holes_,
                  [used = atoms_of(made.values)](const Hole& one) { return !contains(used, one.variable); });
    for (const Hole& hole : holes_) made.variables.push_back(hole.variable);
    add_facts(made, {first, sample});
    return made;
  }

 private:
  struct Leaf {
    Term a, b;
    std::size_t size;
    std::string name;
  };
  struct Hole {
    Term a, b, variable;
  };

  /// Whether both are built in one way, which the pattern keeps.
  static bool is_common(Term a, Term b) {
    return a.is(Op::Call) || (is_built(a) && (a.is(Op::Block) ? is_a(a->symbol, b) : a->op == b->op) &&
                              !is_spelt_list(a) && !is_spelt_list(b));
  }

  void collect(Term a, Term b, const std::string& name, std::vector<Leaf>& leaves) {
    if (is_common(a, b)) {
      for (std::size_t i = 0; i < a->args.size(); ++i)
        collect(a[i], b[i], a.is(Op::Call) ? theory_.functions()[a->symbol].parameters[i]->text : name,
                leaves);
      return;
    }
    constexpr std::size_t kLast = 1000;
    const bool is_digest =
        a->sort == Sort::String ? is_digest_like(meaning(0, a)) : has_reversal(0, a) || has_reversal(1, b);
    leaves.push_back({a, b,
                      a->sort == Sort::Int ? 0
                      : is_digest          ? kLast
                                           : pieces_of(a).size() + pieces_of(b).size(),
                      name});
  }

  /// A sequence that stands in several places goes on to stand for the longest run that they all still have.
  void keep_shared(Term variable, const std::vector<Leaf>& leaves) {
    std::vector<Terms> rows;
    Terms neighbours;
    std::set<std::pair<std::uint32_t, std::uint32_t>> seen;
    for (const Leaf& leaf : leaves) {
      if (variable->sort == Sort::Int || leaf.a->sort != variable->sort ||
          !seen.emplace(leaf.a->id, leaf.b->id).second)
        continue;
      const Terms pieces = pieces_of(leaf.a);
      if (mentions(leaf.a, variable)) neighbours.insert(neighbours.end(), pieces.begin(), pieces.end());
      if (contains(pieces, variable)) rows.push_back(pieces_of(leaf.b));
      if (variable->sort == Sort::Value && contains(pieces, make(Op::Reverse, {variable})))
        rows.push_back(pieces_of(reversal(1, leaf.b)));
    }
    if (rows.size() < 2 ||
        std::ranges::all_of(rows, [&](const Terms& row) { return contains(row, variable); }))
      return;
    const auto is_other = [&](Term piece) { return piece != variable && contains(neighbours, piece); };
    Args best;
    for (std::size_t start = 0; start < rows[0].size(); ++start) {
      for (Args run = Args(rows[0]).subspan(start); run.size() > best.size();
           run = run.first(run.size() - 1)) {
        const auto has_it = [&](const Terms& row) {
          return std::search(row.begin(), row.end(), run.begin(), run.end()) != row.end();
        };
        if (std::ranges::none_of(run, is_other) && std::ranges::all_of(rows, has_it)) best = run;
      }
    }
    if (std::ranges::none_of(best, is_atom)) return;
    const Term whole = of_pieces(theory_, variable->sort, best);
    done_[{variable->id, whole->id}] = hole(variable, whole);
  }

  static bool is_of_fixed_size(Term sequence) {
    return std::ranges::all_of(pieces_of(sequence),
                               [](Term piece) { return is_a(kCons, piece) || piece.is(Op::Text); });
  }
  static bool is_digest_like(Term term) {
    return term.is(Op::Hash) || term.is(Op::Hex) || term.is(Op::Decimal);
  }
  Term meaning(std::size_t side, Term term) {
    return is_atom(term) && (side == 1 || old_ == nullptr) ? paths_[1]->meaning(term) : term;
  }

  bool has_reversal(std::size_t side, Term list) {
    return list->sort == Sort::Value && std::ranges::any_of(pieces_of(list), [&](Term piece) {
             return meaning(side, piece).is(Op::Reverse);
           });
  }
  Term reversal(std::size_t side, Term list) {
    const Term made = make(Op::Reverse, {list});
    const Term normal = side == 1 || old_ == nullptr ? paths_[1]->value(made) : made;
    return normal ? normal : made;
  }

  Term general(Term a, Term b) {
    if (const auto known = done_.find({a->id, b->id}); known != done_.end()) return known->second;
    const Term made = anew(a, b);
    return done_[{a->id, b->id}] = made;
  }

  Term anew(Term a, Term b) {
    if (is_common(a, b)) {
      Terms parts;
      for (std::size_t i = 0; i < a->args.size(); ++i) {
        const bool is_gathered =
            a.is(Op::Call) && a[i] == theory_.immediate(0) && contains(style_.gathered, b[i]);
        parts.push_back(is_gathered ? of_first_item(b[i], true) : general(a[i], b[i]));
      }
      return theory_.make(a.head(), parts);
    }
    if (a == b && a->args.empty() && !is_atom(a)) return a;
    if (a->sort == Sort::String) {
      if (const Term digest = of_digests(meaning(0, a), meaning(1, b))) return digest;
    }
    const bool is_list = is_spelt_list(a) || is_spelt_list(b) || has_reversal(0, a);
    return a->sort == Sort::String || is_list ? of_sequences(a, b) : hole(a, b);
  }

  /// What is hashed stays in the pattern only if it brings no new variable that changes.
  Term of_digests(Term a, Term b) {
    constexpr int kDeepest = 3;
    if (!is_digest_like(a) || a.head() != b.head() || depth_ == kDeepest) return {};
    const auto before = std::pair(holes_, done_);
    const Override deeper(depth_, depth_ + (a.is(Op::Hash) ? 1 : 0));
    const Term inner = general(a[0], b[0]);
    const auto is_fixed = [](const Hole& one) { return one.a == one.b; };
    if (std::all_of(holes_.begin() + std::ssize(before.first), holes_.end(), is_fixed))
      return make(a.head(), {inner});
    std::tie(holes_, done_) = before;
    return {};
  }

  Term of_sequences(Term a, Term b) {
    const std::array all{pieces_of(a), pieces_of(b)};
    std::array<Args, 2> left{all[0], all[1]};
    std::array<Terms, 2> ends;
    for (const bool at_front : {true, false}) {
      while (const Term piece =
                 take(left, a->sort, at_front, all[0].size() + all[1].size(), !ends[1].empty()))
        ends[at_front ? 0 : 1].push_back(piece);
    }
    if (ends[0].empty() && ends[1].empty()) return hole(a, b);
    if (!left[0].empty() || !left[1].empty()) {
      const Term x = of_pieces(theory_, a->sort, left[0]);
      const Term y = of_pieces(theory_, a->sort, left[1]);
      const bool is_first_item = a->sort == Sort::Value && left[0].empty() && !ends[1].empty();
      ends[0].push_back(is_first_item ? of_first_item(y, contains(backward_, ends[1].back()))
                                      : general(x, y));
    }
    ends[0].insert(ends[0].end(), ends[1].rbegin(), ends[1].rend());
    return of_pieces(theory_, a->sort, ends[0]);
  }

  /// One item does not tell in which order a list runs. It is guessed to be backward in an accumulator, and
  /// in front of one.
  Term of_first_item(Term items, bool is_backward) {
    const std::size_t known = holes_.size();
    const Term list = general(theory_.immediate(0), items);
    if (is_backward && holes_.size() > known) backward_.push_back(list);
    return contains(backward_, list) == is_backward ? list : make(Op::Reverse, {list});
  }

  /// Takes from one end of both what a variable stands for, or else one item.
  Term take(std::array<Args, 2>& left, Sort sort, bool at_front, std::size_t whole, bool has_suffix) {
    const auto end = [&](std::size_t side, std::size_t count) {
      return at_front ? left[side].first(count) : left[side].last(count);
    };
    const auto drop = [&](std::size_t side, std::size_t count) {
      left[side] = left[side].subspan(at_front ? count : 0, left[side].size() - count);
    };
    Term best;
    std::array<std::size_t, 2> sizes{};
    const auto consider = [&](Term piece, Term a, Term b) {
      const std::array own{pieces_of(a), pieces_of(b)};
      const auto fits = [&](std::size_t side) {
        return own[side].size() <= left[side].size() &&
               std::ranges::equal(own[side], end(side, own[side].size()));
      };
      if (own[0].size() + own[1].size() > sizes[0] + sizes[1] && fits(0) && fits(1))
        best = piece, sizes = {own[0].size(), own[1].size()};
    };
    const bool may_reverse = has_reversal(0, of_pieces(theory_, sort, left[0])) ||
                             has_reversal(1, of_pieces(theory_, sort, left[1]));
    for (const auto& [a, b, variable] : holes_) {
      if (variable->sort != sort || (sort == Sort::Value && pieces_of(a).empty() && (at_front || has_suffix)))
        continue;
      consider(variable, a, b);
      if (may_reverse && (is_listlike(0, a) || is_listlike(1, b)))
        consider(make(Op::Reverse, {variable}), reversal(0, a), reversal(1, b));
    }
    if (best) return drop(0, sizes[0]), drop(1, sizes[1]), best;
    if (left[0].empty() || left[1].empty()) return {};
    const Term x = end(0, 1)[0];
    const Term y = end(1, 1)[0];
    Term piece;
    if (sort == Sort::Value) {
      if (at_front && is_spelt_list(x) && is_spelt_list(y) && left[0].size() == left[1].size())
        piece = make(x.head(), {general(x[0], y[0]), x[1]});
    } else if (x.is(Op::Text) && x == y) {
      piece = x;
    } else if (x.is(Op::Byte) && y.is(Op::Byte)) {
      piece = make(Op::Byte, {general(x[0], y[0])});
    } else if (whole > 2 && is_digest_like(meaning(0, x))) {
      piece = of_digests(meaning(0, x), meaning(1, y));
    } else if (whole > 2 && depth_ > 0 && x == y) {
      piece = general(x, y);
    }
    if (piece) drop(0, 1), drop(1, 1);
    return piece;
  }

  Term hole(Term a, Term b) {
    const std::string& name = a.is(Op::Variable) ? a->text : b.is(Op::Variable) ? b->text : name_;
    const Term variable = paths_[1]->context().fresh(a->sort, name.empty() ? "x" : name);
    if (contains(style_.accumulators, b)) backward_.push_back(variable);
    return holes_.emplace_back(Hole{a, b, variable}).variable;
  }

  Term on_side(std::size_t side, Term general) {
    return rewrite(general, [&](Term part) {
      const auto own =
          part.is(Op::Variable) ? std::ranges::find(holes_, part, &Hole::variable) : holes_.end();
      return own == holes_.end() ? Term() : side == 0 ? own->a : own->b;
    });
  }

  bool holds(Term fact) {
    return paths_[1]->holds(on_side(1, fact)) && (old_ == nullptr || before_.holds(on_side(0, fact)));
  }

  void add_facts(Pattern& made, const std::array<Terms, 2>& sides) {
    const auto try_fact = [&](Term fact) {
      return !contains(made.facts, fact) && holds(fact) && (made.facts.push_back(fact), true);
    };
    std::vector<Quantity> quantities;
    const auto is_answer = [&](Term variable) {
      for (std::size_t i = 1; i < made.values.size() && variable->sort == Sort::Int; ++i) {
        if (made.values[i - 1].is(Op::Call) && made.values[i] == box(variable) &&
            paths_[1]->context().is_test(made.values[i - 1]->symbol))
          return true;
      }
      return false;
    };
    Terms shapes;
    for (std::size_t i = 0; i < holes_.size(); ++i) {
      const auto [a, b, variable] = holes_[i];
      Term quantity = variable->sort == Sort::Int      ? variable
                      : variable->sort == Sort::String ? length(variable)
                                                       : Term();
      if (variable->sort == Sort::Value) {
        const bool is_list = (is_listlike(0, a) || is_listlike(1, b));
        if (is_list) quantity = make(Op::Count, {variable}), try_fact(make(Op::IsList, {variable}));
        if (const auto shape = paths_[0]->shape_of(a);
            shape && ((!is_list && theory_.shapes()[*shape].is_held) || tells_of_items(theory_, *shape)))
          shapes.push_back(make({Op::Has, *shape}, {variable}));
      }
      if (quantity)
        quantities.push_back({quantity,
                              {on_side(0, quantity), on_side(1, quantity)},
                              !quantity.is(Op::Variable) && !quantity.is(Op::ToInt),
                              is_answer(variable)});
    }
    // A length field may count the digits of another.
    walk(made.values, [&](Term part) {
      if (part.is(Op::Decimal))
        quantities.push_back({length(part), {on_side(0, length(part)), on_side(1, length(part))}, true});
    });
    // What starts empty is below all else for a step or two, by chance.
    const auto is_by_chance = [&](Term fact) {
      const auto starts_empty = [&](const Hole& one) {
        return one.variable->sort != Sort::Int && mentions(fact, one.variable) &&
               (is_of_fixed_size(one.a) || Linear(fact[1]).constant > 0);
      };
      return style_.differences_but && fact.is(Op::AtMost) && atoms_of({&fact, 1}).size() > 1 &&
             std::ranges::any_of(holes_, starts_empty);
    };
    std::ranges::remove_copy_if(common_constraints(quantities, paths_, style_, old_ == nullptr),
                                std::back_inserter(made.facts), is_by_chance);
    // A numeral can be read back only if the bounds of its integer are known by then.
    std::stable_partition(made.facts.begin(), made.facts.end(), [](Term fact) {
      return !has_part(fact, [](Term part) { return part.is(Op::Decimal); });
    });
    for (std::size_t i = 0; i < made.values.size(); ++i) {
      const Term call = made.values[i];
      if (!call.is(Op::Call)) continue;
      const auto is_real = [&](std::size_t side) {
        const Term fact = about(Op::Real, sides[side][i]);
        return (side == 0 && old_ != nullptr && contains(old_->facts, fact)) || paths_[side]->holds(fact);
      };
      const auto& state_before = paths_[1]->context().state_before;
      if (const Term state = state_before ? state_before(call) : Term()) try_fact(state);
      made.facts.push_back(about(is_real(0) && is_real(1) ? Op::Real : Op::Ends, call));
      made.facts.push_back(equal(call, made.values[i + 1]));
    }
    walk(made.values, [&](Term part) {
      if (part.is(Op::Hash)) try_fact(equal(make({Op::Preimage, part->symbol}, {part}), box(part[0])));
    });
    std::ranges::for_each(old_constraints(), try_fact);
    if (!style_.differences_but) return;
    std::ranges::for_each(shapes, try_fact);
    std::ranges::for_each(other_facts(), try_fact);
  }

  bool is_listlike(std::size_t side, Term term) {
    const auto is_about_it = [&](const Path::Application& one) {
      return (one.term.is(Op::Count) || one.term.is(Op::IsList)) && one.term[0] == term;
    };
    const auto shape = paths_[side]->shape_of(term);
    return is_spelt_list(term) || std::ranges::any_of(paths_[side]->applications(), is_about_it) ||
           (shape &&
            std::ranges::count(theory_.shapes()[*shape].cases, kCons, &Shape::Case::constructor) > 0);
  }

  /// The old pattern's own constraints that no template gives. An equation may survive as an inequality.
  Terms old_constraints() {
    Terms found;
    TermMap<Term> images;
    for (const Term old : old_ != nullptr ? old_->variables : Terms{}) {
      const auto own = std::ranges::find(holes_, old, &Hole::a);
      if (own != holes_.end()) images.emplace(old, own->variable);
    }
    for (const Term fact : old_ != nullptr ? old_->facts : Terms{}) {
      if (const Term denial = is_denial(fact) ? translated(fact, images) : Term()) found.push_back(denial);
      const Term sum = fact.is(Op::AtMost) ? fact[1] : fact.is(Op::Equal) ? fact[0] : fact;
      const Linear row(sum);
      const bool has_factor = std::ranges::any_of(
          row.parts, [](const auto& part) { return part.second > 2 || part.second < -2; });
      const Term image =
          sum.is(Op::Sum) && row.parts.size() > 1 && has_factor ? translated(sum, images) : Term();
      if (image.is_null() || (fact.is(Op::Equal) && holds(equal(image, 0)))) continue;
      found.push_back(0 <= image);
      if (fact.is(Op::Equal)) found.push_back(0 <= -1 * image);
    }
    return found;
  }

  /// What the old side knows beyond the templates, over the new variables.
  Terms other_facts() {
    Terms found;
    Path& path = *paths_[0];
    TermMap<Term> images;
    for (const auto& [a, b, variable] : holes_) {
      const Term normal = a->sort == Sort::Int ? path.value(a) : a;
      if (normal && is_atom(normal)) images.emplace(normal, variable);
    }
    for (int round = 0; round < 2; ++round) {
      for (const auto& [term, value] : path.applications()) {
        const bool is_kept = term.is(Op::Length) || term.is(Op::Count) || term.is(Op::Hash) ||
                             term.is(Op::Order) || term.is(Op::Reverse) || term.is(Op::Element);
        const Term image = is_kept ? translated(term, images) : Term();
        const Term now = path.resolve(value);
        if (image && is_atom(now)) images.emplace(now, image);
        if (image && now.is(Op::OfString)) images.emplace(now[0], make(Op::ToString, {image}));
      }
    }
    const auto add = [&](Term formula) {
      const Terms atoms = atoms_of({&formula, 1});
      if (atoms.size() > 1 &&
          std::ranges::any_of(atoms, [&](Term atom) { return contains(*style_.differences_but, atom); }))
        return;
      if (const Term image = translated(formula, images); image && !image.is(Op::Boolean))
        found.push_back(image);
    };
    for (const auto& [term, value] : path.applications()) {
      if (term.is(Op::Element)) add(equal(term, path.resolve(value)));
      if (term.is(Op::Equal) && value.is_false()) add(!term);
    }
    for (const Term row : path.arithmetic().not_zero()) add(!equal(row, 0));
    for (const Term row : path.arithmetic().not_negative()) {
      if (row->args.size() > 5) add(0 <= row);
    }
    return found;
  }

  Theory& theory_;
  const Style& style_;
  const Pattern* old_;
  Path before_;
  std::array<Path*, 2> paths_;
  std::vector<Hole> holes_;
  Terms backward_;  ///< The variables for lists that have their latest items first.
  std::map<std::pair<std::uint32_t, std::uint32_t>, Term> done_;
  std::string name_;
  int depth_ = 0;
};

}  // namespace

Pattern widened(const Pattern* old, Path& path, const Terms& sample, const Style& style) {
  return Join(old, path, style).of(sample);
}

}  // namespace authcheck::checker::search

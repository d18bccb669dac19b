// From an open case to a clause that has all which is known there, and some guesses at what may stay true.
#include "checker/search/clauses/clause.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

class Drafter {
 public:
  Drafter(Path& path, Relations& relations) : path_(path), context_(path.context()), relations_(relations) {}

  Clause draft() {
    for (const Call& call : path_.calls()) {
      for (std::size_t i = 0; call.is_open && call.ends && i < call.now->args.size(); ++i) {
        const Term own = is_box(call.now[i]) ? call.now[i][0] : call.now[i];
        if (is_atom(own) && own->sort != Sort::String && context_.changes(call.function(), i))
          changing_.push_back(own);
      }
    }
    for (const Call& call : std::vector(path_.calls())) {
      if (call.is_open && call.ends && context_.function(call.function()).value) add(call);
    }
    add_applications();
    add_positions();
    add_arithmetic();
    for (const Terms& some : facts_) {
      for (const Term fact : some) {
        if (fact && !fact.is(Op::Boolean) && !contains(clause_.facts, fact)) clause_.facts.push_back(fact);
      }
    }
    clause_.starts = facts_[kStart];
    return clause_;
  }

 private:
  /// From the facts that are kept most gladly, to those that an induction is least likely to preserve.
  enum Kind : std::uint8_t { kResult, kShared, kDenial, kFixed, kShape, kOther, kArithmetic, kStart, kKinds };

  Term variable(Term value, const std::string& name) {
    constexpr Number kFirst = 500;
    clause_.values.push_back(value);
    return clause_.variables.emplace_back(
        path_.theory().variable(value->sort, name, kFirst + clause_.variables.size()));
  }

  Term image(Term term, const std::string& name = "x") {
    for (const Term atom : atoms_of({&term, 1})) {
      if (!images_.try_emplace(atom).second) continue;
      const Term meaning = path_.meaning(atom);
      const Term spelt = meaning == atom ? Term() : image(meaning, name);
      images_[atom] = spelt ? spelt : variable(atom, atom.is(Op::Variable) ? atom->text : name);
    }
    return translated(term, images_);
  }

  void add(const Call& call) {
    const Function& function = context_.function(call.function());
    is_of_view_ = relations_.is_view(call.function());
    has_frame_ = relations_.loops.lists->has_frame(call.function());
    Terms args;
    for (std::size_t i = 0; i < call.now->args.size(); ++i)
      args.push_back(general(call.now[i], function.parameters[i]->text,
                             context_.changes(call.function(), i) ? kStart : kFixed));
    clause_.calls.push_back({path_.theory().make(call.now.head(), args),
                             general(path_.resolve(call.result), function.name,
                                     is_of_view_ && is_built(call.now[0]) ? kStart : kResult),
                             call.real ? Op::Real : Op::Ends, call.is_explained || call.origin == 0});
  }

  Term general(Term term, const std::string& name, Kind kind) {
    const bool is_kept = kind == kResult ? term.is(Op::Block) && !is_spelt_list(term)
                                         : (is_tuple(term) && term->symbol != kCons) || is_model(term);
    if (is_kept || (is_box(term) && term->atoms != 0)) {
      Terms parts;
      for (const Term part : term->args) parts.push_back(general(part, name, kind));
      return path_.theory().make(term.head(), parts);
    }
    if (kind == kFixed && contains(changing_, term)) {
      const auto [entry, is_new] = copies_.try_emplace(term);
      if (!is_new) return entry->second;
      entry->second = variable(term, name);
      facts_[kStart].push_back(equal(entry->second, image(term, name)));
      return entry->second;
    }
    const Term spelt = image(term, name);
    if (spelt.is_null()) throw Malformed("a digest is a part of itself");
    if (spelt.is(Op::Variable) || (spelt->atoms == 0 && (kind == kFixed || (kind == kStart && has_frame_))))
      return spelt;
    const Term own = variable(term, name);
    facts_[kind == kResult && is_spelt_list(term) ? kStart : kind].push_back(equal(own, spelt));
    if (is_spelt_list(term)) add_inner_lists(own, term);
    if (is_of_view_) of_views_.push_back(own);
    // Constants are mostly equal by chance.
    for (const auto& [other, value] : places_) {
      if (value == term && (spelt->atoms != 0 || is_of_view_ || contains(of_views_, other)))
        facts_[kShared].push_back(equal(own, other));
    }
    if (is_spelt_list(term) && path_.holds(make(Op::IsList, {term})))
      facts_[kShape].push_back(make(Op::IsList, {own})), add_items(own, term);
    return places_.emplace_back(own, term).first;
  }

  /// A list that a call has given may be a run of this one, with its first items spelt out.
  void add_inner_lists(Term own, Term list) {
    const Terms pieces = pieces_of(list);
    for (const auto& [other, value] : places_) {
      const Terms run = is_spelt_list(value) && value != list ? pieces_of(value) : Terms{};
      const auto start = std::search(pieces.begin(), pieces.end(), run.begin(), run.end());
      if (start == pieces.end() || std::ranges::none_of(run, is_atom)) continue;
      Terms parts;
      const auto spell = [&](Term piece) { return image(piece); };
      std::transform(pieces.begin(), start, std::back_inserter(parts), spell);
      parts.push_back(other);
      std::transform(start + std::ssize(run), pieces.end(), std::back_inserter(parts), spell);
      facts_[kShared].push_back(equal(own, of_pieces(path_.theory(), Sort::Value, parts)));
    }
  }

  /// What is left to say of a list once it is no longer cut.
  void add_items(Term own, Term list) {
    Term position = path_.theory().integer(0);
    for (const Term piece : Spine(list).pieces) {
      if (!is_atom(piece) && position->atoms != 0)
        items_.push_back({make(Op::Element, {own, position}), piece[0]});
      position = position + make(Op::Count, {piece});
    }
  }

  /// Each item is stated by its position, and so is what it equals or differs from.
  void add_positions() {
    for (const auto& [element, item] : items_) {
      const Term position = path_.value(element[1]);
      const Term place = position ? translated(position, images_) : position;
      if (place.is_null()) continue;
      const Term own = make(Op::Element, {element[0], place});
      facts_[kShape].push_back(0 <= place && place < make(Op::Count, {element[0]}));
      if (const Term spelt = image(item)) facts_[kOther].push_back(equal(own, spelt));
      for (const auto& [other, value] : places_) {
        const Term boxed = value->sort == Sort::Value ? value : box(value);
        const Term same = equal(own, other->sort == Sort::Value ? other : box(other));
        if (boxed == item) facts_[kShared].push_back(same);
        if (boxed->op == item->op && path_.holds(!equal(boxed, item))) facts_[kDenial].push_back(!same);
      }
    }
  }

  /// Gives images to the atoms of a value that are parts of it, and states the rest.
  void define(Term whole, Term value) {
    if (is_atom(value) && !images_.contains(value)) return void(images_.emplace(value, whole));
    if (const Term known = translated(value, images_)) return facts_[kOther].push_back(equal(whole, known));
    if (is_box(value)) {
      facts_[kOther].push_back(make(value.is(Op::OfInt) ? Op::IsInt : Op::IsString, {whole}));
      return define(unboxed(value, whole), value[0]);
    }
    if (value.is(Op::Block)) facts_[kOther].push_back(is(value->symbol, whole));
    for (std::size_t i = 0; value.is(Op::Block) && i < value->args.size(); ++i)
      define(field(value->symbol, i, whole), value[i]);
    if (value->sort != Sort::Int) return;
    for (const auto& [atom, factor] : Linear(value).parts) {
      const Term rest = factor * factor == 1 ? translated(value - factor * atom, images_) : Term();
      if (rest && !images_.contains(atom)) images_.emplace(atom, factor * (whole - rest));
    }
  }

  /// A fact about a term that has a variable is also stated of that.
  void state(Kind kind, Term fact) {
    if (!is_known(fact)) return;
    const Term of_places = rewrite(fact, [&](Term part) {
      const auto own = std::ranges::find(places_, part, &std::pair<Term, Term>::second);
      return own != places_.end() && part->atoms != 0 ? own->first
             : is_atom(part)                          ? images_.at(part)
                                                      : Term();
    });
    facts_[kind].insert(facts_[kind].end(), {translated(fact, images_), of_places});
  }

  bool is_known(Term term) { return !translated(term, images_).is_null(); }

  /// Whether it is the length of what no call is given, and an integer would make a better variable.
  bool is_position(Term term, Term value) {
    const auto is_size = [](Term one) { return one.is(Op::Count) || one.is(Op::Length); };
    if (!is_size(term) || !is_atom(term[0])) return false;
    const auto has_it = [own = translated(term[0], images_)](const Clause::Literal& one) {
      return mentions(one.call, own) || mentions(one.result, own);
    };
    return std::ranges::none_of(clause_.calls, has_it) &&
           !std::ranges::all_of(atoms_of({&value, 1}),
                                [&](Term atom) { return atom.is(Op::Name) && is_size(atom[0]); });
  }

  void add_applications() {
    const std::vector<Path::Application> all = path_.applications();
    const auto is_touched = [&](Term term) {
      return std::ranges::any_of(atoms_of({&term, 1}), [&](Term atom) { return images_.contains(atom); });
    };
    std::vector<bool> is_done(all.size());
    for (int round = 0; round < 4; ++round) {
      for (std::size_t i = 0; i < all.size(); ++i) {
        const auto [term, value] = all[i];
        const bool brings_atoms = term.is(Op::Element) || term.is(Op::Sub) || term.is(Op::Equal) ||
                                  term.is(Op::Order) || term.is(Op::Lookup) || term->op >= Op::Call;
        if (round == 2 && brings_atoms && is_touched(term)) image(term);
        if (is_done[i] || !is_known(term)) continue;
        is_done[i] = true;
        if (term->sort == Sort::Bool)
          state(term.is(Op::Equal) || term->op >= Op::Call ? kDenial : kShape,
                value.is_true() ? term : !term);
        if (is_position(term, path_.resolve(value))) image(path_.resolve(value), "n");
        if (term->sort != Sort::Bool) define(translated(term, images_), path_.resolve(value));
      }
    }
  }

  void add_arithmetic() {
    std::vector<Quantity> quantities;
    for (std::size_t i = 0; i < clause_.variables.size(); ++i) {
      const Term own = clause_.variables[i];
      const auto size = [&](Term term) {
        return own->sort == Sort::Int ? term
                                      : make(own->sort == Sort::String ? Op::Length : Op::Count, {term});
      };
      const Term value = clause_.values[i];
      const auto counts_it = [&](const Path::Application& one) { return one.term == size(value); };
      if (own->sort != Sort::Value || is_spelt_list(value) ||
          std::ranges::any_of(path_.applications(), counts_it))
        quantities.push_back({size(own), {size(value), size(value)}, own->sort != Sort::Int});
    }
    const Arithmetic& arithmetic = path_.arithmetic();
    for (const Term row : arithmetic.not_zero()) {
      if (is_known(row)) state(kDenial, !equal(row, 0));
    }
    for (const Term row : arithmetic.not_negative()) {
      if (is_known(row)) state(kArithmetic, 0 <= row);
    }
    Terms atoms;
    for (const auto& [atom, made] : images_) {
      if (made && atom->sort == Sort::Int) atoms.push_back(atom);
    }
    std::ranges::sort(atoms, {}, [](Term atom) { return atom->id; });
    for (const Term atom : atoms) {
      const Range range = arithmetic.range(Linear(atom));
      if (range.low > 0) state(kOther, 0 <= atom);
      if (range.low > -Range::kUnbounded) state(kArithmetic, range.low <= atom);
      if (range.high < Range::kUnbounded) state(kArithmetic, atom <= range.high);
    }
    // What holds of the places comes first, since the atoms in them may be left out.
    std::stable_partition(quantities.begin(), quantities.end(), [&](const Quantity& one) {
      const Term own = atoms_of({&one.general, 1}).at(0);
      return own->sort == Sort::Int || std::ranges::count(places_, own, &std::pair<Term, Term>::first) > 0;
    });
    std::ranges::copy(common_constraints(quantities, {&path_, &path_}, {}, true),
                      std::back_inserter(facts_[kOther]));
  }

  Path& path_;
  Context& context_;
  Relations& relations_;
  Clause clause_;
  TermMap<Term> images_;
  bool is_of_view_ = false, has_frame_ = false;  ///< The call at hand.
  Terms of_views_;                               ///< The variables of `places_` that stand in such calls.
  Terms changing_;                               ///< The atoms that some call changes as it recurs.
  TermMap<Term> copies_;                         ///< What stands for those where a call keeps them.
  std::vector<std::pair<Term, Term>> places_;    ///< The variables for what is no atom, with their values.
  std::vector<std::pair<Term, Term>> items_;  ///< Of those that are lists: where each stands, and what it is.
  std::array<Terms, kKinds> facts_;
};

}  // namespace

Clause clause_of(Path& path, Relations& relations) { return Drafter(path, relations).draft(); }

}  // namespace authcheck::checker::search

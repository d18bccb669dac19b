// The translator runs the body of a lemma on variables, with the words of hints as natives.
#include "checker/search/hints/reader.h"

#include "checker/search/hints/carrier.h"
#include "checker/search/hints/locals.h"
#include "model/base/override.h"

namespace authcheck::checker::search {

using namespace logic;
using obligations::Type;
using translate::Body;
using translate::Opaque;

namespace {

/// The hint names something that the goals of this subject do not have.
struct Foreign : Malformed {
  using Malformed::Malformed;
};

std::string text_in(Term value) {
  if (!value.is(Op::OfString) || !value[0].is(Op::Text))
    throw Malformed("a name is given by a string literal");
  return value[0]->text;
}

/// The outermost, if the value is a part of its result.
Term call_behind(Term value) {
  Term last;
  walk({&value, 1}, [&](Term part) { last = part.is(Op::Call) ? part : last; });
  return last;
}

/// A claim that a call ends stands in for its contract. So it also says that what it uses as an integer or a
/// string is one.
Term with_kinds(Term claim) {
  Terms ending;
  walk({&claim, 1}, [&](Term part) {
    if (part.is(Op::Ends)) ending.push_back(claim.theory().make({Op::Call, part->symbol}, part->args));
  });
  return claim && of_each_part(claim, [&](Term part) {
           if (!part.is(Op::ToInt) && !part.is(Op::ToString)) return Term();
           if (std::ranges::count(ending, call_behind(part)) == 0) return Term();
           return make(part.is(Op::ToInt) ? Op::IsInt : Op::IsString, part->args);
         });
}

class HintReader {
 public:
  HintReader(const Replica& replica, Theory& theory)
      : replica_(replica),
        translator_(replica.world.translator()),
        own_(replica.world.theory()),
        theory_(theory),
        carrier_(own_, theory),
        shapes_(theory) {}

  void read(const obligations::Lemma& lemma) {
    add({.name = lemma.code.place.source->text, .place = lemma.code.place, .types = lemma.parameters},
        lemma.parameter_names, [&](Hint& hint, const Terms& parameters) {
          Body body(translator_);
          const Term code = replica_.world.value(obligations::Side::Ideal, lemma.code);
          const Term outcome = require(body.attempt([&] { return body.apply(code, parameters); }));
          const Term holds = carrier_.carry(body.test(kReturned, outcome) &&
                                            require(body.truth(body.project(kReturned, 0, outcome))));
          for (std::size_t i = 0; i < parameters.size(); ++i)
            hint.premise = hint.premise && shapes_.is_held(hint.types[i], hint.parameters[i]);
          hint.premise = hint.premise && calls_end(holds);
          hint.claims = {{holds, hint.place}};
        });
  }

  void read(const HintFiles::File& file) {
    file_ = file.functor.place.source;
    Terms words;
    for (std::size_t i = 0; i < kWordsOfHints.size(); ++i)
      words.push_back(translator_.native(
          {kWordsOfHints[i].arity, std::bind_front(&HintReader::meaning, this, static_cast<Word>(i))}));
    Body start(translator_);
    const Term module = contents(file, start, words);
    for (const HintFiles::Definition& one : file.definitions) {
      Term code = module;
      for (const std::size_t index : one.path)
        code = index < code->args.size() ? code[index] : own_.immediate(0);
      const Opaque* own = translator_.opaque(code);
      const auto says = [&](Word word) {
        return std::ranges::count(code->args, words[static_cast<std::size_t>(word)]) > 0;
      };
      if (own == nullptr || own->kind != Opaque::Kind::Closure || citing_.contains(code) ||
          !(says(Word::Ensures) || says(Word::Proves)))
        continue;
      citing_[code] = citing(one.parameters.size(), nullptr, hints.size());
      const auto& names = own->group->functions[static_cast<std::size_t>(own->number)].parameters;
      add({.name = one.name,
           .place = one.place,
           .types = one.parameters,
           .is_shipped = one.place.begin < file.functor.place.begin},
          names, [&](Hint& hint, const Terms& parameters) {
            if (!one.flaw.empty()) throw Malformed(one.flaw);
            run(hint, start, with_citations(code), parameters);
          });
    }
  }

  std::vector<Hint> hints;

 private:
  /// A word or a call in the body of a lemma.
  struct Statement {
    std::optional<Word> word;  ///< None for a call.
    Hint::Step what;
  };

  /// Gives the value, unless the code surely fails.
  Term require(Term value) const {
    if (value) return value;
    const auto& all = translator_.obstacles();
    throw Malformed(all.empty() || all.back().cause.empty() ? "it raises, or misuses a value"
                                                            : all.back().cause);
  }

  Term contents(const HintFiles::File& file, Body& body, const Terms& words) try {
    return require(
        body.apply(replica_.world.value(obligations::Side::Verifier, file.functor), {own_.tuple(words)}));
  } catch (const Malformed& error) {
    throw InputError(file.functor.place, std::string("these hints cannot be read: ") + error.what());
  }

  void add(Hint hint, std::vector<std::string> names, const std::function<void(Hint&, const Terms&)>& fill) {
    try {
      Terms parameters;
      names.resize(hint.types.size());
      for (const std::string& name : names) {
        parameters.push_back(own_.variable(Sort::Value, name.empty() ? "_" : name, parameters.size()));
        hint.parameters.push_back(carrier_.carry(parameters.back()));
      }
      hint.premise = theory_.boolean(true);
      fill(hint, parameters);
    } catch (const Malformed& error) {
      hint.flaw = error.what();
      hint.is_foreign = dynamic_cast<const Foreign*>(&error) != nullptr;
    }
    hints.push_back(std::move(hint));
  }

  Term marker(std::size_t statement) { return own_.variable(Sort::Bool, "stated", statement); }

  /// A cell holds the conjunction of a marker for each statement so far. The translator merges it over the
  /// branches, and so works out where each is made.
  Term state(Body& body, Statement statement) {
    if (&body != body_) throw Malformed("a lemma is stated or called in a loop, or outside a lemma");
    Body(body).fail("");
    statement.what.place = translator_.obstacles().back().place;
    body.store(log_, body.of_truth(body.truth(body.load(log_)) && marker(statements_.size())));
    statements_.push_back(std::move(statement));
    return own_.immediate(0);
  }

  /// What a ghost function gives need not fit in memory, so the shape is later freed of its bounds.
  Hint::Meaning meaning_of(const Type* type, Term parameter) {
    const Term carried = carrier_.carry(parameter);
    if (type == nullptr) return {{}, carried};
    const Term view = views_.of(obligations::Side::Verifier, type, parameter);
    const bool is_plain = own_.functions()[view->symbol].value.is(Op::Variable);
    return {shapes_.is_held(type, carried), is_plain ? carried : carrier_.carry(view)};
  }

  void run(Hint& hint, Body body, Term code, const Terms& parameters) {
    const Override running(body_, &body);
    statements_.clear();
    goal_.clear();
    log_ = translator_.opaque(body.allocate(own_.immediate(1)))->number;
    Term meant;  // The log if nothing raises.
    require(body.attempt([&] {
      const Term result = require(body.apply(code, parameters));
      return meant = body.truth(body.load(log_)), result;
    }));
    const Term log = body.truth(body.load(log_));
    hint.goal = goal_;
    for (std::size_t i = 0; i < parameters.size(); ++i)
      hint.meanings.push_back(meaning_of(hint.types[i], parameters[i]));
    for (std::size_t i = 0; i < statements_.size(); ++i) {
      const auto without_it = [&](Term part) {
        return part.is(Op::Variable) && part->sort == Sort::Bool ? own_.boolean(part != marker(i)) : Term();
      };
      statements_[i].what.guard = carrier_.carry(!rewrite(meant, without_it));
      if (!statements_[i].what.guard.is_false())
        note(hint, statements_[i], carrier_.carry(!rewrite(log, without_it)));
    }
  }

  /// A condition holds only if the calls in it end, and nothing has raised on the way there.
  void note(Hint& hint, const Statement& statement, Term is_reached) {
    Hint::Step step = statement.what;
    for (Term& argument : step.args) argument = carrier_.carry(argument);
    if (!statement.word) return hint.steps.push_back(step);
    const Term said = step.args[0];
    if (statement.word == Word::Decreases) return hint.measure.push_back(said);
    const Term is_made = is_reached == step.guard ? theory_.boolean(true) : is_reached;
    step.fact = implies(step.guard, is_made && calls_end(said) && with_kinds(said));
    if (statement.word == Word::Have) return hint.steps.push_back(step);
    if (!hint.goal.empty()) throw Malformed("what `proves` a goal has no `requires` and no `ensures`");
    if (statement.word == Word::Requires) return void(hint.premise = hint.premise && step.fact);
    hint.claims.push_back({step.fact, step.place});
    walk({&said, 1}, [&](Term part) {
      if (part.is(Op::Ends)) hint.ending.insert(part->symbol);
    });
  }

  /// A function that notes an instance.
  Term citing(std::size_t arity, const Axiom* axiom, std::size_t lemma) {
    return translator_.native({arity, [this, axiom, lemma](Body& body, Args values) {
                                 Terms args;
                                 for (const Term value : values)
                                   args.push_back(
                                       body.frozen(value, std::numeric_limits<translate::Cell>::min()));
                                 for (std::size_t i = 0; axiom != nullptr && i < arity_of(*axiom); ++i)
                                   args[i] = argument_of(body, axiom->sorts[i], args[i]);
                                 return state(body, {std::nullopt, {{}, {}, axiom, lemma, args}});
                               }});
  }

  static std::size_t arity_of(const Axiom& axiom) { return axiom.sorts.size(); }

  Term argument_of(Body& body, char sort, Term value) const {
    switch (sort) {
      case 'I': return require(body.integer(value));
      case 'S': return require(body.string(value));
      case 'B': return require(body.truth(value));
      case '*':
        return value.is(Op::OfString) && value[0].is(Op::Hash) ? value[0] : called("this axiom", value);
      default: return value;
    }
  }

  static Term called(const std::string& asking, Term value) {
    const Term call = call_behind(value);
    if (call.is_null()) throw Malformed(asking + " needs a call of a recursive function");
    return call;
  }

  /// The closure of a lemma, in which a call of a lemma notes an instance and runs nothing. It gets a group
  /// of its own, in which each of its siblings hands on to a new capture.
  Term with_citations(Term code) {
    const Opaque own = *translator_.opaque(code);
    const auto expression = [](auto node) { return std::make_shared<const core::Expr>(core::Expr{node}); };
    const auto cited = [&](Term part) { return citing_.contains(part) ? citing_.at(part) : Term(); };
    core::Group& group = groups_.emplace_back();
    Terms held;
    for (const Term one : code->args) held.push_back(rewrite(one, cited));
    for (std::int64_t i = 0; i < std::ssize(own.group->functions); ++i) {
      const core::Apply call{expression(core::Captured{static_cast<std::uint32_t>(held.size())}),
                             {expression(core::Local{0})}};
      group.functions.push_back({"lemma", {""}, 1, expression(call)});
      const Term sibling = cited(translator_.make({Opaque::Kind::Closure, i, own.group}, code->args));
      held.push_back(sibling ? sibling : translator_.native({1, [](Body&, Args) -> Term {
                                                               throw Malformed("it calls a later lemma");
                                                             }}));
    }
    group.functions.push_back(own.group->functions[static_cast<std::size_t>(own.number)]);
    return translator_.make({Opaque::Kind::Closure, std::ssize(own.group->functions), &group}, held);
  }

  Term is_really_called(Term call) {
    if (!carrier_.is_ghost(call->symbol)) return about(Op::Real, call);
    const auto& origins = translator_.legend().origins;
    if (!origins.contains(call->symbol) || origins.at(call->symbol).place.source == file_)
      return own_.boolean(true);
    throw Foreign("`real` is said of a form of `" + own_.functions()[call->symbol].name +
                  "` that no run calls");
  }

  /// It speaks of the last calls and hashes, and not of the calls that have made their arguments.
  Term is_real(Term value) {
    std::array<TermMap<Term>, 2> done;
    const auto visit = [&](const auto& self, Term part, bool is_hashed) -> Term {
      Term& all = done.at(is_hashed ? 1 : 0)[part];
      if (all) return all;
      all = own_.boolean(true);
      if (part->op >= Op::Call) return part.is(Op::Call) && !is_hashed ? all = is_really_called(part) : all;
      if (part.is(Op::If))
        return all = (part->sort == Sort::String ? all : self(self, part[0], is_hashed)) &&
                     ite(part[0], self(self, part[1], is_hashed), self(self, part[2], is_hashed));
      for (const Term argument : part->args)
        all = all && self(self, argument, is_hashed || part.is(Op::Hash));
      return part.is(Op::Hash) ? all = all && equal(make({Op::Preimage, part->symbol}, {part}), box(part[0]))
                               : all;
    };
    return visit(visit, value, false);
  }

  Term view(obligations::Side side, const std::string& name, Term value) {
    for (std::size_t i = 0; replica_.component != nullptr && i < replica_.component->types->size(); ++i) {
      const Type& type = (*replica_.component->types)[i];
      if (type.kind != Type::Kind::Auth) continue;
      const Type& held = *type.parts[0];
      if (held.name != name && (held.kind != Type::Kind::String || name != "string")) continue;
      const Function& whole = own_.functions()[replica_.views->of(side, &type, value)->symbol];
      return substitute(whole.value, whole.parameters, {&value, 1});
    }
    throw Foreign("the interface has no type `" + name + " auth`");
  }

  Term part_of(Body& body, Term whole, Term place) const {
    const Opaque* cell = translator_.opaque(whole);
    if (cell != nullptr && cell->kind == Opaque::Kind::Cell) whole = body.load(cell->number);
    for (std::size_t i = 0; whole.is(Op::Block) && i < whole->args.size(); ++i) {
      if (place == own_.immediate(i)) return whole[i];
    }
    throw Malformed("`part` finds no such field");
  }

  Term of_scheme(const std::string& key) {
    const obligations::Scheme* own = replica_.scheme;
    const std::optional<core::Symbol> code = own == nullptr    ? std::nullopt
                                             : key == "commit" ? own->commit
                                             : key == "claim"  ? own->claim
                                             : key == "prove"  ? own->prove
                                             : key == "verify" ? std::optional(own->verify)
                                                               : std::nullopt;
    if (!code) throw Foreign("the spec has no `" + key + "` here");
    return replica_.world.value(obligations::Side::Verifier, *code);
  }

  Term meaning(Word word, Body& body, Args args) {
    const auto value = [&] { return body.frozen(args[0], std::numeric_limits<translate::Cell>::min()); };
    switch (word) {
      case Word::Requires:
      case Word::Have:
      case Word::Ensures: return state(body, {word, {.args = {require(body.truth(args[0]))}}});
      case Word::Decreases: return state(body, {word, {.args = {require(body.integer(args[0]))}}});
      case Word::Proves: return goal_ = text_in(args[0]), own_.immediate(0);
      case Word::Real: return body.of_truth(is_real(value()));
      case Word::Ends: return body.of_truth(calls_end(value()));
      case Word::Rank: return box(about(Op::Rank, called("`rank`", value())));
      case Word::Size: return box(make(Op::Depth, {value()}));
      case Word::Part: return part_of(body, args[0], args[1]);
      case Word::Spec: return of_scheme(text_in(args[0]));
      case Word::Digest: return view(obligations::Side::Verifier, text_in(args[0]), args[1]);
      case Word::View: return view(obligations::Side::Prover, text_in(args[0]), args[1]);
      case Word::Local: return local_function(translator_, args[0], text_in(args[1]));
      case Word::Axiom: break;
    }
    const Axiom& axiom = axiom_named(text_in(args[0]));
    return citing(arity_of(axiom), &axiom, 0);
  }

  const Replica& replica_;
  translate::Translator& translator_;
  Theory& own_;     ///< The replica's.
  Theory& theory_;  ///< That of the goals.
  Carrier carrier_;
  obligations::TypeShapes shapes_;
  obligations::Views views_{replica_.world};
  std::deque<core::Group> groups_;
  TermMap<Term> citing_;  ///< By the closures of lemmas.

  const Source* file_ = nullptr;
  Body* body_ = nullptr;  ///< Of the lemma that is being read.
  translate::Cell log_ = 0;
  std::vector<Statement> statements_;
  std::string goal_;
};

}  // namespace

std::vector<Hint> read_hints(std::span<const HintFiles::File> files, const Replica& replica, Theory& theory) {
  HintReader reader(replica, theory);
  if (replica.component != nullptr) {
    for (const obligations::Lemma& lemma : replica.component->lemmas) reader.read(lemma);
  }
  for (const HintFiles::File& file : files) reader.read(file);
  return std::move(reader.hints);
}

}  // namespace authcheck::checker::search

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
    Terms words;
    for (std::size_t i = 0; i < kWordsOfHints.size(); ++i)
      words.push_back(translator_.native(
          {kWordsOfHints[i].arity, std::bind_front(&HintReader::meaning, this, static_cast<Word>(i))}));
    Body start(translator_);
    const Term module = contents(file, start, words);
    for (const HintFiles::Definition& one : file.definitions) {
      const Term code = module[one.index];
      const Opaque* own = translator_.opaque(code);
      if (own == nullptr || own->kind != Opaque::Kind::Closure ||
          std::ranges::count(code->args, words[static_cast<std::size_t>(Word::Ensures)]) == 0)
        continue;
      citing_[code] = citing(one.parameters.size(), nullptr, hints.size());
      const auto& names = own->group->functions[static_cast<std::size_t>(own->number)].parameters;
      add({.name = one.name, .place = one.place, .types = one.parameters}, names,
          [&](Hint& hint, const Terms& parameters) {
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
    Hint::Citation what;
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

  void run(Hint& hint, Body body, Term code, const Terms& parameters) {
    const Override running(body_, &body);
    statements_.clear();
    log_ = translator_.opaque(body.allocate(own_.immediate(1)))->number;
    require(body.apply(code, parameters));
    const Term log = body.truth(body.load(log_));
    // What a ghost function gives need not fit in memory, so no size is bounded.
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      const Term one = hint.parameters[i];
      const Type* type = hint.types[i];
      hint.premise = hint.premise &&
                     (type->kind == Type::Kind::Int ? shapes_.is_held(type, one) : shapes_.is_of(type, one));
    }
    for (std::size_t i = 0; i < statements_.size(); ++i) {
      auto [word, what] = statements_[i];
      const auto without_it = [&](Term part) {
        return part.is(Op::Variable) && part->sort == Sort::Bool ? own_.boolean(part != marker(i)) : Term();
      };
      what.guard = carrier_.carry(!rewrite(log, without_it));
      if (what.guard.is_false()) continue;
      for (Term& argument : what.args) argument = carrier_.carry(argument);
      if (word == Word::Requires) hint.premise = hint.premise && implies(what.guard, what.args[0]);
      if (word == Word::Ensures)
        hint.claims.push_back({implies(what.guard, with_kinds(what.args[0])), what.place});
      if (word == Word::Decreases) hint.measure.push_back(what.args[0]);
      if (!word) hint.citations.push_back(what);
    }
  }

  /// A function that notes an instance.
  Term citing(std::size_t arity, const Axiom* axiom, std::size_t lemma) {
    return translator_.native({arity, [this, axiom, lemma](Body& body, Args values) {
                                 Terms args(values.begin(), values.end());
                                 for (std::size_t i = 0; axiom != nullptr && i < arity_of(*axiom); ++i)
                                   args[i] = argument_of(body, axiom->sorts[i], args[i]);
                                 return state(body, {std::nullopt, {{}, axiom, lemma, args}});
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

  Term is_real(Term value) {
    if (value.is(Op::Call) && carrier_.is_ghost(value->symbol))
      throw Foreign("`real` is said of `" + own_.functions()[value->symbol].name + "`, which no run calls");
    return of_each_part(value, [&](Term part) {
      if (part.is(Op::Hash)) return equal(make({Op::Preimage, part->symbol}, {part}), box(part[0]));
      return part.is(Op::Call) && !carrier_.is_ghost(part->symbol) ? about(Op::Real, part) : Term();
    });
  }

  Term digest(const std::string& name, Term value) {
    for (std::size_t i = 0; replica_.component != nullptr && i < replica_.component->types->size(); ++i) {
      const Type& type = (*replica_.component->types)[i];
      if (type.kind != Type::Kind::Auth) continue;
      const Type& held = *type.parts[0];
      if (held.name != name && (held.kind != Type::Kind::String || name != "string")) continue;
      const Function& view =
          own_.functions()[replica_.views->of(obligations::Side::Verifier, &type, value)->symbol];
      return substitute(view.value, view.parameters, {&value, 1});
    }
    throw Foreign("the interface has no type `" + name + " auth`");
  }

  Term meaning(Word word, Body& body, Args args) {
    switch (word) {
      case Word::Requires:
      case Word::Ensures: return state(body, {word, {.args = {require(body.truth(args[0]))}}});
      case Word::Decreases: return state(body, {word, {.args = {require(body.integer(args[0]))}}});
      case Word::Real: return body.of_truth(is_real(args[0]));
      case Word::Ends: return body.of_truth(calls_end(args[0]));
      case Word::Rank: return box(about(Op::Rank, called("`rank`", args[0])));
      case Word::Size: return box(make(Op::Depth, {args[0]}));
      case Word::Digest: return digest(text_in(args[0]), args[1]);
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
  std::deque<core::Group> groups_;
  TermMap<Term> citing_;  ///< By the closures of lemmas.

  Body* body_ = nullptr;  ///< Of the lemma that is being read.
  translate::Cell log_ = 0;
  std::vector<Statement> statements_;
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

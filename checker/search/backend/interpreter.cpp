#include "checker/search/backend/interpreter.h"

#include "model/base/override.h"
#include "model/core/inspect.h"
#include "model/logic/simplify.h"

namespace authcheck::checker::search {

using namespace logic;
using namespace obligations;
using translate::Body;

namespace {

class InterpreterGuesser {
 public:
  InterpreterGuesser(World& world, const Kit& kit, Side side)
      : world_(world), translator_(world.translator()), theory_(world.theory()), kit_(kit), side_(side) {}

  InterpreterGuess guess(Term proof) {
    const Term returned =
        Body(translator_).apply(world_.value(side_, kit_.return_), {hole(theory_, "answer")});
    const Term bind = world_.value(side_, kit_.bind);
    if (returned.is_null() || !has_part(bind, [&](Term part) { return is_recursion(part); })) return {};
    own_.is_thunk = is_function(translator_, returned);
    own_.leaf = own_.is_thunk ? Body(translator_).apply(returned, {unit_}) : returned;
    if (own_.leaf.is_null() || !is_data(own_.leaf) || translator_.is_static(own_.leaf)) return {};
    walk({&bind, 1}, [&](Term part) {
      for (const bool is_flipped : {false, true})
        own_.exists = own_.exists || (is_recursion(part) && is_graft(part, is_flipped));
    });
    if (!own_.exists) return {};
    translator_.never_defined.insert(own_.graft->symbol);
    for (const core::Function& function : translator_.opaque(own_.graft)->group->functions)
      core::walk(
          *function.body, [](const core::Expr&) {}, [&](const core::Pattern& pattern) { add_node(pattern); });
    return with_interpreter(returned, proof);
  }

 private:
  bool is_recursion(Term part) const {
    const translate::Opaque* own = translator_.opaque(part);
    return own != nullptr && own->kind == translate::Opaque::Kind::Closure && own->group->recursive;
  }
  bool is_data(Term value) const { return value.is(Op::Block) && translator_.opaque(value) == nullptr; }
  Term marker() {
    return translator_.native({1, [this](Body&, Args given) {
                                 return last_input_ = last_input_ ? last_input_ : given[0], called_;
                               }});
  }

  Term graft(Term tree) {
    const Terms arguments = own_.is_flipped ? Terms{continuation_, tree} : Terms{tree, continuation_};
    return Body(translator_).apply(own_.graft, arguments);
  }
  /// What follows a block of one function. Null for any other value.
  Term after_pause(Term tree) {
    const bool is_pause =
        tree && is_data(tree) && tree->args.size() == 1 && is_function(translator_, tree[0]);
    return is_pause ? Body(translator_).apply(tree[0], {unit_}) : Term();
  }

  /// At a leaf it calls the continuation, at once or after a pause.
  bool is_graft(Term function, bool is_flipped) {
    own_.graft = function;
    own_.is_flipped = is_flipped;
    const bool is_new = translator_.never_defined.insert(function->symbol).second;
    const Override<std::function<void(Terms&)>> once(translator_.redirect,
                                                     [&, calls = 0](Terms& call) mutable {
                                                       if (call[0] == function && ++calls > 1)
                                                         call = {marker(), unit_}, own_.graft = {};
                                                     });
    const Term made = graft(own_.leaf);
    if (is_new) translator_.never_defined.erase(function->symbol);
    own_.is_eager = made == called_;
    if (made && !own_.is_eager) pause_ = made;
    return own_.graft && (own_.is_eager || after_pause(made) == called_);
  }

  /// The graft shows which field holds the rest of the tree: it recurs on that one, or wraps it in a
  /// function.
  void add_node(const core::Pattern& pattern) {
    const auto* constant = std::get_if<core::Integer>(&pattern.node);
    if (constant != nullptr && pattern.domain && constant->label != "()")
      own_.nodes.push_back(theory_.immediate(constant->value));
    const auto* block = std::get_if<core::Destructure>(&pattern.node);
    if (block == nullptr || block->constructor.label.empty()) return;
    const bool is_variant = block->constructor.kind == core::Constructor::Kind::Variant;
    const Symbol constructor =
        theory_.add({is_variant ? Constructor::Family::Variant : Constructor::Family::Plain,
                     block->constructor.tag, block->fields.size(), block->constructor.label});
    if (is_a(constructor, own_.leaf)) return;
    Terms fields(block->fields.size());
    std::ranges::generate(fields, [&] { return marker(); });
    const Override<std::function<void(Terms&)>> stop(translator_.redirect, [&](Terms& call) {
      if (call[0] == own_.graft && call.size() == 3 && !is_data(call[own_.is_flipped ? 2 : 1]))
        call = {marker(), unit_};
    });
    Term made = graft(theory_.make({Op::Block, constructor}, fields));
    const bool is_pause = !own_.is_eager && is_a(constructor, pause_);
    if (made && !own_.is_eager && !is_pause && is_a(pause_->symbol, made))
      own_.has_pause = true, made = after_pause(made);
    if (made.is_null() || !is_a(constructor, made)) return;
    for (std::size_t i = 0; i < fields.size(); ++i)
      fields[i] = made[i] == fields[i]
                      ? theory_.variable(Sort::Value, "data", i)
                      : hole(theory_, made[i] == called_ ? "rest" : role_of(made[i], is_pause));
    own_.nodes.insert(is_pause ? own_.nodes.begin() : own_.nodes.end(), make(made.head(), fields));
  }

  /// A function of `()` need not hand on its argument.
  const char* role_of(Term function, bool is_pause) {
    const Term input = box(theory_.text("an input"));
    last_input_ = {};
    Body(translator_).apply(function, {input});
    return is_pause || last_input_ != input ? "later" : "next";
  }

  /// It is the first recursion that `run` gives the tree.
  InterpreterGuess with_interpreter(Term returned, Term proof) {
    InterpreterGuess made{own_};
    const Override<std::function<void(Terms&)>> watch(translator_.redirect, [&](Terms& call) {
      if (made.count > 0 || !is_recursion(call[0]) || !contains(call, own_.leaf)) return;
      made.interpreter.place =
          static_cast<std::uint8_t>(std::ranges::find(call, own_.leaf) - call.begin() - 1);
      made.code = call[0]->symbol;
      made.count = call.size() - 1;
    });
    Body(translator_)
        .apply(world_.value(side_, kit_.run),
               side_ == Side::Verifier ? Terms{returned, proof} : Terms{returned});
    if (made.count == 0) throw NoGuess("`run` gives its computation to no interpreter");
    translator_.never_defined.insert(made.code);
    return made;
  }

  World& world_;
  translate::Translator& translator_;
  Theory& theory_;
  const Kit& kit_;
  Side side_;
  Term unit_ = theory_.immediate(0);
  Term called_ = box(theory_.text("a marker has been called"));
  Term continuation_ = marker();
  Term last_input_;  ///< What the first marker to be called has been given.
  Term pause_;       ///< What a graft that is not eager makes of a leaf.
  Interpreter own_;
};

}  // namespace

InterpreterGuess guess_interpreter(World& world, const Backend& backend, Side side, Term proof) {
  return InterpreterGuesser(world, backend.kits[side], side).guess(proof);
}

}  // namespace authcheck::checker::search

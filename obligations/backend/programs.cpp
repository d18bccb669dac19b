#include "obligations/backend/programs.h"

#include "model/logic/simplify.h"

namespace authcheck::obligations {

using namespace logic;
using translate::Body;

namespace {

Terms around(Term first, Args middle, Term last) {
  Terms all(middle.begin(), middle.end());
  if (first) all.insert(all.begin(), first);
  if (last) all.push_back(last);
  return all;
}

}  // namespace

/// A hidden tree holds a runner. That is given what is to become of the tree's leaf, and then the state.
Programs::Programs(Body& body, const Interpreter& interpreter, Symbol code, std::size_t count)
    : cell(new_flag(body)),
      body_(body),
      theory_(body.theory()),
      own_(interpreter),
      code_(code),
      hidden_(theory_.add(Constructor{Constructor::Family::Opaque, -6, 1, "program"})),
      count_(count),
      unit_(theory_.immediate(0)),
      next_(hole(theory_, "next")),
      later_(hole(theory_, "later")),
      rest_(hole(theory_, "rest")),
      redirecting_(body.translator().redirect, [this](Terms& call) { redirect(call); }) {
  identity_ = native(1, [](Body&, Args given) { return given[0]; });
  grafting_ = native(2, [this](Body&, Args given) {
    return by_forms(given[0], [&](Term tree) {
      return is_a(hidden_, tree) ? graft_on_hidden(tree, given[1]) : graft(tree, given[1]);
    });
  });
  interpreting_ = native(1 + count_, [this](Body&, Args given) {
    const bool is_last = body_.is_last();
    return by_forms(given[0], [&](Term tree) {
      if (!is_a(hidden_, tree)) return interpret(tree, given.subspan(1), is_last);
      return start({}, tree) ? body_.apply_last(tree[0], around(identity_, given.subspan(1), {}), is_last)
                             : Term();
    });
  });
  const auto grafted = [this](Body&, Args given) {
    const auto on_leaf = [this](Body&, Args held) {
      const Term tree = graft(held[2], held[0]);
      return tree ? body_.apply(held[1], {tree}) : tree;
    };
    return body_.apply_last(given[0], around(native(1, on_leaf, given.subspan(1, 2)), given.subspan(3), {}),
                            body_.is_last());
  };
  grafted_ = native(1 + count_, grafted);
}

Term Programs::native(std::size_t arity, Code code, Args held) {
  const auto guarded = [owner = &body_, code = std::move(code)](Body& body, Args given) {
    return &body == owner ? code(body, given) : body.fail("a recursion runs a computation");
  };
  return body_.translator().native({arity, guarded, false}, held);
}

Term Programs::hidden(Term runner) const { return make({Op::Block, hidden_}, {runner}); }

/// What the cell holds while the tree is started, or else while none is.
Term Programs::mark(Term tree) const {
  return theory_.tuple(Terms{tree ? theory_.tuple(Terms{tree, theory_.immediate(body_.handler())}) : unit_});
}

bool Programs::check_none_is_started() { return body_.check(equal(body_.load(cell), mark({}))); }

/// No other tree may be started than the one whose place it takes. Either may be null.
bool Programs::start(Term tree, Term instead_of) {
  const Term now = body_.load(cell);
  return body_.check(equal(now, mark({})) || equal(now, mark(instead_of))) && body_.store(cell, mark(tree));
}

/// The work is given each tree that the value may be.
Term Programs::by_forms(Term value, const std::function<Term(Term)>& work) {
  if (!value.is(Op::If)) return is_built(value) ? work(value) : body_.fail("a computation is not known");
  return body_.branch(
      value[0], [&] { return by_forms(value[1], work); }, [&] { return by_forms(value[2], work); });
}

/// The backend's own code gets a tree only if its first command is plain to see.
void Programs::redirect(Terms& call) const {
  const auto is_unseen = [&](Term tree) { return !is_built(tree) || is_a(hidden_, tree); };
  const std::size_t place = 1 + own_.place;
  if (is_a(code_, call[0]) && call.size() > count_ && is_unseen(call[place])) {
    std::rotate(call.begin(), call.begin() + static_cast<std::ptrdiff_t>(place),
                call.begin() + static_cast<std::ptrdiff_t>(place + 1));
    call.insert(call.begin(), interpreting_);
  } else if (call[0] == own_.graft && call.size() > 2 && is_unseen(call[own_.is_flipped ? 2 : 1])) {
    if (own_.is_flipped) std::swap(call[1], call[2]);
    call[0] = grafting_;
  }
}

Term Programs::graft(Term tree, Term continuation) {
  return body_.apply(fill(own_.graft, {}),
                     own_.is_flipped ? Terms{continuation, tree} : Terms{tree, continuation});
}

/// An eager graft calls the continuation before the interpreter has finished the tree's last step.
Term Programs::graft_on_hidden(Term tree, Term continuation) {
  translate::Translator& translator = body_.translator();
  if (own_.is_eager && holds_cell(translator, continuation))
    return body_.fail("what is grafted on a computation holds a cell");
  const Term made = hidden(translator.make(*translator.opaque(grafted_), Terms{tree[0], continuation}));
  return (!own_.is_eager && body_.load(cell) != mark(tree)) || start(made, tree) ? made : Term();
}

Term Programs::interpret(Term tree, Args state, bool is_last) {
  Terms arguments(state.begin() + 1, state.end());
  arguments.insert(arguments.begin() + own_.place, tree);
  return tree ? body_.apply_last(state[0], arguments, is_last) : tree;
}

/// The tree, of which the interpreter gets to see one command at a time, and whose leaf goes to the
/// continuation. It is started.
Term Programs::watched(Term tree, Term continuation) {
  if (tree.is_null()) return tree;
  const auto runner = [this](Body&, Args given) {
    if (given[2] != identity_) return body_.fail("the interpreter grafts on what it interprets");
    const bool is_last = body_.is_last();
    return by_forms(given[0], [&](Term form) { return step(form, given[1], given.subspan(3), is_last); });
  };
  const Term made = hidden(native(1 + count_, runner, Terms{tree, continuation}));
  return start(made, tree) ? made : Term();
}

/// `node` counts the patterns that the tree does not fit.
Term Programs::step(Term tree, Term continuation, Args state, bool is_last, std::size_t node) {
  if (is_a(hidden_, tree)) {
    const Term on_leaf =
        native(1, [this](Body&, Args held) { return watched(held[1], held[0]); }, {&continuation, 1});
    return body_.apply_last(tree[0], around(on_leaf, state, {}), is_last);
  }
  if (node > own_.nodes.size()) return body_.fail("a computation has a command of no known form");
  const Term pattern = node == 0 ? own_.leaf : own_.nodes[node - 1];
  Holes parts;
  const auto by_command = [&] {
    if (node == 0)
      return body_.apply_last(continuation, around({}, state, fill(hole(theory_, "answer"), parts)), is_last);
    const Term function = parts.contains(later_) ? later_ : next_;
    const auto next = [=, this](Body&, Args held) {
      if (!check_none_is_started() || (function == later_ && !body_.check(equal(held[2], unit_))))
        return Term();
      return watched(body_.apply(held[0], {held[2]}), held[1]);
    };
    if (parts.contains(function)) parts[function] = native(1, next, Terms{parts[function], continuation});
    // A graft may have gone through `rest` already, so the interpreter cannot go back and leave that unseen.
    if (parts.contains(rest_) && (parts[rest_] = watched(parts[rest_], continuation)).is_null())
      return Term();
    return interpret(fill(pattern, parts), state, is_last);
  };
  return body_.branch(fits(body_, pattern, tree, parts), by_command,
                      [&] { return step(tree, continuation, state, is_last, node + 1); });
}

Term Programs::function_of(Term computation) {
  const auto code = [this](Body&, Args given) {
    const bool is_last = body_.is_last();
    const Term tree = own_.is_thunk ? body_.apply(given[0], {unit_}) : given[0];
    return interpret(watched(tree, given.back()), given.subspan(1, count_), is_last);
  };
  return native(count_ + 1, code, {&computation, 1});
}

Term Programs::computation_of(Term function) {
  const auto resume = [this](Body&, Args given) {
    const bool is_last = body_.is_last();
    const Term leaf = fill(own_.leaf, {{hole(theory_, "answer"), given.back()}});
    return interpret(body_.apply(given[0], {leaf}), given.subspan(1, count_), is_last);
  };
  const auto runner = [=, this](Body&, Args given) {
    return body_.apply_last(given[0],
                            around({}, given.subspan(2), native(count_ + 1, resume, given.subspan(1, 1))),
                            body_.is_last());
  };
  const Term tree = hidden(native(1 + count_, runner, {&function, 1}));
  const auto thunk = [this](Body&, Args given) {
    return body_.check(equal(given[1], unit_)) && start(given[0], {}) ? given[0] : Term();
  };
  return own_.is_thunk ? native(1, thunk, {&tree, 1}) : tree;
}

/// It gives the same command, perhaps after some pauses, and grafts on what follows that.
bool Programs::check_graft(Term node, const std::function<Term()>& any) {
  constexpr int kMostPauses = 3;
  const auto unusable = [&] {
    return native(1, [](Body& body, Args) { return body.fail("a continuation is called too early"); });
  };
  const Term continuation = unusable();
  const Term tree = hidden(unusable());
  const bool is_pause = own_.has_pause && node == own_.nodes[0];
  const Term function = std::ranges::count(node->args, later_) > 0 ? later_ : next_;
  const Term input = function == later_ ? unit_ : any();
  const Term next = native(1, [=, this](Body&, Args given) {
    return body_.check(equal(given[0], input)) && start(tree, {}) ? tree : Term();
  });
  Holes parts{{function, next}, {rest_, tree}};
  walk({&node, 1}, [&](Term part) {
    if (part.is(Op::Variable)) parts.try_emplace(part, any());
  });
  const auto with_cell = [&](bool may_start, const Body::Work& work) {
    return body_.moment(work, may_start ? std::vector{cell} : std::vector<translate::Cell>{});
  };
  const bool is_strict = std::ranges::count(node->args, rest_) > 0;
  Term made = with_cell(is_strict, [&] { return graft(fill(node, parts), continuation); });
  for (int i = 0; i < kMostPauses && own_.has_pause && made && is_a(own_.nodes[0]->symbol, made); ++i)
    made = with_cell(is_pause, [&] { return body_.apply(made[0], {unit_}); });
  Holes found;
  if (made.is_null() || !body_.check(fits(body_, is_pause ? rest_ : node, made, found))) return false;
  const bool is_started = is_pause || found.contains(function) || (is_strict && own_.is_eager);
  const Term expected =
      hidden(body_.translator().make(*body_.translator().opaque(grafted_), Terms{tree[0], continuation}));
  for (auto [name, value] : found) {
    if (name == function) value = with_cell(true, [&, code = value] { return body_.apply(code, {input}); });
    if (value.is_null() ||
        !body_.check(equal(value, name == function || name == rest_ ? expected : parts[name])))
      return false;
  }
  return body_.check(equal(body_.load(cell), mark(is_started ? expected : Term()))) &&
         body_.store(cell, mark({}));
}

/// A graft that is not eager has no effect at a leaf either, and leaves no cell there: all runs of the tree
/// would share it. A pause changes nothing, in any state at all.
bool Programs::check_grafts(Symbol any) {
  Number made = 0;
  const auto fresh = [&] { return make({Op::Call, any}, {theory_.immediate(made++)}); };
  if (!std::ranges::all_of(own_.nodes, [&](Term node) { return check_graft(node, fresh); })) return false;
  const Term leaf = fill(own_.leaf, {{hole(theory_, "answer"), fresh()}});
  const Term unusable = body_.translator().make({translate::Opaque::Kind::Refused});
  const Term paused = own_.is_eager ? leaf : body_.moment([&] { return graft(leaf, unusable); });
  if (paused.is_null() || holds_cell(body_.translator(), paused)) return false;
  if (!own_.has_pause) return true;
  Terms state(theory_.constructors()[code_].arity);
  std::ranges::generate(state, fresh);
  state = {theory_.make({Op::Block, code_}, state)};
  while (state.size() < count_) state.push_back(fresh());
  const Term next = native(1, [=](Body&, Args) { return leaf; });
  const Term resume = native(count_ + 1, [&](Body&, Args given) {
    return body_.check(theory_.boolean(body_.is_last()) &&
                       equal(theory_.tuple(given.first(count_)), theory_.tuple(state)))
               ? identity_
               : Term();
  });
  const Term result = body_.moment(
      [&] {
        return step(fill(own_.nodes[0], {{later_, next}}), resume, state, true);
      },
      {cell});
  return result && body_.check(equal(result, identity_));
}

}  // namespace authcheck::obligations

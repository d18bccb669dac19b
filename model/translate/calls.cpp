// Applying functions. A recursive one is run in place for as long as constants decide its course.
#include <algorithm>

#include "model/base/override.h"
#include "model/core/inspect.h"
#include "model/logic/simplify.h"
#include "model/translate/body.h"

namespace authcheck::translate {

using namespace logic;

namespace {

using Kind = Opaque::Kind;

constexpr int kMaxDepth = 2'000;
constexpr int kMaxTurns = 17;

/// Gives up running a recursion in place. It names the activation with which that began.
struct TooDeep {
  std::size_t first;
};

/// A function that is being run in place is called from the definition of one of the library's.
struct Nested {
  const core::Group* group;
};

bool is_library(const core::Group* group) {
  const Source* source = group->functions[0].place.source;
  return source == nullptr || source->builtin;
}

bool is_part_of(Term part, Term whole) {
  return whole.is(Op::Block) && std::ranges::any_of(whole->args, [&](Term one) {
           return one == part || (one.is(Op::Block) && std::ranges::count(one->args, part) > 0);
         });
}

bool holds_code(Translator& translator, Term value, const Head& code) {
  const auto holds = [&](Term part) { return holds_code(translator, part, code); };
  if (value.is(Op::If)) return value->sort == Sort::Value && (holds(value[1]) || holds(value[2]));
  return translator.is_static(value) && (value.head() == code || std::ranges::any_of(value->args, holds));
}

/// Keeps the code and the cells in a value, and makes a parameter of all else.
class Skeleton {
 public:
  Skeleton(Translator& translator, const std::vector<Cell>& cells) : translator_(translator), cells_(cells) {}

  /// A closure is specialised to the constants that it captures.
  Term of(Term value, const std::string& name, bool is_captured = false) {
    if (!translator_.is_static(value)) {
      // A cell under an `If` is no constant, since each definition numbers the cells in its own way.
      if (is_captured && value->atoms == 0 && !translator_.has_cell(value)) return value;
      arguments.push_back(value);
      return parameters.emplace_back(value.theory().variable(Sort::Value, name, parameters.size()));
    }
    const Opaque* own = translator_.opaque(value);
    if (own != nullptr && own->kind == Kind::Cell)
      return translator_.make({Kind::Cell, std::ranges::find(cells_, own->number) - cells_.begin()});
    return parts_of(value, own != nullptr ? "captured" : name, is_captured || own != nullptr);
  }

  Term parts_of(Term block, const std::string& name, bool is_captured) {
    Terms parts;
    for (const Term part : block->args) parts.push_back(of(part, name, is_captured));
    return block.theory().make(block.head(), parts);
  }

  Terms parameters, arguments;

 private:
  Translator& translator_;
  const std::vector<Cell>& cells_;
};

}  // namespace

std::size_t Body::arity(Term function) const {
  const Opaque& own = *translator_->opaque(function);
  const auto index = static_cast<std::size_t>(own.number);
  return own.kind == Kind::Native ? translator_->natives_[index].arity
                                  : own.group->functions[index].parameters.size();
}

Term Body::hand_on(Term value, const Use& use) {
  if (value.is_null() || use.arguments.empty()) return value;
  if (value.is(Op::If))
    return branch(
        value[0], [&] { return hand_on(value[1], use); }, [&] { return hand_on(value[2], use); });
  if (const auto usual = translator_->usual_function; usual && !is_built(value))
    return check(is(*usual, value)) ? hand_on(spell_out(*usual, value), use) : Term();
  const Opaque* own = translator_->opaque(value);
  if (own == nullptr || !own->is_function()) return fail("a function is applied that is not known");
  Terms call = own->kind >= Kind::Partial ? value->args : Terms{value};
  call.insert(call.end(), use.arguments.begin(), use.arguments.end());
  // Two partial applications have been merged.
  if (call[0].is(Op::If)) return hand_on(call[0], {{call.begin() + 1, call.end()}, use.is_tail});
  if (translator_->redirect) translator_->redirect(call);
  const Opaque* code = translator_->opaque(call[0]);
  if (code == nullptr || code->kind > Kind::Native) return fail("a function is applied that is not known");
  const Term key = translator_->key;
  const Args taken = Args(call).subspan(1, std::min(call.size() - 1, arity(call[0])));
  if (key && (std::ranges::count(taken, key) > 0) != (*code == *translator_->opaque(key)))
    return fail("a computation is made or run by other code than the backend's");
  if (call.size() <= arity(call[0])) {
    const bool waits = code->kind != Kind::Native || translator_->natives_[code->number].is_curried;
    return waits ? translator_->make({Kind::Partial}, call) : fail("a function is given too few arguments");
  }
  if (translator_->never_defined.contains(call[0]->symbol)) return enter(call, use.is_tail);
  if (code->kind == Kind::Closure && code->group->recursive) return recur(call, use.is_tail);
  return is_reader(call) ? call_reader(call) : enter(call, use.is_tail);
}

/// Arguments beyond its own go to what the function gives.
Term Body::enter(const Terms& call, bool is_tail) {
  const Override deeper(depth_, depth_ + 1);
  if (depth_ > kMaxDepth) throw Malformed("calls are nested too deeply");
  const Opaque own = *translator_->opaque(call[0]);
  const auto index = static_cast<std::size_t>(own.number);
  const auto extra = call.begin() + 1 + static_cast<std::ptrdiff_t>(arity(call[0]));
  const Use use{{extra, call.end()}, is_tail};
  if (own.kind == Kind::Native) {
    const Override last(is_last_, is_tail && use.arguments.empty());
    Terms values = call[0]->args;
    values.insert(values.end(), call.begin() + 1, extra);
    return hand_on(translator_->natives_[index].code(*this, values), use);
  }
  const core::Function& code = own.group->functions[index];
  Frame frame{call[0], {call.begin() + 1, extra}};
  frame.slots.resize(code.frame_size);
  return evaluate(*code.body, frame, use);
}

/// A reader takes one string apart in many ways, most of which refuse it. It is kept as a definition of its
/// own, so that those ways are one case until the string is known.
bool Body::is_reader(const Terms& call) {
  constexpr int kFewestCuts = 3;
  const Term text = call.back();
  const Term code = theory_->tuple(Args(call).first(call.size() - 1));
  if (call.size() != arity(call[0]) + 1 || code->atoms != 0 || text->atoms == 0 ||
      (is_built(text) && !text.is(Op::OfString)))
    return false;
  const auto [entry, is_new] = translator_->is_reader_.try_emplace(code, true);
  bool& is_one = entry->second;
  if (!is_new) return is_one;
  walk({&code, 1}, [&](Term part) {
    const Opaque* own = translator_->opaque(part);
    is_one = is_one && (own == nullptr || own->kind == Kind::Partial ||
                        (own->kind == Kind::Closure && !core::recurs(*own->group)));
  });
  Terms general = call;
  general.back() = theory_->variable(Sort::Value, "text", kReaders);
  const auto own = is_one ? translator_->recursion(general, {}, {general.back()}) : std::nullopt;
  if (!own || own->effects.builds) return is_one = false;
  const Function& function = theory_->functions()[own->function];
  int cuts = 0;
  walk(Terms{function.value, function.ends}, [&](Term part) {
    cuts += part.is(Op::Sub) ? 1 : part.is(Op::Index) || part.is(Op::Call) ? kFewestCuts : 0;
    is_one = is_one && !part.is(Op::Hash) && !translator_->is_static(part) &&
             !(part.is(Op::Is) && part[0] == general.back());
  });
  return is_one = is_one && cuts > kFewestCuts;
}

Term Body::call_reader(const Terms& call) {
  Terms general = call;
  general.back() = theory_->variable(Sort::Value, "text", kReaders);
  const Translator::Recursion own = translator_->recursion(general, {}, {general.back()}).value();

  return unpack(own.effects, this->call(own.function, {&call.back(), 1}), call, {});
}

Term Body::recur(const Terms& call, bool is_tail) {
  const core::Group* group = translator_->opaque(call[0])->group;
  std::vector<const core::Group*>& in_place = translator_->in_place_;
  const auto outer = std::ssize(in_place);
  const auto first = std::ranges::find(in_place, group) - in_place.begin();
  if (translator_->nested_.contains(group)) return call_definition(call, is_tail);
  if (self_ && first <= outer - std::ssize(activations_) &&
      is_library(translator_->under_way_.back().group) && !is_library(group))
    throw Nested{group};
  Activation now{call, branches_, activations_.size(), 0};
  for (std::size_t i = activations_.size(); i-- > 0;) {
    const Activation& before = activations_[i];
    if (before.call[0].head() != call[0].head()) continue;
    if (self_ && i == 0) return call_definition(call, is_tail);
    bool shrinks = false;
    for (std::size_t k = 1; k <= arity(call[0]); ++k)
      shrinks = shrinks || is_part_of(call[k], before.call[k]);
    now.first = before.first;
    now.turns = before.turns + (shrinks ? 0 : 1);
    if (now.turns > kMaxTurns || i > kMaxDepth / 8 || (!shrinks && branches_ > before.branches))
      throw TooDeep{now.first};
    break;
  }
  const std::size_t place = activations_.size();
  const std::optional<Body> start = now.first == place ? std::optional(*this) : std::nullopt;
  const std::size_t obstacles = translator_->obstacles_.size();
  try {
    const Pushed running(in_place, group);
    activations_.push_back(now);
    const Term result = enter(call, is_tail);
    activations_.pop_back();
    // A function that can call back would be unrolled for ever, one step at each call. But one that reads
    // top-level state has no definition to fall back on.
    if (!start || result.is_null() || !holds_code(*translator_, result, call[0].head()) ||
        std::ranges::any_of(std::span(accesses_).subspan(start->accesses_.size()),
                            [](Access one) { return one.cell < 0; }))
      return result;
  } catch (const TooDeep& deep) {
    if (deep.first != place) throw;
  } catch (const Nested& nested) {
    if (nested.group != group || first != outer) throw;
    translator_->nested_.insert(group);
  }
  *this = *start;
  translator_->obstacles_.resize(obstacles);
  return call_definition(call, is_tail);
}

Term Body::call_definition(const Terms& call, bool is_tail) {
  const std::vector<Cell> cells = cells_of(theory_->tuple(call));
  const Opaque own = *translator_->opaque(call[0]);
  const std::vector<std::string>& names =
      own.group->functions[static_cast<std::size_t>(own.number)].parameters;
  Skeleton skeleton(*translator_, cells);
  Terms general{skeleton.of(call[0], "")};
  for (std::size_t i = 1; i < call.size(); ++i)
    general.push_back(skeleton.of(call[i], i <= names.size() ? names[i - 1] : "state"));
  Terms contents;
  for (const Cell cell : cells) contents.push_back(skeleton.parts_of(peek(cell), "cell", false));

  const auto callee = translator_->recursion(general, contents, skeleton.parameters);
  if (!callee) return fail("a recursion builds functions, or structures of cells");
  // A cell under an `If` is not among those that the callee is given, so it gets a copy.
  bool may_copy = true;
  for (Term& argument : skeleton.arguments)
    argument = with_copies(argument, [&](Cell cell) { return may_copy = may_copy && freeze(cell); });
  if (!may_copy) return {};
  const Term result = this->call(callee->function, skeleton.arguments);
  bool keeps_cells = cells.size() == own_cells_;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    keeps_cells = keeps_cells && cells[i] == static_cast<Cell>(i);
    if (callee->effects.reads) load(cells[i]);
  }
  if (is_tail && callee->function == self_ && keeps_cells) {
    for (const auto& [cell, index] : callee->effects.writes) {
      if (frozen_.contains(cell)) return fail("a cell is set that a recursion keeps in its data");
    }
    at_tail_calls_.push_back(heap_);
    return leave(make({Op::Block, kReturned}, {result}), std::nullopt);
  }
  return unpack(callee->effects, result, call, cells);
}

/// The value of a definition is its outcome, and then each field that it may set. The outcome is the result
/// alone if it cannot raise.
Term Body::unpack(const Translator::Effects& effects, Term result, const Terms& call,
                  const std::vector<Cell>& cells) {
  if (!effects.writes.empty()) {
    const Terms parts = fields(theory_->tuple_of(1 + effects.writes.size()), result);
    std::size_t next = 1;
    for (const auto& [number, index] : effects.writes) {
      const Cell cell = cells[static_cast<std::size_t>(number)];
      Terms contents = peek(cell)->args;
      contents[index] = parts[next++];
      if (!store(cell, make(peek(cell).head(), contents))) return {};
    }
    result = parts[0];
  }
  for (const Cell number : effects.freezes) {
    if (!freeze(cells[static_cast<std::size_t>(number)])) return {};
  }
  if (effects.raises)
    result = branch(
        is(kRaised, result), [&] { return raise(field(kRaised, 0, result)); },
        [&] { return fields(kReturned, result)[0]; });
  return effects.builds ? translator_->make({Kind::Suspended}, call) : result;
}

/// Translates the body of a recursive definition, and gives its value. `own` grows by the effects that it
/// finds.
Term Body::finish(const Terms& call, const Terms& cells, Translator::Recursion& own) {
  for (const Term contents : cells) allocate(contents);
  self_ = defining_ = own.function;
  own_cells_ = cells.size();
  activations_.push_back({call});
  Term value = enter(call, true);

  Translator::Effects& effects = own.effects;
  const auto note_writes = [&](const Heap& heap) {
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
      for (std::size_t i = 0; i < cells[cell]->args.size(); ++i) {
        if (heap.at(static_cast<Cell>(cell))[i] != cells[cell][i]) effects.writes.emplace(cell, i);
      }
    }
  };
  const auto is_written = [&](Cell cell) {
    const auto found = effects.writes.lower_bound({cell, 0});
    return found != effects.writes.end() && found->first == cell;
  };
  const auto first_own = static_cast<Cell>(cells.size());
  const Exit exit = flow_.exit;
  if (value) note_writes(heap_);
  if (exit.heap) note_writes(*exit.heap);
  std::ranges::for_each(at_tail_calls_, note_writes);
  // A write counts though it is undone: meanwhile the body may have read a copy of the cell.
  for (const auto [cell, writes] : accesses_) {
    if (writes && cell >= 0 && cell < first_own && !is_written(cell)) effects.writes.emplace(cell, 0);
  }
  effects.freezes.insert(frozen_.lower_bound(0), frozen_.lower_bound(first_own));
  effects.raises = effects.raises || exit.heap;
  effects.reads =
      effects.reads || std::ranges::any_of(accesses_, [&](Access one) { return one.cell < first_own; });
  // To run it anew for each call of its result is the same as to run it once, if it uses no state.
  const bool is_pure = !effects.reads && next_cell_ == first_own;
  if (effects.builds && !is_pure) value = fail("a recursion gives a function, and has effects");
  if (value && is_pure) {
    by_leaves(value, [&](Term leaf) {
      const Opaque* made = translator_->opaque(leaf);
      effects.builds = effects.builds || (made != nullptr && made->is_function());
      return leaf;
    });
  }
  const auto pack = [&](Term outcome) {
    Terms parts{outcome};
    for (const auto& [cell, index] : effects.writes) parts.push_back(heap_.at(cell)[index]);
    // A cell of the caller's that is only read is copied too, and the caller may not set it later.
    const auto is_copied = [&](Cell cell) {
      if (cell >= first_own || cell < 0) return cell >= first_own;
      if (is_written(cell)) return false;
      return effects.freezes.insert(cell), effects.reads = true;
    };
    return with_copies(parts.size() == 1 ? outcome : theory_->tuple(parts), is_copied);
  };
  if (value && effects.builds) value = theory_->immediate(0);
  if (value) value = pack(effects.raises ? make({Op::Block, kReturned}, {value}) : value);
  known_.clear();
  if (exit.heap) heap_ = *exit.heap;
  const Term early =
      exit.how ? by_leaves(exit.how, [&](Term how) { return is_a(kRaised, how) ? pack(how) : how[0]; })
               : Term();
  if (early.is_null()) return value ? value : theory_->immediate(0);
  return value ? ite(exit.when, early, value) : early;
}

}  // namespace authcheck::translate

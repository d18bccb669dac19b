#include "checker/search/path/packings.h"

#include "checker/search/path/path.h"
#include "model/base/override.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

constexpr std::size_t kBytes = 8;

Term packed_integer(Theory& theory) { return theory.variable(Sort::Int, "packed"); }

/// What is divided in the row of bytes that starts here, if there is one.
Terms sources_at(Term text, std::size_t start) {
  const Args row = Args(text->args).subspan(start, kBytes);
  Terms found;
  if (!std::ranges::all_of(row, [](Term part) { return part.is(Op::Byte); })) return found;
  walk(row.first(1), [&](Term part) {
    if (part.is(Op::Quotient) && !contains(found, part[0])) found.push_back(part[0]);
  });
  return found;
}

std::optional<Packing> prove(Context& context, Term bytes) {
  Theory& theory = context.theory;
  const Override spelt_out(context.packings, {});
  const Term x = packed_integer(theory);
  const Term y = context.fresh(Sort::Int, "other");
  const Term text = context.fresh(Sort::String, "text");
  const Term others = substitute(bytes, {&x, 1}, {&y, 1});
  Term same = theory.boolean(true);
  for (std::size_t i = 0; i < kBytes; ++i) same = equal(bytes[i][0], others[i][0]) && same;
  const std::size_t by_codes =
      context.kernel.propose({{.parameters = {x, y}, .claim = implies(same, equal(x, y)), .by_bits = true}});
  if (!context.kernel.holds(by_codes)) return std::nullopt;

  Path path(context);
  const Term premise = is_word(x) && is_word(y) && equal(bytes, others);
  path.note(context.use({Instance::Theorem{by_codes}, {x, y}}));
  if (!path.assume(premise && !same, [] { return false; })) return std::nullopt;
  const std::size_t is_injective = context.propose({x, y}, implies(premise, equal(x, y)), {}, path.uses);

  Packing made{bytes};
  made.pack = theory.define("eight_bytes", {x}, Sort::String, [&](Symbol) { return bytes; });
  made.unpack = theory.choose({text}, {y}, is_word(y) && equal(others, text));
  context.operators.insert({made.pack, made.unpack});
  const Term row = make({Op::Call, made.pack}, {x});
  const Term back = make({Op::Call, made.unpack}, {bytes});
  made.lemma =
      context.propose({x},
                      equal(row, bytes) && equal(length(row), kBytes) &&
                          implies(is_word(x), equal(make({Op::Call, made.unpack}, {row}), x)),
                      {},
                      {context.axiom("ends", {row}), context.axiom("returns", {row}),
                       context.axiom("congruence", {length(row), bytes}), context.axiom("choice", {back, x}),
                       context.use({Instance::Theorem{is_injective}, {x, back}})});
  return made;
}

}  // namespace

std::vector<Packing> packings_in(Context& context, const std::vector<Symbol>& functions) {
  const Term x = packed_integer(context.theory);
  Terms definitions;
  for (const Symbol function : functions) {
    if (const Term value = context.function(function).value) definitions.push_back(value);
  }
  bool reads = false;
  Terms rows;
  walk(definitions, [&](Term part) {
    reads = reads || part.is(Op::Code);
    for (std::size_t i = 0; part.is(Op::Concat) && i + kBytes <= part->args.size(); ++i) {
      for (const Term source : sources_at(part, i)) {
        const Term row = rewrite(make(Op::Concat, Args(part->args).subspan(i, kBytes)),
                                 [&](Term one) { return one == source ? x : Term(); });
        if (atoms_of({&row, 1}) == Terms{x} && !contains(rows, row)) rows.push_back(row);
      }
    }
  });
  std::vector<Packing> found;
  for (const Term row : reads ? Terms{} : rows) {
    const auto [entry, is_new] = context.known_packings.try_emplace(row);
    if (is_new) entry->second = prove(context, row);
    if (entry->second) found.push_back(*entry->second);
  }
  return found;
}

/// The string with a name for the first row of bytes that has one. Else null.
Term Path::with_packing(Term text) {
  const Term x = packed_integer(theory_);
  for (std::size_t i = 0; i + kBytes <= text->args.size(); ++i) {
    for (const Term source : sources_at(text, i)) {
      for (const Packing& one : context_.packings) {
        const Term row = substitute(one.bytes, {&x, 1}, {&source, 1});
        if (!std::ranges::equal(row->args, Args(text->args).subspan(i, kBytes))) continue;
        Terms parts = text->args;
        const auto place = parts.erase(parts.begin() + static_cast<std::ptrdiff_t>(i + 1),
                                       parts.begin() + static_cast<std::ptrdiff_t>(i + kBytes)) -
                           1;
        *place = make({Op::Call, one.pack}, {source});
        const Term made = make(Op::Concat, parts);
        note(context_.use({Instance::Theorem{one.lemma}, {source}}));
        *place = row;
        parts.insert(parts.begin(), made);
        if (made.is(Op::Concat)) note("congruence", std::move(parts));
        return made;
      }
    }
  }
  return {};
}

void Path::push_packing(Term call) {
  const auto own = std::ranges::find(context_.packings, call->symbol, &Packing::pack);
  if (own == context_.packings.end()) return;
  note(context_.use({Instance::Theorem{own->lemma}, call->args}));
  push(equal(length(call), kBytes) &&
       implies(is_word(call[0]), equal(make({Op::Call, own->unpack}, {call}), call[0])));
}

}  // namespace authcheck::checker::search

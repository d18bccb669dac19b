#include "checker/search/summaries/tags.h"

namespace authcheck::checker::search {

using namespace logic;

namespace {

std::string_view constant_front(Term text) {
  const Term first = text.is(Op::Concat) ? text[0] : text;
  return first.is(Op::Text) ? std::string_view(first->text) : "";
}

/// What the call's result is a digest of: in terms of the call, and as the path has it.
std::pair<Term, Term> hashed_by(Path& path, Term call) {
  Term general = make(Op::ToString, {call});
  Term text = path.value(general);
  while (text) {
    const Term made = path.meaning(text);
    if (!made.is(Op::Hash) && !made.is(Op::Hex)) break;
    general = made.is(Op::Hex) ? make(Op::Unhex, {general})
                               : make(Op::ToString, {make({Op::Preimage, made->symbol}, {general})});
    text = made[0];
  }
  return {general, text};
}

}  // namespace

bool Tags::apply(Path& path) {
  for (const Call& call : std::vector(path.calls())) {
    if (!call.is_open || !call.real || !context_.is_reader(call.function())) continue;
    const Term value = call.now[0];
    const std::optional<Symbol> shape = path.shape_of(value);
    if (!shape) continue;
    const auto [entry, is_new] = laws_.try_emplace({call.function(), *shape});
    if (is_new) entry->second = prove(call.function(), *shape);
    const std::optional<Law>& law = entry->second;
    const Term text = law ? path.value(context_.at(call.now, law->text)) : Term();
    if (text.is_null() || constant_front(text).size() < law->width ||
        !path.first_time(box(about(Op::Rank, call.now))))
      continue;
    path.note(context_.use({Instance::Theorem{law->lemma}, {value}}));
    path.push(one_of(context_.theory,
                     Terms{read_back(path, *law, text, value), context_.at(call.now, law->untagged)}));
    return true;
  }
  return false;
}

/// What the tag in front of the text says of the value.
Term Tags::read_back(Path& path, const Law& law, Term text, Term value) {
  Theory& theory = context_.theory;
  const std::string_view front = constant_front(text);
  const Term tag = theory.text(front.substr(0, law.width));
  Terms rest = segments(text);
  rest[0] = theory.text(front.substr(law.width));
  path.note("middle", {text, theory.integer(0), length(tag), theory.text(""), tag, make(Op::Concat, rest)});
  const Term call = make({Op::Call, law.tagged}, {tag, value});
  for (const std::string_view axiom : {"ends", "returns"}) path.note(axiom, {call});
  return context_.at(call, context_.function(law.tagged).value);
}

std::optional<Tags::Law> Tags::prove(Symbol function, Symbol shape) {
  Theory& theory = context_.theory;
  const Term value = context_.function(function).parameters[0];
  const Term call = make({Op::Call, function}, {value});
  const Term has = make({Op::Has, shape}, {value});
  Law law{.untagged = theory.boolean(false)};
  std::vector<std::pair<Term, Term>> rows;  // What the value is, and its text.
  Path path(context_);
  const auto add_row = [&] {
    const auto [general, text] = hashed_by(path, call);
    if (text.is_null() || (law.text && law.text != general)) return false;
    law.text = general;
    const Term now = path.resolve(value);
    const Term form = now.is(Op::Block) ? is(now->symbol, value) : equal(value, now);
    if (!now.is(Op::Block) && now->atoms != 0) return false;
    if (constant_front(text).empty()) return law.untagged = form || law.untagged, true;
    law.width = std::min(law.width, constant_front(text).size());
    return rows.emplace_back(form, text), true;
  };
  if (!path.assume(about(Op::Real, call) && context_.formula(path.note("shape", {has}))[1], add_row) ||
      rows.empty())
    return std::nullopt;

  std::map<std::string_view, Terms> forms;
  for (const auto& [form, text] : rows) forms[constant_front(text).substr(0, law.width)].push_back(form);
  const Term tag = theory.variable(Sort::String, "tag");
  law.tagged = theory.define("tagged", {tag, value}, Sort::Bool, [&](Symbol) {
    Term table = theory.boolean(false);
    for (const auto& [own, all] : forms)
      table = ite(equal(tag, theory.text(own)), one_of(theory, all), table);
    return table;
  });
  for (const auto& row : rows) read_back(path, law, row.second, value);
  const Term front = make(Op::Sub, {law.text, theory.integer(0), theory.integer(law.width)});
  const Term fits = make({Op::Call, law.tagged}, {front, value});
  law.lemma = context_.propose({value}, named(implies(has && about(Op::Real, call), law.untagged || fits)),
                               {}, path.uses);
  return law;
}

}  // namespace authcheck::checker::search

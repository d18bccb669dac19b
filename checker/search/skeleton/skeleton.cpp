#include "checker/search/skeleton/skeleton.h"

#include <fmt/format.h>

#include "checker/search/hints/files.h"
#include "checker/search/path/trace.h"
#include "checker/search/skeleton/call.h"

namespace authcheck::checker::search {

using obligations::Type;

namespace {

/// From the one that reads best to the one that type-checks most often.
enum class Notation : std::uint8_t { Inferred, Annotated, Unchecked };

class LemmaText {
 public:
  LemmaText(WrittenCall call, Notation notation)
      : call_(std::move(call)), annotated_(notation == Notation::Inferred ? call_.parameters.size() : 0) {}

  /// A relation speaks of the ideal's values of the `auth` arguments, and of their digests.
  void add_honest_arguments(const obligations::Operation& operation, const HintScope& scope) {
    for (std::size_t i = 0; i < operation.parameters.size(); ++i) {
      if (operation.parameters[i]->kind != Type::Kind::Auth) continue;
      const std::string& held = operation.parameters[i]->parts[0]->name;
      const std::optional<std::string> type = scope.type_in(operation.code.ideal.value(), held);
      if (!type) continue;
      const std::string& own = operation.parameter_names[i];
      const std::string name = call_.fresh(own.empty() || own[0] == '_' ? "honest" : own);
      call_.parameters.push_back({name, *type});
      honest_.push_back(fmt::format("\"{}\" {}", held, name));
    }
  }

  [[nodiscard]] std::string of(const std::string& function, Blame::Lacks lacks, bool raises) const {
    const bool is_about_end = lacks == Blame::Lacks::End;
    std::vector<std::string> lines = call_.cells;
    lines.push_back(fmt::format(
        fmt::runtime(raises ? "let run = try Some ({}) with _ -> None in" : "let run = {} in"), call_.text));
    if (!is_about_end) {
      std::string real = word("real") + " run";
      for (const std::string& one : honest_)
        real += fmt::format(" && {} ({} {})", word("real"), word("digest"), one);
      lines.push_back(fmt::format("{} ({});", word("requires"), real));
    }
    lines.push_back(word("requires") + " true; (* what holds at each call, the first one too *)");
    if (is_about_end) {
      lines.push_back(fmt::format("{} ({} run);", word("ensures"), word("ends")));
      lines.push_back(word("decreases") + " 0 (* what shrinks at each call, and stays at least 0 *)");
    } else {
      lines.push_back(word("ensures") + " true; (* what follows from that *)");
      lines.push_back(fmt::format("{} ({} run)", word("decreases"), word("rank")));
    }
    return fmt::format("{}\n  {}", heading(function + (is_about_end ? "_ends" : "_invariant")),
                       fmt::join(lines, "\n  "));
  }

 private:
  [[nodiscard]] std::string word(const std::string& own) const {
    return call_.uses(own) ? "Hint." + own : own;
  }

  [[nodiscard]] std::string heading(const std::string& lemma) const {
    constexpr std::size_t kWidth = 90;
    std::string text = "let " + (is_identifier(lemma) ? lemma : "lemma");
    for (std::size_t i = 0; i < call_.parameters.size(); ++i) {
      const auto& [name, type] = call_.parameters[i];
      const std::string own =
          i < annotated_
              ? name
              : fmt::format("({} : {})", name, type.ends_with(')') ? type.substr(1, type.size() - 2) : type);
      text += (text.size() - (text.rfind('\n') + 1) + own.size() > kWidth ? "\n    " : " ") + own;
    }
    return text + (call_.parameters.empty() ? " () =" : " =");
  }

  WrittenCall call_;
  std::size_t annotated_;            ///< The first parameter that is written with its type.
  std::vector<std::string> honest_;  ///< The arguments of `digest`.
};

/// Nothing if the file does not type-check. Else whether the type of each parameter is known.
std::optional<bool> is_whole(const std::string& file, obligations::SpecText text) try {
  text.hints = {std::make_shared<const Source>(Source{"hints.ml", file})};
  return HintFiles(text).files.at(0).definitions.back().flaw.empty();
} catch (const InputError& error) {
  trace(Detail::Goals, "a skeleton does not type-check: ", error.what());
  return std::nullopt;
}

}  // namespace

std::string skeleton(Blame blame, const obligations::Goal& goal, const translate::Translator& translator,
                     const Surroundings& around) try {
  if (around.text == nullptr) return {};
  const HintScope scope(*around.text, around.program, around.operation);
  Kinds kinds(translator.legend());
  kinds.of(goal.formula());
  std::string best;
  for (const Notation notation : {Notation::Inferred, Notation::Annotated, Notation::Unchecked}) {
    WrittenCall call(blame.call, translator, scope, kinds, notation == Notation::Unchecked);
    if (call.has_local && notation == Notation::Inferred) continue;
    LemmaText lemma(std::move(call), notation);
    if (around.operation != nullptr && blame.lacks == Blame::Lacks::Relation)
      lemma.add_honest_arguments(*around.operation, scope);
    std::string file = lemma.of(translator.theory().functions()[blame.call->symbol].name, blame.lacks,
                                translator.legend().origins.at(blame.call->symbol).raises);
    file.insert(0, scope.modules_for(file));
    const std::optional<bool> has_types = is_whole(file, *around.text);
    if (has_types.value_or(false)) return file;
    if (has_types && notation != Notation::Inferred && best.empty()) best = file;
  }
  return best;
} catch (const std::runtime_error& cause) {
  trace(Detail::Goals, "no skeleton: ", cause.what());
  return {};
}

}  // namespace authcheck::checker::search

// Positions in lists. Whatever takes, drops, reads or replaces at a position gives way to a cut there: the
// list becomes `front @ back`, and the front has that length.
#pragma once

#include <map>

#include "checker/search/path/path.h"

namespace authcheck::checker::search {

class Slices {
 public:
  explicit Slices(Context& context) : context_(context) {}

  struct Cut {
    Term front, back;  ///< Atoms.
    Term formula;      ///< It has been noted on the path.
  };
  Cut cut(Path& path, Term position, Term list);

  /// Whether the function is proved to give parts of a cut.
  bool has_law(Symbol function) { return law(function).has_value(); }
  /// Pushes those in place of the call.
  void replace(Path& path, std::size_t number);

 private:
  struct Law {
    Term position, list;  ///< Over the parameters of the function.
    Term claim;
    std::size_t lemma = 0;
  };

  void define();
  std::optional<std::size_t> shape_law(Symbol shape);
  const std::optional<Law>& law(Symbol function);
  bool prove(Law& law, Term call);
  [[nodiscard]] Term front(Term position, Term list) const {
    return logic::make({Op::Call, front_}, {position, list});
  }
  [[nodiscard]] Term back(Term position, Term list) const {
    return logic::make({Op::Call, back_}, {position, list});
  }
  /// With atoms for the calls of the ghosts.
  [[nodiscard]] Term with_atoms(Term formula) const;

  Context& context_;
  Symbol front_ = 0, back_ = 0;
  std::optional<std::size_t> lemma_;  ///< What a cut is.
  std::map<Symbol, std::optional<Law>> laws_;
  std::map<Symbol, std::optional<std::size_t>> shape_laws_;
};

}  // namespace authcheck::checker::search

#include "model/term/pieces.h"

#include "model/term/shape.h"

namespace authcheck::symbolic {

std::optional<TermList> pieces(Terms& terms, Term list) {
  TermList found;
  for (; list.is_cons() || list.is(Term::Kind::Append); list = list[1])
    found.push_back(list.is_cons() ? terms.cons(list[0], terms.nil()) : list[0]);
  if (!is_list(list)) return std::nullopt;
  if (list.is_data_variable()) found.push_back(list);
  return found;
}

}  // namespace authcheck::symbolic

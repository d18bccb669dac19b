#include "checker/search/hints/hint.h"

#include <algorithm>
#include <iterator>
#include <sstream>

#include "model/base/reversed.h"

namespace authcheck::checker::search {

using namespace logic;

Term Hint::conclusion() const {
  Term all = premise.theory().boolean(true);
  for (const Claim& claim : reversed(claims)) all = claim.formula && all;
  return all;
}

bool Hint::is_for(const std::string& goal_name) const {
  const auto words = [](std::string text) {
    std::ranges::replace_if(
        text, [](char letter) { return letter == '.' || letter == '-'; }, ' ');
    std::istringstream stream(text);
    return std::set<std::string>(std::istream_iterator<std::string>(stream), {});
  };
  return flaw.empty() && !goal.empty() && std::ranges::includes(words(goal_name), words(goal));
}

Term of_each_part(Term term, const std::function<Term(Term)>& fact) {
  TermMap<Term> done;
  walk({&term, 1}, [&](Term part) {
    Term all = term.theory().boolean(true);
    if (part.is(Op::If)) {
      all = done[part[0]] && ite(part[0], done[part[1]], done[part[2]]);
    } else {
      for (const Term argument : part->args) all = all && done[argument];
    }
    const Term own = fact(part);
    done[part] = own ? all && own : all;
  });
  return done[term];
}

Term calls_end(Term term) {
  return of_each_part(term, [](Term part) { return part.is(Op::Call) ? about(Op::Ends, part) : Term(); });
}

}  // namespace authcheck::checker::search

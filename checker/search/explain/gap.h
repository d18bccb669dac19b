// What an `unknown` says: the one recursion of which a lemma is missing, what is known there, and what to
// try.
#pragma once

#include "checker/search/explain/open_case.h"
#include "checker/trusted/ledger/attempt.h"

namespace authcheck::checker::search {

struct Blame {
  enum class Lacks : std::uint8_t {
    End,       ///< That it ends, and misuses no value.
    Safety,    ///< Something more that safety needs, such as that it does not raise.
    Relation,  ///< What its result says of the honest data.
  };
  Term call;
  Lacks lacks;
};

struct Gap {
  std::vector<OpenGoal> open;
  std::optional<Blame> blame;  ///< For the first of those. None if no lemma is likely to help.
};

Gap describe_gap(const obligations::Goal& goal, const OpenCase& open, Context& context,
                 const translate::Translator& translator);

}  // namespace authcheck::checker::search

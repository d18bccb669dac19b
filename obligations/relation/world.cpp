#include "obligations/relation/world.h"

namespace authcheck::obligations {

using namespace logic;
using translate::Body;

World::World(const core::Program& program, const Sides<std::vector<core::Symbol>>& symbols)
    : machines_{concrete::Machine(program), concrete::Machine(program), concrete::Machine(program)} {
  // Loading a module may write to a cell, so all are loaded before anything is imported.
  for (const Side side : kSides) {
    for (const core::Symbol& symbol : symbols[side]) machines_[side].unit(symbol.unit);
    translator_.import_hashes(machines_[side]);
  }
}

Term World::value(Side side, const core::Symbol& symbol) {
  return translator_.import(machines_[side], machines_[side].lookup(symbol));
}

Symbol World::define(std::string name, const std::vector<std::string>& parameters,
                     const std::function<Term(Body&, Args)>& code) {
  const Symbol function = translator_.declare(std::move(name), parameters);
  translator_.define(function, code);
  return function;
}

Term World::attempt(Body& body, const std::vector<core::Symbol>& rejections, const Body::Work& work) {
  Term outcome = body.attempt(work);
  for (const core::Symbol& test : rejections) {
    const auto is_named = [&] {
      return body.truth(body.apply(value(Side::Verifier, test), {body.project(kRaised, 0, outcome)}));
    };
    if (outcome.is_null()) break;
    outcome = body.branch(
        body.branch(body.test(kRaised, outcome), is_named, [&] { return theory_.boolean(false); }),
        [&] {
          return make({Op::Block, kReturned}, {theory_.immediate(0)});
        },
        [&] { return outcome; });
  }
  return outcome;
}

Symbol World::define_call(Side side, const core::Symbol& function,
                          const std::vector<std::string>& parameters) {
  return define(function.member_text.empty() ? function.module_text : function.member_text, parameters,
                [&](Body& body, Args arguments) {
                  return body.attempt([&] {
                    return body.moment([&] {
                      return body.apply(value(side, function), {arguments.begin(), arguments.end()});
                    });
                  });
                });
}

}  // namespace authcheck::obligations

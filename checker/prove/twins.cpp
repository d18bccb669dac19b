#include "checker/prove/twins.h"

#include <fmt/format.h>

#include <algorithm>

namespace authcheck::checker::prover {

using namespace symbolic;

Twins::Twins(Engine& engine, const Facts& facts, const Call& call)
    : engine_(&engine),
      summary_(&summary_of(engine, facts, call)),
      function_(call.function),
      name_(engine.name_of(function_of(call))) {
  std::ranges::copy_if(summary_->changing, std::back_inserter(varied_),
                       [&](const Position& at) { return !shape_at(summary_->argument, at)->is_range(); });
  for_each_path(engine, {}, [&](Path& path) {
    arguments_.fill(path.fresh(summary_->argument));
    for (const Position& at : varied_)
      arguments_[1] =
          replace_at(engine.terms, arguments_[1], at, path.fresh(shape_at(summary_->argument, at)));
    symbolic::Run run(engine, path);
    results_ = {run.record(function_, arguments_[0]), run.record(function_, arguments_[1])};
    facts_ = path.facts();
    return false;
  });
}

std::vector<Twins> Twins::among(Engine& engine, const Facts& facts) {
  std::vector<Twins> found;
  for (const Call& call : facts.calls) {
    if (call.function > Call::Function::Loop || call.unfolded || is_decoding(call)) continue;
    const Summary* summary = &summary_of(engine, facts, call);
    const auto is_twin = [&](const Call& other) {
      return other.function == call.function && !other.unfolded &&
             &summary_of(engine, facts, other) == summary;
    };
    if (summary->hashes && (!is_honest(call) || is_digest(call)) &&
        std::ranges::any_of(std::span(facts.calls.data(), &call), is_twin))
      found.emplace_back(engine, facts, call);
  }
  return found;
}

std::vector<Twins> Twins::helpers() const {
  std::vector<Twins> found;
  if (facts_.calls.empty()) return found;
  for (const Facts& inside : where([&](Path& path) { unfold(*engine_, path, 0); })) {
    for (const Call& call : inside.calls) {
      if (call.function <= Call::Function::Loop && is_users(call)) found.emplace_back(*engine_, inside, call);
    }
  }
  return found;
}

Cases Twins::where(const std::function<void(Path&)>& assume) const {
  return varied_.empty() || !results_[1] ? Cases{} : *cases_after(*engine_, facts_, assume);
}

void Twins::assume_equal_lengths(Path& path) const {
  for (const Position& at : varied_) {
    if (!is_sequence(shape_at(summary_->argument, at))) continue;
    const auto length = [&](Term argument) { return path.terms().length(part_at(argument, at)); };
    path.assume(path.same(length(arguments_[0]), length(arguments_[1])));
  }
}

std::vector<Conjecture> Twins::on_lengths() const {
  std::vector<Conjecture> found;
  const Shape* shape = function_ == Call::Function::Loop ? summary_->argument : summary_->result;
  for (const Position& at : open_positions(shape)) {
    if (!is_sequence(shape_at(shape, at))) continue;
    const auto differ = [&](Path& path) {
      assume_equal_lengths(path);
      path.distinguish(path.terms().length(part_at(results_[0], at)),
                       path.terms().length(part_at(results_[1], at)));
    };
    for (Facts& contrary : where(differ)) {
      for (Call& call : contrary.calls) call.ran = !summary_->hashes;
      found.push_back({fmt::format("the length of what `{}` makes depends on lengths alone", name_),
                       resolved(*engine_, contrary)});
    }
  }
  return found;
}

std::vector<Conjecture> Twins::on_injectivity() const {
  std::vector<Conjecture> found;
  for (const bool as_long : {false, true}) {
    const auto collide = [&](Path& path) {
      if (as_long) assume_equal_lengths(path);
      path.unify(results_[0], results_[1]);
      path.distinguish(arguments_[0], arguments_[1]);
    };
    for (const Facts& contrary : where(collide)) {
      found.push_back({fmt::format("`{}` gives different results for different arguments{}", name_,
                                   as_long ? " of one length" : ""),
                       resolved(*engine_, contrary)});
    }
  }
  return found;
}

}  // namespace authcheck::checker::prover

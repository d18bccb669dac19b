#include "checker/init/proofs.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "checker/init/functions.h"
#include "model/typing/unify.h"

namespace authcheck::checker {
namespace {

using typing::Type;
using Parameters = std::vector<const Parameter*>;

const Words kVerify{"verif", "check", "valid", "authentic", "proof"};
const Words kProof{"proof", "path", "branch", "witness", "opening", "sibling", "trace"};
const Words kProve{"prove", "proof", "path", "branch", "witness", "open", "trace"};
const Words kRoot{"root", "commit", "head", "summary", "digest", "hash"};
const Words kSize{"size", "length", "count", "leaves"};
const Words kPlace{"index", "idx", "pos"};
const Words kBuild{"of_", "from_", "build", "make", "create", "construct", "compute", "tree"};
const Words kMember{"mem", "contains"};

bool has_any(const std::string& clue, Words words) {
  return std::ranges::any_of(words,
                             [&](std::string_view word) { return clue.find(word) != std::string::npos; });
}

/// `(a, b)`, `a` or `()`.
std::string tuple_of(const std::vector<std::string>& parts) {
  return parts.size() == 1 ? parts[0] : fmt::format("({})", fmt::join(parts, ", "));
}

std::vector<std::string> names_of(const Parameters& parameters) {
  std::vector<std::string> names;
  for (const Parameter* parameter : parameters) names.push_back(parameter->name);
  return names;
}

/// Shares out a verifier's parameters among root, query and proof, and finds the functions that give each.
class ProofGuesser {
 public:
  ProofGuesser(typing::Types& types, const std::vector<Function>& functions, Function verify)
      : types_(types), functions_(functions), verify_(std::move(verify)) {
    const bool is_proof_named = find_proof();
    const bool is_root_named = find_root();
    is_verifier_ =
        std::ranges::count(std::array{is_proof_named, is_root_named, prove_ != nullptr, commit_ != nullptr},
                           true) >= 2;
    build_ = best_named(functions_, kBuild, [&](const Function& f) {
      return commit_ != nullptr && f.parameters.size() == 1 && is_sequence(f.parameters[0].type) &&
             !fits(f.parameters[0].type, structure()) && fits(f.result, structure());
    });
    find_size();
    name_parameters();
  }

  [[nodiscard]] bool is_verifier() const { return is_verifier_; }

  [[nodiscard]] ProofGuess guess() const {
    // With no data, it can still be asked that one place never holds two items.
    if (commit_ == nullptr && query_.size() == 2 && is_int(*query_[0]))
      return {verify_.clue, {{"verify", verify()}, {"conflict", "fun (i, x) (j, y) -> i = j && x <> y"}}};
    ProofGuess guess{verify_.clue, {{"commit", commit()}, {"claim", claim()}}};
    if (const std::string text = prove(); !text.empty()) guess.keys.emplace_back("prove", text);
    guess.keys.emplace_back("verify", verify());
    return guess;
  }

 private:
  /// Says whether its name shows it.
  bool find_proof() {
    const Parameter* named = best_named(verify_.parameters, kProof, [](const Parameter&) { return true; });
    proof_ = named != nullptr ? named : &verify_.parameters.back();
    prove_ = best_named(functions_, kProve, [&](const Function& f) {
      return f.parameters.size() > 1 && fits(payload(f.result), proof_->type);
    });
    return named != nullptr;
  }

  bool find_root() {
    const auto is_free = [&](const Parameter& p) { return &p != proof_; };
    const Parameter* named = best_named(verify_.parameters, kRoot, is_free);
    root_ = named != nullptr ? named : &*std::ranges::find_if(verify_.parameters, is_free);
    commit_ = best_named(functions_, kRoot, [&](const Function& f) {
      return f.parameters.size() == 1 && fits(payload(f.result), root_->type) &&
             !typing::equal(types_, f.parameters[0].type, root_->type) &&
             !is_type(types_, f.parameters[0].type, "string") &&
             (prove_ == nullptr || std::ranges::any_of(prove_->parameters, [&](const Parameter& p) {
                return fits(p.type, f.parameters[0].type);
              }));
    });
    return named != nullptr;
  }

  /// By its name; or else it is a second integer beside a root, a place, an item and a proof.
  void find_size() {
    const auto is_number = [&](const Parameter& p) { return &p != root_ && &p != proof_ && is_int(p); };
    size_ = best_named(verify_.parameters, kSize, is_number);
    const Parameter* place = best_named(verify_.parameters, kPlace, is_number);
    for (const Parameter& parameter : verify_.parameters) {
      if (size_ == nullptr && place != nullptr && &parameter != place && is_number(parameter) &&
          verify_.parameters.size() > 4)
        size_ = &parameter;
    }
  }

  /// Gives each a variable of its own, and gathers the query.
  void name_parameters() {
    std::set<std::string> taken{"data"};
    for (Parameter& p : verify_.parameters) {
      if (p.name.empty())
        p.name = &p == root_ ? "root" : &p == proof_ ? "proof" : is_int(p) ? "index" : "item";
      while (!taken.insert(p.name).second) p.name += "'";
      if (&p != proof_ && &p != root_ && &p != size_) query_.push_back(&p);
    }
  }

  [[nodiscard]] bool fits(Type* a, Type* b) const { return typing::may_be_equal(types_, a, b); }
  /// One that is only compared has no type of its own.
  [[nodiscard]] bool is_int(const Parameter& p) const {
    return is_type(types_, p.type, "int") || (types_.expand(p.type)->declaration == nullptr &&
                                              (has_any(p.clue, kPlace) || has_any(p.clue, kSize)));
  }
  [[nodiscard]] bool is_sequence(Type* type) const {
    return is_type(types_, type, "list") || is_type(types_, type, "array");
  }

  /// What an option or a result holds; any other type itself.
  [[nodiscard]] Type* payload(Type* type) const {
    return is_type(types_, type, "option") || is_type(types_, type, "result") ? types_.expand(type)->parts[0]
                                                                              : type;
  }

  [[nodiscard]] std::string unwrapped(const Function& function, const std::string& call) const {
    if (payload(function.result) == function.result) return call;
    return fmt::format("{} ({})", is_type(types_, function.result, "option") ? "Option.get" : "Result.get_ok",
                       call);
  }

  [[nodiscard]] Type* structure() const { return commit_->parameters[0].type; }
  [[nodiscard]] Type* data() const { return build_ != nullptr ? build_->parameters[0].type : structure(); }
  [[nodiscard]] std::string built() const { return build_ != nullptr ? build_->call({"data"}) : "data"; }
  [[nodiscard]] std::string as_list() const {
    return is_type(types_, data(), "list") ? "data" : "(Array.to_list data)";
  }
  [[nodiscard]] std::string of_data_and_query(const std::string& body) const {
    return body.empty() ? "" : fmt::format("fun data {} -> {}", tuple_of(names_of(query_)), body);
  }

  /// A call on the structure and on parts of the query. Empty if it needs anything else.
  [[nodiscard]] std::string call_on_query(const Function& function) const {
    const Parameter whole{.name = built(), .type = structure()};
    Parameters unused = query_;
    unused.insert(unused.begin(), &whole);
    std::vector<std::string> arguments;
    for (const Parameter& wanted : function.parameters) {
      auto found = std::ranges::find_if(unused, [&](const Parameter* p) { return p->name == wanted.name; });
      if (found == unused.end())
        found = std::ranges::find_if(unused, [&](const Parameter* p) { return fits(p->type, wanted.type); });
      if (found == unused.end()) return "";
      arguments.push_back((*found)->name);
      unused.erase(found);
    }
    return function.call(arguments);
  }

  [[nodiscard]] std::string commit() const {
    if (commit_ == nullptr) return "";
    const std::string root = commit_->call({built()});
    if (size_ == nullptr) return "fun data -> " + root;
    if (is_sequence(data()))
      return fmt::format("fun data -> ({}.length data, {})", as_list() == "data" ? "List" : "Array", root);
    const Function* size = best_named(functions_, kSize, [&](const Function& f) {
      return f.parameters.size() == 1 && fits(f.parameters[0].type, structure()) &&
             fits(f.result, size_->type);
    });
    return size == nullptr ? "" : fmt::format("fun data -> ({}, {})", size->call({"data"}), root);
  }

  /// That the query is a place and its item, an item, or a key and its value or its absence.
  [[nodiscard]] std::string claim_on_sequence() const {
    Type* item = types_.expand(types_.expand(data())->parts[0]);
    if (query_.size() == 1 && fits(query_[0]->type, item))
      return fmt::format("List.mem {} {}", query_[0]->name, as_list());
    if (query_.size() != 2) return "";
    for (const auto& [key, value] : {std::pair{query_[0], query_[1]}, {query_[1], query_[0]}}) {
      if (is_int(*key) && fits(value->type, item))
        return fmt::format("{0} >= 0 && List.nth_opt {1} {0} = Some {2}", key->name, as_list(), value->name);
      if (item->kind == Type::Kind::Tuple && item->parts.size() == 2 && fits(key->type, item->parts[0]) &&
          fits(payload(value->type), item->parts[1])) {
        return fmt::format("List.assoc_opt {} {} = {}{}", key->name, as_list(),
                           payload(value->type) == value->type ? "Some " : "", value->name);
      }
    }
    return "";
  }

  [[nodiscard]] std::string claim() const {
    if (commit_ == nullptr) return "";
    if (is_sequence(data())) return of_data_and_query(claim_on_sequence());
    const Function* member = best_named(functions_, kMember, [&](const Function& f) {
      return f.parameters.size() == query_.size() + 1 && is_type(types_, f.result, "bool");
    });
    return member == nullptr ? "" : of_data_and_query(call_on_query(*member));
  }

  [[nodiscard]] std::string prove() const {
    const std::string call = prove_ == nullptr || commit_ == nullptr ? "" : call_on_query(*prove_);
    return call.empty() ? "" : of_data_and_query(unwrapped(*prove_, call));
  }

  [[nodiscard]] std::string verify() const {
    std::vector<std::string> arguments;
    for (const Parameter& parameter : verify_.parameters) arguments.push_back(parameter.name);
    std::string body = verify_.call(arguments);
    if (!is_type(types_, verify_.result, "bool")) body = fmt::format("Result.is_ok ({})", body);
    // Data that has no root, as an empty tree may, accepts nothing.
    if (commit_ != nullptr && payload(commit_->result) != commit_->result) {
      body = fmt::format("match {0} with {1} {0} -> {2} | _ -> false", root_->name,
                         is_type(types_, commit_->result, "option") ? "Some" : "Ok", body);
    }
    const Parameters root = size_ != nullptr ? Parameters{size_, root_} : Parameters{root_};
    return fmt::format("fun {} {} {} -> {}", tuple_of(names_of(root)), tuple_of(names_of(query_)),
                       proof_->name, body);
  }

  typing::Types& types_;
  const std::vector<Function>& functions_;
  Function verify_;
  const Parameter* proof_ = nullptr;
  const Parameter* root_ = nullptr;
  const Parameter* size_ = nullptr;  ///< It is trusted, so it goes with the root.
  Parameters query_;
  const Function* prove_ = nullptr;
  const Function* commit_ = nullptr;
  const Function* build_ = nullptr;  ///< From a list or an array to what `commit_` takes.
  bool is_verifier_ = false;
};

}  // namespace

std::vector<ProofGuess> guess_proofs(typing::Types& types, const typing::Module& module,
                                     const std::string& path) {
  const std::vector<Function> functions = functions_of(types, module, path);
  std::vector<ProofGuess> guesses;
  for (const Function& function : functions) {
    const bool decides = is_type(types, function.result, "bool") || is_type(types, function.result, "result");

    if (!decides || function.parameters.size() < 2 || !has_any(function.clue, kVerify)) continue;
    const ProofGuesser guesser(types, functions, function);
    if (guesser.is_verifier()) guesses.push_back(guesser.guess());
  }
  return guesses;
}

}  // namespace authcheck::checker

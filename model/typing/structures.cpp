#include "model/typing/structures.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <span>

#include "model/syntax/parser.h"
#include "model/syntax/preprocessors.h"
#include "model/typing/deriving.h"
#include "model/typing/expressions.h"
#include "model/typing/hashes.h"
#include "model/typing/risks.h"
#include "model/typing/signatures.h"
#include "model/typing/written_types.h"

namespace authcheck::typing {
namespace {

namespace item = syntax::item;
using tree::ExprPtr;

class StructureChecker {
 public:
  explicit StructureChecker(Environment env) : env_(std::move(env)), world_(env_.world()) {}

  void add(const syntax::StructureItem& one) {
    place_ = one.place;
    env_.type_variables = std::make_shared<TypeVariables>(TypeVariables{.level = world_.types.level() + 1});
    try {
      if (env_.preprocessing.is_run) world_.types.spend((place_.end - place_.begin) / 2);
      const syntax::Expansion expansion = syntax::expansion_of(one, env_.preprocessing.is_run);
      if (expansion.instead) return add(*expansion.instead);
      std::visit([&](const auto& node) { add(node); }, one.node);
      if (expansion.after) add_derived(*expansion.after, expansion.is_customised);
      for (const auto& [definition, hash] : world_.hash_definitions) {
        if (definition != &one) continue;
        const LocalBinding binding = bind_named_hash(env_, *hash);
        run(binding);
        offer(binding.entry);
      }
      if (!env_.preprocessing.derives) return;
      for (const syntax::Derived what : expansion.comparisons) derive(std::get<item::Types>(one.node), what);
    } catch (const TooLarge&) {
      throw InputError(place_, "the types of this definition are too large, or too many come before it");
    }
  }

  TypedModule finish(Place place) {
    std::vector<Member> members;
    members.reserve(exports_.size());
    std::map<std::pair<Space, std::string_view>, const tree::Path*> paths;
    for (const Entry& entry : exports_) {
      members.push_back(entry.member);
      paths[{entry.member.space, entry.member.name}] = &entry.path;
    }
    Module* module = world_.structure(members);
    if (included_ != nullptr) {
      module->partial = true;
      module->unlisted = included_->unlisted;
      module->opaque = included_->opaque;
      module->risks = included_->risks;
    }
    for (const Member& member : module->members.all()) {
      if (is_stored(member))
        block_.members.push_back(tree::make(*paths[{member.space, member.name}], member.place));
    }
    return {module, tree::make(std::move(block_), place)};
  }

 private:
  void offer(const Entry& entry) {
    env_.add(entry);
    exports_.push_back(entry);
  }

  /// A module of unknown names may define each export again, so none has a meaning any more. If it does not,
  /// refused code can still call them.
  void doubt_exports(const Module& unlisted) {
    const std::string& reason = world_.keep(", which may come from " + unlisted.opaque);
    tree::Unsupported hidden{unlisted.opaque, {}};
    core::Risks risks = unlisted.risks | core::Risks{.is_hidden = true};
    for (Entry& entry : std::span(exports_).subspan(std::exchange(doubted_, exports_.size()))) {
      if (is_stored(entry.member)) hidden.mentions.push_back(entry.path);
      const auto* module = entry.member.as<const Module*>();
      if (module != nullptr) risks |= risks_within(**module);
      entry.member.meaning = Missing{.reason = reason};
    }
    block_.items.push_back({tree::at_risk(tree::make(std::move(hidden), place_), risks), {}, true});
  }

  /// OCaml lets a structure define only one type, module or module type of a name.
  void claim(Space space, const syntax::Name& name) {
    if (name.text != "_" && !claimed_.emplace(space, name.text).second) {
      throw InputError(name.place, fmt::format("the {} {} is defined twice", describe(space), name.text));
    }
  }

  void run(const LocalBinding& binding) {
    if (!binding.value) return;
    block_.items.push_back(
        {tree::make(tree::Let{binding.variable, binding.value, tree::unit(place_)}, place_),
         {binding.variable}});
  }

  /// A path runs no code, even if it is not known where it leads.
  void run(const LocalBinding& binding, const syntax::Module& written) {
    run(binding);
    if (binding.value && std::holds_alternative<syntax::module_expr::Ident>(written.node))
      block_.items.back().is_dormant = true;
  }

  /// Binds each name to a value that is refused when it is used.
  void define_refused(const std::vector<syntax::Name>& names, const ExprPtr& refusal, Defining& defining) {
    std::vector<const Variable*> variables;
    Type* type = world_.unknown({place_, std::get<tree::Unsupported>(refusal->node).what});
    for (const syntax::Name& name : names) {
      const Bound bound{&world_.new_variable({world_.keep(name.text), name.place}), type};
      defining.binds(variables.emplace_back(bound.variable), bound.type);
      offer(entry_of(bound));
    }
    defining.computes();
    block_.items.push_back({refusal, std::move(variables)});
  }

  /// Runs `define`. If it meets something unsupported, `names` are refused instead. So too after a type
  /// error, if a guess about something unsupported may have caused it.
  void attempt(const std::function<std::vector<syntax::Name>()>& names,
               const std::function<void(Defining&)>& define) {
    Defining defining(world_, place_, true);
    const std::size_t guesses = world_.types.guesses();
    try {
      define(defining);
      if (world_.types.guesses() != guesses)
        world_.record(Hazard{.place = place_, .what = "a type in this definition"});
    } catch (const Outside& outside) {
      define_refused(names(), refuse(env_, outside, place_), defining);
    } catch (const InputError& error) {
      if (world_.types.guesses() == guesses && !world_.transparent()) throw;
      if (world_.types.guesses() == guesses)
        world_.record(Hazard{Hazard::Kind::IllTyped, place_, error.what()});
      const Outside outside{place_,
                            fmt::format("a definition whose types are not supported ({})", error.what())};
      define_refused(names(), refuse(env_, outside, place_), defining);
    }
  }

  void add(const item::Eval& eval) {
    attempt([] { return std::vector<syntax::Name>(); },
            [&](Defining& defining) {
              const Types::Deeper deeper(world_.types);
              defining.computes();
              const ExprPtr action = check(env_, *eval.value, world_.types.variable());
              block_.items.push_back({tree::generalizing_if(true, action), {}});
            });
  }

  void define(const Environment& env, const item::Let& let, Defining& defining) {
    const Bindings bindings = check_bindings(env, let.recursive, let.bindings);
    tree::Item item{bindings.around(tree::unit(place_)), {}};
    if (!tree::is_value(*item.action)) defining.computes();
    for (const Bound& bound : bindings.bound) {
      defining.binds(item.defines.emplace_back(bound.variable), bound.type);
      offer(entry_of(bound));
    }
    block_.items.push_back(std::move(item));
  }

  void add(const item::Let& let) {
    const auto names = [&] {
      std::vector<syntax::Name> all;
      for (const syntax::Binding& binding : let.bindings) {
        for (syntax::Name& name : syntax::bound_values(*binding.pattern)) all.push_back(std::move(name));
      }
      return all;
    };
    attempt(names, [&](Defining& defining) { define(env_, let, defining); });
    const auto binds_unknown = [](const syntax::Binding& one) { return syntax::binds_unknown(*one.pattern); };
    if (std::ranges::any_of(let.bindings, binds_unknown)) include_unknown("an extension node");
  }

  /// A source's own `external` has a meaning only if it is the identity.
  void add(const item::External& external) {
    Defining defining(world_, place_, true);
    const syntax::Name& name = external.name;
    const std::string& primitive = external.primitives.at(0);
    const bool builtin = place_.source->builtin;
    const bool known = builtin ? primitive_arity(primitive) > 0 : primitive == "%identity";
    if (!builtin && !known)
      world_.record(Hazard{Hazard::Kind::External, place_, "the external " + name.text});
    Type* type = translate_scheme(env_, *external.type);
    const core::Risks risks = builtin ? risks_of(fmt::format("{}{}", env_.prefix, name.text))
                                      : risks_of_external(world_, primitive, type);
    const Variable* variable = &world_.new_variable({.name = name.text,
                                                     .place = name.place,
                                                     .is_plain_order = builtin && primitive == "%compare",
                                                     .primitive = primitive,
                                                     .risks = risks});
    const Value value{type, true, variable, known ? primitive : std::string_view()};
    defining.binds(variable, value.type);
    if (known) {
      run({variable, primitive_function(world_, primitive, type, risks, name.text, place_)});
    } else {
      const ExprPtr refusal = tree::make(tree::Unsupported{"the external " + name.text, {}}, place_);
      block_.items.push_back({tree::at_risk(refusal, risks), {variable}, true});
    }
    offer({{Space::Value, name.text, name.place, value}, {variable, {}}});
  }

  void add(const item::Types& types) {
    for (const syntax::TypeDeclaration& declaration : types.declarations)
      claim(Space::Type, declaration.name);
    for (const Member& member : declare_types(env_, types)) offer({member, {}});
  }

  void add_constructor(const syntax::ConstructorDeclaration& constructor,
                       const item::TypeExtension* extension) {
    try {
      const LocalBinding binding = bind_exception(env_, constructor, extension);
      run(binding);
      exports_.push_back(binding.entry);
    } catch (const Outside&) {
      offer({{Space::Constructor, constructor.name.text, constructor.name.place, Missing{}}, {}});
    }
  }

  void add(const item::Exception& exception) { add_constructor(exception.constructor, nullptr); }

  void add(const item::TypeExtension& extension) {
    for (const auto& constructor : extension.constructors) add_constructor(constructor, &extension);
  }

  void add(const item::ModuleBinding& binding) {
    claim(Space::Module, binding.name);
    const LocalBinding bound = bind_module(env_, binding.name, *binding.module);
    run(bound, *binding.module);
    if (binding.name.text != "_") exports_.push_back(bound.entry);
  }

  void add(const item::RecursiveModules& modules) {
    Defining defining(world_, place_, true);
    define_refused({}, refuse_module(env_, {place_, "recursive modules"}, place_), defining);
    for (const item::ModuleBinding& binding : modules.bindings) {
      const Module* opaque = world_.opaque("the recursive module " + binding.name.text);
      offer({{Space::Module, binding.name.text, binding.name.place, opaque}, {}});
    }
  }

  void add(const item::ModuleTypeDeclaration& declaration) {
    claim(Space::ModuleType, declaration.name);
    offer({declare_module_type(env_, declaration), {}});
  }

  void add(const item::Open& open) { run(open_module(env_, *open.module), *open.module); }

  void add(const item::Include& include) {
    const LocalBinding binding = open_module(env_, *include.module);
    run(binding, *include.module);
    const Module* module = module_of(binding.entry);
    if (module->partial && (included_ == nullptr || module->unlisted)) included_ = module;
    if (module->unlisted) doubt_exports(*module);
    if (module->unlisted || module->kind == Module::Kind::Opaque) {
      const Defining defining(world_, place_, true);
      world_.record(Hazard{.place = place_, .what = "an `include` of " + module->opaque});
    }
    for (const Member& member : module->members.all()) {
      exports_.push_back({member, tree::member_of(binding.entry.path, member.index)});
    }
  }

  void add(const syntax::Unsupported& form) {
    Defining defining(world_, place_, true);
    const bool hides_code = form.binds_unknown || !form.types.empty();
    const Outside outside{place_, form.what};
    const ExprPtr refusal = hides_code ? refuse_module(env_, outside, place_) : refuse(env_, outside, place_);
    define_refused(form.values, tree::at_risk(refusal, {.calls_back = form.binds_unknown}), defining);
    for (const syntax::Name& name : form.types) offer({{Space::Type, name.text, name.place, Missing{}}, {}});
    if (form.binds_unknown) include_unknown(form.what);
  }

  /// The known derivers only define functions and constants, which matter to the code that uses them alone.
  void add_derived(const syntax::Unsupported& form, bool is_customised) {
    if (form.binds_unknown) return add(form);
    Defining defining(world_, place_, false);
    define_refused(form.values, refuse(env_, {form.values.front().place, form.what}, place_), defining);
    block_.items.back().is_dormant = true;
    if (world_.trace && !is_customised) clear_if_generic(*world_.trace->current);
  }

  void derive(const item::Types& types, syntax::Derived what) {
    with_derived(env_, syntax::derived_definitions(types, what), place_,
                 [&](const Environment& env, const Source& code) {
                   Defining defining(world_, place_, true);
                   const std::size_t guesses = world_.types.guesses();
                   define(env, std::get<item::Let>(world_.keep(syntax::parse_structure(code)).at(0).node),
                          defining);
                   if (world_.types.guesses() != guesses)
                     world_.record(Hazard{.place = place_, .what = "a type in this definition"});
                 });
  }

  /// Derived code follows the type, and looks into an abstract one only through a function of the sources. If
  /// it finds none, it is harmless to export. A refused one, derived or not, answers for itself.
  void clear_if_generic(Definition& derived) const {
    const auto is_refused = [&](std::size_t use) {
      return resolve(world_.trace->uses[use].type)->kind == Type::Kind::Unknown;
    };
    if (std::ranges::all_of(derived.uses, is_refused)) derived.hazards.clear();
  }

  void include_unknown(const std::string& what) {
    included_ = world_.opaque(what);
    env_.open(included_, {}, place_);
    doubt_exports(*included_);
  }

  Environment env_;
  World& world_;
  Place place_;
  std::vector<Entry> exports_;
  std::size_t doubted_ = 0;  ///< How many of the first exports have lost their meaning.
  std::set<std::pair<Space, std::string_view>> claimed_;
  const Module* included_ = nullptr;  ///< One whose members are not all supported.
  tree::Structure block_;
};

}  // namespace

TypedModule check_structure(const Environment& env, const syntax::Structure& items, Place place) {
  StructureChecker checker(env);
  for (const syntax::StructureItem& item : items) checker.add(item);
  return checker.finish(place);
}

}  // namespace authcheck::typing

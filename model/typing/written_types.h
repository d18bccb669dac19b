// From types and type declarations as they are written to the graph.
#pragma once

#include <vector>

#include "model/syntax/ast.h"
#include "model/typing/environment.h"

namespace authcheck::typing {

Label label_of(const syntax::Label& label);

/// An annotation. Its named variables are those of `env`; those of an `'a. t` are generic.
Type* translate(const Environment& env, const syntax::Type& type);

/// The type of a `val`, all of whose variables are generic.
Type* translate_scheme(Environment env, const syntax::Type& type);

/// A type in which `names` stand for `parameters`, and that has no other variable.
Type* translate_closed(Environment env, const std::vector<syntax::Name>& names,
                       const std::vector<Type*>& parameters, const syntax::Type& type);

/// The types of one `type ... and ...`, with their constructors and fields.
std::vector<Member> declare_types(const Environment& env, const syntax::item::Types& item);

/// A constructor of `exn`, or of the type that `extension` extends.
Extension declare_extension(const Environment& env, const syntax::ConstructorDeclaration& constructor,
                            const syntax::item::TypeExtension* extension = nullptr);

/// Works out which parameters of a recursive group of declarations are covariant.
void infer_variance(const std::vector<Declaration*>& group);

/// Unifies, or throws an `InputError` about "this `what`".
void expect(const Environment& env, Place place, Type* actual, Type* expected,
            std::string_view what = "expression");

}  // namespace authcheck::typing

// The polymorphic types of theories, and their unification.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "vcgen/ir/basics.h"

namespace whyrel::frontend::theory {

// Two types with no open unknowns are equal exactly if their resolved identifiers are.
using Ty = Id<struct TyTag>;
// From type variables to types.
using Substitution = std::map<Ty, Ty>;

struct Symbol;

struct TypeSymbol {
  enum class Kind {
    Variable,   // 'a. Where no substitution replaces it, it is a sort of which nothing is known.
    Primitive,  // The IR type `primitive`.
    Array,
    Function,
    Abstract,
    Data,     // Algebraic types, tuples and plain records.
    Guarded,  // A record with an invariant, or a sealed one.
    Alias,
  };
  Kind kind = Kind::Abstract;
  std::string name;
  std::string theory;  // Empty for what is built in.
  std::vector<Ty> parameters;
  Type primitive;
  Ty alias;
  std::vector<const Symbol*> constructors;  // A record has one.
  std::vector<const Symbol*> fields;        // Of a record.
  bool sealed = false;
  bool library = false;  // An abstract type of the library, which stands for certain values.
  // For each parameter of a Data type, whether values hold it only directly or within other Data types.
  std::vector<bool> transparent;
  Range range;  // Of the name.
};

class Types {
 public:
  struct Node {
    const TypeSymbol* head = nullptr;  // Null for an unknown.
    std::vector<Ty> arguments;
    std::optional<Ty> solution;  // Of an unknown.
    std::size_t size = 1;
  };

  Types();
  Types(const Types&) = delete;
  Types& operator=(const Types&) = delete;
  ~Types() = default;

  TypeSymbol& declare(TypeSymbol symbol) { return symbols_.emplace_back(std::move(symbol)); }
  // Expands an alias. Rejects a type that is too large.
  Ty apply(const TypeSymbol& head, std::vector<Ty> arguments = {});
  Ty variable(const std::string& name);
  Ty primitive(const Type& type, const std::string& name);
  Ty unknown();
  Ty unit() { return primitive(Type::unit(), "unit"); }
  Ty boolean() { return primitive(Type::boolean(), "bool"); }
  Ty integer() { return primitive(Type::integer(), "int"); }
  Ty function(Ty parameter, Ty result) { return apply(*function_, {parameter, result}); }
  Ty curried(const std::vector<Ty>& parameters, Ty result);
  const TypeSymbol& array() const { return *array_; }

  // Looks through solved unknowns at the root.
  const Node& operator[](Ty type) const { return nodes_[root(type).index]; }
  bool is(Ty type, TypeSymbol::Kind kind) const {
    return (*this)[type].head != nullptr && (*this)[type].head->kind == kind;
  }
  // Replaces solved unknowns, and all variables of `substitution` at once.
  Ty resolve(Ty type, const Substitution& substitution = {}) { return resolve(type, substitution, 0); }
  std::vector<Ty> resolve(const std::vector<Ty>& types, const Substitution& substitution);
  // The type and its parts, resolved, outermost first.
  std::vector<Ty> parts(Ty type);
  // Appends those variables of the type that are not yet there.
  void add_variables(Ty type, std::vector<Ty>& variables);

  bool unify(Ty left, Ty right);
  // Extends `substitution` so that it takes `pattern` to `type`. Both must be resolved.
  bool match(Ty pattern, Ty type, Substitution& substitution) const;

  std::string show(Ty type);

 private:
  Ty root(Ty type) const;
  Ty resolve(Ty type, const Substitution& substitution, std::size_t depth);
  std::string show(Ty type, int tightness) const;

  std::deque<TypeSymbol> symbols_;
  std::deque<Node> nodes_;
  std::map<std::pair<const TypeSymbol*, std::vector<Ty>>, Ty> interned_;
  std::map<std::string, Ty> variables_;
  std::map<Type, Ty> primitives_;
  const TypeSymbol* function_;
  const TypeSymbol* array_;
};

Substitution substitution_of(const std::vector<Ty>& variables, const std::vector<Ty>& types);

}  // namespace whyrel::frontend::theory

// Theories after name resolution and type inference. They are still polymorphic and higher-order.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "frontend/theory/typing/names.h"
#include "frontend/theory/typing/types.h"
#include "vcgen/ir/program.h"

namespace whyrel::frontend::theory {

// The pointer is its identity.
struct Variable {
  std::string name;
  Ty type;
  Range range;
};
using Variables = std::vector<const Variable*>;

struct Pattern {
  enum class Kind { Wildcard, Bind, Constructor, Truth, Or };
  Kind kind = Kind::Wildcard;
  Ty type;
  std::vector<Pattern> parts;  // A Bind has one, which the value must match too.
  const Variable* variable = nullptr;
  const Symbol* constructor = nullptr;
  bool truth = false;
};

struct Term;
using TermPtr = std::shared_ptr<const Term>;

struct Literal {
  ir::Form value;
};
struct Reference {
  const Variable* variable;
};
// With fewer operands than the symbol has parameters, its value is a function.
struct Call {
  const Symbol* symbol;
  std::vector<Ty> type_arguments;
  auto operator<=>(const Call&) const = default;
};
// Not, And, Or, Implies, Iff, Equal or NotEqual.
struct Connective {
  Op op;
};
struct If {};
// The subject, then one operand for each pattern. The patterns cover every value. `let` and `;` are matches too.
struct Match {
  std::vector<Pattern> patterns;
};
// The body, then the terms of all triggers.
struct Quantified {
  Quantity quantity;
  Variables variables;
  std::vector<std::size_t> trigger_sizes;
};
struct Lambda {
  const Variable* parameter;
};
// A function value and one argument.
struct Application {};
// Some function, of which nothing is known, of its operands: the parameters and quantified variables in scope.
struct Unknown {
  enum class Reason { Any, Absurd, MissingCase };
  Reason reason;
};
// Its value is (), whatever its operand says.
struct Assertion {};
// `a by b` or `a so b`. Both mean `a`.
struct Hint {
  bool by;
};

struct Term {
  std::variant<Literal, Reference, Call, Connective, If, Match, Quantified, Lambda, Application, Unknown, Assertion,
               Hint>
      form;
  Ty type;
  Range range;
  std::vector<TermPtr> operands;
};

inline TermPtr make_term(Term term) { return std::make_shared<const Term>(std::move(term)); }
TermPtr reference_to(const Variable* variable);
// Visits the term and all terms within it, shared ones once.
void for_each_subterm(const Term& term, const std::function<void(const Term&)>& visit);
// In order of first occurrence.
Variables variables_of(const Pattern& pattern);
Variables free_variables(const Term& term);

struct Rule {
  std::string name;
  TermPtr formula;
};

struct Symbol {
  enum class Kind {
    Function,  // Defined by `body`, or uninterpreted. The constructor and fields of a Guarded type are of this kind.
    Lemma,     // A `let lemma`. Its body is a proof, not a definition.
    Primitive,
    Null,
    Constructor,
    Field,
    Inductive,
  };
  Kind kind = Kind::Function;
  std::string name;
  std::string theory;
  Range range;
  std::size_t order = 0;  // Later symbols have larger numbers.
  std::vector<Ty> type_parameters;
  Variables parameters;
  const Variable* result = nullptr;
  std::vector<TermPtr> preconditions;
  std::vector<TermPtr> postconditions;
  std::vector<TermPtr> variants;
  TermPtr body;
  std::optional<ir::AdmissionId> admission;  // Set if it is recursive.
  // For a recursive Lemma, an uninterpreted predicate that marks the arguments of its calls.
  const Symbol* invoked = nullptr;
  std::vector<Rule> rules;
  std::vector<const Symbol*> family;      // The Inductive predicates declared together with this one, itself included.
  Op op = Op::Not;                        // Of a Primitive.
  const TypeSymbol* member_of = nullptr;  // Of a constructor or a field,
  std::uint32_t index = 0;                // with its position there.
  bool val = false;                       // Declared by `val`.
  ir::Lookup lookup = ir::Lookup::None;   // Only the library's own symbols have one: a clone may replace their types.

  std::string full_name() const { return theory.empty() ? name : theory + "." + name; }
};
using Symbols = std::vector<const Symbol*>;

// The symbol applied to its own parameters.
TermPtr generic_call(const Symbol& symbol);
std::vector<Ty> types_of(const Variables& variables);

// A closed formula that later goals may use, at any instance of its type variables.
struct Fact {
  std::string name;
  Range range;
  std::vector<Ty> type_parameters;
  TermPtr formula;
  bool derived = false;
  std::optional<ir::AdmissionId> admission;
  // The symbols that it is about. If there are none, it is about the latest one that it mentions.
  Symbols subjects;
  bool axiom = false;
  const Symbol* promised_by = nullptr;  // The symbol with no body whose contract this is.
};

struct Theory;

// A declaration that may have goals.
struct Check {
  enum class Kind { Lemma, Axiom, Logic, Program, Witness };
  Kind kind = Kind::Lemma;
  std::string name;
  Range range;
  std::vector<Ty> type_parameters;  // Of a formula.
  TermPtr formula;                  // For a Witness, the construction after `by`, if there is one.
  Symbols symbols;                  // The definitions, or for a Witness the record's constructor.
  std::optional<ir::AdmissionId> admits;
  // What precedes it: these many of its theory's `facts` and `used`.
  std::size_t earlier_facts = 0;
  std::size_t earlier_theories = 0;
};

struct Theory {
  std::string name;
  bool builtin = false;  // Part of the trusted library.
  Namespace exported;
  std::vector<const Theory*> used;       // Directly or not.
  Symbols coercions;                     // With those of the used theories.
  std::vector<const TypeSymbol*> types;  // Its own, in order,
  Symbols symbols;                       // and likewise.
  std::deque<Fact> facts;
  std::vector<Check> checks;
  std::vector<ir::Assumption> assumptions;
};

// Owns what the theories of one program declare.
class Model {
 public:
  Types types;
  std::deque<Namespace> scopes;
  Recorder* recorder = nullptr;

  const Variable* variable(std::string name, Ty type, Range range = {});
  Symbol& symbol(Symbol::Kind kind, std::string name, std::string theory, Range range);
  // The constructor of the tuples of this many parts.
  const Symbol& tuple(std::size_t size);
  ir::AdmissionId admission() { return {admissions_++}; }
  bool is_forgiving() const;
  // Gives the recorder the variables that it lacks, with their types as now known.
  void record_variables();

 private:
  std::deque<Variable> variables_;
  std::deque<Symbol> symbols_;
  std::map<std::size_t, const Symbol*> tuples_;
  std::uint32_t admissions_ = 0;
  std::size_t recorded_ = 0;
};

}  // namespace whyrel::frontend::theory

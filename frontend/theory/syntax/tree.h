// A theory file as written. Operators are names here: `(+)`, `(-_)`, `([])` and `([<-])`.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "frontend/source/diagnostics.h"
#include "vcgen/ir/basics.h"

namespace whyrel::frontend::theory::syntax {

// No term, pattern or type is deeper than this, so passes may recurse on them.
inline constexpr std::size_t kDeepest = 256;

struct Name {
  std::string last;
  Range range;
  std::vector<std::string> qualifiers;

  std::string text() const {
    std::string all;
    for (const std::string& qualifier : qualifiers) all += qualifier + '.';
    return all + last;
  }
};

struct TypeTerm {
  enum class Kind { Variable, Named, Tuple, Function };
  Kind kind = Kind::Named;
  Range range;
  Name name;
  std::vector<TypeTerm> arguments;  // A Function has its parameters, then its result.
};

struct Binder {
  Name name;  // `_` if it has none.
  std::optional<TypeTerm> type;
};

struct Pattern {
  enum class Kind { Binder, Constructor, Tuple, Record, Or, Cast };
  Kind kind = Kind::Binder;
  Range range;
  Name name;
  std::vector<Pattern> parts;  // A Binder has one in `p as x`.
  std::vector<Name> names;     // A Record's fields.
  std::optional<TypeTerm> type;
};

struct Term {
  enum class Kind {
    Name,
    Integer,      // `name` holds the decimal digits.
    Application,  // The function, then its arguments.
    Field,        // operand.name
    Chain,        // `names` are the comparisons between the operands.
    Not,
    And,
    Or,
    Implies,
    Iff,
    By,
    So,
    If,     // The last of its three operands may be missing.
    Match,  // The subject, then one operand for each pattern. A `let` is a match with one arm.
    Sequence,
    Forall,
    Exists,
    Fun,
    Tuple,
    Record,  // One operand for each of `names`.
    Update,  // As Record, and last the record to start from.
    Cast,
    Any,
    Absurd,
    Assert,
    Pure,  // Its operand is read as a formula is.
  };
  Kind kind = Kind::Name;
  Range range;
  Name name;
  std::vector<Term> operands;
  std::vector<Name> names;
  std::vector<Binder> binders;
  std::vector<Pattern> patterns;
  std::vector<std::vector<Term>> triggers;
  std::optional<TypeTerm> type;
  std::size_t depth = 0;
};

struct Use {
  enum class Mode { Qualified, Import, Export };
  Mode mode = Mode::Import;
  Name theory;  // Its qualifiers name the file.
  std::string alias;
};

struct Import {
  Name scope;
};

struct Constructor {
  Name name;
  std::vector<Binder> fields;
};

struct Record {
  bool sealed = false;  // `abstract` or `private`: it cannot be constructed.
  std::vector<Binder> fields;
  std::vector<Term> invariants;
  std::optional<Term> witness;  // A Record.
};

struct TypeDefinition {
  Name name;
  std::vector<Name> parameters;
  std::optional<TypeTerm> alias;
  std::vector<Constructor> constructors;
  std::optional<Record> record;
};

struct TypeGroup {
  std::vector<TypeDefinition> members;
};

struct Statement {
  enum class Kind { Axiom, Lemma, Goal };
  Kind kind = Kind::Axiom;
  Name name;
  Term formula;
};

struct Definition {
  enum class Kind { Function, Predicate, Lemma };
  Kind kind = Kind::Function;
  Name name;
  std::vector<Binder> parameters;
  Binder result;
  std::vector<Term> preconditions;
  std::vector<Term> postconditions;
  std::vector<Term> variants;
  std::optional<Term> body;
  std::vector<Statement> rules;  // Of an inductive predicate.
  bool program_only = false;     // A `let` or `val` with no `function`, `predicate` or `constant`.
};

struct DefinitionGroup {
  enum class Kind { Logic, Let, LetRec, Val, Inductive };
  Kind kind = Kind::Logic;
  std::vector<Definition> members;
};

struct Coercion {
  Name function;
};

struct Clone {
  struct TypeChoice {
    Name name;
    std::vector<Name> parameters;
    TypeTerm target;
  };
  struct SymbolChoice {
    Name name;
    Name target;
    bool program = false;  // Written with `val`.
  };
  struct StatementChoice {
    Name name;
    Statement::Kind kind = Statement::Kind::Lemma;
  };
  Use source;
  std::vector<TypeChoice> types;
  std::vector<SymbolChoice> symbols;
  std::vector<StatementChoice> statements;
  Statement::Kind other_axioms = Statement::Kind::Lemma;
};

struct Declaration;

struct Scope {
  Name name;
  bool imported = false;
  std::vector<Declaration> declarations;
};

struct Declaration {
  std::variant<Use, Clone, Import, Scope, TypeGroup, DefinitionGroup, Statement, Coercion> form;
  Range range;
};

struct Theory {
  Name name;
  std::vector<Declaration> declarations;
  std::optional<Diagnostic> error;  // Why it could not be read. It then has no declarations.
  Range range;
};

}  // namespace whyrel::frontend::theory::syntax

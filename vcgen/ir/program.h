// The product-program IR: guarded commands over variables tagged left or right. A unary method is the one-sided case.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "vcgen/ir/heap.h"
#include "vcgen/ir/logic.h"

namespace whyrel::ir {

using AssumptionId = Id<struct AssumptionTag>;

enum class GoalKind {
  Assertion,
  Precondition,
  Postcondition,
  InvariantEntry,
  InvariantPreserved,
  NullDereference,
  NonNull,
  IndexInRange,
  ArraySize,
  DivisionByZero,
  WellFormedValue,
  ReadEffect,
  WriteEffect,
  Variant,
  Lemma,
  GuardAgreement,
  Alignment,
  Connect,
  Encapsulation,
  BoundaryMonotonicity,
  Framing,
  CouplingMonotonicity,
  Refinement,
  AlignedCall,
  Linking,
  Witness,
  RightAssume,
  Termination,
  MatchComplete,
  TypeWitness,
  Inference,
  Advisory,
};

// The name in reports, such as "null-dereference".
std::string_view name_of(GoalKind kind);

// What the answer to an assertion is used for. All but Proof are advisory: they never count as goals.
enum class Role {
  Proof,
  Vacuity,      // If it is proved, `message` is a warning of kind "vacuous".
  Unreachable,  // As Vacuity, unless a goal of its procedure failed or it is also proved without the trusted assumes.
  Unchecked,    // As Vacuity, but only if all those of its procedure with the same range and message are proved.
  Redundancy,   // If all those of one `assumption` are proved, that is reported as redundant and is not trusted.
  Established,  // If all those of one `assumption` are proved, that is not listed.
  Proviso,      // If it is not proved, `message` is a warning of kind "linking", and no Linkage is concluded.
};

// A remark for a failed conjunct that reads `variable`.
struct Hint {
  Variable variable;
  Related remark;
};

// Tells apart the claims of one kind that stand at one place.
struct Aspect {
  enum class Part {
    Whole,
    NotNegative,  // Of an index or a variant,
    Smaller,      // and its other bound.
    OnEntry,      // Of a loop's alignment.
    AfterIteration,
    Read,  // Of an access.
    Write,
    NotNull,  // Of a reference to connect.
    Unpaired,
  };
  Part part = Part::Whole;
  std::optional<Variable> location;  // What is accessed.
  std::string parameter;             // Whose argument must not be null.
  std::string callee;                // The method or function that the claim is about.

  bool operator==(const Aspect&) const = default;
};

struct Obligation {
  GoalKind kind = GoalKind::Assertion;
  Range range;
  // For a Proof, the claim as a statement that can follow "cannot show that ", such as "the postcondition holds".
  std::string message;
  std::vector<Related> related;
  Role role = Role::Proof;
  std::optional<AssumptionId> assumption;
  std::optional<Side> side;  // In a biprogram, the side that a one-sided obligation concerns.
  std::vector<Hint> hints;
  std::vector<Range> subjects;  // For an access: where the objects or regions that it is about are written.
  Aspect aspect;
};

struct Statement;
using Block = std::vector<Statement>;

// To a local, a global or alloc.
struct Assign {
  Variable target;
  Expr value;
};
struct Store {
  Variable field;
  Expr object;
  Expr value;
};
// Gives `target` a reference of class `id` that was not allocated, allocates it, and sets its fields in their order.
struct Allocate {
  Variable target;
  ClassId id;
  std::vector<Expr> fields;
};
// Adds a pair to the refperm.
struct Connect {
  BySide<Expr> references;
};

// One variable that a Havoc changes. Alloc and the refperm only grow.
struct Change {
  Variable variable;
  // For a field: the objects, as at the start of the Havoc, at which it may change; null for all of them.
  Expr region;
};
// Moves to any well-formed state that differs only by `changes`. If alloc grows, the new objects hold any values.
struct Havoc {
  enum class Cause { Havoc, Choice, Declaration, Call, Loop, Other };
  std::vector<Change> changes;
  Cause cause = Cause::Other;
};
struct Assume {
  Expr formula;
  bool trusted = false;  // An `assume` of the user, or the postcondition of a method with no body.
};
// The formula is checked conjunct by conjunct. After a Proof it is assumed.
struct Assert {
  enum class Mode {
    Plain,
    Grouped,       // The conjuncts are likely to be trivial.
    Induction,     // The formula is a lemma: try induction where a direct proof fails.
    DeadPremises,  // Check instead that the premises of the formula's implications can never hold.
  };
  Expr formula;
  Obligation obligation;
  Mode mode = Mode::Plain;
};
// Records the state for At.
struct Label {
  LabelId id;
};
struct Branch {
  Expr condition;
  Block then;
  Block otherwise;
};
struct Invariant {
  Expr formula;
  Obligation on_entry;
  Obligation preserved;
};
// Repeats: the invariants hold; run `head`; leave unless `guard`; run `body`.
// The loop keeps whatever `head` and `body` cannot change.
struct Loop {
  std::vector<Invariant> invariants;
  // For a field or a global, what differs from its value at `since` at most, by an argument made elsewhere: a global
  // that is listed with an empty region is unchanged, and a field is unchanged at the objects that were allocated at
  // `since` and lie outside the region as it evaluates there.
  std::vector<Change> frame;
  LabelId since;
  Block head;
  Expr guard;
  Block body;
};

struct Statement {
  std::variant<Assign, Store, Allocate, Connect, Havoc, Assume, Assert, Label, Branch, Loop> form;
  Range range;
};

struct Local {
  enum class Role { Parameter, Result, Declared, Temporary };
  std::string name;
  Type type;
  Side side = Side::Left;
  Role role = Role::Declared;
  Range range;
};

// Starts in any well-formed state, with any well-formed values in its locals.
struct Procedure {
  // What the procedure checks. Only a Method or a Bimethod stands for code that can be run.
  enum class Subject { Method, Bimethod, Lemma, Theory, Other };
  std::string owner;  // "Unit.member". Several procedures may share one.
  Subject subject = Subject::Other;
  Range range;
  bool relational = false;
  std::vector<Local> locals;
  std::vector<FactId> facts;          // What it may use.
  std::optional<AdmissionId> admits;  // What has this admission is withheld within the procedure.
  Block body;
};

// Something that a verdict takes on trust.
struct Assumption {
  // "axiom", "assume", "no-body", "val", "skipped-check", "trusted-theory", "hidden-invariant" or "termination".
  std::string kind;
  Range range;
  std::string text;
};

// A client and the two modules that it is linked with.
struct Linkage {
  Range range;
  std::string conclusion;   // The sentence to report if all goals and provisos are proved and nothing is missing.
  bool incomplete = false;  // A warning of kind "linking" already says what is missing.
};

struct Program {
  Layout layout;
  Logic logic;
  // One that admits a definition comes before all that use it.
  std::vector<Procedure> procedures;
  Table<AssumptionId, Assumption> assumptions;
  std::vector<Linkage> linkages;
  // Whether some formula takes a reference out of its side, or has a part that is an array of references or an element
  // of one. Without that, and without functions of references, renaming one side's references changes no formula.
  bool inspects_references = false;
};

}  // namespace whyrel::ir

// Sorts, function symbols and hash-consed terms of many-sorted first-order logic with integers and datatypes.
#pragma once

#include <compare>
#include <cstdint>
#include <deque>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace whyrel::smt {

// A handle into one Store. Handles of different stores must not be mixed.
template <typename Tag>
struct Handle {
  std::uint32_t index = 0;
  auto operator<=>(const Handle&) const = default;
};
using Sort = Handle<struct SolverSortTag>;
using Function = Handle<struct SolverFunctionTag>;
using Term = Handle<struct TermTag>;

}  // namespace whyrel::smt

template <typename Tag>
struct std::hash<whyrel::smt::Handle<Tag>> {
  std::size_t operator()(whyrel::smt::Handle<Tag> handle) const noexcept { return handle.index; }
};

namespace whyrel::smt {

struct Constructor {
  Function make;
  Function test;
  std::vector<Function> selectors;
};

struct SortInfo {
  enum class Kind { Bool, Int, Uninterpreted, Datatype };
  Kind kind;
  std::string name;
  std::vector<Constructor> constructors;  // Datatypes may be mutually recursive.
};

struct FunctionInfo {
  enum class Role { Uninterpreted, Constructor, Selector, Tester };
  // Any text. It is unique in its store, but a printer or back end must still keep it apart from the solver's words.
  std::string name;
  std::vector<Sort> parameters;
  Sort result;
  Role role = Role::Uninterpreted;
};

enum class Kind {
  True,
  False,
  Integer,
  Variable,
  Apply,  // A constant is a function with no parameters.
  Not,
  And,  // Two or more arguments.
  Or,   // Two or more arguments.
  Implies,
  Equal,  // On booleans too.
  Ite,
  Add,
  Subtract,
  Multiply,
  Negate,
  Divide,  // SMT-LIB's `div`.
  Modulo,  // SMT-LIB's `mod`.
  Less,
  LessEqual,
  Forall,
  Exists,
};

using Pattern = std::vector<Term>;

struct Node {
  Kind kind;
  Sort sort;
  Function function;            // Of an Apply.
  std::uint32_t number = 0;     // Of a Variable: with the sort, its identity.
  std::string digits;           // Of an Integer: decimal, not negative, with no leading zero.
  std::vector<Term> arguments;  // A quantifier has one: its body.
  std::vector<Term> variables;  // Of a quantifier.
  std::vector<Pattern> patterns;

  // Derived from the above.
  std::uint32_t height = 0;  // The highest number among the variables that are bound within the term.
  std::vector<Term> free;    // The free variables, sorted.
};

// A quantifier taken apart, with fresh variables in place of its bound ones.
struct Opened {
  std::vector<Term> variables;
  Term body;
  std::vector<Pattern> patterns;
};

using Substitution = std::unordered_map<Term, Term>;

// Owns terms. Equal terms have equal handles, and so have terms that differ only in the names of bound variables:
// a quantifier numbers its variables above all those bound in its body, so no variable ever hides another.
// The builders simplify only where the result is equivalent in every model. References to nodes stay valid.
class Store {
 public:
  Store();

  static constexpr Sort kBool{0};
  static constexpr Sort kInt{1};
  static constexpr Term kTrue{0};
  static constexpr Term kFalse{1};

  Sort declare_sort(std::string_view name);
  // The sort is usable once it has all its constructors.
  Sort declare_datatype(std::string_view name);
  Constructor add_constructor(Sort datatype, std::string_view name, const std::vector<Sort>& fields);
  // A name that is taken gets a suffix that counts its uses.
  Function declare_function(std::string_view name, std::vector<Sort> parameters, Sort result);

  const SortInfo& operator[](Sort sort) const { return sorts_[sort.index]; }
  const FunctionInfo& operator[](Function function) const { return functions_[function.index]; }
  const Node& operator[](Term term) const { return blocks_[term.index / kBlock][term.index % kBlock]; }
  std::size_t sort_count() const { return sorts_.size(); }
  std::size_t function_count() const { return functions_.size(); }
  std::size_t term_count() const { return term_count_; }

  static Term boolean(bool value) { return value ? kTrue : kFalse; }
  Term integer(std::string_view digits);
  Term integer(std::int64_t value);
  Term fresh_variable(Sort sort);
  Term fresh_constant(std::string_view name, Sort sort);
  // Throws std::logic_error on arguments of the wrong sorts, as all builders do.
  Term apply(Function function, std::vector<Term> arguments = {});

  Term negation(Term term);
  Term conjunction(const std::vector<Term>& terms);
  Term disjunction(const std::vector<Term>& terms);
  Term implies(Term premise, Term conclusion);
  Term equal(Term left, Term right);
  Term differ(Term left, Term right) { return negation(equal(left, right)); }
  Term ite(Term condition, Term then, Term otherwise);
  // For Add to LessEqual.
  Term arithmetic(Kind kind, std::vector<Term> arguments);
  // `variables` must come from fresh_variable, open or open_alone.
  Term quantifier(Kind kind, const std::vector<Term>& variables, Term body, std::vector<Pattern> patterns = {});
  Term forall(const std::vector<Term>& variables, Term body, std::vector<Pattern> patterns = {});
  Term exists(const std::vector<Term>& variables, Term body);

  // The term with other arguments. Not for quantifiers.
  Term rebuild(Term term, std::vector<Term> arguments);
  Opened open(Term quantified);
  // As `open`, but a quantifier with no other inside keeps its own variables, which saves a copy. So the parts must be
  // closed again before they meet another quantifier, or the parts of one.
  Opened open_alone(Term quantified);
  // The body of a quantifier, with `values` for its variables.
  Term instantiate(Term quantified, std::span<const Term> values);
  // Replaces free variables.
  Term substitute(Term term, const Substitution& substitution);

  // Drops the terms that no root is made of, and gives the roots their new handles. Other handles and references to
  // nodes become invalid. The terms that stay keep their order.
  void keep_only(const std::vector<Term*>& roots);

 private:
  static constexpr std::uint32_t kBlock = 64;
  static constexpr std::uint32_t kVacant = ~0U;

  // A place in the table that finds a term by its node.
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t term = kVacant;
  };
  // What a term became in the renaming of that number.
  struct Renamed {
    std::uint32_t renaming = 0;
    Term term;
  };

  Node& node_at(std::uint32_t index) { return blocks_[index / kBlock][index % kBlock]; }
  void enter(Slot slot);
  Term intern(Node node);
  void rename(const std::vector<Term>& from, const std::vector<Term>& to, Term& body, std::vector<Pattern>& patterns);
  Term renamed(Term term, const std::vector<Term>& from);
  Term variable(Sort sort, std::uint32_t number);
  Term junction(Kind kind, const std::vector<Term>& terms);
  Function declare(std::string_view name, std::vector<Sort> parameters, Sort result, FunctionInfo::Role role);
  std::string unique(std::string_view name);
  void expect(Term term, Sort sort) const;
  Term replace(Term term, const Substitution& substitution, Substitution& done);

  std::deque<SortInfo> sorts_;
  std::deque<FunctionInfo> functions_;
  std::vector<std::vector<Node>> blocks_;  // Each has kBlock nodes, used or not, so that none ever moves.
  std::uint32_t term_count_ = 0;
  std::vector<Slot> slots_ = std::vector<Slot>(kBlock);  // A power of two, at most half of them taken.
  std::vector<Renamed> renamed_;                         // By term.
  std::uint32_t renamings_ = 0;
  std::unordered_map<std::string, std::uint32_t> name_uses_;
  std::uint32_t next_fresh_ = 1U << 30U;
};

inline bool is_quantifier(const Node& node) { return node.kind == Kind::Forall || node.kind == Kind::Exists; }

}  // namespace whyrel::smt

// What is known of each function symbol: the axioms that come with it, and how quantifiers should treat it.
#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "smt/terms/store.h"

namespace whyrel::vcgen {

using smt::Term;
using Terms = std::vector<Term>;
using LazyFormula = std::function<Term()>;
// A formula that holds of a function's application to any arguments.
using Schema = std::function<Term(const Terms&)>;

struct Traits {
  enum class Role {
    Ordinary,
    Theory,     // Named by the user: facts that mention it come along with it.
    Class,      // The class of a reference: it occurs everywhere, and so is the poorest trigger.
    Alloc,      // A version of alloc.
    Pointer,    // Leads from objects to references: instances that apply it can go on for ever.
    Skolem,     // Occurs in one formula only, and so can trigger nothing.
    Undefined,  // Gives the values that an operator leaves open.
    Equality,   // Means equality, and asks for extensionality.
  };
  Role role = Role::Ordinary;
  std::optional<smt::Function> unfuelled;  // The function that this one equals, without the right to be unfolded.
  bool approximate = false;                // Its axioms say less than is true of it.
};

class Background {
 public:
  explicit Background(smt::Store& store) : store_(store) {}

  smt::Store& store() const { return store_; }

  smt::Function declare(std::string_view name, std::vector<smt::Sort> parameters, smt::Sort result, Traits traits = {});
  // Adds an axiom that a query needs only if it mentions `function`. It is built when first needed.
  void attach(smt::Function function, LazyFormula axiom);
  // As attach, but a closed application brings only its own instance, which keeps simple queries quantifier-free.
  void define(smt::Function function, Schema schema);
  // A constant that equals `value`. A definition of a fresh symbol excludes no state.
  Term name(std::string_view name, Term value);

  // Notes that the axioms make two terms equal, as they do a name and its value.
  void equate(Term term, Term value) { meanings_.emplace(term, meaning(value)); }
  // What the term was equated with, or else the term.
  Term meaning(Term term) const;

  // Says that the sort's axioms leave its values open, although they are given: a model may have too few of them, or
  // two that should be one.
  void approximate(smt::Sort sort) { approximate_sorts_.insert(sort); }
  // Whether that is so of the sort or of a part of its values.
  bool is_approximate(smt::Sort sort) const;
  // Declares a symbol that stands for an abstract sort. A query with a term of the sort gets the symbol's axioms.
  void declare_subject(smt::Sort sort);
  // Those of the sort and of the parts of its values.
  std::vector<smt::Function> subjects(smt::Sort sort) const;

  Traits traits(smt::Function function) const;
  std::size_t axiom_count(smt::Function function) const;
  Term axiom(smt::Function function, std::size_t index);
  // The axiom that the application `term` needs, if its function has a schema.
  std::optional<Term> instance(Term term);
  // The functions that were given an axiom after a query first asked for theirs.
  const std::vector<smt::Function>& amended() const { return amended_; }
  void mark_used(smt::Function function) { entries_[function].used = true; }

  Terms fresh_arguments(smt::Function function) const;
  // The term with every function replaced by its unfuelled form.
  Term without_fuel(Term term);

 private:
  struct Axiom {
    LazyFormula build;
    std::optional<Term> formula;
  };
  struct Entry {
    Traits traits;
    std::vector<Axiom> axioms;
    Schema schema;
    std::optional<Term> general;
    bool used = false;
  };

  smt::Store& store_;
  std::unordered_map<smt::Function, Entry> entries_;
  std::unordered_map<Term, Term> meanings_;
  std::unordered_map<Term, Term> instances_;
  std::unordered_map<Term, Term> without_fuel_;
  std::vector<smt::Function> amended_;
  std::unordered_set<smt::Sort> approximate_sorts_;
  std::unordered_map<smt::Sort, smt::Function> subjects_;
};

// Calls `visit` once on each distinct subterm of `root`, outermost first. It returns whether to look inside.
void for_each_subterm(const smt::Store& store, Term root, const std::function<bool(Term)>& visit);

}  // namespace whyrel::vcgen

// The sorts of the IR's types, and the operations on references, arrays and sets that need no state.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "vcgen/heap/region.h"
#include "vcgen/trace.h"

namespace whyrel::vcgen {

// An array is a value of an uninterpreted sort. Out of range, `get` gives an unknown value that depends on the index
// alone, so arrays with the same elements are equal and `set` changes one index at most.
struct ArraySymbols {
  smt::Sort sort;
  smt::Function length;
  smt::Function get;
  smt::Function set;
  smt::Function make;
  smt::Function same;
};

// Regions need a sort only where they are quantified over, are part of a value, or are too large to unfold.
struct SetSymbols {
  smt::Sort sort;
  smt::Function member;
  smt::Function same;
  smt::Function listed;  // Marks the sets that stand for regions. Extensionality is applied to each two of them.
};

// A run of allocations or writes that is longer gets the forms of long_runs.cpp.
inline constexpr std::size_t kLongestPlainRun = 12;

// Whether each reference is its own partner. See Values::partner.
bool identifies_partners(const ir::Program& program);

class Values {
 public:
  Values(Background& background, const ir::Program& program);

  smt::Sort reference_sort() const { return reference_; }
  Term null() const { return null_; }
  Term unit();
  smt::Sort sort(const Type& type);

  // A reference's class never changes. Null has a class of its own.
  Term class_of(Term reference) const { return store_.apply(class_of_, {reference}); }
  Term class_constant(ClassId id);
  Term has_class(Term reference, ClassId id) { return store_.equal(class_of(reference), class_constant(id)); }

  // The refperm only grows, so one bijection of all references extends it throughout a run, and a state need only say
  // which references are paired so far. This is that bijection, from `side`.
  //
  // It is the identity if the two sides share no symbol of references but null, equality and the class: no function or
  // datatype of the logic has one, and no formula can see outside an array of them or compare the sides' directly.
  // Renaming all of the right run's references by the bijection, which keeps null and classes, then gives a pair of
  // runs in which every formula has the same value.
  Term partner(Side side, Term reference);

  const ArraySymbols& arrays(const Type& array);
  // Null if the sort is not one of arrays.
  const ArraySymbols* arrays_of(smt::Sort sort) const;
  Term length(const Type& array, Term value);
  Value element(const Type& array, Term value, Term index);
  Term in_range(const Type& array, Term value, Term index);
  // The property holds of each index in range.
  Term all_indexes(const Type& array, Term value, const Property& property);

  const SetSymbols& sets();
  bool is_set(smt::Sort sort) const { return sets_ && sets_->sort == sort; }
  Region region(const Property& contains) const { return Region::where(store_, reference_, contains); }
  // The references that a value holds, as in an image.
  Region references(const Type& type, const Value& value);

  // Between a value and a term of its type's sort. Only regions differ.
  Term pack(const Value& value);
  Value unpack(const Type& type, Term term);

  Term equal(const Type& type, const Value& left, const Value& right);
  // Every reference in the value is null, or is in `alloc` and has the class that the type gives.
  Term well_formed(const Type& type, const Value& value, const Region& alloc);

  // Records the symbols for references, classes and arrays.
  void describe(Trace& trace) const;

 private:
  smt::Sort named_sort(SortId id);
  Terms long_run_of_sets(const ArraySymbols& symbols, Term array) const;
  void define_arrays(const Type& array, const ArraySymbols& symbols);
  smt::Function declare_equality(const std::string& name, smt::Sort sort, const std::function<Term(Term, Term)>& alike);
  Term same_members(const Region& left, const Region& right);

  Background& background_;
  smt::Store& store_;
  const ir::Program& program_;
  bool identifies_partners_;
  smt::Sort reference_;
  smt::Sort class_;
  smt::Function class_of_;
  Term null_;
  std::optional<Term> unit_;
  std::optional<BySide<smt::Function>> partners_;
  std::map<ClassId, Term> classes_;
  std::map<SortId, smt::Sort> named_;
  std::map<smt::Sort, ArraySymbols> arrays_;  // By the sort of the elements.
  std::optional<SetSymbols> sets_;
  std::unordered_map<Term, smt::Function> packed_;
};

}  // namespace whyrel::vcgen

// Reads and updates symbolic states. Each version of a field is a function of its own, tied to the one before it.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "vcgen/heap/state.h"
#include "vcgen/heap/values.h"
#include "vcgen/logic/hypotheses.h"

namespace whyrel::vcgen {

// A variable to forget. For a field, `region` holds the objects at which it may change; nothing stands for all.
struct Forgotten {
  ir::Variable variable;
  std::optional<Region> region;
};

class Heap {
 public:
  Heap(Background& background, const Hypotheses& hypotheses, Values& values, const ir::Program& program,
       const ir::Procedure& procedure)
      : background_(background),
        store_(background.store()),
        hypotheses_(hypotheses),
        values_(values),
        program_(program),
        procedure_(procedure) {}

  Version version(const State& state, ir::Variable variable);
  const std::map<ir::Variable, Version>& initial_versions() const { return initial_; }
  Type type_of(ir::Variable variable) const;
  // The symbol of a version that is initial or was forgotten.
  smt::Function symbol_of(const Version& version);

  Value read(const State& state, ir::Variable variable);
  Value read_field(const State& state, ir::Variable field, Term object);
  Region alloc(const State& state, Side side) { return std::get<Region>(read(state, ir::Variable::alloc(side))); }
  // The reference of `side` is null or paired.
  Term is_related(const State& state, Side side, Term reference);
  // Each region that the state holds: a variable's, or a region field's at `owner`, which is then mentioned.
  std::vector<Region> regions(const State& state, Side side, Term owner);

  void assign(State& state, ir::Variable variable, const Value& value);
  void store(State& state, ir::Variable field, Term object, const Value& value);

  // Adds a fresh constant to the objects of a side. Gives the formula that it was not among them.
  Term allocate(State& state, Side side, Term object);
  // Adds a left reference to those that are paired.
  void connect(State& state, Term left) { add_member(state, ir::Variable::refperm(), left); }

  // Moves to any well-formed state that differs only in `forgotten`. What that says is said only of `path`.
  void forget(State& state, const std::vector<Forgotten>& forgotten, Term path);
  // Says of `path` that a field is as in `earlier` at null, and at the objects allocated then that are not in `region`.
  void keep(const State& state, const State& earlier, const Forgotten& field, Term path);
  State join(Term condition, const State& then, const State& otherwise);

 private:
  // The allocations or connections in a row that led to a version of alloc or the refperm.
  struct Additions {
    Region start;
    Terms members;
  };
  // The write that made a version of a field, as the `count`th in a row.
  struct Write {
    smt::Function before;
    Term object;
    Term value;
    std::size_t count;
  };
  // Of a reference that is a new object, or a variable's value at the start.
  struct Origin {
    Side side;
    bool is_new;
  };

  const Additions& add_member(State& state, ir::Variable variable, Term member);
  bool are_apart(Term one, Term another) const;
  Term read_through_writes(smt::Function symbol, Term object);
  std::string name_of(ir::Variable variable) const;
  smt::Function declare(ir::Variable variable);
  Version unknown(ir::Variable variable) { return version_of(variable, declare(variable)); }
  Version version_of(ir::Variable variable, smt::Function symbol);
  // A new symbol for the variable, whose value at any arguments is `value`.
  smt::Function define(ir::Variable variable, const std::vector<smt::Function>& sources, const Schema& value);
  void attach(smt::Function symbol, Term path, const LazyFormula& axiom);
  void constrain(const State& state, ir::Variable variable, const Version& fresh, Term path);
  Term field_is_well_formed(const State& state, ir::Variable field);
  Term refperm_is_well_formed(const State& state);
  void grow(const State& state, const State& earlier, ir::Variable variable, Term path);

  Background& background_;
  smt::Store& store_;
  const Hypotheses& hypotheses_;
  Values& values_;
  const ir::Program& program_;
  const ir::Procedure& procedure_;
  std::map<ir::Variable, Version> initial_;
  std::map<Version, Additions> additions_;
  BySide<std::optional<smt::Function>> numbers_;
  std::unordered_map<smt::Function, Write> writes_;
  std::unordered_map<Term, Origin> origins_;
};

}  // namespace whyrel::vcgen

// The obligations that come with touching a location: the effect clause must allow it, and no boundary may hide it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "frontend/lowering/code/usage.h"
#include "frontend/lowering/emitter.h"

namespace whyrel::frontend::lowering {

// A call, as far as effects and boundaries are concerned.
struct Callee {
  std::string name;
  Range range;
  BySide<UnitId> modules;  // Whose code it is on each side.
  Call call;
  const Contract& contract;

  const BimethodId* bimethod() const { return std::get_if<BimethodId>(&call.callee); }
};

class Access {
 public:
  // `contract` is that of the code's own method, which starts at `entry`. A bimethod's reads are not checked.
  Access(Emitter& out, UnitId unit, const Contract& contract, ir::LabelId entry);

  void read(ir::Variable global);
  void write(ir::Variable global, const ir::Expr& value);
  void allocate(Side side);
  void read(ir::Variable field, const ir::Expr& object);
  void read_all(ir::Variable field, const ir::Expr& region);
  void write(ir::Variable field, const ir::Expr& object, const ir::Expr& value);

  // The call takes effect at the label `before`.
  void before_call(const Callee& callee, ir::LabelId before);
  // The callee's writes are checked when it has returned, as one that changes nothing needs no effect.
  void after_call(const Callee& callee, ir::LabelId before);

  // What the write effects keep, which any loop may then rely on.
  std::vector<ir::Change> frame() const;

  // Each write and call so far.
  const std::vector<Step>& steps() const { return steps_; }

 private:
  struct Boundary {
    UnitId interface;
    Side side;
    Footprint locations;
  };
  struct HiddenCoupling {
    UnitId bimodule;
    typed::PredicateId coupling;
    Footprint locations;
    bool is_own = false;  // The code is of the same modules, so their boundaries do not hold it back.
  };

  ir::Expr is_allowed(const Footprint& effects, ir::Variable field, const ir::Expr& object) const;
  ir::Obligation effect(ir::GoalKind kind, ir::Variable variable, const Callee* callee = nullptr) const;
  void respect_boundaries(const Footprint& touched, ir::Aspect::Part mode, const Callee* callee = nullptr);
  void respect_couplings(const Footprint& written, const Callee* callee = nullptr);
  bool may_cross(const Boundary& boundary, const Callee* callee) const;
  void change(const Footprint& written, ir::LabelId before, const Callee* callee = nullptr);
  void check_reads(const Footprint& reads, const Callee* callee = nullptr);

  Emitter& out_;
  Context& context_;
  ir::LabelId entry_;
  Footprint reads_;
  Footprint writes_;
  BySide<Range> clauses_;
  std::vector<Boundary> boundaries_;
  std::vector<HiddenCoupling> couplings_;
  std::vector<Step> steps_;
};

}  // namespace whyrel::frontend::lowering

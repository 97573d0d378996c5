// Translates the IR's expressions to terms and regions.
#pragma once

#include <map>
#include <set>

#include "vcgen/encoding/functions.h"
#include "vcgen/encoding/inductives.h"
#include "vcgen/encoding/scope.h"
#include "vcgen/heap/heap.h"
#include "vcgen/ir/reads.h"
#include "vcgen/logic/hypotheses.h"

namespace whyrel::vcgen {

// Owns all that is needed to speak about one procedure.
class Encoder {
 public:
  Encoder(smt::Problem& problem, const ir::Program& program, const ir::Procedure& procedure,
          std::set<ir::AdmissionId> withheld);

  Value value(const ir::Expr& expr, const Scope& scope);
  Term term(const ir::Expr& expr, const Scope& scope) { return std::get<Term>(value(expr, scope)); }
  Region region(const ir::Expr& expr, const Scope& scope) { return std::get<Region>(value(expr, scope)); }
  Terms packed(const std::vector<ir::Expr>& exprs, const Scope& scope);

  // The scope with the parameters bound to the arguments.
  Scope bind(const std::vector<ir::Binder>& parameters, const std::vector<ir::Expr>& arguments, const Scope& scope);
  Scope bind(const std::vector<ir::Binder>& parameters, const Terms& arguments, Scope scope);
  // The scope with the binders bound to fresh variables, which are added to `variables`.
  Scope bind_fresh(const std::vector<ir::Binder>& binders, const Scope& scope, Terms& variables);
  Scope at(ir::LabelId label, Scope scope) const;
  void record(ir::LabelId label, const State& state) { labels_[label] = state; }

  const ir::Program& program;
  const ir::Procedure& procedure;
  smt::Store& store;
  Background background;
  Hypotheses hypotheses;
  Values values;
  Heap heap;
  ir::Reads reads;
  Functions functions;
  Inductives inductives;

 private:
  Value unfold(const ir::Expr& expr, const Scope& scope);
  Value operation(const ir::Operation& form, const Type& type, const Scope& scope);
  Value region_operation(const ir::Operation& form, const Scope& scope);
  Term division(Op op, Term dividend, Term divisor);
  Value conditional(const ir::Conditional& form, const Scope& scope);
  Value data(const ir::DataOperation& form, const Type& type, const Scope& scope);
  Region objects_with(FieldId field, const Region& region);
  Region image(const ir::Image& form, const Scope& scope);
  Term quantifier(const ir::Quantifier& form, const Scope& scope);
  void offer_regions(const State& state);
  Term agree(const Type& type, const BySide<Value>& pair, const State& state);
  Term agree_on(const ir::AgreeOn& form, const Scope& scope);

  std::map<ir::LabelId, State> labels_;
  std::map<Op, smt::Function> by_zero_;
  std::set<smt::Function> offered_;
};

}  // namespace whyrel::vcgen

// Lowers the code of one method or bimethod. Unary code is the case with one side.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "frontend/lowering/code/access.h"

namespace whyrel::frontend::lowering {

class Code {
 public:
  Code(Emitter& out, UnitId unit, const Contract& contract, ir::LabelId entry, Member member)
      : out_(out),
        context_(out.context),
        unit_(unit),
        contract_(contract),
        entry_(entry),
        member_(member),
        method_(out.procedure.relational ? std::nullopt : std::optional(std::get<MethodId>(member))),
        access_(out, unit, contract, entry) {}

  void lower(const typed::Block& block, Side side);
  void lower(const typed::Biblock& block) { lower(block, View{}); }

  const std::vector<Step>& steps() const { return access_.steps(); }

 private:
  // Which part of a biprogram runs.
  struct View {
    std::optional<Side> only;       // The side of a one-sided step.
    bool relational = true;         // Whether relational annotations apply. They do not in a projection.
    bool is_conditional = false;    // A loop around this code has alignment guards.
    BySide<bool> may_be_skipped{};  // This is one of two arms that the other side's test chooses between.
    bool has(Side side) const { return !only || *only == side; }
  };

  // A loop's variant.
  struct Measure {
    ir::Expr value;
    Range range;
    ir::LabelId start;  // Of the iteration.
  };

  // A call within |_ _| that waits for its twin on the other side.
  struct AlignedCall {
    typed::MethodCall call;
    Actuals actuals;
    std::size_t position;
  };

  // expressions.cpp: emits an expression's checks and calls, and gives its value.
  ir::Expr evaluate(const typed::Expr& expr, Side side);
  std::vector<ir::Expr> evaluate(const std::vector<typed::Expr>& exprs, Side side);
  ir::Expr evaluate_operation(const typed::Operation& form, const typed::Expr& expr, Side side);
  ir::Expr evaluate_short_circuit(const typed::Operation& form, Side side);
  ir::Expr evaluate_conditional(const typed::Conditional& form, const Type& type, Side side);
  ir::Expr evaluate_image(const typed::Image& form, Side side);
  ir::Expr evaluate_apply(const typed::Apply& form, const Type& type, Side side);
  ir::Expr keep(const ir::Expr& value, Side side);
  void check_not_null(const ir::Expr& object, std::string_view use, Side side);
  void check_index(const ir::Expr& index, const ir::Expr& length, Side side);
  void check_size(const ir::Expr& size, Side side);
  ArrayFields check_element(const ir::Expr& object, const ir::Expr& index, Side side);
  ir::Expr formula(const typed::Expr& expr, Side side = Side::Left) {
    return translate(context_, out_.names, expr, side);
  }

  // calls.cpp
  ir::Expr call(const typed::MethodCall& form, const Type& type, Side side);
  void call_method(MethodId id, const Actuals& actuals, Side side);
  void call_bimethod(const BySide<AlignedCall>& calls);
  void invoke(const Callee& callee, const std::vector<ir::Expr>& results, Span span, bool trusted);

  // commands.cpp
  void lower(const typed::Command& command, Side side);
  void assign(const typed::Target& target, const ir::Expr& value, Side side);
  void allocate(const typed::New& form, Side side);
  void havoc(const typed::Target& target, Side side, ir::Havoc::Cause cause);
  void declare(const typed::Symbol& symbol, Side side);
  void assume(const ir::Expr& formula, std::optional<Side> side);
  ir::AssumptionId list_assumption(Range range);

  // biprograms.cpp
  void lower(const typed::Biblock& block, View view);
  void lower(const typed::Sync& form, View view);
  void lower(const typed::Biif& form, View view);
  void lower_split(const typed::Biif& form, View view);
  void lower(const typed::Biif4& form, View view);
  void list_assumptions_in(const std::vector<const typed::Biblock*>& arms);
  void note_checked(std::string_view what, View view);
  void connect(const typed::Connect& form);
  void choose(const typed::HavocRight& form);
  void branch(const ir::Expr& condition, const std::function<void()>& then, const std::function<void()>& otherwise);

  // loops.cpp
  void lower(const typed::While& form, Side side);
  void lower(const typed::Biwhile& form, View view);
  void lower_one_sided(const typed::Biwhile& form, Side side, View view);
  void lower_two_sided(const typed::Biwhile& form, View view);
  void note_checked_clauses(const typed::Biwhile& form, View view);
  ir::Loop start_loop();
  void add_invariant(ir::Loop& loop, const typed::Clause& clause, std::optional<Side> side);
  void add_effects(ir::Loop& loop, const typed::Effects& effects, Side side);
  void warn_of_idle_effects(const BySide<typed::Effects>& effects);

  // termination.cpp
  // Whether code on that side must terminate and not block.
  bool must_finish(Side side) const;
  bool is_lemma() const;
  std::string_view why_it_must_finish() const;
  void check_termination(MethodId id, const Contract& contract, Side side);
  void check_termination(BimethodId id, const Contract& contract);
  void check_descent(const std::string& callee, const Contract& contract, std::optional<Side> side);
  // To be called first in a loop's head.
  std::optional<Measure> start_iteration(const std::optional<typed::Clause>& variant, Side side);
  void iterate(const std::optional<Measure>& variant, bool must_end, const std::function<void()>& body);

  Emitter& out_;
  Context& context_;
  UnitId unit_;
  const Contract& contract_;
  ir::LabelId entry_;
  Member member_;
  std::optional<MethodId> method_;  // Set for unary code.
  Access access_;
  std::vector<AlignedCall>* aligned_ = nullptr;
};

}  // namespace whyrel::frontend::lowering

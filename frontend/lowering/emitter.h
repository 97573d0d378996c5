// Builds one procedure of the IR.
#pragma once

#include <functional>
#include <string>
#include <utility>

#include "frontend/lowering/specs/contract.h"

namespace whyrel::frontend::lowering {

using Form = decltype(ir::Statement::form);

class Emitter {
 public:
  // The procedure may use all facts that the unit sees.
  Emitter(Context& context, UnitId unit, std::string owner, ir::Procedure::Subject subject, Range range,
          bool relational);
  Emitter(const Emitter&) = delete;
  Emitter& operator=(const Emitter&) = delete;

  ir::Variable local(const std::string& name, const Type& type, Side side, ir::Local::Role role, Range declared = {});
  ir::Variable temporary(const Type& type, Side side) { return local("tmp", type, side, ir::Local::Role::Temporary); }
  ir::Expr read(ir::Variable variable) const;
  // Gives the symbol a local, and enters it in `names`.
  ir::Variable declare(const typed::Symbol& symbol, Side side);
  Actuals declare(const typed::Signature& signature, Side side);
  BySide<Actuals> declare(const BySide<typed::Signature>& signatures);

  ir::LabelId new_label() { return {labels_++}; }
  Span new_span() { return {new_label(), new_label()}; }
  // Records the current state.
  ir::LabelId mark();

  void emit(Form form) { block_->push_back({std::move(form), range}); }
  void emit(ir::Block block);
  std::size_t position() const { return block_->size(); }
  // What `body` emits, as a block of its own.
  ir::Block nested(const std::function<void()>& body);

  void assume(const ir::Expr& formula, bool trusted = false);
  void assume(const std::vector<Condition>& conditions, bool trusted = false);
  // An obligation at the current range. The side is recorded only in a relational procedure.
  ir::Obligation obligation(ir::GoalKind kind, std::string message, std::optional<Side> side = std::nullopt,
                            ir::Aspect aspect = {}) const;
  void check(const ir::Expr& formula, ir::Obligation obligation, ir::Assert::Mode mode = ir::Assert::Mode::Plain);
  // A check whose answer is not a goal.
  void advise(const ir::Expr& formula, ir::Role role, std::string message,
              ir::Assert::Mode mode = ir::Assert::Mode::Plain);
  // Moves to any last state that the contract's writes allow, with any results, and records both states of the span.
  void run_unknown(const Contract& contract, const std::vector<ir::Expr>& results, Span span, bool may_connect);

  bool has_trusted_assumptions() const { return has_trusted_; }
  void finish() { context.out.procedures.push_back(std::move(procedure)); }

  Context& context;
  ir::Procedure procedure;
  Names names;
  Range range;  // Of what is being lowered.

 private:
  ir::Block* block_ = &procedure.body;
  std::uint32_t labels_ = 0;
  bool has_trusted_ = false;
};

}  // namespace whyrel::frontend::lowering

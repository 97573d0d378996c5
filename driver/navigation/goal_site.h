// The code around a goal, on the goal's side.
#pragma once

#include <optional>
#include <vector>

#include "driver/pipeline/result.h"

namespace whyrel::driver::navigation {

class GoalSite {
 public:
  // Nothing if the goal is not of a method or a bimethod.
  static std::optional<GoalSite> of(const GoalResult& goal, const typed::Program& program);

  // One of the two is null.
  const typed::Method* method() const { return method_; }
  const typed::Bimethod* bimethod() const { return bimethod_; }
  Side side() const { return side_; }
  const typed::Signature& signature() const {
    return method_ != nullptr ? method_->signature : bimethod_->signatures[side_];
  }
  // All commands, nested ones too.
  const std::vector<const typed::Command*>& commands() const { return commands_; }

  // For an effect goal about a field: the regions whose field the goal's command uses.
  std::vector<typed::Expr> regions() const;
  // The part of the goal's command at `range`. Null if there is none.
  typed::Expr operand(Range range) const;
  // The value that `expr` has at the goal, in terms of the state on entry. Null if the code before may change it.
  // What calls change is not looked at.
  typed::Expr on_entry(const typed::Expr& expr) const;

 private:
  GoalSite(const GoalResult& goal, const typed::Program& program, const typed::Method* method,
           const typed::Bimethod* bimethod);
  std::vector<const typed::Command*> own_commands() const;
  std::vector<typed::Expr> regions_of(const typed::MethodCall& call, bool reads, FieldId field) const;
  std::vector<const typed::Command*> changes_before(const typed::Expr& part, Range place) const;
  typed::Expr on_entry(const typed::Expr& expr, Range place, std::size_t& steps) const;

  const ir::Obligation* obligation_;
  const typed::Program* program_;
  const typed::Method* method_;
  const typed::Bimethod* bimethod_;
  Side side_;
  std::shared_ptr<const typed::Block> code_;
  std::vector<const typed::Command*> commands_;
};

}  // namespace whyrel::driver::navigation

// Type checking of commands, biprograms and their specs. After an error the result is incomplete, and is not used.
#pragma once

#include "frontend/check/expressions.h"

namespace whyrel::frontend::checking {

class Commands {
 public:
  Commands(Context& context, Expressions& expressions) : context_(context), expressions_(expressions) {}

  typed::Block block(const syntax::Block& written, Side side);
  typed::Biblock biblock(const syntax::Block& written);

  // specs.cpp
  std::vector<typed::Clause> clauses(const std::vector<syntax::Clause>& written, const Place& place);
  std::optional<typed::Clause> variant(const syntax::Spec& spec, const Place& place);
  // The effects on the side of `place`. Only a `relational` spec may have two halves.
  typed::Effects effects(const syntax::Spec& spec, const Place& place, bool relational);
  // Gives nothing for a variable that needs no effect.
  std::optional<typed::Location> location(const syntax::Expr& written, const Place& place);

 private:
  static Place in_loop_effects(Side side) { return {side, "an effect"}; }

  // commands.cpp
  void append(const syntax::Block& written, Side side, typed::Block& into);
  // An assignment, allocation, call or havoc. Gives nothing for any other command.
  std::optional<typed::Command> atomic(const syntax::Command& written, const Place& place);
  typed::Command compound(const syntax::Command& written, Side side);
  typed::Command assignment(const syntax::Assign& assign, Range range, const Place& place);
  typed::New allocation(const typed::Expr& target, const syntax::Allocation& written, const Place& place);
  typed::Call call(const syntax::Invoke& written, const Place& place);
  typed::Expr assignable(const typed::Expr& variable);
  // The declaration, and the command that gives an initial value.
  typed::Block declare(const syntax::Local& local, Side side, Range range);
  typed::Expr guard(const syntax::Expr& written, Side side);

  // biprograms.cpp
  void append(const syntax::Block& written, typed::Biblock& into);
  void declare(const syntax::Declare& written, Range range, typed::Biblock& into);
  typed::Bicommand bicommand(const syntax::Command& written);
  typed::Bicommand sync(const syntax::Block& written, Range range);
  typed::Biif4 four_way(const syntax::If4& written, Range range);
  typed::Biwhile loop(const syntax::While& written, Range range);
  typed::Connect connect(const syntax::Connect& written, Range range);
  typed::HavocRight choice(const syntax::HavocRight& written, Range range);
  BySide<typed::Expr> guards(const syntax::Halves<syntax::Expr>& written);
  void enter_aligned(Range range);

  Context& context_;
  Expressions& expressions_;
  std::size_t aligned_nesting_ = 0;
};

}  // namespace whyrel::frontend::checking

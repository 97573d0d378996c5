#pragma once

#include <fmt/core.h>

#include "frontend/syntax/errors.h"
#include "frontend/syntax/limits.h"

namespace whyrel::syntax {

// The generated parser, with a bound on its recursion.
class Parser : public Rl {
 public:
  Parser(antlr4::TokenStream& tokens, const Reading& reading) : Rl(&tokens), reading_(reading) {
    removeErrorListeners();
    setErrorHandler(std::make_shared<ErrorStrategy>(reading));
    getInterpreter<antlr4::atn::ParserATNSimulator>()->setPredictionMode(antlr4::atn::PredictionMode::SLL);
  }

  void enterRule(antlr4::ParserRuleContext* tree, std::size_t state, std::size_t rule) override {
    // Every cycle in the grammar passes through one of these rules.
    if (rule == RuleBlock || rule == RuleOperand) {
      while (!open_.empty() && open_.back()->stop != nullptr) open_.pop_back();
      if (open_.size() == limits::kNesting) {
        reject("limit", reading_.range(getCurrentToken()),
               fmt::format("brackets and blocks are nested too deeply: the limit is {} levels", limits::kNesting));
      }
      open_.push_back(tree);
    }
    Rl::enterRule(tree, state, rule);
  }

  void restart_at(std::size_t token) {
    open_.clear();
    reset();
    getTokenStream()->seek(token);
  }

 private:
  const Reading& reading_;
  std::vector<const antlr4::ParserRuleContext*> open_;
};

}  // namespace whyrel::syntax

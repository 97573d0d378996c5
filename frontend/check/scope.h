#pragma once

#include "frontend/check/context.h"

namespace whyrel::frontend::checking {

// The parameters, locals and bound variables in force, on each side. An inner one hides an outer one.
class Scope {
 public:
  Scope(const Context& context, bool has_sides) : context_(context), has_sides_(has_sides) {}

  // While it lives, names can be bound. They end with it, which in the text is at `end`, or else with the member.
  class Frame {
   public:
    explicit Frame(Scope& scope, Position end = {})
        : scope_(scope), size_(scope.order_.size()), outer_end_(std::exchange(scope.end_, end)) {}
    Frame(const Frame&) = delete;
    Frame& operator=(const Frame&) = delete;
    ~Frame() {
      for (; scope_.order_.size() > size_; scope_.order_.pop_back()) scope_.order_.back()->pop_back();
      scope_.end_ = outer_end_;
    }

   private:
    Scope& scope_;
    std::size_t size_;
    Position outer_end_;
  };

  void bind(Side side, const typed::Symbol& symbol) {
    order_.push_back(&symbols_[side][symbol->name]);
    order_.back()->push_back(symbol);
    context_.note(symbol, has_sides_ ? std::optional(side) : std::nullopt, end_);
  }

  // Null if there is none.
  typed::Symbol find(Side side, const std::string& name) const {
    const auto* all = checking::find(symbols_[side], name);
    return all == nullptr || all->empty() ? nullptr : all->back();
  }

  void suggest(Side side, Suggestion& suggestion) const {
    if (!suggestion.wanted()) return;
    for (const auto& [name, all] : symbols_[side]) {
      if (!all.empty()) suggestion.consider(name);
    }
  }

 private:
  const Context& context_;
  bool has_sides_;
  Position end_;
  BySide<Names<std::vector<typed::Symbol>>> symbols_;
  std::vector<std::vector<typed::Symbol>*> order_;
};

}  // namespace whyrel::frontend::checking

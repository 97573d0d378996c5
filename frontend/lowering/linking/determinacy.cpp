#include "frontend/lowering/linking/determinacy.h"

#include <fmt/core.h>

#include <algorithm>

#include "frontend/typed/walk.h"

namespace whyrel::frontend::lowering {
namespace {

// The locals that may still hold their arbitrary first value.
using Unset = std::set<typed::Symbol>;

class Search {
 public:
  Search(const Context& context, const Client& client) : context_(context), client_(client) {}

  std::vector<Related> from(MethodId root) {
    seen_.insert(root);
    for (pending_.push_back(root); !pending_.empty();) {
      const typed::Method& method = context_.program.methods[pending_.back()];
      pending_.pop_back();
      Unset unset;
      if (method.body) {
        visit(*method.body, unset);
      } else {
        found_.push_back({method.range, fmt::format("`{}` has no body", method.name)});
      }
    }
    return std::move(found_);
  }

 private:
  void visit_call(MethodId id, Range range) {
    const typed::Method& callee = context_.program.methods[id];
    const UnitId component = context_.modules.component(callee.unit);
    if (client_.link_of(component) != nullptr) return;
    // The two runs agree within the client's own boundary, and need not within any other.
    if (component != context_.modules.component(client_.unit) && !context_.modules.boundary(component).empty()) {
      found_.push_back(
          {range, fmt::format("`{}` depends on the boundary of `{}`, which is not imported with `related by`",
                              callee.name, context_.program.units[component].name)});
      return;
    }
    for (const MethodId definition : context_.modules.definitions(id)) {
      if (seen_.insert(definition).second) pending_.push_back(definition);
    }
  }

  void visit(const typed::Expr& expr, const Unset& unset) {
    const auto* read = std::get_if<typed::SymbolRead>(&expr->form);
    const auto* function = std::get_if<typed::Apply>(&expr->form);
    const auto holds_references = [](const typed::Expr& part) { return part->type.holds_references(); };
    if (std::holds_alternative<typed::Alloc>(expr->form)) found_.push_back({expr->range, "it reads `alloc`"});
    if (read != nullptr && unset.contains(read->symbol)) {
      found_.push_back({expr->range, fmt::format("it may read the arbitrary first value of `{}`", read->symbol->name)});
    }
    if (function != nullptr && (holds_references(expr) || std::ranges::any_of(function->arguments, holds_references))) {
      found_.push_back({expr->range, "an extern function can tell two paired references apart"});
    }
    if (const auto* call = std::get_if<typed::MethodCall>(&expr->form)) visit_call(call->method.value(), expr->range);
  }

  void visit(const typed::Block& block, Unset& unset) {
    for (const typed::Command& command : block) {
      typed::for_each_evaluated(command, [&](const typed::Expr& expr) {
        typed::for_each_within(expr, [&](const typed::Expr& part) { visit(part, unset); });
      });
      std::visit(Overloaded{
                     [&](const typed::Assign& form) {
                       if (const auto* local = std::get_if<typed::SymbolRead>(&form.target->form))
                         unset.erase(local->symbol);
                     },
                     [&](const typed::Declare& form) {
                       if (starts_arbitrary(form.symbol)) unset.insert(form.symbol);
                     },
                     [&](const typed::Havoc&) {
                       found_.push_back({command.range, "it uses `havoc`"});
                     },
                     [&](const typed::If& form) {
                       Unset otherwise = unset;
                       visit(form.then, unset);
                       visit(form.otherwise, otherwise);
                       unset.merge(otherwise);
                     },
                     [&](const typed::While& form) {
                       Unset inside = unset;
                       visit(form.body, inside);
                     },
                     [](const auto&) {},
                 },
                 command.form);
    }
  }

  const Context& context_;
  const Client& client_;
  std::set<MethodId> seen_;
  std::vector<MethodId> pending_;
  std::vector<Related> found_;
};

}  // namespace

std::vector<Related> indeterminacies(const Context& context, const Client& client) {
  return Search(context, client).from(client.main);
}

}  // namespace whyrel::frontend::lowering

#include "frontend/typed/walk.h"

#include <algorithm>
#include <iterator>

namespace whyrel::typed {

void for_each_child(const Expr& expr, const ExprVisitor& visit) {
  const auto each = [&](const std::vector<Expr>& children) { std::ranges::for_each(children, visit); };
  const auto binder = [&](const auto& form) {
    for (const Binding& binding : form.bindings) {
      if (binding.value) visit(binding.value);
    }
    visit(form.body);
  };
  std::visit(Overloaded{
                 [](const UnitValue&) {},
                 [](const Null&) {},
                 [](const Boolean&) {},
                 [](const Integer&) {},
                 [](const SymbolRead&) {},
                 [](const GlobalRead&) {},
                 [](const Alloc&) {},
                 [&](const FieldRead& form) { visit(form.object); },
                 [&](const IndexRead& form) {
                   each({form.object, form.index});
                 },
                 [&](const Image& form) { visit(form.region); },
                 [&](const OfClass& form) { visit(form.region); },
                 [&](const TypeTest& form) { visit(form.region); },
                 [&](const Operation& form) { each(form.operands); },
                 [&](const Conditional& form) {
                   each({form.condition, form.then, form.otherwise});
                 },
                 [&](const Apply& form) { each(form.arguments); },
                 [&](const PredicateUse& form) { each(form.arguments); },
                 [&](const MethodCall& form) { each(form.arguments); },
                 [&](const Old& form) { visit(form.value); },
                 [&](const Quantifier& form) { binder(form); },
                 [&](const Let& form) { binder(form); },
                 [&](const OnSide& form) { visit(form.value); },
                 [&](const Agree& form) {
                   each({form.values.left, form.values.right});
                 },
                 [&](const AgreeOn& form) {
                   each({form.regions.left, form.regions.right});
                 },
             },
             expr->form);
}

void for_each_within(const Expr& expr, const ExprVisitor& visit) {
  visit(expr);
  for_each_child(expr, [&](const Expr& child) { for_each_within(child, visit); });
}

void for_each_evaluated(const Command& command, const ExprVisitor& visit) {
  const auto each = [&](const std::vector<Expr>& exprs) {
    for (const Expr& expr : exprs) {
      if (expr) visit(expr);
    }
  };
  std::visit(Overloaded{
                 [&](const Assign& form) { visit(form.value); },
                 [&](const FieldAssign& form) {
                   each({form.object, form.value});
                 },
                 [&](const IndexAssign& form) {
                   each({form.object, form.index, form.value});
                 },
                 [&](const New& form) { each({form.length}); },
                 [&](const Call& form) { visit(form.call); },
                 [&](const If& form) { visit(form.guard); },
                 [&](const While& form) { visit(form.guard); },
                 [](const Havoc&) {},
                 [](const Declare&) {},
                 [](const Assert&) {},
                 [](const Assume&) {},
             },
             command.form);
}

void for_each_command(const Block& block, const CommandVisitor& visit) {
  for (const Command& command : block) {
    visit(command);
    if (const auto* branch = std::get_if<If>(&command.form)) {
      for_each_command(branch->then, visit);
      for_each_command(branch->otherwise, visit);
    } else if (const auto* loop = std::get_if<While>(&command.form)) {
      for_each_command(loop->body, visit);
    }
  }
}

void for_each_bicommand(const Biblock& block, const std::function<void(const Bicommand&)>& visit) {
  for (const Bicommand& command : block) {
    visit(command);
    if (const auto* branch = std::get_if<Biif>(&command.form)) {
      for_each_bicommand(branch->then, visit);
      for_each_bicommand(branch->otherwise, visit);
    } else if (const auto* cases = std::get_if<Biif4>(&command.form)) {
      for (const Biblock* arm : {&cases->then_then, &cases->then_else, &cases->else_then, &cases->else_else}) {
        for_each_bicommand(*arm, visit);
      }
    } else if (const auto* loop = std::get_if<Biwhile>(&command.form)) {
      for_each_bicommand(loop->body, visit);
    }
  }
}

bool calls_method(const Expr& expr) {
  bool found = false;
  for_each_within(expr, [&](const Expr& part) { found = found || std::holds_alternative<MethodCall>(part->form); });
  return found;
}

void for_each_call(const Block& block, const std::function<void(const MethodCall&)>& visit) {
  for_each_command(block, [&](const Command& command) {
    for_each_evaluated(command, [&](const Expr& expr) {
      for_each_within(expr, [&](const Expr& part) {
        if (const auto* call = std::get_if<MethodCall>(&part->form)) visit(*call);
      });
    });
  });
}

const Target* target_of(const Command& command) {
  return std::visit(
      [](const auto& form) -> const Target* {
        if constexpr (requires { form.target; }) return &form.target;
        return nullptr;
      },
      command.form);
}

BySide<Block> commands_in(const Biblock& body) {
  BySide<Block> commands;
  for_each_bicommand(body, [&](const Bicommand& command) {
    for (const Side side : kSides) {
      Block& out = commands[side];
      std::visit(Overloaded{
                     [&](const Split& form) { std::ranges::copy(form.blocks[side], std::back_inserter(out)); },
                     [&](const Sync& form) { out.push_back(form.commands[side]); },
                     [&](const HavocRight& form) {
                       if (side == Side::Right) out.push_back({Havoc{form.target}, command.range});
                     },
                     [&](const auto& form) {
                       if constexpr (requires { form.guards; }) {
                         if (form.guards[side]) out.push_back({While{form.guards[side]}, command.range});
                       }
                     },
                 },
                 command.form);
    }
  });
  return commands;
}

std::set<BimethodId> bimethods_called(const Program& program, BimethodId id) {
  std::set<BimethodId> called;
  for (std::vector pending{id}; !pending.empty();) {
    const std::optional<Biblock>& body = program.bimethods[pending.back()].body;
    pending.pop_back();
    if (!body) continue;
    for_each_call(commands_in(*body).left, [&](const MethodCall& call) {
      if (call.aligned && called.insert(*call.aligned).second) pending.push_back(*call.aligned);
    });
  }
  return called;
}

}  // namespace whyrel::typed

#include "infer/terms/rewrite.h"

#include <utility>

namespace whyrel::infer {
namespace {

using Change = std::function<Expr(const Expr&)>;

template <typename Form>
void rewrite_parts(Form& form, Side side, const Rewriter& rule) {
  const auto change = [&](Expr& part, Side where) { part = part ? rewrite(part, where, rule) : nullptr; };
  const auto change_all = [&](Exprs& parts) {
    for (Expr& part : parts) change(part, side);
  };
  if constexpr (requires { form.object; }) change(form.object, side);
  if constexpr (requires { form.index; }) change(form.index, side);
  if constexpr (requires { form.region; }) change(form.region, side);
  if constexpr (requires { form.operands; }) change_all(form.operands);
  if constexpr (requires { form.arguments; }) change_all(form.arguments);
  if constexpr (requires { form.body; }) change(form.body, side);
  if constexpr (std::is_same_v<Form, typed::Old>) change(form.value, side);
  if constexpr (std::is_same_v<Form, typed::OnSide>) change(form.value, form.side);
  if constexpr (requires { form.condition; }) {
    for (Expr* part : {&form.condition, &form.then, &form.otherwise}) change(*part, side);
  }
  if constexpr (requires { form.bindings; }) {
    for (typed::Binding& binding : form.bindings) change(binding.value, binding.side.value_or(side));
  }
  if constexpr (requires { form.triggers; }) {
    for (Exprs& group : form.triggers) change_all(group);
  }
  for (const Side each : kSides) {
    if constexpr (requires { form.values; }) change(form.values[each], each);
    if constexpr (requires { form.regions; }) change(form.regions[each], each);
  }
}

void map_clauses(typed::While& loop, const Change& change) {
  for (typed::Clause& clause : loop.invariants) clause.formula = change(clause.formula);
  if (loop.variant) loop.variant->formula = change(loop.variant->formula);
  for (std::vector<typed::Location>* locations : {&loop.effects.reads, &loop.effects.writes}) {
    for (typed::Location& location : *locations) {
      if (auto* fields = std::get_if<typed::FieldLocation>(&location.form)) fields->region = change(fields->region);
    }
  }
}

template <typename Form>
void map_parts(Form& form, const Change& change, const std::function<Symbol(const Symbol&)>& declare) {
  const auto map = [&](Expr& part) { part = part ? change(part) : nullptr; };
  if constexpr (requires { form.symbol; }) form.symbol = declare(form.symbol);
  if constexpr (requires { form.target; }) map(form.target);
  if constexpr (requires { form.object; }) map(form.object);
  if constexpr (requires { form.index; }) map(form.index);
  if constexpr (requires { form.value; }) map(form.value);
  if constexpr (requires { form.length; }) map(form.length);
  if constexpr (requires { form.call; }) map(form.call);
  if constexpr (requires { form.guard; }) map(form.guard);
  if constexpr (requires { form.formula; }) map(form.formula);
  if constexpr (requires { form.then; }) {
    form.then = map_block(form.then, change, declare);
    form.otherwise = map_block(form.otherwise, change, declare);
  }
  if constexpr (requires { form.body; }) {
    map_clauses(form, change);
    form.body = map_block(form.body, change, declare);
  }
}

template <typename Commands>
void visit_blocks(Commands& block, const std::function<void(Commands&)>& visit) {
  for (auto& command : block) {
    std::visit(
        [&](auto& form) {
          if constexpr (requires { form.body; }) visit_blocks(form.body, visit);
          if constexpr (requires { form.then; }) {
            for (Commands* arm : {&form.then, &form.otherwise}) visit_blocks(*arm, visit);
          }
          if constexpr (requires { form.then_then; }) {
            for (Commands* arm : {&form.then_then, &form.then_else, &form.else_then, &form.else_else})
              visit_blocks(*arm, visit);
          }
        },
        command.form);
  }
  visit(block);
}

Expr unfold_within(const typed::Program& program, const Expr& formula, std::size_t& room) {
  return rewrite(formula, Side::Left, [&](const Expr& part, Side) -> Expr {
    if (room == 0) return part;
    --room;
    Bindings bindings;
    if (const auto* let = as<typed::Let>(part)) {
      for (const typed::Binding& binding : let->bindings) bindings[binding.symbol] = binding.value;
      return unfold_within(program, substitute(let->body, bindings), room);
    }
    const auto* use = as<typed::PredicateUse>(part);
    if (use == nullptr || !program.predicates[use->predicate].body) return nullptr;
    const typed::Predicate& predicate = program.predicates[use->predicate];
    for (std::size_t i = 0; i < use->arguments.size(); ++i) {
      const Expr& argument = use->arguments[i];
      bindings[predicate.parameters[i].symbol] = predicate.relational ? as<typed::OnSide>(argument)->value : argument;
    }
    return unfold_within(program, substitute(predicate.body, bindings), room);
  });
}

}  // namespace

Expr rewrite(const Expr& expr, Side side, const Rewriter& rule) {
  if (Expr replacement = rule(expr, side)) return replacement;
  typed::Form form = expr->form;
  std::visit([&](auto& parts) { rewrite_parts(parts, side, rule); }, form);
  return typed::make(std::move(form), expr->type, expr->range);
}

Expr substitute(const Expr& expr, const Bindings& bindings) {
  return rewrite(expr, Side::Left, [&](const Expr& part, Side) -> Expr {
    const auto* read = as<typed::SymbolRead>(part);
    if (read == nullptr) return nullptr;
    const auto found = bindings.find(read->symbol);
    if (found == bindings.end()) return part;
    const Expr& value = found->second;
    // `null` takes the class of what it replaces.
    return typed::make(value->form, as<typed::Null>(value) != nullptr ? part->type : value->type, part->range);
  });
}

Bindings renaming(const typed::Signature& from, const typed::Signature& to) {
  Bindings bindings{{from.result, variable(to.result)}};
  for (std::size_t i = 0; i < from.parameters.size(); ++i) bindings[from.parameters[i]] = variable(to.parameters.at(i));
  return bindings;
}

Expr unfold(const typed::Program& program, const Expr& formula) {
  constexpr std::size_t kLargest = 3000;
  std::size_t room = kLargest;
  const Expr unfolded = unfold_within(program, formula, room);
  return room == 0 ? formula : unfolded;
}

typed::Block map_block(const typed::Block& block, const Change& change,
                       const std::function<Symbol(const Symbol&)>& declare) {
  typed::Block copy = block;
  for (typed::Command& command : copy) std::visit([&](auto& form) { map_parts(form, change, declare); }, command.form);
  return copy;
}

void for_each_block(typed::Block& block, const std::function<void(typed::Block&)>& visit) {
  visit_blocks(block, visit);
}

void for_each_block(typed::Biblock& block, const std::function<void(typed::Biblock&)>& visit) {
  visit_blocks(block, visit);
}

typed::Block project(const typed::Biblock& block, Side side) {
  typed::Block out;
  for (const typed::Bicommand& command : block) {
    const auto add = [&](decltype(typed::Command::form) form) { out.push_back({std::move(form), command.range}); };
    std::visit(
        Overloaded{
            [&](const typed::Split& form) { out = std::move(out) + form.blocks[side]; },
            [&](const typed::Sync& form) { out.push_back(form.commands[side]); },
            [&](const typed::Bideclare& form) {
              if (form.symbols[side]) add(typed::Declare{form.symbols[side]});
            },
            [&](const typed::Biif& form) {
              if (form.guards[side])
                return add(typed::If{form.guards[side], project(form.then, side), project(form.otherwise, side)});
              out = std::move(out) + project(form.then, side);
            },
            [&](const typed::Biif4& form) {
              add(typed::If{form.guards[side], project(form.then_then, side), project(form.else_else, side)});
            },
            [&](const typed::Biwhile& form) {
              if (form.guards[side]) add(typed::While{.guard = form.guards[side], .body = project(form.body, side)});
            },
            [&](const typed::HavocRight& form) {
              if (side == Side::Right) add(typed::Havoc{form.target});
            },
            [](const auto&) {},
        },
        command.form);
  }
  return out;
}

typed::Block operator+(typed::Block first, const typed::Block& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace whyrel::infer

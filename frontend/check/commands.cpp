// The commands of one side.
#include "frontend/check/commands.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "frontend/typed/walk.h"

namespace whyrel::frontend::checking {

typed::Block Commands::block(const syntax::Block& written, Side side) {
  typed::Block all;
  append(written, side, all);
  return all;
}

void Commands::append(const syntax::Block& written, Side side, typed::Block& into) {
  const Scope::Frame frame(expressions_.scope(), written.empty() ? Position{} : written.back().range.end);
  for (const syntax::Command& command : written) {
    const auto* group = std::get_if<syntax::Group>(&command.form);
    const auto* declaration = std::get_if<syntax::Declare>(&command.form);
    if (group != nullptr && !group->blocks.barred) {
      append(group->blocks.left, side, into);
    } else if (declaration != nullptr && !declaration->locals.barred) {
      for (const syntax::Local& local : declaration->locals.left)
        std::ranges::move(declare(local, side, command.range), std::back_inserter(into));
    } else if (std::optional<typed::Command> simple = atomic(command, Place::in_code(side))) {
      into.push_back(std::move(*simple));
    } else {
      into.push_back(compound(command, side));
    }
  }
}

std::optional<typed::Command> Commands::atomic(const syntax::Command& written, const Place& place) {
  const Range range = written.range;
  if (const auto* assign = std::get_if<syntax::Assign>(&written.form)) return assignment(*assign, range, place);
  if (const auto* fresh = std::get_if<syntax::New>(&written.form)) {
    return {{allocation(assignable(expressions_.variable(fresh->target, place)), fresh->allocation, place), range}};
  }
  if (const auto* invoke = std::get_if<syntax::Invoke>(&written.form)) return {{call(*invoke, place), range}};
  if (const auto* havoc = std::get_if<syntax::Havoc>(&written.form)) {
    return {{typed::Havoc{assignable(expressions_.variable(havoc->target, place))}, range}};
  }
  return std::nullopt;
}

typed::Command Commands::compound(const syntax::Command& written, Side side) {
  const Range range = written.range;
  const Place annotation{side};
  if (const auto* claim = std::get_if<syntax::Assert>(&written.form)) {
    const typed::Expr formula = expressions_.formula(claim->formula, annotation);
    if (claim->assumed) return {typed::Assume{formula}, range};
    return {typed::Assert{formula}, range};
  }
  if (const auto* branch = std::get_if<syntax::If>(&written.form); branch != nullptr && !branch->guards.barred) {
    return {typed::If{guard(branch->guards.left, side), block(branch->then, side), block(branch->otherwise, side)},
            range};
  }
  const auto* loop = std::get_if<syntax::While>(&written.form);
  if (loop != nullptr && !loop->guards.barred && !loop->alignment.left) {
    return {typed::While{guard(loop->guards.left, side), clauses(loop->spec.invariants, annotation),
                         effects(loop->spec, in_loop_effects(side), false), variant(loop->spec, annotation),
                         block(loop->body, side), loop->spec.opening},
            range};
  }
  context_.error(range, "this is a biprogram, but only a command of one side can stand here");
  context_.explore(&written, [&] { bicommand(written); });
  return {typed::Assert{}, range};
}

// Well-formedness of states is assumed, never proved. These rules and the types of assignments are what keep it.
typed::Expr Commands::assignable(const typed::Expr& variable) {
  if (!variable) return nullptr;
  const typed::Form& form = variable->form;
  if (std::holds_alternative<typed::SymbolRead>(form) || std::holds_alternative<typed::GlobalRead>(form))
    return variable;
  return context_.error(variable->range, std::holds_alternative<typed::Alloc>(form)
                                             ? "`alloc` cannot be assigned: only `new` changes it"
                                             : "expected a variable that can be assigned");
}

typed::Command Commands::assignment(const syntax::Assign& assign, Range range, const Place& place) {
  typed::Expr target = expressions_.infer(assign.target, place);
  const syntax::Expr written = assign.update
                                   ? std::make_shared<const syntax::Node>(syntax::Node{
                                         syntax::Operation{*assign.update, {assign.target, assign.value}}, range})
                                   : assign.value;
  typed::Expr value = expressions_.check(written, target ? target->type : unknown_type(), place);
  if (!target) return {typed::Assign{}, range};
  const auto element_of_value = [&] {
    const auto* get = std::get_if<typed::Operation>(&target->form);
    return get != nullptr && std::holds_alternative<syntax::Index>(assign.target->form) ? get : nullptr;
  };
  if ((assign.update || element_of_value() != nullptr) && typed::calls_method(target))
    context_.error(target->range, "a call here would run twice; assign its result to a variable first");
  // `b[k] := e` is `b := set(b, k, e)`.
  while (value && element_of_value() != nullptr && element_of_value()->op == Op::Get) {
    const std::vector<typed::Expr> operands = element_of_value()->operands;
    value = typed::make(typed::Operation{Op::Set, {operands[0], operands[1], value}}, operands[0]->type, range);
    target = operands[0];
  }
  if (const auto* element = std::get_if<typed::IndexRead>(&target->form)) {
    return {typed::IndexAssign{element->object, element->index, value}, range};
  }
  const auto* read = std::get_if<typed::FieldRead>(&target->form);
  if (read == nullptr) return {typed::Assign{assignable(target), value}, range};
  const Layout& layout = context_.program.layout;
  const Class& owner = layout.classes[layout.fields[read->field].owner];
  if (owner.array && (read->field == owner.array->length || read->field == owner.array->slots)) {
    context_.error(target->range, fmt::format("the field `{0}` of the array class `{1}` cannot be assigned: use "
                                              "`new {1}[n]` and `a[i] := e`",
                                              layout.fields[read->field].name, owner.name));
  }
  return {typed::FieldAssign{read->object, read->field, value}, range};
}

typed::New Commands::allocation(const typed::Expr& target, const syntax::Allocation& written, const Place& place) {
  const std::optional<ClassId> id = context_.resolve(context_.classes, "class", written.name);
  const typed::Expr length = written.length ? expressions_.check(written.length, Type::integer(), place) : nullptr;
  if (!id) return {};
  if (written.length && !context_.program.layout.classes[*id].array) {
    context_.error(written.name.range, fmt::format("`{}` takes no size: an array class has an `int` field whose name "
                                                   "ends in `length` and an array field whose name ends in `slots`",
                                                   written.name.text));
  }
  return {expressions_.convert(target, Type::object(*id)), *id, length};
}

typed::Call Commands::call(const syntax::Invoke& written, const Place& place) {
  const typed::Expr call = expressions_.infer(written.call, place);
  if (call && !std::holds_alternative<typed::MethodCall>(call->form)) {
    context_.error(call->range, "only a method can be called as a command; this value would be lost");
  }
  return {call};
}

// An initial value does not see its own variable.
typed::Block Commands::declare(const syntax::Local& local, Side side, Range range) {
  const typed::Symbol symbol = context_.symbol(typed::SymbolInfo::Kind::Local, local.variable, true);
  const typed::Expr target =
      symbol->type == unknown_type() ? nullptr : typed::make(typed::SymbolRead{symbol}, symbol->type, symbol->range);
  const Place place = Place::in_code(side);
  typed::Block commands{{typed::Declare{symbol}, range}};
  if (local.value)
    commands.push_back({typed::Assign{target, expressions_.check(local.value, symbol->type, place)}, local.range});
  if (local.allocation) commands.push_back({allocation(target, *local.allocation, place), local.range});
  expressions_.scope().bind(side, symbol);
  return commands;
}

typed::Expr Commands::guard(const syntax::Expr& written, Side side) {
  return written ? expressions_.check(written, Type::boolean(), Place::in_code(side)) : nullptr;
}

}  // namespace whyrel::frontend::checking

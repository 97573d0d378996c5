#include "frontend/adequacy/automaton.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <ranges>
#include <string_view>
#include <utility>

#include "frontend/typed/walk.h"

namespace whyrel::frontend::adequacy {
namespace {

using typed::Expr;
using Kind = Node::Kind;

template <typename Form>
std::string label_of(const Form& form) {
  if constexpr (requires { form.global.index; }) return std::to_string(form.global.index);
  if constexpr (requires { form.field.index; }) return std::to_string(form.field.index);
  if constexpr (requires { form.field->index; }) return form.field ? std::to_string(form.field->index) : "any";
  if constexpr (requires { form.id.index; }) return std::to_string(form.id.index);
  if constexpr (requires { form.function.index; }) return std::to_string(form.function.index);
  if constexpr (requires { form.op; }) return std::to_string(static_cast<int>(form.op));
  if constexpr (requires { form.digits; }) return form.digits;
  if constexpr (std::is_same_v<Form, typed::Boolean>) return form.value ? "true" : "false";
  return "";
}

// The construct, without the expressions within it.
template <typename Variant>
std::string head_of(const Variant& variant) {
  return fmt::format("{}:{}", variant.index(), std::visit([](const auto& form) { return label_of(form); }, variant));
}

bool may_fault(const Expr& expr) {
  const auto* operation = std::get_if<typed::Operation>(&expr->form);
  if (operation == nullptr) {
    return std::holds_alternative<typed::FieldRead>(expr->form) ||
           std::holds_alternative<typed::IndexRead>(expr->form) || std::holds_alternative<typed::Apply>(expr->form);
  }
  const Op op = operation->op;
  return op == Op::Divide || op == Op::Modulo || op == Op::Get || op == Op::Set || op == Op::Make;
}

// A comparison as `=` or `<`, and whether that is its negation. Operands that call methods keep their order.
std::pair<Expr, bool> normal_form(const Expr& test) {
  const auto* written = std::get_if<typed::Operation>(&test->form);
  if (written == nullptr) return {test, false};
  typed::Operation form = *written;
  form.op = form.op == Op::NotEqual       ? Op::Equal
            : form.op == Op::GreaterEqual ? Op::Less
            : form.op == Op::LessEqual    ? Op::Greater
                                          : form.op;
  const bool negated = form.op != written->op;
  if (form.op == Op::Greater && !typed::calls_method(test)) form = {Op::Less, {form.operands[1], form.operands[0]}};
  return {typed::make(std::move(form), test->type, test->range), negated};
}

// Builds from the end: each function takes the node that follows, and gives the one that starts.
class AutomatonBuilder {
 public:
  AutomatonBuilder(const Setting& setting, const typed::Signature& signature, Side side, Arms arms)
      : setting_(setting), signature_(signature), side_(side), arms_(arms) {}

  template <typename Commands>
  Automaton build(const Commands& body, Range whole) && {
    add({Kind::Exit, whole});
    out_.start = block(body, 0);
    return std::move(out_);
  }

 private:
  NodeId add(Node node) {
    out_.nodes.push_back(std::move(node));
    return static_cast<NodeId>(out_.nodes.size() - 1);
  }

  // For the node that is added next.
  LocalId use(const typed::Symbol& symbol) {
    const auto [entry, is_new] = ids_.try_emplace(symbol, static_cast<LocalId>(out_.locals.size()));
    if (is_new) out_.locals.push_back({symbol, outermost_loop_.value_or(static_cast<NodeId>(out_.nodes.size()))});
    return entry->second;
  }

  static const typed::Symbol* local_of(const Expr& expr) {
    const auto* read = std::get_if<typed::SymbolRead>(&expr->form);
    return read != nullptr && read->symbol->kind == typed::SymbolInfo::Kind::Local ? &read->symbol : nullptr;
  }

  // A call of a method of the module's own interface runs the module's definition. A bimethod with no unary
  // counterpart is the same callee only as itself.
  std::string callee_of(const typed::MethodCall& call) const {
    if (!call.method) return fmt::format("bimethod {}", call.aligned.value().index);
    const typed::Method& method = setting_.program.methods[*call.method];
    return fmt::format("method {}",
                       (method.unit == setting_.module ? method.implements : call.method).value_or(*call.method).index);
  }

  void spell(const Expr& expr, Node& node) {
    Letter letter{Letter::Kind::Other, head_of(expr->form), std::nullopt, expr->range};
    if (const typed::Symbol* local = local_of(expr)) {
      letter = {Letter::Kind::Variable, "", use(*local), expr->range};
    } else if (const auto* read = std::get_if<typed::SymbolRead>(&expr->form)) {
      // Parameters correspond by position, and the result comes after them.
      const auto position = std::ranges::find(signature_.parameters, read->symbol) - signature_.parameters.begin();
      letter = {Letter::Kind::Variable, fmt::format("parameter {}", position), std::nullopt, expr->range};
    } else if (const auto* call = std::get_if<typed::MethodCall>(&expr->form)) {
      letter = {Letter::Kind::Call, callee_of(*call), std::nullopt, expr->range};
      node.calls = node.allocates = true;
    } else if (std::holds_alternative<typed::GlobalRead>(expr->form)) {
      letter.kind = Letter::Kind::Variable;
    } else if (const auto* operation = std::get_if<typed::Operation>(&expr->form)) {
      letter.label += fmt::format("/{}", operation->operands.size());
    }
    node.may_fault = node.may_fault || may_fault(expr);
    node.word.push_back(std::move(letter));
    typed::for_each_child(expr, [&](const Expr& child) { spell(child, node); });
  }

  std::optional<Lemmas> lemmas_of(const typed::Command& command) const {
    Lemmas called;
    bool is_harmless = true;
    typed::for_each_call({command}, [&](const typed::MethodCall& call) {
      is_harmless = is_harmless && setting_.harmless.holds_of(call);
      if (call.aligned) called.bimethods.insert(*call.aligned);
      if (call.method && (!call.aligned || may_step_alone_)) called.methods.insert(*call.method);
    });
    return is_harmless ? std::optional(std::move(called)) : std::nullopt;
  }

  NodeId action(const typed::Command& command, NodeId next) {
    Node node{Kind::Action, command.range, next};
    node.word.push_back({Letter::Kind::Command, head_of(command.form), std::nullopt, command.range});
    typed::for_each_evaluated(command, [&](const Expr& expr) { spell(expr, node); });
    const typed::Target* target = typed::target_of(command);
    const typed::Symbol* local = target != nullptr ? local_of(*target) : nullptr;
    if (local != nullptr) {
      node.local = use(*local);
      node.word.push_back({Letter::Kind::Variable, "a local", std::nullopt, (*target)->range});
    } else if (target != nullptr) {
      spell(*target, node);
    }
    if (std::holds_alternative<typed::New>(command.form)) {
      node.allocates = true;
    } else if (local != nullptr ? (*local)->ghost : std::holds_alternative<typed::Call>(command.form)) {
      node.ghost = lemmas_of(command);
    }
    return add(std::move(node));
  }

  NodeId declare(const typed::Symbol& symbol, Range range, NodeId next) {
    if (!ids_.contains(symbol)) return next;
    return add({.kind = Kind::Declare, .range = range, .next = next, .local = ids_.at(symbol)});
  }

  // `not`, `&&` and `||` are control flow.
  NodeId test(const Expr& guard, NodeId then, NodeId otherwise) {
    if (const auto* constant = std::get_if<typed::Boolean>(&guard->form)) return constant->value ? then : otherwise;
    const auto* operation = std::get_if<typed::Operation>(&guard->form);
    if (operation != nullptr && operation->op == Op::Not) return test(operation->operands[0], otherwise, then);
    if (operation != nullptr && (operation->op == Op::And || operation->op == Op::Or)) {
      NodeId& rest = operation->op == Op::And ? then : otherwise;
      for (const Expr& operand : operation->operands | std::views::reverse) rest = test(operand, then, otherwise);
      return rest;
    }
    const auto [atom, negated] = normal_form(guard);
    Node node{Kind::Test, guard->range, negated ? otherwise : then, negated ? then : otherwise};
    node.written = guard;
    node.negated = negated;
    spell(atom, node);
    return then == otherwise && !node.calls && !node.may_fault ? then : add(std::move(node));
  }

  template <typename Commands>
  NodeId branch(const Expr& guard, const Commands& then, const Commands& otherwise, NodeId next) {
    const NodeId second = block(otherwise, next);
    return test(guard, block(then, next), second);
  }

  NodeId choice(std::string_view names, const typed::Biblock& first, const typed::Biblock& second, Range range,
                NodeId next) {
    if (arms_ == Arms::First) return block(first, next);
    const NodeId other = block(second, next);
    Node node{Kind::Choice, second.empty() ? range : second.front().range, block(first, next), other};
    node.arms = names;
    return node.next == other ? other : add(std::move(node));
  }

  template <typename Commands>
  NodeId loop(const Expr& guard, const Commands& body, bool has_variant, Range range, NodeId next) {
    const NodeId head = add({.kind = Kind::Loop, .range = range, .has_variant = has_variant});
    const std::optional<NodeId> outer = std::exchange(outermost_loop_, outermost_loop_.value_or(head));
    const NodeId first = test(guard, block(body, head), next);
    out_.nodes[head].next = first;
    outermost_loop_ = outer;
    return head;
  }

  // A loop's variant counts where every one of its iterations has the goal, which a projection's do not.
  NodeId loop(const typed::Biwhile& form, Range range, NodeId next) {
    if (!form.guards[side_]) return next;
    const bool is_one_sided = !form.guards[other(side_)];
    const bool is_aligned = form.alignment.left || form.alignment.right;
    const bool was_alone = std::exchange(may_step_alone_, may_step_alone_ || is_one_sided || is_aligned);
    const bool was_projected =
        std::exchange(may_be_projected_, may_be_projected_ || is_aligned || (was_alone && !is_one_sided));
    const NodeId head = loop(form.guards[side_], form.body, form.variant && !may_be_projected_, range, next);
    may_step_alone_ = was_alone;
    may_be_projected_ = was_projected;
    return head;
  }

  template <typename Commands>
  NodeId block(const Commands& commands, NodeId next) {
    for (const auto& each : commands | std::views::reverse) next = command(each, next);
    return next;
  }

  NodeId command(const typed::Command& whole, NodeId next) {
    return std::visit(Overloaded{
                          [&](const typed::Declare& form) { return declare(form.symbol, whole.range, next); },
                          [&](const typed::If& form) { return branch(form.guard, form.then, form.otherwise, next); },
                          [&](const typed::While& form) {
                            return loop(form.guard, form.body, form.variant.has_value(), whole.range, next);
                          },
                          [&](const typed::Assert&) { return next; },
                          [&](const typed::Assume&) { return next; },
                          [&](const auto&) { return action(whole, next); },
                      },
                      whole.form);
  }

  NodeId four_way(const typed::Biif4& form, Range range, NodeId next) {
    const bool left = side_ == Side::Left;
    const NodeId otherwise = choice(left ? "`elseThen` and `elseElse`" : "`thenElse` and `elseElse`",
                                    left ? form.else_then : form.then_else, form.else_else, range, next);
    const NodeId then = choice(left ? "`thenThen` and `thenElse`" : "`thenThen` and `elseThen`", form.then_then,
                               left ? form.then_else : form.else_then, range, next);
    return test(form.guards[side_], then, otherwise);
  }

  NodeId command(const typed::Bicommand& whole, NodeId next) {
    const Range range = whole.range;
    return std::visit(Overloaded{
                          [&](const typed::Split& form) { return block(form.blocks[side_], next); },
                          [&](const typed::Sync& form) { return command(form.commands[side_], next); },
                          [&](const typed::Bideclare& form) { return declare(form.symbols[side_], range, next); },
                          [&](const typed::Biif& form) {
                            return form.guards[side_]
                                       ? branch(form.guards[side_], form.then, form.otherwise, next)
                                       : choice("`then` and `else`", form.then, form.otherwise, range, next);
                          },
                          [&](const typed::Biif4& form) { return four_way(form, range, next); },
                          [&](const typed::Biwhile& form) { return loop(form, range, next); },
                          [&](const typed::HavocRight& form) {
                            return side_ == Side::Right ? action({typed::Havoc{form.target}, range}, next) : next;
                          },
                          [&](const typed::Biassert&) { return next; },
                          [&](const typed::Biassume&) { return next; },
                          [&](const typed::Connect&) { return next; },
                      },
                      whole.form);
  }

  const Setting& setting_;
  const typed::Signature& signature_;
  Side side_;
  Arms arms_;
  Automaton out_;
  std::map<typed::Symbol, LocalId> ids_;
  std::optional<NodeId> outermost_loop_;
  bool may_step_alone_ = false;    // So that an aligned call runs the method.
  bool may_be_projected_ = false;  // So that relational clauses are dropped.
};

}  // namespace

Automaton automaton_of(const Setting& setting, const typed::Method& method) {
  return AutomatonBuilder(setting, method.signature, Side::Left, Arms::First).build(method.body.value(), method.range);
}

Automaton projection(const Setting& setting, const typed::Bimethod& bimethod, Side side, Arms arms) {
  return AutomatonBuilder(setting, bimethod.signatures[side], side, arms).build(bimethod.body.value(), bimethod.range);
}

}  // namespace whyrel::frontend::adequacy

#include "infer/terms/code.h"

#include <algorithm>
#include <ranges>
#include <utility>

#include "frontend/typed/walk.h"
#include "infer/terms/rewrite.h"
#include "interpreter/contracts.h"

namespace whyrel::infer {
namespace {

constexpr std::size_t kLargestValue = 400;

FieldId slots_of(const typed::Program& program, const Expr& object) {
  return program.layout.classes[object->type.class_id()].array->slots;
}

void add_callees(const typed::Program& program, const typed::Block& code, std::set<typed::MethodId>& seen,
                 std::vector<typed::MethodId>& order) {
  typed::for_each_call(code, [&](const typed::MethodCall& call) {
    if (!call.method || !program.methods[*call.method].body || !seen.insert(*call.method).second) return;
    add_callees(program, *program.methods[*call.method].body, seen, order);
    order.push_back(*call.method);
  });
}

// Runs one side's code backwards over an expression.
class Backward {
 public:
  Backward(const typed::Program& program, Side side, bool chooses)
      : program_(program), side_(side), chooses_(chooses) {}

  Expr before(const typed::Block& code, Expr expr) {
    for (const typed::Command& command : code | std::views::reverse) {
      if (!expr || size_of(expr) > kLargestValue) return nullptr;
      expr = before(command, expr);
    }
    return expr;
  }

 private:
  bool same(const Expr& one, const Expr& another) const { return text_of(program_, one) == text_of(program_, another); }

  static bool is_relational(const Expr& expr) {
    return contains(expr, [](const Expr& part) {
      return as<typed::OnSide>(part) != nullptr || as<typed::Agree>(part) != nullptr ||
             as<typed::AgreeOn>(part) != nullptr;
    });
  }

  bool is_affected(const typed::Block& code, const Expr& expr) const {
    const Changes changes(program_, code);
    bool found = false;
    rewrite(expr, side_, [&](const Expr& part, Side side) -> Expr {
      if (is_relational(part)) return nullptr;
      found = found || (side == side_ && changes.affect(part));
      return part;
    });
    return found;
  }

  // Null if it would change a region that `Agree` spells once for both sides.
  Expr replace(const Expr& expr, const std::function<Expr(const Expr&)>& rule) const {
    const Expr changed = rewrite(expr, side_, [&](const Expr& part, Side side) -> Expr {
      return as<typed::Old>(part) != nullptr ? part : side == side_ ? rule(part) : nullptr;
    });
    const auto differs = [&](const Expr& part) {
      const auto* agreement = as<typed::AgreeOn>(part);
      return agreement != nullptr && !same(agreement->regions.left, agreement->regions.right);
    };
    return contains(changed, differs) ? nullptr : changed;
  }

  Expr assign(const Expr& target, const Expr& value, const Expr& expr) const {
    const Expr typed_value = typed::make(value->form, target->type);
    return replace(expr,
                   [&](const Expr& part) { return is_variable(part) && same(part, target) ? typed_value : nullptr; });
  }

  Expr store(const Expr& object, FieldId id, const Expr& value, const Expr& expr) const {
    return replace(expr, [&](const Expr& part) -> Expr {
      const auto* read = as<typed::FieldRead>(part);
      if (read != nullptr && read->field == id && same(read->object, object)) return value;
      const auto* slot = as<typed::IndexRead>(part);
      if (slot == nullptr || slots_of(program_, slot->object) != id || !same(slot->object, object)) return nullptr;
      const Exprs* written = operands_of(value, Op::Set);
      return written != nullptr && same(written->at(1), slot->index) ? written->at(2)
                                                                     : apply(Op::Get, {value, slot->index});
    });
  }

  Expr branch(const typed::If& form, const Expr& expr) {
    Expr then = before(form.then, expr);
    const Expr otherwise = before(form.otherwise, expr);
    if (!then || !otherwise || typed::calls_method(form.guard)) return nullptr;
    if (same(then, otherwise)) return then;
    if (!is_relational(expr)) return typed::make(typed::Conditional{form.guard, then, otherwise}, expr->type);
    const Expr guard = on(side_, form.guard);
    return all_of({implies(guard, then), implies(negation(guard), otherwise)});
  }

  Expr choose(const Expr& target, const Expr& expr) const {
    if (!is_relational(expr)) return nullptr;
    const Symbol symbol = bound_variable(text_of(program_, target), target->type);
    const Expr body = assign(target, variable(symbol), expr);
    return body ? quantify(chooses_ ? Quantity::Exists : Quantity::Forall, {{symbol, side_, nullptr}}, body) : nullptr;
  }

  Expr declare(const Symbol& symbol, const Expr& expr) const {
    if (!free_symbols(expr).contains(symbol)) return expr;
    if (symbol->extern_default) return nullptr;
    const Type& type = symbol->type;
    const Expr first = type == Type::integer() ? number(0) : type == Type::boolean() ? boolean(false) : nullptr;
    return first ? assign(variable(symbol), first, expr) : nullptr;
  }

  Expr before(const typed::Command& command, const Expr& expr) {
    if (const auto* form = as<typed::If>(command)) return branch(*form, expr);
    if (const auto* form = as<typed::Declare>(command)) return declare(form->symbol, expr);
    if (const auto* form = as<typed::Assume>(command); form != nullptr && is_relational(expr))
      return chooses_ ? all_of({on(side_, form->formula), expr}) : expr;
    if (!is_affected({command}, expr)) return expr;
    if (const auto* form = as<typed::Havoc>(command)) return choose(form->target, expr);
    bool calls = false;
    typed::for_each_call({command}, [&](const typed::MethodCall&) { calls = true; });
    if (calls) return nullptr;
    if (const auto* form = as<typed::Assign>(command)) return assign(form->target, form->value, expr);
    if (const auto* form = as<typed::FieldAssign>(command)) return store(form->object, form->field, form->value, expr);
    const auto* form = as<typed::IndexAssign>(command);
    if (form == nullptr) return nullptr;
    const FieldId slots = slots_of(program_, form->object);
    return store(form->object, slots, apply(Op::Set, {field(program_, form->object, slots), form->index, form->value}),
                 expr);
  }

  const typed::Program& program_;
  Side side_;
  bool chooses_;
};

}  // namespace

Changes::Changes(const typed::Program& program, const typed::Block& code) : program_(&program) {
  typed::for_each_command(code, [&](const typed::Command& command) {
    if (const typed::Target* target = typed::target_of(command)) {
      if (const auto* local = as<typed::SymbolRead>(*target)) symbols_.insert(local->symbol);
      if (const auto* global = as<typed::GlobalRead>(*target)) globals_.insert(global->global);
    }
    if (const auto* form = as<typed::FieldAssign>(command)) fields_.insert(form->field);
    if (const auto* form = as<typed::IndexAssign>(command)) fields_.insert(slots_of(program, form->object));
    allocates_ = allocates_ || as<typed::New>(command) != nullptr;
  });
  typed::for_each_call(code, [&](const typed::MethodCall& call) {
    if (!call.method) return;
    for (const typed::Method* declaration : interpreter::declarations(program, *call.method)) add(*declaration);
  });
}

void Changes::add(const typed::Method& callee) {
  for (const typed::Location& location : callee.effects.writes) {
    std::visit(Overloaded{
                   [&](const typed::GlobalLocation& form) { globals_.insert(form.global); },
                   [&](const typed::AllocLocation&) { allocates_ = true; },
                   [&](const typed::FieldLocation& form) {
                     for (const FieldId id : form.field ? std::vector{*form.field} : program_->layout.fields.ids())
                       fields_.insert(id);
                   },
               },
               location.form);
  }
}

bool Changes::affect(const Expr& expr) const {
  if (const auto* earlier = as<typed::Old>(expr)) {
    return std::ranges::any_of(free_symbols(earlier->value), [&](const Symbol& symbol) {
      return symbol->kind == typed::SymbolInfo::Kind::Local && assigns(symbol);
    });
  }
  const auto writes = [&](std::optional<FieldId> id) { return id ? fields_.contains(*id) : !fields_.empty(); };
  bool found = std::visit(Overloaded{
                              [&](const typed::SymbolRead& form) { return assigns(form.symbol); },
                              [&](const typed::GlobalRead& form) { return globals_.contains(form.global); },
                              [&](const typed::Alloc&) { return allocates_; },
                              [&](const typed::FieldRead& form) { return writes(form.field); },
                              [&](const typed::IndexRead& form) { return writes(slots_of(*program_, form.object)); },
                              [&](const typed::Image& form) { return writes(form.field); },
                              [&](const typed::Quantifier& form) {
                                return allocates_ && std::ranges::any_of(form.bindings, [](const auto& binding) {
                                         return binding.symbol->type.holds_references();
                                       });
                              },
                              [&](const typed::PredicateUse& form) {
                                const Expr& body = program_->predicates[form.predicate].body;
                                return body ? affect(body) : writes(std::nullopt) || !globals_.empty();
                              },
                              [&](const typed::AgreeOn& form) { return writes(form.field); },
                              [](const auto&) { return false; },
                          },
                          expr->form);
  typed::for_each_child(expr, [&](const Expr& child) { found = found || affect(child); });
  return found;
}

bool has_command(const typed::Block& code, const std::function<bool(const typed::Command&)>& test) {
  bool found = false;
  typed::for_each_command(code, [&](const typed::Command& command) { found = found || test(command); });
  return found;
}

std::set<Symbol> live_before(const typed::Block& code, std::set<Symbol> live) {
  for (const typed::Command& command : code | std::views::reverse) {
    if (const auto* form = as<typed::If>(command)) {
      std::set<Symbol> otherwise = live_before(form->otherwise, live);
      live = live_before(form->then, std::move(live));
      live.merge(otherwise);
    }
    if (const auto* form = as<typed::While>(command)) live.merge(live_before(form->body, {}));
    if (const typed::Target* target = typed::target_of(command)) {
      if (const auto* local = as<typed::SymbolRead>(*target)) live.erase(local->symbol);
    }
    if (const auto* form = as<typed::Assume>(command)) live.merge(free_symbols(form->formula));
    if (const auto* form = as<typed::Assert>(command)) live.merge(free_symbols(form->formula));
    typed::for_each_evaluated(command, [&](const Expr& expr) { live.merge(free_symbols(expr)); });
  }
  return live;
}

Exprs expressions_in(const typed::Program& program, const typed::Block& code) {
  Exprs all;
  typed::for_each_command(code, [&](const typed::Command& command) {
    typed::for_each_evaluated(command, [&](const Expr& expr) { all.push_back(expr); });
    if (const typed::Target* target = typed::target_of(command)) all.push_back(*target);
    if (const auto* form = as<typed::FieldAssign>(command)) all.push_back(field(program, form->object, form->field));
    if (const auto* form = as<typed::IndexAssign>(command)) all.push_back(element(program, form->object, form->index));
  });
  return all;
}

Exprs tests_in(const typed::Block& code) {
  Exprs all;
  typed::for_each_command(code, [&](const typed::Command& command) {
    typed::for_each_evaluated(command, [&](const Expr& expr) {
      if (expr->type == Type::boolean() && as<typed::Boolean>(expr) == nullptr && !typed::calls_method(expr))
        all.push_back(expr);
    });
  });
  return all;
}

std::vector<typed::MethodId> callees_of(const typed::Program& program, const typed::Block& code) {
  std::set<typed::MethodId> seen;
  std::vector<typed::MethodId> order;
  add_callees(program, code, seen, order);
  return order;
}

Expr value_before(const typed::Program& program, const typed::Block& code, Side side, Expr expr, bool chooses) {
  expr = Backward(program, side, chooses).before(code, std::move(expr));
  return expr && size_of(expr) <= kLargestValue ? expr : nullptr;
}

}  // namespace whyrel::infer

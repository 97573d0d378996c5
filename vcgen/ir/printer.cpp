#include "vcgen/ir/printer.h"

#include <fmt/core.h>

#include <array>
#include <string_view>

namespace whyrel::ir {
namespace {

constexpr auto kOperators = std::to_array<std::string_view>(
    {"not", "/\\", "\\/", "->",     "<->",   "=",     "<>",   "<",  "<=",     ">", ">=",     "+",   "-",   "*",
     "/",   "mod", "-",   "region", "union", "inter", "diff", "in", "subset", "#", "length", "get", "set", "make"});
static_assert(kOperators.size() == static_cast<std::size_t>(Op::Make) + 1);

template <typename Items, typename Show>
std::string join(const Items& items, std::string_view separator, const Show& show) {
  std::string text;
  for (const auto& item : items) text.append(text.empty() ? "" : separator).append(show(item));
  return text;
}

class Printer {
 public:
  explicit Printer(const Program& program) : program_(program), logic_(program.logic) {}

  std::string print() {
    for (const Function& function : logic_.functions) {
      line(0, fmt::format("function {}({}): {}{}", function.name, binders(function.parameters), type(function.result),
                          function.body ? " = " + expr(function.body) : ""));
    }
    for (const Predicate& predicate : logic_.predicates) {
      line(0, fmt::format("predicate {}({}) = {}", predicate.name, binders(predicate.parameters),
                          predicate.body ? expr(predicate.body) : "least such that"));
      for (const Rule& rule : predicate.rules) line(1, fmt::format("{}: {}", rule.name, expr(rule.formula)));
    }
    for (const Fact& fact : logic_.facts) line(0, fmt::format("fact {}: {}", fact.name, expr(fact.formula)));
    for (const Procedure& procedure : program_.procedures) {
      procedure_ = &procedure;
      line(0, "\nprocedure " + procedure.owner);
      for (std::uint32_t index = 0; index < procedure.locals.size(); ++index) {
        const Local& local = procedure.locals[index];
        line(1, fmt::format("local {}: {}", name({Variable::Kind::Local, local.side, index}), type(local.type)));
      }
      block(1, procedure.body);
    }
    return std::move(text_);
  }

 private:
  void line(std::size_t depth, const std::string& text) { text_.append(2 * depth, ' ').append(text).append("\n"); }

  std::string type(const Type& shown) const {
    static constexpr auto kNames = std::to_array<std::string_view>({"unit", "bool", "int", "reference", "", "rgn"});
    if (shown.kind == Type::Kind::Object) return program_.layout.classes[shown.class_id()].name;
    if (shown.kind == Type::Kind::Array) return type(shown.element()) + " array";
    if (shown.kind == Type::Kind::Named) return logic_.sorts[shown.sort_id()].name;
    return std::string(kNames.at(static_cast<std::size_t>(shown.kind)));
  }

  static std::string tag(Side side) { return side == Side::Left ? "@L" : "@R"; }

  std::string name(Variable variable) const {
    switch (variable.kind) {
      case Variable::Kind::Refperm:
        return "refperm";
      case Variable::Kind::Alloc:
        return "alloc" + tag(variable.side);
      case Variable::Kind::Global:
        return program_.layout.globals[GlobalId{variable.index}].name + tag(variable.side);
      case Variable::Kind::Field:
        return program_.layout.fields[FieldId{variable.index}].name + tag(variable.side);
      case Variable::Kind::Local:
        break;
    }
    return fmt::format("{}#{}{}", procedure_->locals.at(variable.index).name, variable.index, tag(variable.side));
  }

  std::string binders(const std::vector<Binder>& all) const {
    return join(all, ", ", [&](const Binder& binder) { return binder->name + ": " + type(binder->type); });
  }
  std::string exprs(const std::vector<Expr>& all, std::string_view separator = ", ") const {
    return join(all, separator, [&](const Expr& each) { return expr(each); });
  }
  std::string call(std::string_view callee, const std::vector<Expr>& arguments) const {
    return fmt::format("{}({})", callee, exprs(arguments));
  }

  std::string operation(const Operation& form) const {
    const std::string_view symbol = kOperators.at(static_cast<std::size_t>(form.op));
    if (form.op == Op::RegionOf) return "{" + exprs(form.operands) + "}";
    if (form.op >= Op::Length || form.operands.size() < 2) return call(symbol, form.operands);
    return "(" + exprs(form.operands, fmt::format(" {} ", symbol)) + ")";
  }

  std::string data(const DataOperation& form) const {
    const std::string& constructor = logic_.sorts[form.sort].constructors.at(form.constructor).name;
    if (form.kind == DataOperation::Kind::Select)
      return call(fmt::format("{}.{}", constructor, form.field), form.operands);
    return call(form.kind == DataOperation::Kind::Test ? "is." + constructor : constructor, form.operands);
  }

  std::string expr(const Expr& shown) const {
    const Layout& layout = program_.layout;
    return std::visit<std::string>(
        Overloaded{
            [](const UnitValue&) { return "()"; },
            [](const Null&) { return "null"; },
            [](const Boolean& form) { return form.value ? "true" : "false"; },
            [](const Integer& form) { return form.digits; },
            [&](const Read& form) { return name(form.variable); },
            [](const Bound& form) { return form.binder->name; },
            [&](const FieldRead& form) { return expr(form.object) + "." + name(form.field); },
            [&](const Image& form) { return expr(form.region) + "`" + name(form.field); },
            [&](const OfClass& form) {
              return fmt::format("({} of {})", layout.classes[form.id].name, expr(form.region));
            },
            [&](const HasClass& form) { return call("is." + layout.classes[form.id].name, {form.reference}); },
            [&](const WellFormed& form) { return call("well_formed" + tag(form.side), {form.value}); },
            [&](const Operation& form) { return operation(form); },
            [&](const Conditional& form) {
              return call("if", {form.condition, form.then, form.otherwise});
            },
            [&](const Apply& form) { return call(logic_.functions[form.function].name, form.arguments); },
            [&](const DataOperation& form) { return data(form); },
            [&](const PredicateUse& form) { return call(logic_.predicates[form.predicate].name, form.arguments); },
            [&](const Quantifier& form) {
              return fmt::format("({} {}. {})", form.quantity == Quantity::Forall ? "forall" : "exists",
                                 binders(form.binders), expr(form.body));
            },
            [&](const Let& form) {
              return fmt::format("(let {} = {} in {})", form.binder->name, expr(form.value), expr(form.body));
            },
            [&](const At& form) { return call(fmt::format("at{}", form.label.index), {form.value}); },
            [&](const Agree& form) {
              return "(" + exprs({form.values.left, form.values.right}, " =:= ") + ")";
            },
            [&](const AgreeOn& form) {
              return call("agree." + layout.fields[form.field].name, {form.regions.left, form.regions.right});
            },
            [&](const Paired& form) { return call("paired" + tag(form.side), {form.reference}); },
        },
        shown->form);
  }

  std::string changes(const std::vector<Change>& all) const {
    return join(all, ", ", [&](const Change& change) {
      return name(change.variable) + (change.region ? " within " + expr(change.region) : "");
    });
  }

  void loop(std::size_t depth, const Loop& form) {
    line(depth, "loop");
    for (const Invariant& invariant : form.invariants) line(depth + 1, "invariant " + expr(invariant.formula));
    if (!form.frame.empty()) line(depth + 1, fmt::format("frame since {}: {}", form.since.index, changes(form.frame)));
    block(depth + 1, form.head);
    line(depth, "while " + expr(form.guard));
    block(depth + 1, form.body);
  }

  void block(std::size_t depth, const Block& statements) {
    const auto emit = [&](const std::string& text) { line(depth, text); };
    for (const Statement& statement : statements) {
      std::visit(Overloaded{
                     [&](const Assign& form) { emit(name(form.target) + " := " + expr(form.value)); },
                     [&](const Store& form) {
                       emit(fmt::format("{}.{} := {}", expr(form.object), name(form.field), expr(form.value)));
                     },
                     [&](const Allocate& form) {
                       emit(name(form.target) + " := new " + call(program_.layout.classes[form.id].name, form.fields));
                     },
                     [&](const Connect& form) {
                       emit(call("connect", {form.references.left, form.references.right}));
                     },
                     [&](const Havoc& form) { emit("havoc " + changes(form.changes)); },
                     [&](const Assume& form) { emit("assume " + expr(form.formula)); },
                     [&](const Assert& form) {
                       emit(fmt::format("assert [{}, line {}] {}", name_of(form.obligation.kind),
                                        form.obligation.range.begin.line, expr(form.formula)));
                     },
                     [&](const Label& form) { emit(fmt::format("label {}", form.id.index)); },
                     [&](const Branch& form) {
                       emit("if " + expr(form.condition));
                       block(depth + 1, form.then);
                       if (!form.otherwise.empty()) emit("else");
                       block(depth + 1, form.otherwise);
                     },
                     [&](const Loop& form) { loop(depth, form); },
                 },
                 statement.form);
    }
  }

  const Program& program_;
  const Logic& logic_;
  const Procedure* procedure_ = nullptr;
  std::string text_;
};

}  // namespace

std::string print(const Program& program) { return Printer(program).print(); }

}  // namespace whyrel::ir

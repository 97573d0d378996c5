#include "frontend/typed/printer.h"

#include <fmt/core.h>

#include <map>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include "frontend/typed/walk.h"

namespace whyrel::typed {
namespace {

// Precedence, loosest first.
enum class Level {
  Binder,
  Implication,
  Equivalence,
  Disjunction,
  Conjunction,
  Negation,
  Membership,
  LazyOr,
  LazyAnd,
  Order,
  Equality,
  Remainder,
  Sum,
  Product,
  Filter,
  Regions,
  Image,
  Sign,
  Atom,
};

Level tighter(Level level) { return static_cast<Level>(static_cast<int>(level) + 1); }

struct Text {
  std::string text;
  Level level = Level::Atom;
};

struct Infix {
  std::string_view word;
  Level level;
  bool groups_left = false;
};

std::optional<Infix> infix_of(Op op) {
  static const std::map<Op, Infix> kInfixes{
      {Op::And, {"/\\", Level::Conjunction, true}},
      {Op::Or, {"\\/", Level::Disjunction, true}},
      {Op::Implies, {"->", Level::Implication}},
      {Op::Iff, {"<->", Level::Equivalence}},
      {Op::Equal, {"=", Level::Equality}},
      {Op::NotEqual, {"<>", Level::Equality}},
      {Op::Less, {"<", Level::Order}},
      {Op::LessEqual, {"<=", Level::Order}},
      {Op::Greater, {">", Level::Order}},
      {Op::GreaterEqual, {">=", Level::Order}},
      {Op::Add, {"+", Level::Sum, true}},
      {Op::Subtract, {"-", Level::Sum, true}},
      {Op::Multiply, {"*", Level::Product, true}},
      {Op::Divide, {"/", Level::Product, true}},
      {Op::Modulo, {"mod", Level::Remainder}},
      {Op::Union, {"union", Level::Regions, true}},
      {Op::Intersection, {"inter", Level::Regions, true}},
      {Op::Difference, {"diff", Level::Regions, true}},
      {Op::Member, {"in", Level::Membership}},
      {Op::Subset, {"subset", Level::Membership}},
      {Op::Disjoint, {"#", Level::Membership}},
  };
  const auto found = kInfixes.find(op);
  return found == kInfixes.end() ? std::nullopt : std::optional(found->second);
}

void append(std::string& list, std::string_view separator, std::string_view item) {
  if (!list.empty() && !item.empty()) list += separator;
  list += item;
}

bool is_union(const Expr& expr) {
  const auto* operation = std::get_if<Operation>(&expr->form);
  return operation != nullptr && operation->op == Op::Union;
}

std::string halves(const BySide<std::string>& parts) {
  return fmt::format("{}{}|{}{}", parts.left, parts.left.empty() ? "" : " ", parts.right.empty() ? "" : " ",
                     parts.right);
}

class Printer {
 public:
  Printer(const Program& program, bool renames) : program_(program), renames_(renames) {
    if (!renames) return;
    std::set<std::string>& taken = taken_.left;

    for (const Global& global : program.layout.globals) taken.insert(global.name);
    for (const Predicate& predicate : program.predicates) taken.insert(predicate.name);
    for (const auto& entry : program.function_names) taken.insert(entry.second);
    is_old_declared_ = taken.contains("old");
    taken.insert({"alloc", "result", "old", "init", "length", "get", "set", "make"});
    taken_.right = taken;
  }

  std::string at(Level level, const Expr& expr) {
    const Text printed = std::visit([&](const auto& form) { return print(form); }, expr->form);
    return printed.level < level ? "(" + printed.text + ")" : printed.text;
  }

  std::string source(const Expr& expr, Place place) {
    place_ = place;
    std::set<Symbol> bound;
    for_each_within(expr, [&](const Expr& part) {
      const auto note = [&](const auto& form) {
        if constexpr (requires { form.bindings; }) {
          for (const Binding& binding : form.bindings) bound.insert(binding.symbol);
        } else if constexpr (requires { form.symbol; }) {
          if (bound.contains(form.symbol)) return;
          for (const Side side : kSides) taken_[side].insert(form.symbol->name);
        }
      };
      std::visit(note, part->form);
    });
    return any(expr);
  }

  std::string spec(const Bimethod& bimethod) {
    BySide<std::string> parameters;
    BySide<std::string> results;
    for (const Side side : kSides) {
      for (const Symbol& parameter : bimethod.signatures[side].parameters) {
        append(parameters[side], ", ", fmt::format("{}: {}", introduce(parameter, side), type_of(parameter)));
      }
      results[side] = type_of(bimethod.signatures[side].result);
    }
    std::string text = fmt::format("  meth {} ({}) : ({})\n", bimethod.name, halves(parameters), halves(results));
    for (const Clause& clause : bimethod.preconditions) text += "    requires { " + any(clause.formula) + " }\n";
    for (const Clause& clause : bimethod.postconditions) text += "    ensures  { " + any(clause.formula) + " }\n";
    if (bimethod.effects) {
      text += "    effects  { " + halves({effects(bimethod.effects->left), effects(bimethod.effects->right)}) + " }\n";
    }
    return text;
  }

 private:
  std::string any(const Expr& expr) { return at(Level::Binder, expr); }

  std::string list(const std::vector<Expr>& exprs) {
    std::string text;
    for (const Expr& expr : exprs) append(text, ", ", any(expr));
    return text;
  }

  // The arguments of a relational predicate or function stand on either side of a bar.
  std::string arguments(const std::vector<Expr>& exprs, bool relational) {
    if (!relational) return "(" + list(exprs) + ")";
    BySide<std::string> parts;
    for (const Expr& expr : exprs) {
      const auto& sided = std::get<OnSide>(expr->form);
      append(parts[sided.side], ", ", on(sided.side, Level::Binder, sided.value));
    }
    return "(" + halves(parts) + ")";
  }

  std::string on(std::optional<Side> side, Level level, const Expr& expr) {
    const Side outer = std::exchange(side_, side.value_or(side_));
    std::string text = at(level, expr);
    side_ = outer;
    return text;
  }

  std::string introduce(const Symbol& symbol, Side side) {
    std::string name = symbol->name;
    while (renames_ && !taken_[side].insert(name).second) name += '\'';
    return names_[symbol] = name;
  }

  std::string type_of(const Symbol& symbol) const {
    const bool marked = symbol->nullable && symbol->type.kind == Type::Kind::Object;
    return to_text(program_, symbol->type) + (marked ? "?" : "");
  }

  std::string field_name(std::optional<FieldId> field) const {
    return field ? program_.layout.fields[*field].name : "any";
  }

  std::string locations(std::string_view word, const std::vector<Location>& all) {
    std::string text;
    for (const Location& location : all) {
      append(text, ", ",
             std::visit(Overloaded{
                            [&](const GlobalLocation& form) { return print(GlobalRead{form.global}).text; },
                            [](const AllocLocation&) { return print(Alloc{}).text; },
                            [&](const FieldLocation& form) {
                              return print(Image{form.region, form.field}).text;
                            },
                        },
                        location.form));
    }
    return text.empty() ? text : fmt::format("{} {}", word, text);
  }

  std::string effects(const Effects& all) {
    std::string text = locations("rd", all.reads);
    append(text, "; ", locations("wr", all.writes));
    return text;
  }

  static Text print(const UnitValue& /*form*/) { return {"()"}; }
  static Text print(const Null& /*form*/) { return {"null"}; }
  static Text print(const Alloc& /*form*/) { return {"alloc"}; }
  static Text print(const Boolean& form) { return {form.value ? "true" : "false"}; }
  static Text print(const Integer& form) { return {form.digits}; }
  Text print(const SymbolRead& form) const {
    return {names_.contains(form.symbol) ? names_.at(form.symbol) : form.symbol->name};
  }
  Text print(const GlobalRead& form) const { return {program_.layout.globals[form.global].name}; }
  Text print(const FieldRead& form) { return {at(Level::Atom, form.object) + "." + field_name(form.field)}; }
  Text print(const IndexRead& form) { return {fmt::format("{}[{}]", at(Level::Atom, form.object), any(form.index))}; }
  Text print(const Image& form) { return {at(Level::Image, form.region) + "`" + field_name(form.field), Level::Image}; }
  Text print(const Old& form) { return {(is_old_declared_ ? "init(" : "old(") + any(form.value) + ")"}; }
  Text print(const Conditional& form) {
    return {fmt::format("if {} then {} else {} end", any(form.condition), any(form.then), any(form.otherwise))};
  }
  Text print(const OfClass& form) {
    return {program_.layout.classes[form.id].name + " of " + at(Level::Regions, form.region), Level::Filter};
  }
  Text print(const TypeTest& form) {
    std::string classes;
    for (const ClassId id : form.classes) append(classes, " | ", program_.layout.classes[id].name);
    return {fmt::format("Type({}, {})", any(form.region), classes)};
  }
  Text print(const Apply& form) {
    const auto known = program_.function_names.find(form.function);
    const std::string& name =
        known != program_.function_names.end() ? known->second : program_.logic.functions[form.function].name;
    return {form.arguments.empty() ? name : name + arguments(form.arguments, false)};
  }
  Text print(const PredicateUse& form) {
    const Predicate& predicate = program_.predicates[form.predicate];
    return {predicate.name + arguments(form.arguments, predicate.relational)};
  }
  Text print(const MethodCall& form) {
    const std::string& name =
        form.method ? program_.methods[*form.method].name : program_.bimethods[*form.aligned].name;
    return {name + arguments(form.arguments, false)};
  }
  Text print(const OnSide& form) {
    const bool formula = form.value->type == Type::boolean();
    const std::string inner = on(form.side, Level::Binder, form.value);
    if (form.side == Side::Left) return {fmt::format("{} {} <]", formula ? "<|" : "[<", inner)};
    return {fmt::format("[> {} {}", inner, formula ? "|>" : ">]")};
  }
  Text print(const Agree& form) {
    const BySide<std::string> values{on(Side::Left, Level::Order, form.values.left),
                                     on(Side::Right, Level::Order, form.values.right)};
    const Form& left = form.values.left->form;
    const bool variable = std::holds_alternative<SymbolRead>(left) || std::holds_alternative<GlobalRead>(left) ||
                          (place_ && std::holds_alternative<FieldRead>(left));
    if (variable && values.left == values.right) return {"Agree " + values.left, Level::Negation};
    return {values.left + " =:= " + values.right, Level::Membership};
  }
  // The source has one region for both sides.
  Text print(const AgreeOn& form) {
    return {fmt::format("Agree {}`{}", on(Side::Left, Level::Image, form.regions.left), field_name(form.field)),
            Level::Negation};
  }

  std::optional<Text> print_both(const Operation& form) {
    if (form.op != Op::And || form.operands.size() != 2) return std::nullopt;
    const auto* left = std::get_if<OnSide>(&form.operands[0]->form);
    const auto* right = std::get_if<OnSide>(&form.operands[1]->form);
    if (left == nullptr || right == nullptr || left->side != Side::Left || right->side != Side::Right)
      return std::nullopt;
    const std::string text = on(Side::Left, Level::Binder, left->value);
    if (text != on(Side::Right, Level::Binder, right->value)) return std::nullopt;
    return Text{"Both (" + text + ")", Level::Negation};
  }

  // The forms that a person would write, where the checker has expanded them.
  std::optional<Text> print_short(const Operation& form) {
    const auto* inner = form.operands.empty() ? nullptr : std::get_if<Operation>(&form.operands.front()->form);
    if (form.op == Op::Not && inner != nullptr && inner->op == Op::Member) {
      return Text{at(Level::Order, inner->operands[0]) + " notin " + at(Level::Order, inner->operands[1]),
                  Level::Membership};
    }
    if (form.op == Op::Not && (place_ == Place::Code || std::holds_alternative<SymbolRead>(form.operands[0]->form) ||
                               std::holds_alternative<FieldRead>(form.operands[0]->form))) {
      return Text{"not " + at(Level::Atom, form.operands[0]), Level::Sign};
    }
    if (form.op == Op::Member && !taken_.left.contains("fresh") && any(form.operands[1]) == "alloc diff old(alloc)")
      return Text{"fresh(" + any(form.operands[0]) + ")"};
    const auto ascends = [](const Operation* link) {
      return link != nullptr && (link->op == Op::Less || link->op == Op::LessEqual);
    };
    if (form.op != Op::And || form.operands.size() != 2 || calls_method(form.operands[0])) return std::nullopt;
    const auto* second = std::get_if<Operation>(&form.operands[1]->form);
    if (!ascends(inner) || !ascends(second) || any(inner->operands[1]) != any(second->operands[0])) return std::nullopt;
    return Text{fmt::format("{} {} {}", any(form.operands[0]), infix_of(second->op)->word,
                            at(Level::Remainder, second->operands[1])),
                Level::Order};
  }

  Text print(const Operation& form) {
    if (auto both = print_both(form)) return *both;
    if (auto shorter = place_ ? print_short(form) : std::nullopt) return *shorter;
    if (std::optional<Infix> infix = infix_of(form.op)) {
      if (place_ && infix->level == Level::Regions)
        infix->groups_left = form.op == Op::Union && is_union(form.operands[0]);
      if (place_ == Place::Code && form.op == Op::And) infix = {"&&", Level::LazyAnd};
      if (place_ == Place::Code && form.op == Op::Or) infix = {"||", Level::LazyOr};
      if (form.operands.empty()) return print(Boolean{form.op == Op::And});
      // Comparisons form chains, so one within another always has parentheses.
      const Level inner = infix->level == Level::Order ? Level::Remainder : tighter(infix->level);
      std::string text;
      for (const Expr& operand : form.operands) {
        append(text, fmt::format(" {} ", infix->word),
               at(text.empty() && infix->groups_left ? infix->level : inner, operand));
      }
      return {text, infix->level};
    }
    if (form.op == Op::Not) return {"~ " + at(Level::Atom, form.operands.at(0)), Level::Negation};
    if (form.op == Op::Negate) return {"-" + at(Level::Atom, form.operands.at(0)), Level::Sign};
    if (form.op == Op::RegionOf) return {"{" + list(form.operands) + "}"};
    static const std::map<Op, std::string> kFunctions{
        {Op::Length, "length"}, {Op::Get, "get"}, {Op::Set, "set"}, {Op::Make, "make"}};
    return {kFunctions.at(form.op) + arguments(form.operands, false)};
  }

  // Prints the body with the bindings in force, and then frees their names.
  std::string within(const std::vector<Binding>& bindings, const Expr& body) {
    std::string text = any(body);
    for (const Binding& binding : bindings) taken_[binding.side.value_or(side_)].erase(names_.at(binding.symbol));
    return text;
  }

  static std::string sides(const std::vector<Binding>& bindings, const BySide<std::string>& parts) {
    return bindings.front().side ? halves(parts) : parts.left;
  }

  Text print(const Quantifier& form) {
    BySide<std::string> binders;
    for (const Binding& binding : form.bindings) {
      const std::string region = binding.value ? " in " + on(binding.side, Level::Filter, binding.value) : "";
      const std::string name = introduce(binding.symbol, binding.side.value_or(side_));
      append(binders[binding.side.value_or(Side::Left)], ", ",
             fmt::format("{}: {}{}", name, type_of(binding.symbol), region));
    }
    std::string triggers;
    for (const std::vector<Expr>& group : form.triggers) append(triggers, " | ", place_ ? list(group) : "");
    return {fmt::format("{} {}{}. {}", form.quantity == Quantity::Forall ? "forall" : "exists",
                        sides(form.bindings, binders), triggers.empty() ? "" : " [" + triggers + "]",
                        within(form.bindings, form.body)),
            Level::Binder};
  }

  Text print(const Let& form) {
    BySide<std::string> names;
    BySide<std::string> values;
    for (const Binding& binding : form.bindings) {
      const Side half = binding.side.value_or(Side::Left);
      values[half] = on(binding.side, Level::Order, binding.value);
      names[half] = introduce(binding.symbol, binding.side.value_or(side_));
      // The value `null` does not tell the class.
      if (binding.symbol->type != binding.value->type) names[half] += ": " + to_text(program_, binding.symbol->type);
    }
    return {fmt::format("let {} = {} in {}", sides(form.bindings, names), sides(form.bindings, values),
                        within(form.bindings, form.body)),
            Level::Binder};
  }

  const Program& program_;
  bool renames_;
  bool is_old_declared_ = false;
  std::optional<Place> place_;
  Side side_ = Side::Left;
  BySide<std::set<std::string>> taken_;
  std::map<Symbol, std::string> names_;
};

}  // namespace

std::string to_text(const Program& program, const Type& type) {
  switch (type.kind) {
    case Type::Kind::Unit:
      return "unit";
    case Type::Kind::Bool:
      return "bool";
    case Type::Kind::Int:
      return "int";
    case Type::Kind::Reference:
      return "reference";
    case Type::Kind::Object:
      return program.layout.classes[type.class_id()].name;
    case Type::Kind::Region:
      return "rgn";
    case Type::Kind::Array:
      return to_text(program, type.element()) + " array";
    case Type::Kind::Named:
      break;
  }
  const auto known = program.sort_names.find(type.sort_id());
  return known != program.sort_names.end() ? known->second : program.logic.sorts[type.sort_id()].name;
}

std::string to_text(const Program& program, const Expr& expr) {
  return Printer(program, false).at(Level::Binder, expr);
}

std::string to_source(const Program& program, const Expr& expr, Place place) {
  return Printer(program, true).source(expr, place);
}

std::string to_text(const Program& program, const Bimethod& bimethod) { return Printer(program, true).spec(bimethod); }

}  // namespace whyrel::typed

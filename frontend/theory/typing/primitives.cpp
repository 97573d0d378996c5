#include "frontend/theory/typing/primitives.h"

#include <array>
#include <string_view>
#include <utility>

namespace whyrel::frontend::theory {

Namespace basic_names(Model& model) {
  Namespace names;
  for (const Ty type : {model.types.integer(), model.types.boolean(), model.types.unit()}) {
    names.types.emplace(model.types[type].head->name, model.types[type].head);
  }
  const Ty compared = model.types.variable("'a");
  Symbol& equal = model.symbol(Symbol::Kind::Function, "(=)", "", {});
  equal.type_parameters = {compared};
  equal.parameters = {model.variable("x", compared), model.variable("y", compared)};
  equal.result = model.variable("result", model.types.boolean());
  equal.body = make_term({Connective{Op::Equal},
                          model.types.boolean(),
                          {},
                          {reference_to(equal.parameters[0]), reference_to(equal.parameters[1])}});
  names.values.emplace(equal.name, &equal);
  return names;
}

Ty primitive_type(Types& types, const Type& type) {
  if (type.is_reference()) return types.primitive(Type::reference(), "reference");
  if (type.kind == Type::Kind::Region) return types.primitive(type, "rgn");
  return type.kind == Type::Kind::Int    ? types.integer()
         : type.kind == Type::Kind::Bool ? types.boolean()
                                         : types.unit();
}

void interpret(Types& types, TypeSymbol& type) {
  if (type.theory == "Arrays") {
    type.alias = types.apply(types.array(), type.parameters);
  } else if (type.theory == "References" || type.theory == "Regions") {
    type.alias = primitive_type(types, type.theory == "Regions" ? Type::region() : Type::reference());
  } else {
    return;
  }
  type.kind = TypeSymbol::Kind::Alias;
}

void interpret(Symbol& symbol) {
  static constexpr auto kOperators = std::to_array<std::pair<std::string_view, Op>>({
      {"Integers.(+)", Op::Add},        {"Integers.(-)", Op::Subtract},
      {"Integers.(*)", Op::Multiply},   {"Integers.(-_)", Op::Negate},
      {"Integers.(<)", Op::Less},       {"Integers.(<=)", Op::LessEqual},
      {"Integers.(>)", Op::Greater},    {"Integers.(>=)", Op::GreaterEqual},
      {"Division.div", Op::Divide},     {"Division.mod", Op::Modulo},
      {"Arrays.length", Op::Length},    {"Arrays.get", Op::Get},
      {"Arrays.([])", Op::Get},         {"Arrays.set", Op::Set},
      {"Arrays.([<-])", Op::Set},       {"Arrays.make", Op::Make},
      {"Regions.empty", Op::RegionOf},  {"Regions.singleton", Op::RegionOf},
      {"Regions.mem", Op::Member},      {"Regions.subset", Op::Subset},
      {"Regions.union", Op::Union},     {"Regions.inter", Op::Intersection},
      {"Regions.diff", Op::Difference},
  });
  const std::string name = symbol.full_name();
  if (name == "References.null") symbol.kind = Symbol::Kind::Null;
  if (name == "Fset.mem") symbol.lookup = ir::Lookup::FiniteMembership;
  for (const auto& [primitive, op] : kOperators) {
    if (primitive != name) continue;
    symbol.kind = Symbol::Kind::Primitive;
    symbol.op = op;
  }
}

}  // namespace whyrel::frontend::theory

#include "frontend/theory/translation/instances.h"

#include <algorithm>
#include <iterator>

#include "frontend/theory/rejection.h"
#include "frontend/theory/translation/translator.h"
#include "frontend/theory/typing/primitives.h"
#include "vcgen/ir/build.h"

namespace whyrel::frontend::theory {
namespace {

constexpr std::size_t kMostInstances = 20'000;
constexpr std::size_t kMostNodes = 1'000'000;

template <typename Map>
const typename Map::mapped_type* lookup(const Map& map, const typename Map::key_type& key) {
  const auto found = map.find(key);
  return found == map.end() ? nullptr : &found->second;
}

// Whether a use of the symbol is some other form of the IR than Apply.
bool is_direct(const Symbol& symbol) {
  return symbol.kind != Symbol::Kind::Function && symbol.kind != Symbol::Kind::Lemma;
}

}  // namespace

Substitution substitution_of(const Call& call) {
  return substitution_of(call.symbol->type_parameters, call.type_arguments);
}

std::vector<ir::Expr> values_of(const std::vector<ir::Binder>& binders) {
  std::vector<ir::Expr> values(binders.size());
  std::ranges::transform(binders, values.begin(), ir::bound);
  return values;
}

std::string Instances::unique(const std::string& name) {
  const std::size_t count = ++names_[name];
  return count == 1 ? name : fmt::format("{}#{}", name, count);
}

std::string Instances::suffix(const std::vector<Ty>& type_arguments) {
  std::string text;
  for (const Ty argument : type_arguments) text += (text.empty() ? "<" : ", ") + types().show(argument);
  return text.empty() ? text : text + ">";
}

void Instances::defer(Range range, std::function<void()> work) {
  if (++deferred_ > kMostInstances) {
    reject("limit", range, "the theories need more than {} instances of their definitions", kMostInstances);
  }
  pending_.emplace_back(range, std::move(work));
}

void Instances::complete() {
  // After a rejection, what is left of the queue is dropped: the program has an error, and is never verified.
  while (!pending_.empty()) {
    for (const auto& [range, work] : std::exchange(pending_, {})) located_at(range, work);
  }
}

void Instances::approximate_all() {
  for (const auto& [type, id] : sorts_) {
    if (logic_.sorts[id].constructors.empty()) logic_.sorts[id].approximate = true;
  }
  for (const auto& [call, id] : functions_) logic_.functions[id].approximate = !logic_.functions[id].body;
}

void Instances::spend() {
  if (++nodes_ > kMostNodes) reject("limit", {}, "the theories expand to more than {} terms", kMostNodes);
}

Type Instances::sort(Ty type) {
  const Types::Node& node = types()[type];
  const TypeSymbol& head = *node.head;
  if (head.kind == TypeSymbol::Kind::Primitive) return head.primitive;
  if (head.kind == TypeSymbol::Kind::Array) return Type::array(sort(node.arguments.front()));
  if (const SortId* known = lookup(sorts_, type)) return Type::named(*known);

  const std::string prefix = head.theory.empty() ? "" : head.theory + ".";
  const SortId id = logic_.sorts.add({unique((prefix.empty() ? "'" : prefix) + head.name + suffix(node.arguments))});
  logic_.sorts[id].approximate = head.kind == TypeSymbol::Kind::Function || head.library;
  sorts_.emplace(type, id);
  sort_origins_.emplace(id, type);
  if (head.kind != TypeSymbol::Kind::Data) return Type::named(id);
  defer(head.constructors.front()->range, [this, id, &node] {
    const Substitution at = substitution_of(node.head->parameters, node.arguments);
    for (const Symbol* source : node.head->constructors) {
      ir::DataConstructor constructor{source->name};
      for (const Ty field : types().resolve(types_of(source->parameters), at))
        constructor.fields.push_back(sort(field));
      logic_.sorts[id].constructors.push_back(std::move(constructor));
    }
  });
  return Type::named(id);
}

Ty Instances::theory_type(const Type& type) {
  if (type.kind == Type::Kind::Array) return types().apply(types().array(), {theory_type(type.element())});
  if (type.kind != Type::Kind::Named) return primitive_type(types(), type);
  const Ty* known = lookup(sort_origins_, type.sort_id());
  return known != nullptr ? *known : types().primitive(type, logic_.sorts[type.sort_id()].name);
}

std::vector<ir::Binder> Instances::binders(const Variables& variables, const Substitution& types) {
  return Translator(*this, types, "").bind(variables);
}

FunctionId Instances::add_function(ir::Function function) {
  function.name = unique(function.name);
  return logic_.functions.add(std::move(function));
}

FunctionId Instances::function(const Call& call) {
  if (const FunctionId* known = lookup(functions_, call)) return *known;
  const Symbol& symbol = *call.symbol;
  const Substitution at = substitution_of(call);
  const FunctionId id = add_function({.name = symbol.full_name() + suffix(call.type_arguments),
                                      .parameters = binders(symbol.parameters, at),
                                      .result = sort(types().resolve(symbol.result->type, at)),
                                      .range = symbol.range,
                                      .lookup = symbol.lookup});
  functions_.emplace(call, id);
  function_origins_.emplace(id, call);
  defer(symbol.range, [this, id, call] { define_function(id, call); });
  return id;
}

void Instances::define_function(FunctionId id, const Call& call) {
  const Symbol& symbol = *call.symbol;
  ir::Function function = logic_.functions[id];
  const std::vector<ir::Expr> arguments = values_of(function.parameters);
  if (!symbol.preconditions.empty()) function.precondition = ir::conjunction(preconditions(call, arguments));
  if (is_direct(symbol)) {
    function.body = direct_call(call, arguments, {});
  } else if (symbol.body && symbol.kind == Symbol::Kind::Function) {
    Translator translator(*this, call, arguments);
    function.body = translator.value(*symbol.body);
    function.admission = symbol.admission;
    for (const TermPtr& variant : symbol.variants) {
      if (types().resolve(variant->type) == types().integer()) function.measures.push_back(translator.value(*variant));
    }
  }
  logic_.functions[id] = std::move(function);
}

std::vector<ir::Expr> Instances::preconditions(const Call& call, const std::vector<ir::Expr>& arguments) {
  return Translator(*this, call, arguments).values(call.symbol->preconditions);
}

// A family of several predicates is one predicate of a tag and of all their parameters. The rules of each member derive
// only tuples with its tag and with fixed fillers for the others' parameters, so the least fixed points correspond.
ir::PredicateId Instances::predicate(const Call& call) {
  const Symbols& family = call.symbol->family;
  const Substitution at = substitution_of(call);
  const Call first{family.front(), types().resolve(family.front()->type_parameters, at)};
  if (const ir::PredicateId* known = lookup(predicates_, first)) return *known;
  ir::Predicate joint{.name = unique(first.symbol->full_name() + "'" + suffix(first.type_arguments)),
                      .range = first.symbol->range};
  if (family.size() > 1) joint.parameters.push_back(ir::make_binder("tag", Type::integer()));
  std::vector<Call> members;
  for (const Symbol* member : family) {
    std::ranges::copy(binders(member->parameters, at), std::back_inserter(joint.parameters));
    members.push_back({member, types().resolve(member->type_parameters, at)});
  }
  const ir::PredicateId id = logic_.predicates.add(std::move(joint));
  predicates_.emplace(first, id);
  predicate_origins_.emplace(id, std::move(members));
  defer(first.symbol->range, [this, id, at, &family] {
    for (const Symbol* member : family) {
      Translator translator(*this, at, member->full_name());
      for (const Rule& rule : member->rules) {
        ir::Expr formula = translator.value(*rule.formula);
        logic_.predicates[id].rules.push_back({rule.name, std::move(formula)});
      }
    }
  });
  return id;
}

std::vector<ir::Expr> Instances::family_arguments(const Call& call, std::vector<ir::Expr> own) {
  const Symbols& family = call.symbol->family;
  if (family.size() == 1) return own;
  std::vector<ir::Expr> all{
      ir::integer(static_cast<std::uint32_t>(std::ranges::find(family, call.symbol) - family.begin()))};
  for (const Symbol* member : family) {
    if (member == call.symbol) {
      all.insert(all.end(), own.begin(), own.end());
      continue;
    }
    for (const Ty type : types().resolve(types_of(member->parameters), substitution_of(call))) {
      if (!fillers_.contains(type)) fillers_.emplace(type, add_function({"'filler" + suffix({type}), {}, sort(type)}));
      all.push_back(ir::make(ir::Apply{fillers_.at(type)}, sort(type)));
    }
  }
  return all;
}

ir::FactId Instances::fact(const Fact& fact, const std::vector<Ty>& type_arguments) {
  if (const ir::FactId* known = lookup(facts_, {&fact, type_arguments})) return *known;
  Translator translator(*this, substitution_of(fact.type_parameters, type_arguments), fact.name);
  const ir::Expr formula = located_at(fact.range, [&] { return translator.value(*fact.formula); });
  const ir::FactId id =
      logic_.facts.add({unique(fact.name + suffix(type_arguments)), formula, fact.admission, fact.derived, fact.range});
  facts_.emplace(std::pair{&fact, type_arguments}, id);
  return id;
}

ir::Expr Instances::direct_call(const Call& call, std::vector<ir::Expr> arguments, Range range) {
  using Data = ir::DataOperation;
  const Symbol& symbol = *call.symbol;
  const Type result = sort(types().resolve(symbol.result->type, substitution_of(call)));
  if (symbol.kind == Symbol::Kind::Primitive) return ir::operation(symbol.op, std::move(arguments), range);
  if (symbol.kind == Symbol::Kind::Null) return ir::make(ir::Null{}, result, range);
  if (symbol.kind == Symbol::Kind::Inductive) {
    return ir::make(ir::PredicateUse{predicate(call), family_arguments(call, std::move(arguments))}, result, range);
  }
  if (symbol.kind == Symbol::Kind::Constructor) {
    return ir::make(Data{Data::Kind::Construct, result.sort_id(), symbol.index, 0, std::move(arguments)}, result,
                    range);
  }
  const SortId record = arguments.front()->type.sort_id();
  return ir::make(Data{Data::Kind::Select, record, 0, symbol.index, std::move(arguments)}, result, range);
}

ir::Expr Instances::call(const Call& call, std::vector<ir::Expr> arguments, Range range) {
  const bool full = arguments.size() == call.symbol->parameters.size();
  if (full && is_direct(*call.symbol)) return direct_call(call, std::move(arguments), range);
  const FunctionId id = full ? function(call) : partial(call, arguments.size());
  return ir::make(ir::Apply{id, std::move(arguments)}, logic_.functions[id].result, range);
}

// A function type is an abstract sort with an `apply` function. A closure is an uninterpreted function of what it
// captures, with one fact that says what applying it gives. The set of all functions is a model of these facts.
ir::Expr Instances::apply(const ir::Expr& function, const ir::Expr& argument, Range range) {
  const Ty type = theory_type(function->type);
  const std::vector<Ty>& parts = types()[type].arguments;
  if (!appliers_.contains(type)) {
    appliers_.emplace(type, add_function({"'apply" + suffix(parts),
                                          {ir::make_binder("f", function->type), ir::make_binder("x", sort(parts[0]))},
                                          sort(parts[1])}));
    logic_.functions[appliers_.at(type)].lookup = ir::Lookup::Application;
  }
  return ir::make(ir::Apply{appliers_.at(type), {function, argument}}, sort(parts[1]), range);
}

void Instances::define_closure(FunctionId id, const std::function<ir::Expr(const std::vector<ir::Expr>&)>& body) {
  const ir::Function closure = logic_.functions[id];
  std::vector<ir::Binder> all;
  all.reserve(closure.parameters.size() + 1);
  for (const ir::Binder& captured : closure.parameters) all.push_back(ir::make_binder(captured->name, captured->type));
  const ir::Expr value = ir::make(ir::Apply{id, values_of(all)}, closure.result);
  all.push_back(ir::make_binder("x", sort(types()[theory_type(closure.result)].arguments.front())));
  const ir::Expr applied = apply(value, ir::bound(all.back()));
  const ir::Expr result = body(values_of(all));
  logic_.functions[id].closure = {all, result};
  const ir::Expr equation = equation_of(applied, result);
  const ir::Expr formula = ir::make(ir::Quantifier{Quantity::Forall, all, equation, {{applied}}}, Type::boolean());
  closure_facts_.emplace(id, logic_.facts.add({.name = closure.name, .formula = formula, .range = closure.range}));
}

FunctionId Instances::partial(const Call& call, std::size_t given) {
  if (const FunctionId* known = lookup(partials_, {call, given})) return *known;
  const Symbol& symbol = *call.symbol;
  const Substitution at = substitution_of(call);
  const auto split = symbol.parameters.begin() + static_cast<std::ptrdiff_t>(given);
  const Ty rest = types().curried(types_of({split, symbol.parameters.end()}), symbol.result->type);
  const FunctionId id =
      add_function({.name = fmt::format("{}{}/{}", symbol.full_name(), suffix(call.type_arguments), given),
                    .parameters = binders({symbol.parameters.begin(), split}, at),
                    .result = sort(types().resolve(rest, at)),
                    .range = symbol.range});
  partials_.emplace(std::pair{call, given}, id);
  defer(symbol.range, [this, id, call] {
    define_closure(id, [&](const std::vector<ir::Expr>& arguments) { return this->call(call, arguments); });
  });
  return id;
}

ir::Expr Instances::lifted(const Term& term, const Substitution& types, const std::string& owner,
                           std::vector<ir::Expr> captured) {
  const Type result = sort(model_.types.resolve(term.type, types));
  if (!lifted_.contains({&term, types})) {
    const auto* lambda = std::get_if<Lambda>(&term.form);
    Variables variables = free_variables(term);
    const FunctionId id = add_function({.name = owner + (lambda != nullptr ? "'fun" : "'unknown"),
                                        .parameters = binders(variables, types),
                                        .result = result,
                                        .range = term.range});
    lifted_.emplace(std::pair{&term, types}, id);
    if (lambda != nullptr) {
      variables.push_back(lambda->parameter);
      defer(term.range, [this, id, &term, types, owner, variables] {
        define_closure(id, [&](const std::vector<ir::Expr>& values) {
          Translator translator(*this, types, owner);
          translator.assign(variables, values);
          return translator.value(*term.operands.front());
        });
      });
    }
  }
  return ir::make(ir::Apply{lifted_.at({&term, types}), std::move(captured)}, result, term.range);
}

const Call* Instances::origin(FunctionId function) const { return lookup(function_origins_, function); }

std::optional<ir::FactId> Instances::closure_fact(FunctionId function) const {
  const ir::FactId* known = lookup(closure_facts_, function);
  return known != nullptr ? std::optional(*known) : std::nullopt;
}

}  // namespace whyrel::frontend::theory

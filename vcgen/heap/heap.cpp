// Reading states, and the updates that are plain definitions.
#include "vcgen/heap/heap.h"

#include <utility>

namespace whyrel::vcgen {
namespace {

using Kind = ir::Variable::Kind;
using smt::Store;

// A region that is assigned keeps its formula up to this weight. A larger one gets a name.
constexpr std::size_t kHeaviestUnnamed = 5;

Version make_version(VersionInfo info) { return std::make_shared<const VersionInfo>(std::move(info)); }

}  // namespace

Type Heap::type_of(ir::Variable variable) const {
  switch (variable.kind) {
    case Kind::Refperm:
    case Kind::Alloc:
      return Type::region();
    case Kind::Global:
      return program_.layout.globals[GlobalId{variable.index}].type;
    case Kind::Field:
      return program_.layout.fields[FieldId{variable.index}].type;
    case Kind::Local:
      break;
  }
  return procedure_.locals.at(variable.index).type;
}

std::string Heap::name_of(ir::Variable variable) const {
  const std::string side = !procedure_.relational ? "" : variable.side == Side::Left ? "L." : "R.";
  switch (variable.kind) {
    case Kind::Refperm:
      return "refperm";
    case Kind::Alloc:
      return side + "alloc";
    case Kind::Global:
      return side + program_.layout.globals[GlobalId{variable.index}].name;
    case Kind::Field:
      return side + "." + program_.layout.fields[FieldId{variable.index}].name;
    case Kind::Local:
      break;
  }
  return side + procedure_.locals.at(variable.index).name;
}

smt::Function Heap::declare(ir::Variable variable) {
  const Type type = type_of(variable);
  const bool is_region = type.kind == Type::Kind::Region;
  std::vector<smt::Sort> parameters;
  if (variable.kind == Kind::Field) parameters.push_back(values_.reference_sort());
  if (is_region) parameters.push_back(values_.reference_sort());
  Traits traits;
  if (variable.kind == Kind::Alloc || variable.kind == Kind::Refperm) traits.role = Traits::Role::Alloc;
  if (variable.kind == Kind::Field && type.is_reference()) traits.role = Traits::Role::Pointer;
  return background_.declare(name_of(variable), std::move(parameters), is_region ? Store::kBool : values_.sort(type),
                             traits);
}

Version Heap::version_of(ir::Variable variable, smt::Function symbol) {
  if (variable.kind == Kind::Field) return make_version(symbol);
  if (store_[symbol].parameters.empty()) return make_version(store_.apply(symbol));
  return make_version(values_.region([this, symbol](Term member) { return store_.apply(symbol, {member}); }));
}

smt::Function Heap::symbol_of(const Version& version) {
  return std::visit(Overloaded{
                        [&](Term term) { return store_[term].function; },
                        [&](const Region& region) { return store_[region.contains(values_.null())].function; },
                        [](smt::Function symbol) { return symbol; },

                    },
                    *version);
}

Version Heap::version(const State& state, ir::Variable variable) {
  if (Version current = state.find(variable)) return current;
  if (const auto found = initial_.find(variable); found != initial_.end()) return found->second;
  Version fresh = unknown(variable);
  initial_.emplace(variable, fresh);
  if (variable.kind != Kind::Field && type_of(variable).is_reference())
    origins_.emplace(std::get<Term>(*fresh), Origin{variable.side, false});
  constrain(State{}, variable, fresh, Store::kTrue);
  return fresh;
}

Value Heap::read(const State& state, ir::Variable variable) {
  const Version current = version(state, variable);
  if (const auto* region = std::get_if<Region>(current.get())) return *region;
  return std::get<Term>(*current);
}

Value Heap::read_field(const State& state, ir::Variable field, Term object) {
  const auto symbol = std::get<smt::Function>(*version(state, field));
  if (store_[symbol].parameters.size() == 1) return read_through_writes(symbol, object);
  return values_.region([this, symbol, object](Term member) { return store_.apply(symbol, {object, member}); });
}

Term Heap::is_related(const State& state, Side side, Term reference) {
  if (reference == values_.null()) return Store::kTrue;
  const Term left = side == Side::Left ? reference : values_.partner(side, reference);
  return std::get<Region>(read(state, ir::Variable::refperm())).contains(left);
}

std::vector<Region> Heap::regions(const State& state, Side side, Term owner) {
  std::vector<Region> found;
  const auto holds_region = [&](ir::Variable variable) { return type_of(variable).kind == Type::Kind::Region; };
  for (const FieldId id : program_.layout.fields.ids()) {
    const auto field = ir::Variable::field(id, side);
    if (holds_region(field)) found.push_back(std::get<Region>(read_field(state, field, owner)));
  }
  for (const GlobalId id : program_.layout.globals.ids()) {
    const auto global = ir::Variable::global(id, side);
    if (holds_region(global)) found.push_back(std::get<Region>(read(state, global)));
  }
  for (std::uint32_t index = 0; index < procedure_.locals.size(); ++index) {
    const ir::Local& local = procedure_.locals[index];
    const ir::Variable variable{Kind::Local, local.side, index};
    const bool is_live = local.role == ir::Local::Role::Parameter || state.find(variable) != nullptr;
    if (local.side == side && is_live && holds_region(variable))
      found.push_back(std::get<Region>(read(state, variable)));
  }
  return found;
}

// The definition is used wherever the new symbol or one of its sources is applied, so that what is known of either
// version reaches the other.
smt::Function Heap::define(ir::Variable variable, const std::vector<smt::Function>& sources, const Schema& value) {
  const smt::Function symbol = declare(variable);
  background_.attach(symbol, [this, symbol, sources, value] {
    const Terms arguments = background_.fresh_arguments(symbol);
    const Term applied = store_.apply(symbol, arguments);
    std::vector<smt::Pattern> patterns;
    if (!sources.empty()) patterns.push_back({applied});
    for (const smt::Function source : sources) patterns.push_back({store_.apply(source, arguments)});
    return store_.forall(arguments, store_.equal(applied, value(arguments)), std::move(patterns));
  });
  return symbol;
}

void Heap::assign(State& state, ir::Variable variable, const Value& value) {
  if (const auto* term = std::get_if<Term>(&value)) {
    state.set(variable, make_version(background_.name(name_of(variable), *term)));
    return;
  }
  const auto& region = std::get<Region>(value);
  if (region.weight() <= kHeaviestUnnamed && variable.kind != Kind::Alloc && variable.kind != Kind::Refperm) {
    state.set(variable, make_version(region));
    return;
  }
  const auto member = [region](const Terms& arguments) { return region.contains(arguments[0]); };
  state.set(variable, version_of(variable, define(variable, {}, member)));
}

void Heap::store(State& state, ir::Variable field, Term object, const Value& value) {
  const auto before = std::get<smt::Function>(*version(state, field));
  const Term target = background_.name("object", object);
  Value stored = value;
  if (auto* term = std::get_if<Term>(&stored)) *term = background_.name("stored", *term);
  const auto after = [this, before, target, stored](const Terms& arguments) {
    const auto* region = std::get_if<Region>(&stored);
    const Term written = region != nullptr ? region->contains(arguments[1]) : std::get<Term>(stored);
    const Term hit = store_.equal(arguments[0], target);
    return store_.ite(hit, written, store_.apply(before, arguments));
  };
  const smt::Function symbol = define(field, {before}, after);
  if (const auto* term = std::get_if<Term>(&stored)) {
    const auto earlier = writes_.find(before);
    writes_.emplace(symbol, Write{before, target, *term, earlier != writes_.end() ? earlier->second.count + 1 : 1});
    // The written location is spelled out, for quantified hypotheses to be matched against.
    background_.attach(symbol, [this, symbol, target, written = *term] {
      return store_.equal(store_.apply(symbol, {target}), written);
    });
  }
  state.set(field, make_version(symbol));
}

State Heap::join(Term condition, const State& then, const State& otherwise) {
  State joined = then;
  then.for_each_difference(otherwise, [&](ir::Variable variable) {
    const Version a = version(then, variable);
    const Version b = version(otherwise, variable);
    if (const auto* term = std::get_if<Term>(a.get())) {
      assign(joined, variable, store_.ite(condition, *term, std::get<Term>(*b)));
      return;
    }
    const auto chosen = [this, condition, a, b](const Terms& arguments) {
      const auto at = [&](const VersionInfo& info) {
        const auto* region = std::get_if<Region>(&info);
        return region != nullptr ? region->contains(arguments[0])
                                 : store_.apply(std::get<smt::Function>(info), arguments);
      };
      const Term taken = at(*a);
      return store_.ite(condition, taken, at(*b));
    };
    std::vector<smt::Function> sources;
    if (variable.kind == Kind::Field) sources = {symbol_of(a), symbol_of(b)};
    joined.set(variable, version_of(variable, define(variable, sources, chosen)));
  });
  return joined;
}

}  // namespace whyrel::vcgen

#include "frontend/theory/library.h"

#include <algorithm>
#include <initializer_list>
#include <utility>

#include "frontend/recorder.h"
#include "frontend/theory/loader.h"
#include "frontend/theory/rejection.h"
#include "frontend/theory/translation/goals.h"
#include "frontend/theory/translation/relevance.h"
#include "vcgen/ir/build.h"

namespace whyrel::frontend::theory {
namespace {

void add_facts(const Theory& theory, std::size_t count, std::vector<AvailableFact>& facts) {
  for (std::size_t i = 0; i < count; ++i) facts.push_back({&theory.facts[i], theory.builtin});
}

// Only what precedes a declaration may help to prove it.
std::vector<AvailableFact> facts_before(const Theory& theory, const Check& check) {
  std::vector<AvailableFact> facts;
  for (std::size_t i = 0; i < check.earlier_theories; ++i)
    add_facts(*theory.used[i], theory.used[i]->facts.size(), facts);
  add_facts(theory, check.earlier_facts, facts);
  return facts;
}

}  // namespace

struct Library::State {
  State(Sources& sources, Diagnostics& reports, std::vector<std::filesystem::path> search_path, ir::Logic& logic)
      : diagnostics(reports), loader(sources, reports, std::move(search_path), model), instances(model, logic) {}

  // Gives nothing, and reports why, if the action is rejected.
  template <typename Action>
  auto attempt(Range range, const Action& action) -> std::optional<decltype(action())> {
    try {
      auto result = located_at(range, action);
      located_at(range, [&] { instances.complete(); });
      return result;
    } catch (const Rejection& rejection) {
      if (!rejection.diagnostic.message.empty()) diagnostics.add(rejection.diagnostic);
      return std::nullopt;
    }
  }

  template <typename Meaning>
  const Meaning* find(const std::vector<TheoryId>& theories,
                      std::initializer_list<Meanings<Meaning> Namespace::*> tables, std::string_view name) const {
    for (const TheoryId id : theories) {
      for (const auto table : tables) {
        const Meanings<Meaning>& meanings = imported[id]->exported.*table;
        if (const auto found = meanings.find(name); found != meanings.end()) return found->second;
      }
    }
    return nullptr;
  }

  template <typename Meaning>
  void note(std::string_view name, Range range, const Meaning* meaning) const {
    if (model.recorder != nullptr && meaning != nullptr)
      model.recorder->externs.push_back({std::string(name), range, meaning->range});
  }

  // False for a theory that is only cloned. Its goals are proved from its axioms, which nothing else may then assume.
  bool in_use(const Theory* theory) const {
    return std::ranges::any_of(imported.ids(), [&](TheoryId id) {
      return imported[id] == theory || std::ranges::count(imported[id]->used, theory) != 0;
    });
  }

  // The instance of the symbol that has the signature, once both are curried.
  Call instance(const Symbol& symbol, const std::vector<Type>& parameters, const Type& result, Range range) {
    Types& types = model.types;
    std::vector<Ty> declared(parameters.size());
    std::ranges::transform(parameters, declared.begin(), [&](const Type& type) { return instances.theory_type(type); });
    const Ty wanted = types.curried(declared, instances.theory_type(result));
    const Ty actual = types.resolve(types.curried(types_of(symbol.parameters), symbol.result->type));
    Substitution at;
    if (symbol.kind == Symbol::Kind::Lemma) reject("type", range, "`{}` is a lemma, not a function", symbol.name);
    if (!types.match(actual, wanted, at)) {
      throw Rejection({Severity::Error,
                       "type",
                       range,
                       fmt::format("`{}` has type `{}` in the theory `{}`, but is declared here as `{}`", symbol.name,
                                   types.show(actual), symbol.theory, types.show(wanted)),
                       {{symbol.range, "the theory declares it here"}}});
    }
    return {&symbol, types.resolve(symbol.type_parameters, at)};
  }

  // The instance as a function of more or fewer parameters than it has.
  FunctionId recurried(const Call& call, const std::vector<Type>& parameters, const Type& result) {
    const std::size_t arity = call.symbol->parameters.size();
    if (arity == parameters.size()) return instances.function(call);
    const std::pair key{call, parameters.size()};
    if (const auto known = adapters.find(key); known != adapters.end()) return known->second;

    ir::Function adapter{.name = call.symbol->full_name() + "'extern", .result = result, .range = call.symbol->range};
    for (const Type& type : parameters) adapter.parameters.push_back(ir::make_binder("x", type));
    const std::vector<ir::Expr> given = values_of(adapter.parameters);
    std::vector<ir::Expr> arguments = given;
    arguments.resize(std::min(arity, given.size()));
    adapter.body = instances.call(call, arguments);
    for (std::size_t i = arity; i < given.size(); ++i) adapter.body = instances.apply(adapter.body, given[i]);

    if (!call.symbol->preconditions.empty()) {
      // A function value may be applied to anything.
      std::vector<ir::Binder> rest;
      while (arguments.size() < arity) {
        const Variable& parameter = *call.symbol->parameters[arguments.size()];
        const Type type = instances.sort(model.types.resolve(parameter.type, substitution_of(call)));
        arguments.push_back(ir::bound(rest.emplace_back(ir::make_binder(parameter.name, type))));
      }
      adapter.precondition =
          ir::quantify(Quantity::Forall, rest, ir::conjunction(instances.preconditions(call, arguments)));
    }
    return adapters.emplace(key, instances.add_function(std::move(adapter))).first->second;
  }

  void add_goals(const Theory& theory, const Check& check, bool trusted, Contribution& contribution) {
    ir::Procedure procedure = procedure_of(instances, theory, check);
    if (trusted && !procedure.body.empty()) {
      contribution.assumptions.push_back({"trusted-theory", check.range, "the goals of `" + procedure.owner + "`"});
      procedure.body.clear();
    }
    if (procedure.body.empty()) {
      // With no goals to prove, it admits its definition at once.
      procedure.locals.clear();
      if (!procedure.admits) return;
    } else {
      Mentions mentioned;
      mentioned.add(procedure.body);
      procedure.facts = relevance.select(mentioned, facts_before(theory, check));
    }
    contribution.procedures.push_back(std::move(procedure));
  }

  Diagnostics& diagnostics;
  Model model;
  Loader loader;
  Instances instances;
  Relevance relevance{instances};
  Table<TheoryId, const Theory*> imported;
  Mentions externs;
  std::map<std::pair<Call, std::size_t>, FunctionId> adapters;
};

Library::Library(Sources& sources, Diagnostics& diagnostics, std::vector<std::filesystem::path> search_path,
                 ir::Logic& logic, Recorder* recorder)
    : state_(std::make_unique<State>(sources, diagnostics, std::move(search_path), logic)) {
  state_->model.recorder = recorder;
}

Library::~Library() = default;

std::optional<TheoryId> Library::import(std::string_view name, Range range) {
  const std::optional<TheoryId> found = state_->attempt(range, [&] {
    const Theory* theory = &state_->loader.import({std::string(name), range});
    for (const TheoryId id : state_->imported.ids()) {
      if (state_->imported[id] == theory) return id;
    }
    return state_->imported.add(theory);
  });
  if (Recorder* recorder = state_->model.recorder) {
    recorder->theory_failed = recorder->theory_failed || !found;
    state_->model.record_variables();
  }
  return found;
}

std::optional<Type> Library::find_type(const std::vector<TheoryId>& theories, std::string_view name, Range range) {
  const auto* symbol = state_->find<TypeSymbol>(theories, {&Namespace::types}, name);
  state_->note(name, range, symbol);
  if (symbol == nullptr || state_->model.is_forgiving()) return std::nullopt;
  return state_->attempt(range, [&] {
    if (!symbol->parameters.empty()) {
      reject("type", range, "the type `{}` has parameters; give one of its instances a name in the theory", name);
    }
    Types& types = state_->model.types;
    return *state_->externs.types.insert(state_->instances.sort(types.resolve(types.apply(*symbol)))).first;
  });
}

std::optional<FunctionId> Library::find_function(const std::vector<TheoryId>& theories, std::string_view name,
                                                 const std::vector<Type>& parameters, const Type& result, Range range) {
  const auto* symbol = state_->find<Symbol>(theories, {&Namespace::values, &Namespace::programs}, name);
  if (symbol == nullptr || state_->model.is_forgiving()) return std::nullopt;
  return state_->attempt(range, [&] {
    const FunctionId id = state_->recurried(state_->instance(*symbol, parameters, result, range), parameters, result);
    state_->externs.functions.insert(id);
    return id;
  });
}

void Library::note_function(const std::vector<TheoryId>& theories, std::string_view name, Range range) const {
  if (state_->model.recorder == nullptr) return;
  state_->note(name, range, state_->find<Symbol>(theories, {&Namespace::values, &Namespace::programs}, name));
}

bool Library::has_fact(const std::vector<TheoryId>& theories, std::string_view name, Range range) const {
  if (state_->model.recorder != nullptr) {
    // A `let lemma` is a symbol.
    const Fact* fact = state_->find<Fact>(theories, {&Namespace::facts}, name);
    fact != nullptr ? state_->note(name, range, fact) : note_function(theories, name, range);
  }
  return std::ranges::any_of(theories,
                             [&](TheoryId id) { return state_->imported[id]->exported.facts.contains(name); });
}

Contribution Library::finish(bool trusted) {
  const auto gather = [&] {
    Contribution contribution;
    std::vector<AvailableFact> all;
    std::vector<AvailableFact> in_use;
    for (const Theory* theory : state_->loader.loaded()) {
      for (const Check& check : theory->checks) {
        located_at(check.range, [&] { state_->add_goals(*theory, check, trusted, contribution); });
      }
      add_facts(*theory, theory->facts.size(), all);
      if (!state_->in_use(theory)) continue;
      add_facts(*theory, theory->facts.size(), in_use);
      if (theory->builtin) continue;
      contribution.assumptions.insert(contribution.assumptions.end(), theory->assumptions.begin(),
                                      theory->assumptions.end());
    }
    contribution.facts = state_->relevance.select(state_->externs, in_use);
    // A polymorphic axiom has more instances than any goal gets, and they may bear on anything that is left open.
    const auto is_schematic = [](const AvailableFact& each) {
      return !each.builtin && !each.fact->derived && !each.fact->type_parameters.empty();
    };
    state_->instances.complete();
    if (std::ranges::any_of(all, is_schematic)) state_->instances.approximate_all();
    return contribution;
  };
  return state_->attempt({}, gather).value_or(Contribution{});
}

}  // namespace whyrel::frontend::theory

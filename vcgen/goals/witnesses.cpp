#include "vcgen/goals/witnesses.h"

#include <algorithm>
#include <utility>

namespace whyrel::vcgen {
namespace {

using smt::Kind;
using smt::Store;

constexpr std::size_t kMostInstances = 48;
constexpr std::size_t kMostIngredients = 6;

// `forall variables. premises -> conclusion` for each conclusion within a formula.
void for_each_demand(Store& store, Implication context, const std::function<void(const Implication&)>& visit) {
  const smt::Node& node = store[context.conclusion];
  if (node.kind == Kind::And) {
    for (const Term part : node.arguments) for_each_demand(store, {context.variables, context.premises, part}, visit);
    return;
  }
  if (node.kind == Kind::Forall) {
    const smt::Opened opened = store.open(context.conclusion);
    context.variables.insert(context.variables.end(), opened.variables.begin(), opened.variables.end());
    context.conclusion = opened.body;
  } else if (node.kind == Kind::Implies) {
    context.premises.push_back(node.arguments[0]);
    context.conclusion = node.arguments[1];
  } else {
    return visit(context);
  }
  for_each_demand(store, std::move(context), visit);
}

// The values to try for one variable of a formula that is otherwise closed, or nearly.
class Candidates {
 public:
  Candidates(Encoder& encoder, const State& state, Term variable, Term body)
      : encoder_(encoder),
        store_(encoder.store),
        values_(encoder.values),
        state_(state),
        variable_(variable),
        body_(body) {}

  Terms all() && {
    const smt::Sort sort = store_[variable_].sort;
    if (sort == Store::kInt) {
      add_integers();
    } else if (values_.is_set(sort)) {
      add_regions();
    } else if (const ArraySymbols* symbols = values_.arrays_of(sort)) {
      add_arrays(*symbols);
    } else {
      add_applications(sort);
    }
    for (const Term term : ingredients(sort)) add(term);
    return std::move(found_);
  }

 private:
  void add(Term term) {
    if (std::ranges::find(found_, term) == found_.end()) found_.push_back(term);
  }

  // The closed terms of the sort in the formula, outermost first.
  Terms ingredients(smt::Sort sort) const {
    if (sort == Store::kBool) return {Store::kTrue, Store::kFalse};
    Terms terms;
    for_each_subterm(store_, body_, [&](Term term) {
      if (store_[term].sort == sort && store_[term].free.empty() && terms.size() < kMostIngredients)
        terms.push_back(term);
      return true;
    });
    return terms;
  }

  // The witness for a multiple is mostly made of those that the hypotheses have.
  void add_integers() {
    const Term one = store_.integer(1);
    const Terms known = encoder_.hypotheses.witnesses(Store::kInt, 3);
    const Terms others = ingredients(Store::kInt);
    for (const Term first : known) {
      add(first);
      add(store_.arithmetic(Kind::Negate, {first}));
      for (const Kind kind : {Kind::Add, Kind::Subtract}) add(store_.arithmetic(kind, {first, one}));
      for (const Term second : known) {
        if (second == first) continue;
        add(store_.arithmetic(Kind::Subtract, {first, second}));
        if (second > first) continue;
        for (const Kind kind : {Kind::Add, Kind::Multiply}) add(store_.arithmetic(kind, {first, second}));
      }
      for (const Term other : others) {
        if (store_[other].arguments.empty()) add(store_.arithmetic(Kind::Multiply, {first, other}));
      }
    }
    for (const int value : {0, 1, -1}) add(store_.integer(value));
    for (const Term other : others) {
      for (const Kind kind : {Kind::Add, Kind::Subtract}) add(store_.arithmetic(kind, {other, one}));
    }
  }

  // The least that the formula asks for, and all that there is. Each lies within a side's objects, and so is finite.
  void add_regions() {
    std::vector<Implication> demands;
    for_each_demand(store_, {.conclusion = body_}, [&](const Implication& demand) {
      const smt::Node& node = store_[demand.conclusion];
      if (node.kind != Kind::Apply || node.function != values_.sets().member || node.arguments[1] != variable_) return;
      const Implication member{demand.variables, demand.premises, store_.differ(node.arguments[0], values_.null())};
      if (store_[member.closed(store_)].free.empty())
        demands.push_back({demand.variables, demand.premises, node.arguments[0]});
    });
    const auto is_demanded = [&store = store_, demands](Term reference) {
      Terms cases;
      for (const auto& [variables, premises, member] : demands)
        cases.push_back(
            store.negation(Implication{variables, premises, store.differ(member, reference)}.closed(store)));
      return store.disjunction(cases);
    };
    for (const Side side : kSides) {
      if (side == Side::Right && !encoder_.procedure.relational) break;
      const Region all = encoder_.heap.alloc(state_, side).unite(store_, Region::of(store_, {values_.null()}));
      for (const Region& region : {all.filter(store_, is_demanded), all}) add(values_.pack(region));
    }
  }

  // The element at `index` that the formula's equations ask for.
  Term demanded_element(const ArraySymbols& symbols, Term index, Term element) {
    for_each_demand(store_, {.conclusion = body_}, [&](const Implication& demand) {
      const smt::Node& node = store_[demand.conclusion];
      if (node.kind != Kind::Equal && node.kind != Kind::LessEqual && node.kind != Kind::Less) return;
      for (const std::size_t place : {0U, 1U}) {
        const smt::Node& read = store_[node.arguments[place]];
        if (read.kind != Kind::Apply || read.function != symbols.get || read.arguments[0] != variable_) continue;
        smt::Substitution at_index;
        for (const Term variable : demand.variables) {
          if (store_[variable].sort == Store::kInt) at_index.emplace(variable, index);
        }
        Term value = node.arguments[1 - place];
        if (node.kind == Kind::Less)
          value = store_.arithmetic(place == 0 ? Kind::Subtract : Kind::Add, {value, store_.integer(1)});
        Terms conditions{store_.equal(read.arguments[1], index)};
        std::ranges::copy_if(demand.premises, std::back_inserter(conditions), [&](Term premise) {
          return !std::ranges::binary_search(store_[premise].free, variable_);
        });
        const Term chosen = store_.substitute(store_.ite(store_.conjunction(conditions), value, element), at_index);
        if (std::ranges::all_of(store_[chosen].free, [&](Term free) { return free == index; })) element = chosen;
      }
    });
    return element;
  }

  // There is an array of each length that is not negative, with any elements.
  void add_arrays(const ArraySymbols& symbols) {
    const smt::Sort item = store_[symbols.get].result;
    const Term index = store_.fresh_variable(Store::kInt);
    const Term plain = item == values_.reference_sort() ? values_.null() : store_.fresh_constant("element", item);
    const Term element = demanded_element(symbols, index, plain);
    const Term zero = store_.integer(0);
    Terms sizes{zero};
    for (const Term term : ingredients(Store::kInt))
      sizes.insert(sizes.end(), {term, store_.arithmetic(Kind::Add, {term, store_.integer(1)})});
    for (const Term size : sizes) {
      const Term array = store_.fresh_constant("witness", symbols.sort);
      const Term read = store_.apply(symbols.get, {array, index});
      const Term within = store_.conjunction(
          {store_.arithmetic(Kind::LessEqual, {zero, index}), store_.arithmetic(Kind::Less, {index, size})});
      encoder_.hypotheses.assume(store_.implies(
          store_.arithmetic(Kind::LessEqual, {zero, size}),
          store_.conjunction({store_.equal(store_.apply(symbols.length, {array}), size),
                              store_.forall({index}, store_.implies(within, store_.equal(read, element)), {{read}})})));
      add(array);
    }
  }

  // A constructor or a theory's function, such as a union or an update, applied to terms of the formula. Then once
  // more, with the first such values among them.
  void add_applications(smt::Sort sort) {
    std::vector<smt::Function> functions;
    for (const smt::Constructor& constructor : store_[sort].constructors) functions.push_back(constructor.make);
    for (const auto& entry : encoder_.functions.symbols()) {
      if (store_[entry.second].result == sort) functions.push_back(entry.second);
    }
    Terms own = ingredients(sort);
    for (int round = 0; round < 2; ++round) {
      for (const smt::Function function : functions) apply_to_all(function, {}, own);
      own.assign(found_.begin(),
                 found_.begin() + static_cast<std::ptrdiff_t>(std::min(found_.size(), kMostIngredients)));
    }
  }

  void apply_to_all(smt::Function function, Terms arguments, const Terms& own) {
    const smt::FunctionInfo& info = store_[function];
    if (found_.size() >= kMostInstances) return;
    if (arguments.size() == info.parameters.size()) return add(store_.apply(function, std::move(arguments)));
    const smt::Sort sort = info.parameters[arguments.size()];
    arguments.emplace_back();
    for (const Term term : sort == info.result ? own : ingredients(sort)) {
      arguments.back() = term;
      apply_to_all(function, arguments, own);
    }
  }

  Encoder& encoder_;
  Store& store_;
  Values& values_;
  const State& state_;
  Term variable_;
  Term body_;
  Terms found_;
};

class Witnesses {
 public:
  Witnesses(Encoder& encoder, const State& state) : encoder_(encoder), store_(encoder.store), state_(state) {}

  // Each existential in a positive place gives way to some of its instances.
  Term strengthen(Term formula) {
    if (const auto known = done_.find(formula); known != done_.end()) return known->second;
    const smt::Node& node = store_[formula];
    Term result = formula;
    if (node.kind == Kind::Exists) {
      const smt::Opened opened = store_.open(formula);
      Terms instances;
      instantiate(opened.variables, opened.body, kMostInstances, instances);
      result = store_.disjunction(instances);
    } else if (node.kind == Kind::And || node.kind == Kind::Or || node.kind == Kind::Implies) {
      Terms parts = node.arguments;
      for (std::size_t i = node.kind == Kind::Implies ? 1 : 0; i < parts.size(); ++i) parts[i] = strengthen(parts[i]);
      result = store_.rebuild(formula, std::move(parts));
    } else if (const std::optional<Term> body = existential_definition(formula)) {
      result = strengthen(*body);
    }
    return done_[formula] = result;
  }

  bool has_existential(Term claim) {
    bool found = false;
    for_each_subterm(store_, claim, [&](Term term) {
      const smt::Node& node = store_[term];
      found = found || node.kind == Kind::Exists ||
              (node.kind == Kind::Apply && encoder_.functions.is_existential(node.function));
      return !found && node.sort == Store::kBool;
    });
    return found;
  }

 private:
  std::optional<Term> existential_definition(Term formula) {
    const smt::Node& node = store_[formula];
    if (node.kind != Kind::Apply || !encoder_.functions.is_existential(node.function)) return std::nullopt;
    return encoder_.functions.unfolded(formula);
  }

  void instantiate(Terms variables, Term body, std::size_t room, Terms& out) {
    if (variables.empty())
      return out.push_back(store_[body].kind == Kind::Exists && room > 1 ? strengthen(body) : body);
    const Term variable = variables.back();
    variables.pop_back();
    Terms values = Candidates(encoder_, state_, variable, body).all();
    values.resize(std::min(values.size(), std::max<std::size_t>(1, variables.empty() ? room : room / 6)));
    for (const Term value : values)
      instantiate(variables, store_.substitute(body, {{variable, value}}), room / values.size(), out);
  }

  Encoder& encoder_;
  Store& store_;
  const State& state_;
  smt::Substitution done_;
};

}  // namespace

std::optional<Term> with_witnesses(Encoder& encoder, Term claim, const State& state) {
  Store& store = encoder.store;
  Witnesses witnesses(encoder, state);
  if (!witnesses.has_existential(claim)) return std::nullopt;
  while (store[claim].kind == Kind::Forall || store[claim].kind == Kind::Implies) {
    const smt::Node& node = store[claim];
    Terms constants;
    for (const Term variable : node.variables) constants.push_back(store.fresh_constant("any", store[variable].sort));
    if (node.kind == Kind::Implies) encoder.hypotheses.assume(node.arguments[0]);
    claim = node.kind == Kind::Implies ? node.arguments[1] : store.instantiate(claim, constants);
  }
  const Term stronger = witnesses.strengthen(claim);
  return stronger != claim ? std::optional(stronger) : std::nullopt;
}

}  // namespace whyrel::vcgen

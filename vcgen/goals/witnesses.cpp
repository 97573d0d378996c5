#include "vcgen/goals/witnesses.h"

#include <algorithm>
#include <functional>
#include <map>
#include <ranges>
#include <unordered_map>
#include <utility>

#include "vcgen/goals/matching.h"

namespace whyrel::vcgen {
namespace {

using smt::Kind;
using smt::Store;

constexpr std::size_t kMostInstances = 48;
constexpr std::size_t kMostIngredients = 6;

// `forall variables. premises -> conclusion` for each conclusion within a formula, and within the definitions of the
// predicates that it applies to `subject`.
std::vector<Implication> demands_on(Encoder& encoder, Term subject, Term formula) {
  constexpr std::size_t kMostSteps = 1000;
  Store& store = encoder.store;
  std::vector<Implication> found;
  std::vector<Implication> pending{{.conclusion = formula}};
  for (std::size_t steps = 0; !pending.empty() && steps < kMostSteps; ++steps) {
    Implication demand = std::move(pending.back());
    pending.pop_back();
    const Term conclusion = demand.conclusion;
    const smt::Node& node = store[conclusion];
    if (!std::ranges::binary_search(node.free, subject)) continue;
    if (node.kind == Kind::And) {
      for (const Term part : std::views::reverse(node.arguments))
        pending.push_back({demand.variables, demand.premises, part});
      continue;
    }
    if (node.kind == Kind::Implies) demand.premises.push_back(node.arguments[0]);
    demand.conclusion = node.kind == Kind::Implies  ? node.arguments[1]
                        : node.kind == Kind::Forall ? open_universals(store, conclusion, demand.variables)
                                                    : encoder.functions.expanded(conclusion);
    (demand.conclusion == conclusion ? found : pending).push_back(std::move(demand));
  }
  return found;
}

// A function that reads an array, a map or a set at a key.
struct Reader {
  smt::Function function;
  std::size_t table = 0;  // The position of what it reads. The other argument is the key.

  Term at(Store& store, Term value, Term key) const {
    return store.apply(function, table == 0 ? Terms{value, key} : Terms{key, value});
  }
};

// Whether a formula plainly holds of finitely many values of `key`, given which of its parts do.
bool is_finite_by_parts(const Store& store, const Reader& membership, Term key, Term formula,
                        const std::function<bool(Term)>& finite) {
  const smt::Node& node = store[formula];
  const Terms& parts = node.arguments;
  const auto has_key_alone_at = [&](const smt::Node& pair, std::size_t place) {
    return pair.arguments[place] == key && store[pair.arguments[1 - place]].free.empty();
  };
  const auto has_bound = [&](std::size_t place) {
    return std::ranges::any_of(parts, [&](Term part) {
      return (store[part].kind == Kind::Less || store[part].kind == Kind::LessEqual) &&
             has_key_alone_at(store[part], place);
    });
  };
  switch (node.kind) {
    case Kind::Equal:
      return has_key_alone_at(node, 0) || has_key_alone_at(node, 1);
    case Kind::Apply:
      return node.function == membership.function && has_key_alone_at(node, 1 - membership.table);
    case Kind::And:
      return (has_bound(0) && has_bound(1)) || std::ranges::any_of(parts, finite);
    case Kind::Or:
      return std::ranges::all_of(parts, finite);
    case Kind::Ite:
      return finite(parts[2]) && (finite(parts[0]) || finite(parts[1]));
    default:
      return formula == Store::kFalse;
  }
}

bool is_finite(const Store& store, const Reader& membership, Term key, Term formula) {
  std::unordered_map<Term, bool> known;
  const std::function<bool(Term)> finite = [&](Term part) {
    if (!known.contains(part)) known.emplace(part, is_finite_by_parts(store, membership, key, part, finite));
    return known.at(part);
  };
  return finite(formula);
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
      add_divisions();
      add_integers();
    } else if (values_.is_set(sort)) {
      add_regions();
    } else if (const ArraySymbols* symbols = values_.arrays_of(sort)) {
      add_arrays(*symbols);
    } else {
      add_tables(sort);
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

  // Where the formula multiplies an unknown by a known divisor and compares that with a known dividend: the quotient
  // for that unknown, and the remainder for any other.
  void add_divisions() {
    Terms dividends;
    std::vector<std::pair<Term, bool>> divisors;  // With whether the variable is the other factor.
    for_each_subterm(store_, body_, [&](Term term) {
      const smt::Node& node = store_[term];
      const bool compares = node.kind == Kind::Equal || node.kind == Kind::Less || node.kind == Kind::LessEqual;
      if (!compares && node.kind != Kind::Multiply) return !node.free.empty();
      for (const std::size_t place : {0U, 1U}) {
        const Term known = node.arguments[place];
        const smt::Node& other = store_[node.arguments[1 - place]];
        if (store_[known].sort != Store::kInt || !store_[known].free.empty() || other.free.empty()) continue;
        if (!compares) divisors.emplace_back(known, node.arguments[1 - place] == variable_);
        if (compares && other.kind != Kind::Variable) dividends.push_back(known);
      }
      return !node.free.empty();
    });
    if (divisors.empty() || dividends.empty()) return;
    const auto own = std::ranges::find(divisors, true, &std::pair<Term, bool>::second);
    const auto [divisor, is_factor] = own != divisors.end() ? *own : divisors.front();
    const Kind kind = is_factor ? Kind::Divide : Kind::Modulo;
    const Term dividend = dividends.front();
    add(store_.arithmetic(kind, {dividend, divisor}));
    add(store_.arithmetic(Kind::Negate,
                          {store_.arithmetic(kind, {store_.arithmetic(Kind::Negate, {dividend}), divisor})}));
    if (is_factor) add(store_.arithmetic(Kind::Add, {store_.arithmetic(kind, {dividend, divisor}), store_.integer(1)}));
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
    for (const Implication& demand : demands_on(encoder_, variable_, body_)) {
      const smt::Node& node = store_[demand.conclusion];
      if (node.kind != Kind::Apply || node.function != values_.sets().member || node.arguments[1] != variable_)
        continue;
      const Implication member{demand.variables, demand.premises, store_.differ(node.arguments[0], values_.null())};
      if (store_[member.closed(store_)].free.empty())
        demands.push_back({demand.variables, demand.premises, node.arguments[0]});
    }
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

  // The read of the variable that a formula is about, and a value for it that makes the formula true.
  std::optional<std::pair<Term, Term>> solved(const Reader& reader, Term formula) {
    const auto is_read = [&](Term term) {
      const smt::Node& read = store_[term];
      return read.kind == Kind::Apply && read.function == reader.function && read.arguments[reader.table] == variable_;
    };
    const bool is_denied = store_[formula].kind == Kind::Not;
    const Term atom = is_denied ? store_[formula].arguments[0] : formula;
    if (is_read(atom)) return std::pair{atom, Store::boolean(!is_denied)};
    const smt::Node& node = store_[atom];
    if (node.kind != Kind::Equal && node.kind != Kind::LessEqual && node.kind != Kind::Less) return std::nullopt;
    for (const std::size_t place : {0U, 1U}) {
      if (!is_read(node.arguments[place])) continue;
      const Term read = node.arguments[place];
      const Term other = node.arguments[1 - place];
      if ((node.kind == Kind::Less) == is_denied) return std::pair{read, other};
      if (store_[other].sort == Store::kBool) return std::pair{read, store_.negation(other)};
      if (store_[other].sort != Store::kInt) break;
      const Kind step = (place == 0) != is_denied ? Kind::Subtract : Kind::Add;
      return std::pair{read, store_.arithmetic(step, {other, store_.integer(1)})};
    }
    return std::nullopt;
  }

  // The element at `key` that the formula asks for, or else `element`.
  Term demanded_element(const Reader& reader, Term key, Term element) {
    for (const Implication& demand : demands_on(encoder_, variable_, body_)) {
      const auto solution = solved(reader, demand.conclusion);
      if (!solution) continue;
      smt::Substitution at_key;
      for (const Term variable : demand.variables) {
        if (store_[variable].sort == store_[key].sort) at_key.emplace(variable, key);
      }
      Terms conditions{store_.equal(store_[solution->first].arguments[1 - reader.table], key)};
      std::ranges::copy_if(demand.premises, std::back_inserter(conditions),
                           [&](Term premise) { return !std::ranges::binary_search(store_[premise].free, variable_); });
      const Term chosen =
          store_.substitute(store_.ite(store_.conjunction(conditions), solution->second, element), at_key);
      if (std::ranges::all_of(store_[chosen].free, [&](Term free) { return free == key; })) element = chosen;
    }
    return element;
  }

  // There is a function with any results, and a finite set with any finitely many members.
  void add_tables(smt::Sort sort) {
    for (const auto& [id, function] : std::map(encoder_.functions.symbols())) {
      const ir::Lookup lookup = encoder_.program.logic.functions[id].lookup;
      const Reader reader{function, lookup == ir::Lookup::Application ? 0U : 1U};
      const smt::FunctionInfo& info = store_[function];
      if (lookup == ir::Lookup::None || info.parameters[reader.table] != sort) continue;
      const Term key = store_.fresh_variable(info.parameters[1 - reader.table]);
      const Term some_key = store_.fresh_constant("key", store_[key].sort);
      const Terms defaults = info.result == Store::kBool
                                 ? Terms{Store::kFalse, store_.equal(key, some_key), Store::kTrue}
                                 : Terms{store_.fresh_constant("element", info.result)};
      for (const Term otherwise : defaults) {
        const Term element = demanded_element(reader, key, otherwise);
        if (lookup == ir::Lookup::FiniteMembership && !is_finite(store_, reader, key, element)) continue;
        const Term table = store_.fresh_constant("witness", sort);
        const Term read = reader.at(store_, table, key);
        const Term definition = store_.equal(read, element);
        encoder_.hypotheses.assume(store_.forall({key}, definition, {{read}}));
        encoder_.hypotheses.assume(store_.substitute(definition, {{key, some_key}}));
        add(table);
      }
    }
  }

  // There is an array of each length that is not negative, with any elements.
  void add_arrays(const ArraySymbols& symbols) {
    const smt::Sort item = store_[symbols.get].result;
    const Term index = store_.fresh_variable(Store::kInt);
    const Term plain = item == values_.reference_sort() ? values_.null() : store_.fresh_constant("element", item);
    const Term element = demanded_element({symbols.get}, index, plain);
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
    if (node.kind == Kind::Implies) encoder.hypotheses.assume(node.arguments[0]);
    claim = node.kind == Kind::Implies ? node.arguments[1] : at_any_values(store, claim);
  }
  const Term stronger = witnesses.strengthen(claim);
  return stronger != claim ? std::optional(stronger) : std::nullopt;
}

}  // namespace whyrel::vcgen

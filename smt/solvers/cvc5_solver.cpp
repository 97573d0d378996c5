// The cvc5 back end.
#include <cvc5/cvc5.h>

#include <algorithm>
#include <new>
#include <stdexcept>
#include <unordered_map>

#include "smt/solvers/backends.h"
#include "smt/terms/traversal.h"

namespace whyrel::smt {
namespace {

cvc5::Kind operator_of(Kind kind) {
  switch (kind) {
    case Kind::Not:
      return cvc5::NOT;
    case Kind::And:
      return cvc5::AND;
    case Kind::Or:
      return cvc5::OR;
    case Kind::Implies:
      return cvc5::IMPLIES;
    case Kind::Equal:
      return cvc5::EQUAL;
    case Kind::Ite:
      return cvc5::ITE;
    case Kind::Add:
      return cvc5::ADD;
    case Kind::Subtract:
      return cvc5::SUB;
    case Kind::Multiply:
      return cvc5::MULT;
    case Kind::Negate:
      return cvc5::NEG;
    case Kind::Divide:
      return cvc5::INTS_DIVISION;
    case Kind::Modulo:
      return cvc5::INTS_MODULUS;
    case Kind::Less:
      return cvc5::LT;
    case Kind::LessEqual:
      return cvc5::LEQ;
    case Kind::Forall:
      return cvc5::FORALL;
    case Kind::Exists:
      return cvc5::EXISTS;
    case Kind::True:
    case Kind::False:
    case Kind::Integer:
    case Kind::Variable:
    case Kind::Apply:
      break;
  }
  throw std::logic_error("not an operator");
}

cvc5::Kind operator_of(FunctionInfo::Role role) {
  switch (role) {
    case FunctionInfo::Role::Constructor:
      return cvc5::APPLY_CONSTRUCTOR;
    case FunctionInfo::Role::Selector:
      return cvc5::APPLY_SELECTOR;
    case FunctionInfo::Role::Tester:
      return cvc5::APPLY_TESTER;
    case FunctionInfo::Role::Uninterpreted:
      break;
  }
  return cvc5::APPLY_UF;
}

// Translates between a Store and a cvc5 solver, and declares each symbol when it is first used.
class Cvc5Terms {
 public:
  Cvc5Terms(cvc5::Solver& solver, const Store& store, bool patterns)
      : solver_(solver), store_(store), patterns_(patterns) {
    sorts_.emplace(Store::kBool, solver_.getBooleanSort());
    sorts_.emplace(Store::kInt, solver_.getIntegerSort());
  }

  cvc5::Term term(Term root) {
    post_order(
        store_, root, [&](Term part) { return terms_.contains(part); },
        [&](Term part) { terms_.emplace(part, build(store_[part])); });
    return terms_.at(root);
  }

  Value value(const cvc5::Term& term, Sort sort, std::unordered_map<cvc5::Term, std::uint32_t>& elements,
              std::size_t& room) const {
    if (term.isBooleanValue()) return {.kind = Value::Kind::Bool, .truth = term.getBooleanValue()};
    if (term.isIntegerValue()) return {.kind = Value::Kind::Int, .digits = term.getIntegerValue()};
    if (term.isUninterpretedSortValue()) {
      return {.kind = Value::Kind::Element, .element = elements.emplace(term, elements.size()).first->second};
    }
    if (term.getKind() != cvc5::APPLY_CONSTRUCTOR || room == 0) return {};
    --room;
    for (const Constructor& made : store_[sort].constructors) {
      if (functions_.at(made.make) != term[0]) continue;
      Value result{.kind = Value::Kind::Datatype, .constructor = made.make};
      for (const Sort field : store_[made.make].parameters) {
        result.fields.push_back(value(term[result.fields.size() + 1], field, elements, room));
      }
      return result;
    }
    return {};
  }

 private:
  cvc5::Sort sort(Sort root) {
    if (const auto known = sorts_.find(root); known != sorts_.end()) return known->second;
    std::vector<Sort> datatypes = reachable_sorts(store_, root);
    std::erase_if(datatypes, [&](Sort reached) {
      if (store_[reached].kind == SortInfo::Kind::Uninterpreted && !sorts_.contains(reached)) {
        sorts_.emplace(reached, solver_.mkUninterpretedSort(symbol_of(store_, reached)));
      }
      return sorts_.contains(reached);
    });
    if (!datatypes.empty()) declare_datatypes(datatypes);
    return sorts_.at(root);
  }

  cvc5::DatatypeDecl describe(Sort datatype) const {
    cvc5::DatatypeDecl declaration = solver_.mkDatatypeDecl(symbol_of(store_, datatype));
    for (const Constructor& made : store_[datatype].constructors) {
      cvc5::DatatypeConstructorDecl constructor = solver_.mkDatatypeConstructorDecl(symbol_of(store_, made.make));
      for (const Function selector : made.selectors) {
        const Sort field = store_[selector].result;
        if (sorts_.contains(field)) {
          constructor.addSelector(symbol_of(store_, selector), sorts_.at(field));
        } else {
          constructor.addSelectorUnresolved(symbol_of(store_, selector), symbol_of(store_, field));
        }
      }
      declaration.addConstructor(constructor);
    }
    return declaration;
  }

  void declare_datatypes(const std::vector<Sort>& datatypes) {
    std::vector<cvc5::DatatypeDecl> declarations(datatypes.size());
    std::ranges::transform(datatypes, declarations.begin(), [&](Sort datatype) { return describe(datatype); });
    const std::vector<cvc5::Sort> declared = solver_.mkDatatypeSorts(declarations);
    for (std::size_t i = 0; i < datatypes.size(); ++i) {
      sorts_.emplace(datatypes[i], declared[i]);
      const cvc5::Datatype datatype = declared[i].getDatatype();
      for (std::size_t j = 0; j < datatype.getNumConstructors(); ++j) {
        const Constructor& made = store_[datatypes[i]].constructors[j];
        const cvc5::DatatypeConstructor constructor = datatype[j];
        functions_.emplace(made.make, constructor.getTerm());
        functions_.emplace(made.test, constructor.getTesterTerm());
        for (std::size_t k = 0; k < made.selectors.size(); ++k) {
          functions_.emplace(made.selectors[k], constructor[k].getTerm());
        }
      }
    }
  }

  cvc5::Term function(Function function) {
    if (const auto known = functions_.find(function); known != functions_.end()) return known->second;
    const FunctionInfo& info = store_[function];
    std::vector<cvc5::Sort> domain;
    domain.reserve(info.parameters.size());
    for (const Sort parameter : info.parameters) domain.push_back(sort(parameter));
    const cvc5::Sort range = sort(info.result);  // By now a datatype has declared its own functions.
    if (info.role == FunctionInfo::Role::Uninterpreted) {
      const cvc5::Sort type = domain.empty() ? range : solver_.mkFunctionSort(domain, range);
      functions_.emplace(function, solver_.mkConst(type, symbol_of(store_, function)));
    }
    return functions_.at(function);
  }

  // Applies `kind` to `parts`, followed by the translations of `terms`.
  cvc5::Term make(cvc5::Kind kind, const std::vector<Term>& terms, std::vector<cvc5::Term> parts = {}) const {
    for (const Term term : terms) parts.push_back(terms_.at(term));
    return solver_.mkTerm(kind, parts);
  }

  cvc5::Term build(const Node& node) {
    if (node.kind == Kind::True || node.kind == Kind::False) return solver_.mkBoolean(node.kind == Kind::True);
    if (node.kind == Kind::Integer) return solver_.mkInteger(node.digits);
    if (node.kind == Kind::Variable) return solver_.mkVar(sort(node.sort), symbol_of(store_, node));
    if (node.kind == Kind::Apply) {
      const cvc5::Kind kind = operator_of(store_[node.function].role);
      if (kind == cvc5::APPLY_UF && node.arguments.empty()) return function(node.function);
      return make(kind, node.arguments, {function(node.function)});
    }
    if (!is_quantifier(node)) return make(operator_of(node.kind), node.arguments);
    std::vector<cvc5::Term> parts = {make(cvc5::VARIABLE_LIST, node.variables), terms_.at(node.arguments[0])};
    if (patterns_ && !node.patterns.empty()) {
      std::vector<cvc5::Term> patterns;
      patterns.reserve(node.patterns.size());
      for (const Pattern& pattern : node.patterns) patterns.push_back(make(cvc5::INST_PATTERN, pattern));
      parts.push_back(solver_.mkTerm(cvc5::INST_PATTERN_LIST, patterns));
    }
    return solver_.mkTerm(operator_of(node.kind), parts);
  }

  cvc5::Solver& solver_;
  const Store& store_;
  bool patterns_;
  std::unordered_map<Sort, cvc5::Sort> sorts_;
  std::unordered_map<Function, cvc5::Term> functions_;
  std::unordered_map<Term, cvc5::Term> terms_;
};

class Cvc5Solver final : public Solver {
 public:
  Cvc5Solver(const Store& store, const Setup& setup)
      : store_(store), terms_(solver_, store, setup.configuration.patterns) {
    solver_.setOption("incremental", setup.configuration.incremental ? "true" : "false");
    solver_.setOption("produce-models", "true");
    solver_.setOption("rlimit-per", std::to_string(setup.resource_limit));
    solver_.setOption("seed", std::to_string(setup.seed));
    solver_.setOption("sat-random-seed", std::to_string(setup.seed));
    for (const auto& [name, value] : setup.configuration.options) solver_.setOption(name, value);
    solver_.setLogic("UFDTNIA");
  }

  void push() override { solver_.push(); }
  void pop() override { solver_.pop(); }
  void assume(Term term) override { solver_.assertFormula(terms_.term(term)); }

  void deny(std::span<const Case> cases) override {
    cvc5::Term any = solver_.mkFalse();
    for (const Case& one : cases) {
      cvc5::Term failure = terms_.term(one.claim).notTerm();
      for (const Term given : one.given) failure = failure.andTerm(terms_.term(given));
      any = cases.size() == 1 ? failure : any.orTerm(failure);
    }
    solver_.assertFormula(any);
  }

  Reply check() override {
    const cvc5::Result result = solver_.checkSat();
    resources_ = static_cast<std::uint64_t>(solver_.getStatistics().get("resource::resourceUnitsUsed").getInt());
    has_model_ = result.isSat();
    if (!result.isUnknown()) return {result.isUnsat() ? Answer::Unsat : Answer::Sat};
    switch (result.getUnknownExplanation()) {
      case cvc5::MEMOUT:
        throw std::bad_alloc();
      case cvc5::RESOURCEOUT:
      case cvc5::TIMEOUT:
      case cvc5::INTERRUPTED:
        return {Answer::Timeout, "resource limit"};
      default:
        return {Answer::Unknown, "incomplete"};
    }
  }

  std::vector<Value> values(std::span<const Term> terms) override try {
    if (!has_model_) return {};  // After giving up, cvc5 offers values that even ground hypotheses contradict.
    std::unordered_map<cvc5::Term, std::uint32_t> elements;
    std::vector<Value> result;
    for (const Term term : terms) {
      std::size_t room = kMostConstructors;
      result.push_back(terms_.value(solver_.getValue(terms_.term(term)), store_[term].sort, elements, room));
    }
    return result;
  } catch (const cvc5::CVC5ApiException&) {
    return {};
  }

  // As of the last check, since reading cvc5's statistics copies all of them.
  std::uint64_t resources() override { return resources_; }

 private:
  const Store& store_;
  cvc5::Solver solver_;
  Cvc5Terms terms_;
  std::uint64_t resources_ = 0;
  bool has_model_ = false;
};

class Cvc5Solvers final : public SolverFactory {
 public:
  std::unique_ptr<Solver> make(const Store& store, const Setup& setup) override {
    return std::make_unique<Cvc5Solver>(store, setup);
  }
};

}  // namespace

std::unique_ptr<SolverFactory> cvc5_solvers() { return std::make_unique<Cvc5Solvers>(); }

std::string cvc5_version() { return cvc5::Solver().getVersion(); }

}  // namespace whyrel::smt

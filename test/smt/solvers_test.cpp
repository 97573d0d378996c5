// The store, the printer and the two back ends.
#include <z3.h>

#include <array>
#include <catch2/catch.hpp>
#include <string>

#include "smt/contexts.h"
#include "smt/portfolio/tuning.h"
#include "smt/smtlib/printer.h"
#include "test/smt/support.h"

namespace whyrel::smt {
namespace {

// Tasks that use every kind of term. The first `valid` of them hold, and the last one does not.
struct Sampler : Sketch {
  Sampler() {
    arithmetic();
    datatypes();
    quantifiers();
    valid = tasks.size();
    const Term x = integer("x");
    ask(kEmptyContext, less(x, times(number(2), x)));
  }

  void arithmetic() {
    const Term x = integer("div");
    const Term huge = store.integer("123456789012345678901234567890");
    const Context context = extend(kEmptyContext, store.equal(x, number(-7)));
    ask(context, store.equal(store.arithmetic(Kind::Divide, {x, number(2)}), number(-4)));
    ask(context, store.equal(store.arithmetic(Kind::Modulo, {x, number(-2)}), number(1)));
    ask(context, store.arithmetic(Kind::LessEqual, {store.arithmetic(Kind::Subtract, {x, huge}), x}));
    ask(context, store.equal(store.ite(less(x, number(0)), store.arithmetic(Kind::Negate, {x}), x), number(7)));
    ask(context, store.disjunction({less(huge, x), store.conjunction({less(x, huge), less(x, number(0))})}));
  }

  void datatypes() {
    const Sort element = store.declare_sort("Int");
    const Sort tree = store.declare_datatype("Array");
    const Sort forest = store.declare_datatype("a |forest| \\ é");
    const Constructor node = store.add_constructor(tree, "node", {element, forest});
    const Constructor nil = store.add_constructor(forest, "nil", {});
    const Constructor cons = store.add_constructor(forest, "cons", {tree, forest});
    const Term f = store.fresh_constant("true", forest);
    const Term t = store.fresh_constant("", tree);
    ask(kEmptyContext, store.implies(store.apply(nil.test, {f}), store.equal(f, store.apply(nil.make))));
    ask(kEmptyContext, store.differ(store.apply(node.selectors[1], {t}), store.apply(cons.make, {t, f})));
  }

  // All three axioms bind the same variable term, and one of them under another binder.
  void quantifiers() {
    const Function f = store.declare_function("f", {Store::kInt, Store::kBool}, Store::kInt);
    const Function g = store.declare_function("?1$Int", {Store::kInt}, Store::kInt);
    const Term x = store.fresh_variable(Store::kInt);
    const Term y = store.fresh_variable(Store::kInt);
    const auto f_of = [&](Term term) { return store.apply(f, {term, Store::kTrue}); };
    const auto g_of = [&](Term term) { return store.apply(g, {term}); };
    Context context = extend(kEmptyContext, store.forall({x}, less(x, f_of(x)), {{f_of(x)}}));
    const Term above = store.exists({y}, store.conjunction({less(x, y), store.equal(g_of(x), y)}));
    context = extend(context, store.forall({x}, above, {{g_of(x)}}));
    const Term c = integer("c");
    ask(context, less(plus(c, number(1)), f_of(g_of(c))));
    ask(context, store.forall({x}, less(x, g_of(g_of(x)))));
  }

  std::size_t valid = 0;
};

Reply check(SolverFactory& solvers, const Configuration& configuration, const Problem& problem, const Query& query) {
  const auto solver = solvers.make(problem.store, {configuration, 0, 1'000'000});
  for (const Term term : hypotheses_between(problem, kEmptyContext, query.context)) solver->assume(term);
  const Case goal{.claim = query.claim};
  solver->deny({&goal, 1});
  return solver->check();
}

// What Z3's own reader of SMT-LIB answers.
std::string run_script(const std::string& script) {
  Z3_config config = Z3_mk_config();
  Z3_context context = Z3_mk_context(config);
  Z3_set_error_handler(context, nullptr);
  std::string output = Z3_eval_smtlib2_string(context, script.c_str());
  Z3_del_context(context);
  Z3_del_config(config);
  return output;
}

}  // namespace

TEST_CASE("the store shares equal terms and simplifies") {
  Sketch s;
  const Term x = s.integer("x");
  const Term p = s.less(x, s.number(1));
  CHECK(p == s.less(x, s.store.integer("001")));
  CHECK(x != s.integer("x"));
  CHECK(s.store.negation(s.store.negation(p)) == p);
  CHECK(s.store.conjunction({p, Store::kTrue, p}) == p);
  CHECK(s.store.conjunction({p, s.store.negation(p)}) == Store::kFalse);
  CHECK(s.store.disjunction({p, s.store.negation(p)}) == Store::kTrue);
  CHECK(s.store.disjunction({}) == Store::kFalse);
  CHECK(s.times(s.number(-999'999'999), s.number(999'999'999)) == s.number(-999'999'998'000'000'001));
  CHECK(s.times(s.number(1LL << 62), s.number(4)) == s.store.integer("18446744073709551616"));
  CHECK(s.store.arithmetic(Kind::Divide, {s.number(-7), s.number(-2)}) == s.number(4));
  CHECK(s.store.arithmetic(Kind::Modulo, {s.number(-7), s.number(-2)}) == s.number(1));
  CHECK(s.store[s.store.arithmetic(Kind::Divide, {s.number(1), s.number(0)})].kind == Kind::Divide);
}

TEST_CASE("the store rejects malformed terms") {
  Sketch s;
  const Term x = s.integer("x");
  CHECK_THROWS_AS(s.store.negation(x), std::logic_error);
  CHECK_THROWS_AS(s.store.equal(x, Store::kTrue), std::logic_error);
  CHECK_THROWS_AS(s.store.arithmetic(Kind::Add, {x}), std::logic_error);
  CHECK_THROWS_AS(s.store.integer("-1"), std::logic_error);
  CHECK_THROWS_AS(s.store.apply(s.store[x].function, {x}), std::logic_error);
}

TEST_CASE("a selector is simplified only on its own constructor") {
  Sketch s;
  const Sort either = s.store.declare_datatype("either");
  const Constructor left = s.store.add_constructor(either, "left", {Store::kInt});
  const Constructor right = s.store.add_constructor(either, "right", {Store::kInt});
  const Term value = s.store.apply(left.make, {s.number(3)});
  CHECK(s.store.apply(left.selectors[0], {value}) == s.number(3));
  CHECK(s.store[s.store.apply(right.selectors[0], {value})].kind == Kind::Apply);
  CHECK(s.store.apply(right.test, {value}) == Store::kFalse);
}

TEST_CASE("bound variables have no names, and substitution captures nothing") {
  Sketch s;
  const Term x = s.store.fresh_variable(Store::kInt);
  const Term y = s.store.fresh_variable(Store::kInt);
  const Term z = s.store.fresh_variable(Store::kInt);
  const Term unbounded = s.store.forall({x}, s.store.exists({y}, s.less(x, y)));
  CHECK(unbounded == s.store.forall({z}, s.store.exists({x}, s.less(z, x))));
  CHECK(unbounded != s.store.forall({x}, s.store.exists({y}, s.less(y, x))));
  CHECK(s.store[unbounded].free.empty());
  CHECK(s.store.substitute(s.store.exists({y}, s.less(x, y)), {{x, y}}) == s.store.exists({z}, s.less(y, z)));
  const Opened opened = s.store.open(unbounded);
  CHECK(s.store.forall(opened.variables, opened.body) == unbounded);
  const Term choice = s.store.ite(unbounded, s.number(0), s.number(1));
  CHECK(s.store.instantiate(unbounded, {&choice, 1}) == s.store.exists({y}, s.less(choice, y)));
  CHECK(s.store.forall({x, z, x}, s.less(x, s.number(0))) == s.store.forall({y}, s.less(y, s.number(0))));
}

TEST_CASE("patterns that a solver would reject are dropped") {
  Sketch s;
  const Function f = s.store.declare_function("f", {Store::kInt, Store::kInt}, Store::kInt);
  const Term x = s.store.fresh_variable(Store::kInt);
  const Term c = s.integer("c");
  const Term good = s.store.apply(f, {x, s.plus(c, s.number(1))});
  const Term branching = s.store.apply(f, {x, s.store.ite(s.less(c, s.number(0)), c, s.number(0))});
  const Term body = s.less(good, branching);
  CHECK(s.store.forall({x}, body, {{branching}, {x}, {c}, {}, {good, c}}) == s.store.forall({x}, body, {{good}}));
  CHECK(s.store[s.store.forall({x}, body, {{good}})].patterns.size() == 1);
}

TEST_CASE("each back end decides every kind of term") {
  const Sampler sampler;
  const auto solvers = native_solvers();
  const Configuration& configuration = sweep_configuration(GENERATE(Backend::Z3, Backend::Cvc5), Effort::Full);
  for (std::size_t i = 0; i < sampler.tasks.size(); ++i) {
    CAPTURE(name_of(configuration.backend), i);
    const Reply reply = check(*solvers, configuration, sampler, sampler.tasks[i].alternatives[0]);
    CHECK(name_of(reply.answer) == (i < sampler.valid ? "unsat" : "sat"));
  }
}

TEST_CASE("the solvers accept every configuration of the race") {
  const Sampler sampler;
  const auto solvers = native_solvers();
  for (const Entrant& entrant : entrants()) {
    CAPTURE(entrant.configuration.name);
    CHECK(check(*solvers, entrant.configuration, sampler, sampler.tasks[0].alternatives[0]).answer == Answer::Unsat);
    CHECK(check(*solvers, entrant.configuration, sampler, sampler.tasks.back().alternatives[0]).answer ==
          (entrant.configuration.linear ? Answer::Unknown : Answer::Sat));
  }
}

TEST_CASE("problems may give one name to different datatypes") {
  const auto solvers = native_solvers();
  for (const bool has_second : {false, true, false}) {
    Sketch s;
    const Sort sort = s.store.declare_datatype("t");
    const Constructor first = s.store.add_constructor(sort, "first", {});
    if (has_second) s.store.add_constructor(sort, "second", {});
    const Query query{kEmptyContext, s.store.apply(first.test, {s.store.fresh_constant("x", sort)})};
    CHECK(check(*solvers, sweep_configuration(Backend::Z3, Effort::Full), s, query).answer ==
          (has_second ? Answer::Sat : Answer::Unsat));
  }
}

TEST_CASE("a refutation comes with the values of the observed terms") {
  Sketch s;
  const Sort ref = s.store.declare_sort("Ref");
  const Sort list = s.store.declare_datatype("list");
  const Constructor nil = s.store.add_constructor(list, "nil", {});
  const Constructor cons = s.store.add_constructor(list, "cons", {ref, list});
  const Term p = s.store.fresh_constant("p", ref);
  const Term q = s.store.fresh_constant("q", ref);
  const Term l = s.store.fresh_constant("l", list);
  const Term x = s.integer("x");
  const std::string digits = "99999999999999999999999";
  Context context = s.extend(kEmptyContext, s.store.equal(s.plus(x, s.store.integer(digits)), s.number(0)));
  context = s.extend(context, s.store.equal(l, s.store.apply(cons.make, {q, s.store.apply(nil.make)})));
  s.ask(context, s.store.equal(p, q)).observed = {x, s.less(x, s.number(0)), p, q, l, s.integer("unconstrained")};

  const Outcome outcome = s.solved({.solver = GENERATE(Backend::Z3, Backend::Cvc5)})[0];
  REQUIRE(outcome.status == Status::Refuted);
  REQUIRE(outcome.model.size() == 6);
  CHECK(outcome.model[0] == Value{.kind = Value::Kind::Int, .digits = "-" + digits});
  CHECK(outcome.model[1] == Value{.kind = Value::Kind::Bool, .truth = true});
  CHECK(outcome.model[2].kind == Value::Kind::Element);
  CHECK(outcome.model[2] != outcome.model[3]);
  const Value end{.kind = Value::Kind::Datatype, .constructor = nil.make};
  CHECK(outcome.model[4] ==
        Value{.kind = Value::Kind::Datatype, .constructor = cons.make, .fields = {outcome.model[3], end}});
  CHECK(outcome.model[5].kind == Value::Kind::Int);
}

TEST_CASE("on giving up, Z3 offers a candidate model and cvc5 none") {
  Sketch s;
  const Function f = s.store.declare_function("f", {Store::kInt}, Store::kInt);
  const Term x = s.store.fresh_variable(Store::kInt);
  const Term axiom = s.store.forall({x}, s.less(x, s.store.apply(f, {x})), {{s.store.apply(f, {x})}});
  const Term value = s.store.apply(f, {s.number(3)});
  Task& task = s.ask(s.extend(kEmptyContext, axiom), s.less(s.number(4), value));
  task.effort = Effort::Quick;
  task.observed = {value};
  const Outcome outcome = s.solved({.solver = Backend::Z3})[0];
  CHECK(outcome.status == Status::Unknown);
  CHECK(outcome.model == std::vector<Value>{{.kind = Value::Kind::Int, .digits = "4"}});
  CHECK(s.solved({.solver = Backend::Cvc5})[0].model.empty());
}

TEST_CASE("a resource limit stops a matching loop, at the same count each time") {
  Sketch s;
  const Function f = s.store.declare_function("f", {Store::kInt}, Store::kInt);
  const Term x = s.store.fresh_variable(Store::kInt);
  const auto f_of = [&](Term term) { return s.store.apply(f, {term}); };
  const Term growing = s.less(f_of(x), s.plus(f_of(s.plus(x, f_of(x))), f_of(s.plus(x, x))));
  const Context context = s.extend(kEmptyContext, s.store.forall({x}, growing, {{f_of(x)}}));
  s.ask(context, s.less(f_of(s.integer("c")), s.number(0))).effort = Effort::Quick;
  const Options options{.solver = GENERATE(Backend::Z3, Backend::Cvc5)};
  const Outcome first = s.solved(options)[0];
  CHECK(first.status == Status::Unknown);
  REQUIRE(first.attempts.size() == 1);
  CHECK(first.attempts[0].reason == "resource limit");
  CHECK(first.attempts[0].resources > 0);
  CHECK(first.attempts[0].resources == s.solved(options)[0].attempts[0].resources);
}

TEST_CASE("the race proves what E-matching cannot") {
  Sketch s;
  const Function p = s.store.declare_function("p", {Store::kInt}, Store::kBool);
  const Function unused = s.store.declare_function("unused", {Store::kInt}, Store::kBool);
  const Term x = s.store.fresh_variable(Store::kInt);
  const Term axiom = s.store.forall({x}, s.store.apply(p, {x}), {{s.store.apply(unused, {x})}});
  s.ask(s.extend(kEmptyContext, axiom), s.store.apply(p, {s.number(1)}));
  const Outcome outcome = s.solved()[0];
  CHECK(outcome.status == Status::Proved);
  CHECK(outcome.attempts.front().answer == Answer::Unknown);
}

TEST_CASE("printed queries stand alone and mean the same") {
  const Sampler sampler;
  for (std::size_t i = 0; i < sampler.tasks.size(); ++i) {
    const std::string script = to_smtlib(sampler, sampler.tasks[i].alternatives[0], "two\n(lines");
    CAPTURE(script);
    CHECK(run_script(script) == (i < sampler.valid ? "unsat\n" : "sat\n"));
  }
  CHECK_THAT(to_smtlib(sampler, sampler.tasks[0].alternatives[0]), !Catch::Contains("declare-datatypes"));
}

TEST_CASE("sharing keeps printed text small, under binders too") {
  Sketch s;
  const Function f = s.store.declare_function("f", {Store::kInt, Store::kInt}, Store::kInt);
  const Term x = s.store.fresh_variable(Store::kInt);
  const auto doubled = [&](Term term) {
    for (int i = 0; i < 60; ++i) term = s.store.apply(f, {term, term});
    return term;
  };
  const Term open = s.store.forall({x}, s.less(x, doubled(x)));
  const Term closed = s.less(s.number(0), doubled(s.integer("c")));
  const std::string script = to_smtlib(s, {s.extend(s.extend(kEmptyContext, open), closed), Store::kTrue});
  CHECK(script.size() < 20'000);
  CHECK_THAT(script, Catch::Contains("(define-fun ?t1 ((?1$Int Int)) Int"));
}

TEST_CASE("a very deep term is printed without recursion") {
  Sketch s;
  const Function f = s.store.declare_function("f", {Store::kInt}, Store::kInt);
  Term term = s.number(0);
  for (int i = 0; i < 50'000; ++i) term = s.store.apply(f, {term});
  CHECK(to_smtlib(s, {kEmptyContext, s.less(term, s.number(0))}).size() < 500'000);
}

TEST_CASE("nothing of one problem reaches the next one that its worker sweeps") {
  std::array<Sketch, 3> sketches;
  std::vector<const Problem*> problems;
  for (Sketch& s : sketches) {
    const Term small = s.less(s.integer("n"), s.number(0));
    const Context context = problems.size() == 1 ? kEmptyContext : s.extend(kEmptyContext, small);
    s.ask(context, small).effort = Effort::Quick;
    problems.push_back(&s);
  }
  const Results results = solve(problems, {.jobs = 1});
  CHECK(statuses({results[{0, 0}], results[{1, 0}], results[{2, 0}]}) == Names{"proved", "refuted", "proved"});
}

}  // namespace whyrel::smt

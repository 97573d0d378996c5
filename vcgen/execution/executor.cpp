// Runs a procedure on symbolic states. Each statement adds a bounded number of hypotheses and branches are joined, so
// the result is the weakest precondition in passive form, and is linear in the procedure's size.
#include <algorithm>
#include <utility>

#include "vcgen/conditions.h"
#include "vcgen/execution/loop_changes.h"
#include "vcgen/goals/goals.h"
#include "vcgen/ir/build.h"
#include "vcgen/ir/validation.h"

namespace whyrel::vcgen {
namespace {

using ir::GoalKind;

// Whether what follows an assertion may rely on it. The other kinds say nothing that a later goal needs, and assuming
// one that is false would hide later failures.
bool informs_later_goals(const ir::Obligation& obligation) {
  switch (obligation.kind) {
    case GoalKind::Postcondition:
    case GoalKind::InvariantEntry:
    case GoalKind::InvariantPreserved:
    case GoalKind::ReadEffect:
    case GoalKind::WriteEffect:
    case GoalKind::Lemma:
    case GoalKind::Encapsulation:
    case GoalKind::BoundaryMonotonicity:
    case GoalKind::Framing:
    case GoalKind::CouplingMonotonicity:
    case GoalKind::Refinement:
    case GoalKind::AlignedCall:
    case GoalKind::Linking:
    case GoalKind::Witness:
      return false;
    default:
      return obligation.role == ir::Role::Proof;
  }
}

std::set<ir::AdmissionId> withheld_from(const ir::Procedure& procedure, const Options& options) {
  std::set<ir::AdmissionId> withheld = options.withheld;
  if (procedure.admits) withheld.insert(*procedure.admits);
  return withheld;
}

std::vector<Term*> terms_in(Conditions& conditions) {
  auto& [store, hypotheses, tasks] = conditions.problem;
  std::vector<Term*> terms{&conditions.trace.null};
  for (smt::Hypothesis& hypothesis : hypotheses) terms.push_back(&hypothesis.term);
  for (smt::Task& task : tasks) {
    for (smt::Query& query : task.alternatives) terms.push_back(&query.claim);
    for (Term& observed : task.observed) terms.push_back(&observed);
  }
  for (auto& [id, constant] : conditions.trace.classes) terms.push_back(&constant);
  for (Event& event : conditions.trace.events) {
    terms.push_back(&event.path);
    if (auto* branch = std::get_if<BranchEvent>(&event.form)) terms.push_back(&branch->condition);
    if (auto* allocation = std::get_if<AllocateEvent>(&event.form)) terms.push_back(&allocation->reference);
  }
  return terms;
}

class Executor {
 public:
  Executor(const ir::Program& program, const ir::Procedure& procedure, const Options& options, Conditions& out)
      : options_(options),
        out_(out),
        encoder_(out.problem, program, procedure, withheld_from(procedure, options)),
        store_(encoder_.store),
        heap_(encoder_.heap),
        hypotheses_(encoder_.hypotheses),
        facts_(encoder_, options.skip_trusted),
        goals_(encoder_, facts_, options, out) {}

  void run() {
    facts_.add_landmark(state_);
    run(encoder_.procedure.body);
    for (const auto& [variable, version] : heap_.initial_versions()) {
      out_.trace.entry.push_back({variable, heap_.symbol_of(version)});
    }
    encoder_.values.describe(out_.trace);
    for (const auto& [id, symbol] : encoder_.functions.symbols()) out_.trace.functions.emplace(symbol, id);
  }

 private:
  Scope scope() const { return Scope::in(state_); }
  Term term(const ir::Expr& expr) { return encoder_.term(expr, scope()); }

  void run(const ir::Block& block) {
    for (const ir::Statement& statement : block) {
      range_ = statement.range;
      std::visit([this](const auto& form) { execute(form); }, statement.form);
    }
  }

  void note(decltype(Event::form) form) { out_.trace.events.push_back({std::move(form), range_, hypotheses_.path()}); }

  void execute(const ir::Assign& form) { heap_.assign(state_, form.target, encoder_.value(form.value, scope())); }

  void execute(const ir::Store& form) {
    const Term object = term(form.object);
    heap_.store(state_, form.field, object, encoder_.value(form.value, scope()));
  }

  void execute(const ir::Allocate& form) {
    const Side side = form.target.side;
    const Scope before = scope();
    const Class& declared = encoder_.program.layout.classes[form.id];
    const Term object = store_.fresh_constant("new." + declared.name, encoder_.values.reference_sort());
    const Term is_fresh = heap_.allocate(state_, side, object);
    hypotheses_.assume(store_.conjunction(
        {is_fresh, encoder_.values.has_class(object, form.id), store_.differ(object, encoder_.values.null())}));
    for (std::size_t i = 0; i < declared.fields.size(); ++i) {
      heap_.store(state_, ir::Variable::field(declared.fields[i], side), object,
                  encoder_.value(form.fields.at(i), before));
    }
    heap_.assign(state_, form.target, object);
    note(AllocateEvent{side, object});
  }

  // Neither reference was paired before, so nothing has been said of their partners.
  void execute(const ir::Connect& form) {
    const Term left = term(form.references.left);
    hypotheses_.assume(store_.equal(encoder_.values.partner(Side::Left, left), term(form.references.right)));
    heap_.connect(state_, left);
  }

  void execute(const ir::Havoc& form) {
    std::vector<Forgotten> forgotten;
    for (const ir::Change& change : form.changes) {
      forgotten.push_back({change.variable});
      if (change.region) forgotten.back().region = encoder_.region(change.region, scope());
    }
    const State before = state_;
    heap_.forget(state_, forgotten, hypotheses_.path());
    HavocEvent event{form.cause};
    state_.for_each_difference(before, [&](ir::Variable variable) {
      event.unknowns.push_back({variable, heap_.symbol_of(state_.find(variable))});
    });
    note(std::move(event));
    landmark_is_due_ = true;
  }

  void execute(const ir::Assume& form) {
    if (form.trusted && options_.skip_trusted) return;
    hypotheses_.assume(term(form.formula));
    if (std::exchange(landmark_is_due_, false)) facts_.add_landmark(state_);
  }

  void execute(const ir::Assert& form) {
    goals_.check(form, state_);
    if (informs_later_goals(form.obligation)) hypotheses_.assume(term(form.formula));
  }

  void execute(const ir::Label& form) { encoder_.record(form.id, state_); }

  void execute(const ir::Branch& form) {
    const Term condition = encoder_.background.name("branch", term(form.condition));
    note(BranchEvent{condition});
    const State before = state_;
    hypotheses_.on_path(condition, [&] { run(form.then); });
    const State then = std::exchange(state_, before);
    hypotheses_.on_path(store_.negation(condition), [&] { run(form.otherwise); });
    state_ = heap_.join(condition, then, state_);
  }

  // The usual rule: the invariants hold at first, and an iteration from any state that meets them restores them.
  void execute(const ir::Loop& loop) {
    const Range range = range_;
    for (const ir::Invariant& invariant : loop.invariants)
      goals_.check({invariant.formula, invariant.on_entry}, state_);
    forget_iterations(loop);
    for (const ir::Invariant& invariant : loop.invariants) hypotheses_.assume(term(invariant.formula));
    facts_.add_landmark(state_);
    landmark_is_due_ = false;
    run(loop.head);
    range_ = range;
    const Term guard = encoder_.background.name("guard", term(loop.guard));
    note(BranchEvent{guard});
    const State at_guard = state_;
    hypotheses_.tentatively([&] {
      hypotheses_.on_path(guard, [&] {
        run(loop.body);
        for (const ir::Invariant& invariant : loop.invariants)
          goals_.check({invariant.formula, invariant.preserved}, state_);
      });
    });
    state_ = at_guard;
    hypotheses_.assume(store_.negation(guard));
  }

  void forget_iterations(const ir::Loop& loop) {
    std::map<ir::Variable, ir::Expr> frame;
    for (const ir::Change& change : loop.frame) frame.emplace(change.variable, change.region);
    ir::Havoc havoc{changes_of(loop, encoder_.reads), ir::Havoc::Cause::Loop};
    std::erase_if(havoc.changes, [&](const ir::Change& change) {
      return change.variable.kind == ir::Variable::Kind::Global && frame.contains(change.variable);
    });
    execute(havoc);
    for (const ir::Change& change : havoc.changes) {
      const auto kept = frame.find(change.variable);
      if (kept == frame.end()) continue;
      const Scope since = encoder_.at(loop.since, scope());
      heap_.keep(state_, since.state, {change.variable, encoder_.region(kept->second, since)}, hypotheses_.path());
    }
  }

  const Options& options_;
  Conditions& out_;
  Encoder encoder_;
  smt::Store& store_;
  Heap& heap_;
  Hypotheses& hypotheses_;
  Facts facts_;
  Goals goals_;
  State state_;
  Range range_;
  bool landmark_is_due_ = false;
};

}  // namespace

Conditions generate(const ir::Program& program, const ir::Procedure& procedure, const Options& options) {
  ir::validate(procedure);
  Conditions conditions;
  Executor(program, procedure, options, conditions).run();
  conditions.problem.store.keep_only(terms_in(conditions));
  return conditions;
}

}  // namespace whyrel::vcgen

// One run of the interpreter. Its parts are in interpreter.cpp (entry and checks), accesses.cpp (effects and
// boundaries), commands.cpp, calls.cpp and biprograms.cpp.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "interpreter/formulas.h"

namespace whyrel::interpreter {

class Machine {
 public:
  Machine(const typed::Program& program, const Options& options, State state);

  Outcome run(typed::MethodId method, const BySide<std::vector<Value>>& arguments) &&;
  Outcome run(typed::BimethodId bimethod, const BySide<std::vector<Value>>& arguments) &&;
  Outcome run(typed::UnitId unit, const typed::Lemma& lemma) &&;

 private:
  using Expr = typed::Expr;
  using Kind = ir::GoalKind;
  using Part = ir::Aspect::Part;
  using Ending = Outcome::Ending;

  static constexpr std::size_t kMostEvents = 500;

  // Thrown to end the run.
  struct Stop {};

  // A claim, and where its goal stands.
  struct Claim {
    Kind kind;
    Range range;
    std::string subject;  // Such as "the postcondition".
    std::optional<Side> side;
    ir::Aspect aspect;
  };

  // Locations, with their regions evaluated. An unknown region might hold anything.
  struct Footprint {
    std::set<GlobalId> globals;
    bool alloc = false;
    std::vector<std::pair<std::optional<FieldId>, Value>> fields;
  };
  struct Access {
    enum class Mode { Read, Write };
    using Slot = std::pair<Reference, FieldId>;
    Mode mode;
    std::variant<typed::AllocLocation, GlobalId, Slot> location;
  };

  struct Activation {
    std::string owner;
    bool relational = false;
    State entry;
    Variables variables;
    Variables entry_variables;
    BySide<std::vector<typed::Symbol>> in_scope;
    BySide<std::optional<Footprint>> may_read;  // Nothing if there is no restriction.
    BySide<std::optional<Footprint>> may_write;
    BySide<std::vector<const typed::Location*>> boundaries;
    std::optional<typed::MethodId> method;
    Range at;  // The command that is running.
    // Parts of that command that were evaluated on both sides together, because of an aligned call.
    std::map<std::pair<const typed::Node*, Side>, Value> evaluated;
  };

  // How a precondition is treated: a caller must meet it, but a run only starts where it holds.
  struct Demand {
    std::optional<Range> call;
    Range callee;
  };

  // Which part of a biprogram runs. A one-sided step runs the projection, but the body of WhileL or WhileR keeps its
  // relational annotations.
  struct View {
    std::optional<Side> only;
    bool annotated = true;

    bool runs(Side side) const { return only.value_or(side) == side; }
  };

  // interpreter.cpp
  Outcome start(typed::UnitId unit, const std::function<void()>& action);
  void fill_in_defaults();
  void assume_axioms(typed::UnitId unit);
  void assume_arguments(const typed::Signature& signature, Side side, const std::vector<Value>& arguments);
  [[noreturn]] void stop(Ending ending, Range range, std::string reason);
  void tick(const Budget::Step& step, Range range);
  Activation& top() { return stack_.back(); }
  Scope scope(Side side) { return {&state_, &top().variables, side, &top().entry, &top().entry_variables}; }
  Snapshot snapshot(const Activation& activation) const;
  void report(const Activation& activation, const Claim& claim, std::string message, FalseConjunct conjunct = {});
  bool check(const Claim& claim, Truth holds, std::vector<Observation> values = {});
  void check(const Claim& claim, const Expr& formula, const Scope& where);
  void require(const Claim& claim, Truth holds, std::vector<Observation> values = {});
  void assume(Range range, const std::string& subject, Truth holds);
  void note_undecided(Range range);
  bool decide(const Value& condition, Range range);
  Value choose(const Choice& choice);
  std::optional<BySide<Value>> jump(Jump::Kind kind, Range range);
  void observe(Visit::Kind kind, Range range, std::optional<Side> only, const Scope& where) const;
  void repeat(Range range, std::optional<Side> only, const std::function<void(Kind)>& invariants,
              const std::function<bool()>& iteration);
  void assuming(const std::function<void()>& checks);
  Observation observation(const Expr& expr, Side side, Value value);

  // accesses.cpp
  void add(Footprint& footprint, const typed::Location& location, const Scope& where);
  static Truth covers(const Footprint& footprint, const Access& access);
  static ir::Aspect aspect_of(const Access& access, Side side);
  std::string describe(const Access& access) const;
  void perform(const Access& access, Side side);
  void write(const Access& access, Side side, Value& location, Value value);
  void perform_all(const Activation& callee, Side side);
  void perform_reads(const Expr& expr, const std::vector<Value>& parts, Side side);
  void check_loop_effects(const typed::Effects& effects, Kind kind, Side side);
  Value boundary_region(typed::UnitId module, const State& state, Side side);

  // commands.cpp
  Value evaluate(const Expr& expr, Side side);
  void check_safety(const Expr& expr, const std::vector<Value>& parts, Side side);
  void require_object(const Expr& expr, const Value& object, Side side);
  void require_index(const Expr& expr, const Value& array, const Value& index, Side side);
  bool test(const Expr& guard, Side side);
  void execute(const typed::Block& block, Side side);
  void execute(const typed::Command& command, Side side);
  void declare(const typed::Symbol& local, Side side, Range range);
  void assign(const typed::Target& target, Value value, Side side);
  void store(const Value& object, FieldId field, Value value, Side side);
  void allocate(const typed::New& form, Side side, Range range);
  void loop(const typed::While& form, Side side, Range range);
  Value measure(const std::optional<typed::Clause>& variant, Side side);
  void iterate(const std::optional<typed::Clause>& variant, const Value& before, Side side, Range range,
               const std::function<void()>& body);
  bool must_terminate(Side side) const { return options_.all_exists && side == Side::Right; }

  // calls.cpp
  static void bind(Variables& variables, const typed::Signature& signature, const std::vector<Value>& arguments,
                   const Value& result);
  Variables bind(typed::MethodId method, const std::vector<Value>& arguments, const Value& result = {}) const;
  void demand(const Demand& how, const std::string& subject, const Expr& formula, const Scope& where);
  void demand_arguments(const Demand& how, const typed::Signature& signature, const std::vector<Value>& arguments,
                        Side side);
  void demand_precondition(const Demand& how, typed::MethodId method, const std::vector<Value>& arguments, Side side);
  void demand_precondition(const Demand& how, const typed::Bimethod& bimethod,
                           const BySide<std::vector<Value>>& arguments);
  void for_each_invariant(const typed::Bimethod& bimethod,
                          const std::function<void(const typed::Predicate&, Side)>& visit) const;
  void enter(Activation activation);
  void set_up(Activation& activation, const typed::Signature& signature, const std::vector<Value>& arguments,
              Side side);
  void permit(Activation& activation, typed::MethodId method, const std::vector<Value>& arguments, Side side);
  void leave();
  void conclude(const Claim& claim, const Expr& formula, const Scope& where, bool has_body);
  void check_result(const typed::Symbol& result, Side side, Range range);
  void check_descent(typed::MethodId callee, const std::vector<Value>& arguments, Side side, Range call);
  Value call(const typed::MethodCall& form, const std::vector<Value>& arguments, Side side, Range range);
  Value invoke(typed::MethodId id, const std::vector<Value>& arguments, Side side, Range call);
  BySide<Value> invoke(typed::BimethodId id, const BySide<std::vector<Value>>& arguments, Range call);
  std::optional<BySide<Value>> enter_or_skip(Activation callee, Range call);
  void check_postcondition(typed::MethodId id, const std::vector<Value>& arguments, Side side);
  void check_postcondition(const typed::Bimethod& bimethod, const BySide<std::vector<Value>>& arguments);
  Activation activation_of(const typed::Bimethod& bimethod, const BySide<std::vector<Value>>& arguments);
  std::optional<typed::MethodId> counterpart(const typed::Bimethod& bimethod, Side side) const;
  void stand_in(const typed::Symbol& result, Side side, Range call);

  // biprograms.cpp

  void execute(const typed::Biblock& block, View view);
  void execute(const typed::Bicommand& command, View view);
  void run_aligned_calls(const BySide<std::vector<Expr>>& exprs, bool all);
  BySide<bool> test(const BySide<Expr>& guards, View view);
  void loop(const typed::Biwhile& form, View view, Range range);
  void check_invariant(const Claim& claim, const Expr& formula, View view);
  void connect(const typed::Connect& form, Range range);
  void pick(const typed::HavocRight& form, Range range);

  const typed::Program& program_;
  const Options& options_;
  Evaluator evaluator_;
  Budget steps_;
  State state_;
  std::deque<Activation> stack_;
  BySide<std::vector<typed::UnitId>> modules_;
  std::optional<Range> doubt_;
  std::optional<Range> stand_in_;
  bool assuming_ = false;  // Checks count as assumptions.
  Outcome outcome_;
};

}  // namespace whyrel::interpreter

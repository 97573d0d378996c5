#include "vcgen/ir/validation.h"

#include <fmt/core.h>

#include <map>
#include <set>
#include <stdexcept>
#include <utility>

#include "vcgen/ir/build.h"

namespace whyrel::ir {
namespace {

class Validator {
 public:
  explicit Validator(const Procedure& procedure) : procedure_(procedure) {}

  void run() {
    visit(procedure_.body);
    for (const auto& [temporary, range] : read_unset_) {
      if (ever_set_.contains(temporary)) fail("a temporary is read where it is stale", range);
    }
  }

 private:
  using Name = std::variant<Variable, LabelId>;

  [[noreturn]] void fail(std::string_view fault, Range range) const {
    throw std::logic_error(fmt::format("in `{}`, at line {}, {}", procedure_.owner, range.begin.line, fault));
  }

  bool is_temporary(Variable variable) const {
    return variable.kind == Variable::Kind::Local &&
           procedure_.locals.at(variable.index).role == Local::Role::Temporary;
  }

  void set(Name name) {
    const auto [entry, is_new] = positions_.try_emplace(name, live_.size());
    if (is_new) live_.push_back(name);
    if (entry->second < before_loop_) fail("a loop overwrites a temporary or a label from outside it", range_);
  }

  void write(Variable variable) {
    if (!is_temporary(variable)) return;
    ever_set_.insert(variable);
    set(variable);
  }

  std::size_t position_of(LabelId label) const {
    const auto found = positions_.find(label);
    if (found == positions_.end()) fail("a label is used where it is stale", range_);
    return found->second;
  }

  // The expression is evaluated in a state in which only the first `known` of the live names had been set.
  void read(const Expr& expr, std::size_t known) {
    if (const auto* at = std::get_if<At>(&expr->form)) known = position_of(at->label);
    if (const auto* form = std::get_if<Read>(&expr->form); form != nullptr && is_temporary(form->variable)) {
      const auto found = positions_.find(form->variable);
      if (found == positions_.end() || found->second >= known) read_unset_.emplace(form->variable, range_);
    }
    for_each_child(expr, [&](const Expr& child) { read(child, known); });
  }

  void read(const Expr& expr) {
    if (expr) read(expr, live_.size());
  }

  void visit(const Block& block) {
    for (const Statement& statement : block) {
      range_ = statement.range;
      std::visit([this](const auto& form) { check(form); }, statement.form);
    }
  }

  void visit_scoped(const Block& block) {
    const std::size_t outer = live_.size();
    visit(block);
    for (; live_.size() > outer; live_.pop_back()) positions_.erase(live_.back());
  }

  void check(const Assign& form) {
    // The generator takes new objects to differ from all earlier ones.
    if (form.target.kind == Variable::Kind::Alloc) throw std::logic_error("alloc is assigned");
    read(form.value);
    write(form.target);
  }

  void check(const Store& form) {
    read(form.object);
    read(form.value);
  }

  void check(const Allocate& form) {
    for (const Expr& value : form.fields) read(value);
    write(form.target);
  }

  void check(const Connect& form) {
    for (const Side side : kSides) read(form.references[side]);
  }

  void check(const Havoc& form) {
    for (const Change& change : form.changes) read(change.region);
    for (const Change& change : form.changes) write(change.variable);
  }

  void check(const Assume& form) { read(form.formula); }
  void check(const Assert& form) { read(form.formula); }
  void check(const Label& form) { set(form.id); }

  void check(const Branch& form) {
    read(form.condition);
    visit_scoped(form.then);
    visit_scoped(form.otherwise);
  }

  void check(const Loop& loop) {
    for (const Invariant& invariant : loop.invariants) read(invariant.formula);
    for (const Change& change : loop.frame) {
      if (change.region) read(change.region, position_of(loop.since));
    }
    const std::size_t outer = std::exchange(before_loop_, live_.size());
    visit(loop.head);
    read(loop.guard);
    visit_scoped(loop.body);
    before_loop_ = outer;
  }

  const Procedure& procedure_;
  Range range_;
  std::vector<Name> live_;                 // What holds a value here, in the order in which it was set.
  std::map<Name, std::size_t> positions_;  // In `live_`.
  std::size_t before_loop_ = 0;            // How many were live before the innermost loop.
  std::set<Variable> ever_set_;
  std::map<Variable, Range> read_unset_;
};

}  // namespace

void validate(const Procedure& procedure) { Validator(procedure).run(); }

}  // namespace whyrel::ir

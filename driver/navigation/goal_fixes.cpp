// The clauses that a goal lacks. Each is only a proposal, which the next run checks like any other text.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "driver/navigation/clauses.h"
#include "driver/navigation/fixes.h"
#include "driver/navigation/goal_site.h"
#include "explain/counterexample.h"
#include "frontend/typed/printer.h"
#include "frontend/typed/walk.h"
#include "infer/terms/rewrite.h"
#include "interpreter/contracts.h"
#include "smt/workers/stack.h"

namespace whyrel::driver::navigation {
namespace {

using ir::GoalKind;

// Where a clause goes.
struct Home {
  Declared member;
  const typed::Signature* signature;
  std::optional<Side> side;  // Of a bimethod.
};

bool has_like_types(const typed::Signature& one, const typed::Signature& other) {
  return std::ranges::equal(one.parameters, other.parameters, {}, &typed::SymbolInfo::type, &typed::SymbolInfo::type);
}

bool has_clauses(const typed::Method& method) {
  return method.effects.range.known() || !method.preconditions.empty() || !method.postconditions.empty();
}

template <typename Member>
Declared declared(const typed::Program& program, const Member& member) {
  return {member.range.file, program.units[member.unit].name, member.name};
}

// Clients see only the interface's spec, so a clause goes there unless the module alone has one.
Home home_of(const typed::Program& program, const typed::Method& method) {
  const typed::Method* published = method.implements ? &program.methods[*method.implements] : nullptr;
  const typed::Method& home =
      published != nullptr && (has_clauses(*published) || !has_clauses(method)) ? *published : method;
  return {declared(program, home), &home.signature};
}

// A bimethod with no effects of its own has those of its methods.
std::optional<Home> home_of_effects(const typed::Program& program, const GoalSite& site) {
  if (site.method() != nullptr) return home_of(program, *site.method());
  const typed::Bimethod& bimethod = *site.bimethod();
  if (bimethod.effects) return Home{declared(program, bimethod), &site.signature(), site.side()};
  const std::optional<typed::MethodId> id = bimethod.methods[site.side()];
  if (!id || !has_like_types(program.methods[*id].signature, site.signature())) return std::nullopt;
  return home_of(program, program.methods[*id]);
}

std::string source_of(const typed::Program& program, const typed::Expr& formula) {
  return typed::to_source(program, formula, typed::Place::Formula);
}

bool reads_state(const typed::Expr& expr) {
  return infer::contains(expr, [](const typed::Expr& part) {
    return infer::as<typed::GlobalRead>(part) != nullptr || infer::as<typed::FieldRead>(part) != nullptr ||
           infer::as<typed::IndexRead>(part) != nullptr || infer::as<typed::Image>(part) != nullptr;
  });
}

bool lacks_effect(const GoalResult& goal) {
  const ir::Obligation& claim = goal.obligation;
  return claim.aspect.location && (claim.kind == GoalKind::ReadEffect || claim.kind == GoalKind::WriteEffect);
}

// The ways to write the locations that an effect goal lacks, the narrowest first.
std::vector<std::set<std::string>> locations_for(const typed::Program& program, const GoalResult& goal,
                                                 const GoalSite& site, const Home& home) {
  const ir::Variable location = goal.obligation.aspect.location.value();
  if (location.kind == ir::Variable::Kind::Alloc) return {{"alloc"}};
  if (location.kind == ir::Variable::Kind::Global) return {{program.layout.globals[GlobalId{location.index}].name}};
  const FieldId field{location.index};
  const std::set<std::string> everywhere{"alloc`" + program.layout.fields[field].name};
  std::set<std::string> narrow;
  bool is_sure = true;
  for (const typed::Expr& region : site.regions()) {
    const typed::Expr first = site.on_entry(region);
    if (!first) return {everywhere};
    is_sure = is_sure && !reads_state(first);
    const typed::Expr renamed = infer::substitute(first, infer::renaming(site.signature(), *home.signature));
    narrow.insert(source_of(program, typed::make(typed::Image{renamed, field}, Type::region())));
  }
  if (narrow.empty()) return {everywhere};
  return is_sure ? std::vector{narrow} : std::vector{narrow, everywhere};
}

// From each location to `rd`, `wr` or `rw`.
using Accesses = std::map<std::string, std::string>;

void add_accesses(Accesses& accesses, const GoalResult& goal, const std::set<std::string>& locations) {
  const char* word = goal.obligation.kind == GoalKind::ReadEffect ? "rd" : "wr";
  for (const std::string& location : locations) {
    std::string& known = accesses.try_emplace(location, word).first->second;
    if (known != word) known = "rw";
  }
}

std::string effects_text(const Accesses& accesses) {
  std::map<std::string, std::string> lists;
  for (const auto& [location, word] : accesses) lists[word] += (lists[word].empty() ? "" : ", ") + location;
  std::string text;
  for (const auto& [word, list] : lists) text += fmt::format("{}{} {}", text.empty() ? "" : "; ", word, list);
  return text;
}

// What a guard such as `i < n` bounds from below. Null if it is of no such form.
typed::Expr distance_to_exit(const typed::Expr& guard) {
  const auto* test = guard ? infer::as<typed::Operation>(guard) : nullptr;
  if (test == nullptr || test->operands.empty() || typed::calls_method(guard)) return nullptr;
  if (test->op == Op::And) {
    for (const typed::Expr& operand : test->operands) {
      if (typed::Expr distance = distance_to_exit(operand)) return distance;
    }
  }
  const bool ascends = test->op == Op::Less || test->op == Op::LessEqual;
  if (!ascends && test->op != Op::Greater && test->op != Op::GreaterEqual) return nullptr;
  const typed::Expr& high = test->operands[ascends ? 1 : 0];
  const typed::Expr& low = test->operands[ascends ? 0 : 1];
  return infer::constant_of(low) == 0 ? high : infer::apply(Op::Subtract, {high, low});
}

class GoalFixer {
 public:
  GoalFixer(const GoalResult& goal, const Result& result, const GoalSite& site)
      : goal_(goal), result_(result), program_(*result.program), site_(site) {}

  std::vector<Fix> run() && {
    inherit_preconditions();
    const GoalKind kind = goal_.obligation.kind;
    if (lacks_effect(goal_)) {
      keep_fresh();
      allow_effect();
    }
    if (kind == GoalKind::NullDereference) rule_out(infer::null());
    if (kind == GoalKind::DivisionByZero) rule_out(infer::number(0));
    if (kind == GoalKind::Termination) bound_loop();
    return std::move(fixes_);
  }

 private:
  void add(std::optional<Fix> fix) {
    if (fix && std::ranges::count(fixes_, fix->title, &Fix::title) == 0) fixes_.push_back(*std::move(fix));
  }

  void add_to_loop(Range loop, const Opening& opening, const char* word, const std::string& formula) {
    // Inferred text may stand where the clause would go.
    const bool is_written = opening.last.known() && opening.last.file.index < result_.sources.size();
    const std::string_view last = is_written ? result_.sources.text(opening.last) : "";
    if (last == "do" || last == "}")
      add(add_loop_clause(result_.sources, loop, opening, fmt::format("{} {{ {} }}", word, formula)));
  }

  // The narrowest effect for this goal comes first, and then those for all such goals of the member.
  void allow_effect() {
    const std::optional<Home> home = home_of_effects(program_, site_);
    if (!home) return;
    const auto offer = [&](const Accesses& accesses) {
      add(add_effects(result_.sources, home->member, effects_text(accesses), home->side));
    };
    Accesses all;
    for (const std::set<std::string>& locations : locations_for(program_, goal_, site_, *home)) {
      Accesses own;
      add_accesses(own, goal_, locations);
      offer(own);
      if (all.empty()) all = own;
    }
    for (const GoalResult& other : result_.goals) {
      if (other.proved() || other.owner != goal_.owner || !lacks_effect(other) ||
          other.outcome.status == smt::Status::Skipped ||
          other.obligation.aspect.location->side != goal_.obligation.aspect.location->side)
        continue;
      add_accesses(all, other, locations_for(program_, other, GoalSite::of(other, program_).value(), *home).front());
    }
    offer(all);
  }

  // A new object needs no effect, but a loop that assigns its variable forgets that it is new.
  void keep_fresh() {
    if (site_.method() == nullptr || goal_.obligation.aspect.location->kind != ir::Variable::Kind::Field) return;
    for (const typed::Expr& region : site_.regions()) {
      const infer::Exprs* members = infer::operands_of(region, Op::RegionOf);
      const auto* read =
          members != nullptr && members->size() == 1 ? infer::as<typed::SymbolRead>(members->front()) : nullptr;
      if (read != nullptr) keep_fresh(read->symbol);
    }
  }

  void keep_fresh(const typed::Symbol& symbol) {
    const auto assigns = [&](const typed::Command& command) {
      const typed::Target* target = typed::target_of(command);
      const auto* read = target != nullptr ? infer::as<typed::SymbolRead>(*target) : nullptr;
      return read != nullptr && read->symbol == symbol;
    };
    bool is_new = false;
    for (const typed::Command* command : site_.commands()) {
      if (command->range.begin > goal_.obligation.range.begin) break;
      if (assigns(*command)) is_new = infer::as<typed::New>(*command) != nullptr;
      const auto* loop = infer::as<typed::While>(*command);
      if (loop == nullptr || !is_new) continue;
      bool is_assigned = false;
      typed::for_each_command(loop->body,
                              [&](const typed::Command& inner) { is_assigned = is_assigned || assigns(inner); });
      if (is_assigned) add_to_loop(command->range, loop->opening, "invariant", "fresh(" + symbol->name + ")");
    }
  }

  void rule_out(const typed::Expr& value) {
    const typed::Expr operand = site_.on_entry(site_.operand(goal_.conjunct));
    if (!operand || (infer::free_symbols(operand).empty() && !reads_state(operand))) return;
    const typed::Expr claim = typed::make(typed::Operation{Op::NotEqual, {operand, value}}, Type::boolean());
    if (site_.method() == nullptr)
      return require(declared(program_, *site_.bimethod()), infer::on(site_.side(), claim));
    const Home home = home_of(program_, *site_.method());
    require(home.member, infer::substitute(claim, infer::renaming(site_.signature(), *home.signature)));
  }

  void require(const Declared& member, const typed::Expr& formula) {
    add(add_clause(result_.sources, member, fmt::format("requires {{ {} }}", source_of(program_, formula))));
  }

  // A note on the counterexample's input stands at each precondition of the two methods that it breaks.
  void inherit_preconditions() {
    if (site_.bimethod() == nullptr || !goal_.counterexample) return;
    const typed::Bimethod& bimethod = *site_.bimethod();
    for (const Related& note : goal_.counterexample->story.notes) {
      infer::Exprs halves;
      for (const Side side : kSides) {
        if (const typed::Expr half = precondition_at(note.range, side)) halves.push_back(infer::on(side, half));
      }
      if (!halves.empty())
        require(declared(program_, bimethod), halves.size() == 1 ? halves[0] : infer::apply(Op::And, halves));
    }
  }

  // With the bimethod's names. Null if the side's method has none there.
  typed::Expr precondition_at(Range range, Side side) const {
    const typed::Bimethod& bimethod = *site_.bimethod();
    if (!bimethod.methods[side]) return nullptr;
    for (const typed::Method* method : interpreter::declarations(program_, *bimethod.methods[side])) {
      const auto clause = std::ranges::find(method->preconditions, range, &typed::Clause::range);
      if (clause != method->preconditions.end() && has_like_types(method->signature, bimethod.signatures[side]))
        return infer::substitute(clause->formula, infer::renaming(method->signature, bimethod.signatures[side]));
    }
    return nullptr;
  }

  void bound_loop() {
    const Range range = goal_.obligation.range;
    const auto offer = [&](const auto& loop, const typed::Expr& distance) {
      if (!loop.variant) add_to_loop(range, loop.opening, "variant", source_of(program_, distance));
    };
    const auto unary = [&](const typed::Command& command) {
      const auto* loop = command.range == range ? infer::as<typed::While>(command) : nullptr;
      if (const typed::Expr distance = loop != nullptr ? distance_to_exit(loop->guard) : nullptr)
        offer(*loop, distance);
    };
    if (site_.method() != nullptr && site_.method()->body) typed::for_each_command(*site_.method()->body, unary);
    if (site_.bimethod() == nullptr || !site_.bimethod()->body) return;
    typed::for_each_bicommand(*site_.bimethod()->body, [&](const typed::Bicommand& command) {
      if (const auto* split = infer::as<typed::Split>(command)) {
        for (const Side side : kSides) typed::for_each_command(split->blocks[side], unary);
      }
      const auto* loop = command.range == range ? infer::as<typed::Biwhile>(command) : nullptr;
      if (loop == nullptr) return;
      const Side side = loop->guards.right ? Side::Right : Side::Left;
      if (const typed::Expr distance = distance_to_exit(loop->guards[side])) offer(*loop, infer::on(side, distance));
    });
  }

  const GoalResult& goal_;
  const Result& result_;
  const typed::Program& program_;
  const GoalSite& site_;
  std::vector<Fix> fixes_;
};

}  // namespace

std::vector<Fix> fixes_for(const GoalResult& goal, const Result& result) {
  std::vector<Fix> fixes;
  if (!result.program) return fixes;
  smt::on_big_stack([&] {
    if (const std::optional<GoalSite> site = GoalSite::of(goal, *result.program))
      fixes = GoalFixer(goal, result, *site).run();
  });
  return fixes;
}

}  // namespace whyrel::driver::navigation

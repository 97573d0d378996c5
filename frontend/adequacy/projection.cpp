#include "frontend/adequacy/projection.h"

#include <algorithm>
#include <span>
#include <utility>

#include "frontend/typed/walk.h"

namespace whyrel::frontend::adequacy {
namespace {

using namespace typed;

bool is_false(const Expr& guard) {
  const auto* literal = std::get_if<Boolean>(&guard->form);
  return literal != nullptr && !literal->value;
}

bool is_declaration(const Command& command) { return std::holds_alternative<Declare>(command.form); }

class Projector {
 public:
  Projector(const Callees& callees, Side side) : callees_(callees), side_(side) {}

  template <typename Commands>
  Block block(const Commands& commands) const {
    Block out;
    for (const auto& command : commands) add(command, out);
    return out;
  }

 private:
  void add(const Command& command, Block& out) const {
    std::visit(Overloaded{
                   [&](const If& form) {
                     out.push_back({If{form.guard, block(form.then), block(form.otherwise)}, command.range});
                   },
                   [&](const While& form) { add_loop(form.guard, form.body, command.range, out); },
                   [](const Assert&) {},
                   [](const Assume&) {},
                   [&](const auto&) { out.push_back(command); },
               },
               command.form);
  }

  void add(const Bicommand& command, Block& out) const {
    const auto branch = [&](const Expr& guard, const Biblock& then, const Biblock& otherwise) {
      out.push_back({If{guard, block(then), block(otherwise)}, command.range});
    };
    std::visit(Overloaded{
                   [&](const Split& form) {
                     for (const Command& part : form.blocks[side_]) add(part, out);
                   },
                   [&](const Sync& form) { add(form.commands[side_], out); },
                   [&](const Bideclare& form) {
                     if (form.symbols[side_]) out.push_back({Declare{form.symbols[side_]}, command.range});
                   },
                   [&](const Biif& form) { branch(form.guards[side_], form.then, form.otherwise); },
                   // The other two arms are checked to project as these do.
                   [&](const Biif4& form) {
                     branch(form.guards[side_], form.then_then, side_ == Side::Left ? form.else_then : form.then_else);
                   },
                   [&](const Biwhile& form) {
                     if (form.guards[side_]) add_loop(form.guards[side_], form.body, command.range, out);
                   },
                   [&](const HavocRight& form) {
                     if (side_ == Side::Right) out.push_back({Havoc{form.target}, command.range});
                   },
                   [](const Biassert&) {},
                   [](const Biassume&) {},
                   [](const Connect&) {},
               },
               command.form);
  }

  template <typename Commands>
  void add_loop(const Expr& guard, const Commands& commands, Range range, Block& out) const {
    if (is_false(guard)) return;
    While loop{.guard = guard, .body = block(commands)};
    do {
      while (!loop.body.empty() && is_declaration(loop.body.back())) loop.body.pop_back();
    } while (drop_unrolled_iteration(loop));
    out.push_back({std::move(loop), range});
  }

  // `while e do B; if e then B end done` runs B as often as `while e do B done`. It tests e once more when that is
  // false, so e must call no method. The second B must not depend on what the first left in the body's own locals.
  bool drop_unrolled_iteration(While& loop) const {
    const auto* last = loop.body.empty() ? nullptr : std::get_if<If>(&loop.body.back().form);
    if (last == nullptr || !std::ranges::all_of(last->otherwise, is_declaration) || calls_method(loop.guard)) {
      return false;
    }
    const std::span first(loop.body.data(), loop.body.size() - 1);
    Correspondence leftovers;
    for (const Command& command : first) {
      if (const auto* local = std::get_if<Declare>(&command.form)) leftovers.scratch.push_back(local->symbol);
    }
    if (!same_expression(loop.guard, last->guard, callees_) || compare({first}, {last->then}, leftovers, callees_)) {
      return false;
    }
    loop.body.pop_back();
    return true;
  }

  const Callees& callees_;
  Side side_;
};

}  // namespace

Block normal_form(const Block& block, const Callees& callees) { return Projector(callees, Side::Left).block(block); }

Block projection(const Biblock& block, Side side, const Callees& callees) {
  return Projector(callees, side).block(block);
}

}  // namespace whyrel::frontend::adequacy

// The commands of a bimethod.
#include <fmt/core.h>

#include <algorithm>

#include "frontend/check/commands.h"
#include "frontend/syntax/limits.h"
#include "frontend/typed/walk.h"

namespace whyrel::frontend::checking {
namespace {

constexpr Place kRelational{};

// `{{ R }}` parses as an assertion of the region `{ R }`.
const syntax::Expr& unbraced(const syntax::Expr& formula) {
  const auto* braces = std::get_if<syntax::Operation>(&formula->form);
  return braces != nullptr && braces->op == Op::RegionOf && braces->operands.size() == 1 ? braces->operands[0]
                                                                                         : formula;
}

bool is_false(const typed::Expr& formula) {
  return std::visit(Overloaded{[](const typed::Boolean& constant) { return !constant.value; },
                               [](const typed::OnSide& sided) { return is_false(sided.value); },
                               [](const typed::Operation& operation) {
                                 return operation.op == Op::And && std::ranges::all_of(operation.operands, is_false);
                               },
                               [](const auto&) { return false; }},
                    formula->form);
}

}  // namespace

typed::Biblock Commands::biblock(const syntax::Block& written) {
  typed::Biblock all;
  append(written, all);
  return all;
}

void Commands::append(const syntax::Block& written, typed::Biblock& into) {
  const Scope::Frame frame(expressions_.scope(), written.empty() ? Position{} : written.back().range.end);
  for (const syntax::Command& command : written) {
    const auto* group = std::get_if<syntax::Group>(&command.form);
    if (group != nullptr && !group->blocks.barred) {
      append(group->blocks.left, into);
    } else if (const auto* declaration = std::get_if<syntax::Declare>(&command.form)) {
      declare(*declaration, command.range, into);
    } else {
      into.push_back(bicommand(command));
    }
  }
}

void Commands::declare(const syntax::Declare& written, Range range, typed::Biblock& into) {
  const std::size_t count = std::max(written.locals[Side::Left].size(), written.locals[Side::Right].size());
  for (std::size_t i = 0; i < count; ++i) {
    typed::Bideclare declaration;
    typed::Split initial;
    for (const Side side : kSides) {
      if (i >= written.locals[side].size()) continue;
      const typed::Block commands = declare(written.locals[side][i], side, range);
      declaration.symbols[side] = std::get<typed::Declare>(commands.front().form).symbol;
      initial.blocks[side].assign(commands.begin() + 1, commands.end());
    }
    into.push_back({declaration, range});
    if (!initial.blocks.left.empty() || !initial.blocks.right.empty()) into.push_back({std::move(initial), range});
  }
}

typed::Bicommand Commands::bicommand(const syntax::Command& written) {
  const Range range = written.range;
  using Form = decltype(typed::Bicommand::form);
  const auto cases = Overloaded{
      [&](const syntax::Group& split) -> Form {
        return typed::Split{{block(split.blocks.left, Side::Left), block(split.blocks.right, Side::Right)}};
      },
      [&](const syntax::Sync& both) -> Form { return sync(both.block, range).form; },
      [&](const syntax::Assert& claim) -> Form {
        const typed::Expr formula = expressions_.formula(unbraced(claim.formula), kRelational);
        return claim.assumed ? Form(typed::Biassume{formula}) : typed::Biassert{formula};
      },
      [&](const syntax::If& branch) -> Form {
        return typed::Biif{guards(branch.guards), biblock(branch.then), biblock(branch.otherwise)};
      },
      [&](const syntax::If4& branch) -> Form { return four_way(branch, range); },
      [&](const syntax::While& repeated) -> Form { return loop(repeated, range); },
      [&](const syntax::Connect& pair) -> Form { return connect(pair, range); },
      [&](const syntax::HavocRight& havoc) -> Form { return choice(havoc, range); },
      [&](const auto&) -> Form {
        context_.error(range, "a biprogram says where a command runs: write `|_ C _|` for both sides, or `(C | C')`");
        context_.diagnostics.suggest(range, {Remedy::Kind::Enclose, range, "|_ ", " _|"});
        context_.explore(&written, [&] {
          for (const Side side : kSides) atomic(written, Place::in_code(side));
        });
        return typed::Split{};
      }};
  return {std::visit(cases, written.form), range};
}

typed::Bicommand Commands::sync(const syntax::Block& written, Range range) {
  if (written.size() == 1) {
    const auto* group = std::get_if<syntax::Group>(&written[0].form);
    if (group != nullptr && !group->blocks.barred) return sync(group->blocks.left, range);
    const Place place{.code = true, .aligned = true};
    if (std::optional<typed::Command> left = atomic(written[0], place.on(Side::Left))) {
      return {typed::Sync{{std::move(*left), *atomic(written[0], place.on(Side::Right))}}, range};
    }
  }
  return {typed::Split{{block(written, Side::Left), block(written, Side::Right)}}, range};
}

BySide<typed::Expr> Commands::guards(const syntax::Halves<syntax::Expr>& written) {
  return {guard(written[Side::Left], Side::Left), guard(written[Side::Right], Side::Right)};
}

void Commands::enter_aligned(Range range) {
  if (aligned_nesting_++ != syntax::limits::kAlignedNesting) return;
  context_.diagnostics.error("limit", range,
                             fmt::format("`If4` and loops with alignment guards are nested too deeply: the limit is {} "
                                         "levels",
                                         syntax::limits::kAlignedNesting));
}

typed::Biif4 Commands::four_way(const syntax::If4& written, Range range) {
  enter_aligned(range);
  typed::Biif4 result{guards(written.guards), biblock(written.arms[0]), biblock(written.arms[1]),
                      biblock(written.arms[2]), biblock(written.arms[3])};
  --aligned_nesting_;
  return result;
}

typed::Biwhile Commands::loop(const syntax::While& written, Range range) {
  typed::Biwhile result{.guards = guards(written.guards), .opening = written.spec.opening};
  for (const Side side : kSides) {
    const typed::Expr steps =
        written.alignment[side] ? expressions_.formula(written.alignment[side], kRelational) : nullptr;
    if (steps && !is_false(steps)) result.alignment[side] = steps;
  }
  const bool conditional = result.alignment.left || result.alignment.right;
  for (const Side side : kSides) {
    if (conditional && result.guards[side] && typed::calls_method(result.guards[side])) {
      context_.error(result.guards[side]->range,
                     "a loop with alignment guards cannot call a method in its own guards: it would run once more for "
                     "each step of the other side");
    }
    // The effects of WhileL and WhileR are those of the side that moves, unless they are written in halves.
    const bool halved =
        std::ranges::any_of(written.spec.effects, [](const auto& clause) { return clause.effects.barred; });
    if (written.guards[side] || halved) result.effects[side] = effects(written.spec, in_loop_effects(side), true);
  }
  result.invariants = clauses(written.spec.invariants, kRelational);
  result.variant = variant(written.spec, kRelational);
  if (conditional) enter_aligned(range);
  result.body = biblock(written.body);
  if (conditional) --aligned_nesting_;
  return result;
}

typed::Connect Commands::connect(const syntax::Connect& written, Range range) {
  typed::Connect result;
  for (const Side side : kSides) {
    result.references[side] = assignable(expressions_.variable(written.references[side], Place::in_code(side)));
  }
  const auto& [left, right] = result.references;
  if (left && right && (left->type != right->type || !left->type.is_reference())) {
    context_.error(range, fmt::format("`Connect` pairs two objects of one class, but these have types {} and {}",
                                      context_.show(left->type), context_.show(right->type)));
  }
  return result;
}

typed::HavocRight Commands::choice(const syntax::HavocRight& written, Range range) {
  if (!context_.options.all_exists) {
    context_.error(range,
                   "`HavocR` chooses a run of the right side, which only a forall-exists spec may do; pass "
                   "`--all-exists`");
  }
  return {assignable(expressions_.variable(written.target, Place::in_code(Side::Right))),
          expressions_.formula(written.formula, kRelational)};
}

}  // namespace whyrel::frontend::checking

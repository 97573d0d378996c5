// Both sides run up to their next anchor, which is a command that the other side may have to meet. The two anchors are
// then paired, or one of them goes alone.
#include "infer/align/weaver.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "frontend/typed/walk.h"
#include "infer/align/choices.h"
#include "infer/align/shapes.h"
#include "infer/samples/pairing.h"
#include "infer/terms/code.h"
#include "infer/terms/rewrite.h"

namespace whyrel::infer {
namespace {

using typed::Biblock;
using typed::Block;
using typed::Command;

// A set of kinds of anchor. Of two different ones, the lesser goes alone first.
using Anchors = unsigned;
constexpr Anchors kHavoc = 1;
constexpr Anchors kAllocation = 2;
constexpr Anchors kCall = 4;
constexpr Anchors kLoop = 8;

// What is left of each side's block.
using Rest = BySide<Block>;

Command take_front(Block& block) {
  Command first = std::move(block.front());
  block.erase(block.begin());
  return first;
}

int loops_in(const Block& block) {
  int count = 0;
  for (const Command& command : block) {
    if (const auto* branch = as<typed::If>(command))
      count += std::max(loops_in(branch->then), loops_in(branch->otherwise));
    count += as<typed::While>(command) != nullptr ? 1 : 0;
  }
  return count;
}

// The number of iterations that a guard such as `j < 4` suggests, if it is small. Otherwise 0.
int small_bound(const Expr& guard) {
  constexpr std::int64_t kLargest = 8;
  if (!is_comparison(guard) || typed::calls_method(guard)) return 0;
  const typed::Operation& test = *as<typed::Operation>(guard);
  const std::int64_t bound = constant_of(test.operands.back()).value_or(0);
  if ((test.op != Op::Less && test.op != Op::LessEqual) || bound < 1 || bound > kLargest) return 0;
  return static_cast<int>(bound) + (test.op == Op::LessEqual ? 1 : 0);
}

// At most `count` more iterations, and after all of them `nest`.
Block iterations(const typed::While& loop, int count, Range range, Block nest = {}) {
  for (int i = 0; i < count; ++i) nest = {{typed::If{loop.guard, loop.body + nest}, range}};
  return nest;
}

class Weaver {
 public:
  Weaver(const typed::Program& program, typed::BimethodId id, const Spec& spec, const Sides& sides, bool all_exists,
         Tape& tape)
      : program_(program),
        unit_(program.bimethods[id].unit),
        spec_(spec),
        sides_(sides),
        all_exists_(all_exists),
        tape_(tape) {}

  Weave run() && {
    Biblock& body = out_.body;
    Rest rest = sides_.code;
    const bool has_assertions = has_command<typed::Assert>(rest.left + rest.right);
    if (!has_assertions || decide("assertions", {}, {0, 1}, body) == 0)
      rest = {without_assertions(rest.left), without_assertions(rest.right)};
    const bool speaks_of_pairs = std::ranges::any_of(
        spec_.postconditions, [&](const typed::Clause& clause) { return depends_on_pairs(program_, clause.formula); });
    const bool both_allocate = Changes(program_, rest.left).allocates() && Changes(program_, rest.right).allocates();
    connects_ = speaks_of_pairs || (both_allocate && decide("connect", {}, {0, 2}, body) == 1);
    for (const Symbol& parameter : spec_.signatures.left.parameters) left_scope_.push_back(parameter);
    left_scope_.push_back(spec_.signatures.left.result);
    if (sides_.takes_turns) align(only(Side::Left, std::exchange(rest.left, {})), body);
    align(std::move(rest), body);
    add_slot(body);
    return std::move(out_);
  }

 private:
  Range fresh_range() { return last_ = made_up(++ranges_); }

  std::size_t decide(std::string_view what, const Rest& rest, std::vector<int> costs, Biblock& out) {
    const auto place = [](const Block& block) { return block.empty() ? Position{} : block.front().range.begin; };
    const std::string key = fmt::format("{} {} {}:{} {}:{}", path_, what, place(rest.left).line,
                                        place(rest.left).column, place(rest.right).line, place(rest.right).column);
    out.push_back({typed::Biassert{boolean(true)}, fresh_range()});
    return tape_.decide(key, std::move(costs), last_).taken;
  }

  void add_slot(Biblock& out, std::optional<typed::Connect> guess = std::nullopt) {
    if (!connects_) return;
    out.push_back({typed::Biassert{boolean(true)}, fresh_range()});
    out_.slots[last_] = std::move(guess);
  }

  std::optional<typed::Sync> usable(BySide<Command> commands) const {
    std::optional<typed::Sync> call = aligned(program_, unit_, std::move(commands));
    const auto is_shunned = [&](const typed::MethodCall& it) {
      return it.aligned && sides_.shunned.contains(*it.aligned);
    };
    return call && std::ranges::none_of(calls_in(call->commands.left), is_shunned) ? call : std::nullopt;
  }

  Anchors own_anchor(const Command& command, Side side) const {
    if (as<typed::While>(command) != nullptr) return kLoop;
    if (as<typed::If>(command) != nullptr) return 0;
    if (as<typed::Havoc>(command) != nullptr) return all_exists_ ? kHavoc : 0;
    const auto is_twin = [&](const Command& twin) {
      return usable(side == Side::Left ? BySide<Command>{command, twin} : BySide<Command>{twin, command}).has_value();
    };
    if (!calls_in(command).empty() && has_command(sides_.code[other(side)], is_twin)) return kCall;
    return connects_ && Changes(program_, {command}).allocates() ? kAllocation : 0;
  }

  Anchors anchors(const Block& block, Side side) const {
    Anchors found = 0;
    typed::for_each_command(block, [&](const Command& command) { found |= own_anchor(command, side); });
    return found;
  }

  // The anchors that the other side could meet at this command, not counting those within a loop.
  Anchors offered(const Command& command, Side side) const {
    return as<typed::If>(command) != nullptr ? anchors({command}, side) : own_anchor(command, side);
  }

  void emit(const Command& command, Side side, Biblock& out) {
    if (const auto* declaration = as<typed::Declare>(command)) {
      typed::Bideclare form;
      form.symbols[side] = declaration->symbol;
      if (side == Side::Left) left_scope_.push_back(declaration->symbol);
      return out.push_back({std::move(form), command.range});
    }
    typed::Split form;
    form.blocks[side] = {command};
    out.push_back({std::move(form), command.range});
  }

  Biblock nested(std::string_view name, Rest rest) {
    const std::string outer = std::exchange(path_, fmt::format("{}/{}", path_, name));
    const std::size_t in_scope = left_scope_.size();
    Biblock out;
    align(std::move(rest), out);
    left_scope_.resize(in_scope);
    path_ = outer;
    return out;
  }

  static Rest only(Side side, Block block) {
    Rest rest;
    rest[side] = std::move(block);
    return rest;
  }

  void align(Rest rest, Biblock& out) {
    // The right side chooses best when it knows how the left one ends.
    const bool may_wait = anchors(rest.left, Side::Left) != 0 && (anchors(rest.right, Side::Right) & kHavoc) != 0;
    if (may_wait && decide("wait", rest, {0, 1}, out) == 1) align(only(Side::Left, std::exchange(rest.left, {})), out);
    for (;;) {
      for (const Side side : kSides) {
        while (!rest[side].empty() && anchors({rest[side].front()}, side) == 0) emit(take_front(rest[side]), side, out);
      }
      if (rest.left.empty() && rest.right.empty()) return;
      const auto is_single = [&](Side side) {
        return !rest[side].empty() &&
               (offered(rest[side].front(), side) & anchors(rest[other(side)], other(side))) == 0;
      };
      if (is_single(Side::Left) || is_single(Side::Right)) {
        go_alone(rest, is_single(Side::Left) ? Side::Left : Side::Right, out);
      } else {
        meet(rest, out);
      }
    }
  }

  void meet(Rest& rest, Biblock& out) {
    const BySide<Anchors> own{own_anchor(rest.left.front(), Side::Left), own_anchor(rest.right.front(), Side::Right)};
    if (own.left == 0 && own.right == 0) return pair_branches(rest, out);
    if (own.left == 0 || own.right == 0) return split(rest, own.left == 0 ? Side::Left : Side::Right, out);
    if (own.left == kLoop && own.right == kLoop) return pair_loops(rest, out);
    if (own.left == own.right && pair_commands(rest, own.left, out)) return;
    const bool left_is_ahead = own.left == kLoop && loops_in(rest.left) > loops_in(rest.right);
    const bool left_first = own.left <= own.right || left_is_ahead;
    go_alone(rest, decide("order", rest, {left_first ? 0 : 2, left_first ? 2 : 0}, out) == 0 ? Side::Left : Side::Right,
             out);
  }

  void go_alone(Rest& rest, Side side, Biblock& out) {
    if (side == Side::Right && own_anchor(rest.right.front(), side) == kHavoc) return choose(rest, nullptr, out);
    const Command command = take_front(rest[side]);
    const std::string name =
        fmt::format("{}{}:{}", name_of(side), command.range.begin.line, command.range.begin.column);
    if (const auto* loop = as<typed::While>(command)) {
      const int bound = has_command<typed::While>(loop->body) || is_spelt_out_ ? 0 : small_bound(loop->guard);
      const bool spells_out = bound != 0 && decide("spell", only(side, {command}), {0, 2}, out) == 1;
      const Range range = bound != 0 ? last_ : fresh_range();
      if (spells_out) {
        is_spelt_out_ = true;
        align(only(side, iterations(*loop, bound, command.range, {command})), out);
        is_spelt_out_ = false;
        return;
      }
      typed::Biwhile form{.body = nested(name, only(side, loop->body))};
      form.guards[side] = loop->guard;
      if (side == Side::Right && all_exists_ && loop->variant)
        form.variant = {on(side, loop->variant->formula), command.range};
      out.push_back({std::move(form), range});
    } else if (const auto* branch = as<typed::If>(command)) {
      typed::Biif form{.then = nested(name + "t", only(side, branch->then)),
                       .otherwise = nested(name + "e", only(side, branch->otherwise))};
      form.guards[side] = branch->guard;
      out.push_back({std::move(form), fresh_range()});
    } else {
      emit(command, side, out);
    }
    if ((anchors({command}, side) & (kAllocation | kCall)) != 0) add_slot(out);
  }

  // False if they cannot be paired.
  bool pair_commands(Rest& rest, Anchors kind, Biblock& out) {
    const BySide<Command> commands{rest.left.front(), rest.right.front()};
    const BySide<const typed::Target*> targets{typed::target_of(commands.left), typed::target_of(commands.right)};
    const bool one_type =
        targets.left != nullptr && targets.right != nullptr && (*targets.left)->type == (*targets.right)->type;
    std::optional<typed::Sync> call = kind == kCall ? usable(commands) : std::nullopt;
    if (kind == kCall ? !call : !one_type) return false;
    const std::size_t way = kind == kAllocation ? 0 : decide("pair", rest, {0, 1}, out);
    if (kind == kHavoc) {
      emit(take_front(rest.left), Side::Left, out);
      if (way == 0) choose(rest, *targets.left, out);
      return true;
    }
    for (const Side side : kSides) {
      const Command command = take_front(rest[side]);
      if (!call || way != 0) emit(command, side, out);
    }
    if (call && way == 0) out.push_back({*std::move(call), commands.left.range});
    const bool makes_pair = kind == kAllocation && (*targets.left)->type.is_reference();
    add_slot(out, makes_pair ? std::optional(typed::Connect{{*targets.left, *targets.right}}) : std::nullopt);
    return true;
  }

  // The right side mostly copies or mirrors a left value, or solves for what comes later.
  void choose(Rest& rest, const Expr& partner, Biblock& out) {
    const Expr target = as<typed::Havoc>(rest.right.front())->target;
    Exprs formulas{nullptr};
    std::vector<int> costs{partner ? 1 : 0};
    const auto offer = [&](const Expr& formula, int cost) {
      formulas.push_back(formula);
      costs.push_back(cost);
    };
    const bool is_integer = target->type == Type::integer();
    const bool is_boolean = target->type == Type::boolean();
    const auto offer_copies = [&](const Expr& left, int cost) {
      offer(agree(left, target), cost);
      if (is_integer || is_boolean)
        offer(agree(is_integer ? apply(Op::Negate, {left}) : negation(left), target), cost + 2);
    };
    if (partner) offer_copies(partner, 0);
    for (const Symbol& symbol : left_scope_) {
      if (symbol->type != target->type || (partner && symbol->name == text_of(program_, partner))) continue;
      offer_copies(variable(symbol), symbol->name == text_of(program_, target) ? 1 : 3);
    }
    for (const Expr& formula : partner ? matching_choices(program_, spec_, rest, {partner, target}) : Exprs{})
      offer(formula, 3);
    if (is_boolean) {
      for (const Expr& fixed : {target, negation(target)}) offer(on(Side::Right, fixed), 2);
    } else if (is_integer) {
      for (const std::int64_t value : spec_.constants)
        offer(on(Side::Right, apply(Op::Equal, {target, number(value)})), value == 0 || value == 1 ? 2 : 4);
    }
    const std::size_t taken = decide("choice", rest, std::move(costs), out);
    out.push_back({typed::HavocRight{target, formulas[taken]}, take_front(rest.right).range});
  }

  void pair_branches(Rest& rest, Biblock& out) {
    const bool share = (anchors({rest.left.front()}, Side::Left) & anchors({rest.right.front()}, Side::Right)) != 0;
    const int together = share ? 0 : 3;
    const std::size_t way =
        decide("branches", rest, {together, together, together + 1, 3 - together, 3 - together}, out);
    const Range range = last_;
    if (way > 2) return go_alone(rest, way == 3 ? Side::Left : Side::Right, out);
    const auto left = std::get<typed::If>(take_front(rest.left).form);
    const auto right = std::get<typed::If>(take_front(rest.right).form);
    const auto arm = [&](bool left_holds, bool right_holds) {
      return nested(fmt::format("{}:{}:{}", left.guard->range.begin.line, left_holds, right_holds),
                    {left_holds ? left.then : left.otherwise, right_holds ? right.then : right.otherwise});
    };
    if (way == 2) {
      out.push_back(
          {typed::Biif4{
               {left.guard, right.guard}, arm(true, true), arm(true, false), arm(false, true), arm(false, false)},
           range});
    } else {
      const Expr guard = way == 0 ? right.guard : negation(right.guard);
      out.push_back({typed::Biif{{left.guard, guard}, arm(true, way == 0), arm(false, way != 0)}, range});
    }
    add_slot(out);
  }

  // Splits on one side's test, and takes into both arms what the other side has to meet there.
  void split(Rest& rest, Side side, Biblock& out) {
    const Side opposite = other(side);
    const Anchors within = anchors({rest[side].front()}, side);
    const Anchors facing = own_anchor(rest[opposite].front(), opposite);
    const int waits = facing < within && (facing & within) == 0 ? 0 : 1;
    const std::size_t way = decide("split", rest, {1 - waits, 3 - waits, 2, 3 * waits}, out);
    const Range range = last_;
    if (way > 1) return go_alone(rest, way == 2 ? side : opposite, out);
    const auto branch = std::get<typed::If>(take_front(rest[side]).form);
    Rest taken;
    if (way == 1) std::swap(taken, rest);
    const auto is_met = [&] {
      const Anchors wanted = within & anchors(taken[opposite] + rest[opposite], opposite);
      return (wanted & ~anchors(taken[opposite], opposite)) == 0 &&
             (rest[opposite].empty() ||
              loops_in(taken[opposite]) >= std::min(loops_in({{branch}}), loops_in(taken[opposite] + rest[opposite])));
    };
    while (!rest[opposite].empty() && !is_met()) {
      Command command = take_front(rest[opposite]);
      as<typed::Declare>(command) != nullptr ? emit(command, opposite, out)
                                             : taken[opposite].push_back(std::move(command));
    }
    typed::Biif form;
    form.guards[side] = branch.guard;
    for (const bool holds : {true, false}) {
      Rest arm = taken;
      arm[side] = (holds ? branch.then : branch.otherwise) + taken[side];
      (holds ? form.then : form.otherwise) =
          nested(fmt::format("{}:{}", branch.guard->range.begin.line, holds), std::move(arm));
    }
    out.push_back({std::move(form), range});
    add_slot(out);
  }

  void pair_loops(Rest& rest, Biblock& out) {
    const std::vector<Shape> shapes =
        shapes_for(program_, spec_, {as<typed::While>(rest.left.front()), as<typed::While>(rest.right.front())});
    std::vector<int> costs;
    costs.reserve(shapes.size() + 2);
    for (const Shape& shape : shapes) {
      const bool is_reshaped =
          shape.peeled.left + shape.peeled.right != 0 || shape.unrolled.left + shape.unrolled.right != 2;
      costs.push_back(shape.cost + (is_reshaped && !sides_.is_sampled ? 4 : 0));
    }
    for (const Side side : kSides) costs.push_back(loops_in(rest[side]) > loops_in(rest[other(side)]) ? 0 : 2);
    const std::size_t way = decide("loops", rest, std::move(costs), out);
    const Range range = last_;
    if (way >= shapes.size()) return go_alone(rest, way == shapes.size() ? Side::Left : Side::Right, out);

    const Shape& shape = shapes[way];
    typed::Biwhile form;
    Rest bodies;
    const std::string name =
        fmt::format("loop{}:{}", rest.left.front().range.begin.line, rest.right.front().range.begin.line);
    for (const Side side : kSides) {
      const Command command = take_front(rest[side]);
      const auto& loop = std::get<typed::While>(command.form);
      align(only(side, iterations(loop, shape.peeled[side], command.range)), out);
      form.guards[side] = shape.until[side] ? apply(Op::And, {loop.guard, shape.until[side]}) : loop.guard;
      if (!shape.alone[side].empty())
        form.alignment[side] =
            shape.alone[side].size() == 1 ? shape.alone[side].front() : apply(Op::Or, shape.alone[side]);
      bodies[side] = loop.body + iterations(loop, shape.unrolled[side] - 1, command.range);
      if (!shape.until[side]) continue;
      // With no loop left to meet, the remainder is spelt out.
      const int remainder = loops_in(rest[other(side)]) > (side == Side::Left ? 1 : 0) ? 0 : shape.unrolled[side] - 1;
      rest[side] = iterations(loop, remainder, command.range) + Block{command} + rest[side];
    }
    form.body = nested(name, std::move(bodies));
    out.push_back({std::move(form), range});
  }

  const typed::Program& program_;
  typed::UnitId unit_;
  const Spec& spec_;
  const Sides& sides_;
  bool all_exists_;
  Tape& tape_;
  Weave out_;
  bool connects_ = false;
  bool is_spelt_out_ = false;  // The loop at hand is what is left after the iterations that it should have.
  std::string path_;
  std::vector<Symbol> left_scope_;
  std::uint32_t ranges_ = 0;
  Range last_;
};

}  // namespace

Weave weave(const typed::Program& program, typed::BimethodId id, const Spec& spec, const Sides& sides, bool all_exists,
            Tape& tape) {
  return Weaver(program, id, spec, sides, all_exists, tape).run();
}

}  // namespace whyrel::infer

// From the parser's trees to commands and clauses.
#include <fmt/core.h>

#include <ranges>

#include "frontend/syntax/limits.h"
#include "frontend/syntax/reading.h"

namespace whyrel::syntax {
namespace {

class CommandBuilder {
 public:
  explicit CommandBuilder(Reading& reading) : reading_(reading) {}

  template <typename Tree>
  Spec spec(const std::vector<Tree*>& clauses) {
    Spec spec;
    for (Tree* clause : clauses) {
      if (clause->effectClause() != nullptr) {
        spec.effects.push_back(effect_clause(clause->effectClause()));
        continue;
      }
      if (clause->expression() == nullptr) {
        spec.opening.requests.push_back(reading_.range(clause));
        continue;
      }
      const std::size_t word = first_token(clause);
      std::vector<Clause>& kind = word == Rl::REQUIRES    ? spec.preconditions
                                  : word == Rl::ENSURES   ? spec.postconditions
                                  : word == Rl::INVARIANT ? spec.invariants
                                                          : spec.variants;
      kind.push_back({expression(clause->expression()), reading_.range(clause)});
    }
    return spec;
  }

  EffectClause effect_clause(Rl::EffectClauseContext* tree) {
    const auto half = [&](Rl::EffectsContext* effects, Rl::ExpressionsContext* locations) {
      std::vector<Effect> all;
      const auto add = [&](std::size_t word, Rl::ExpressionsContext* list) {
        for (const Expr& location : build_expressions(list, reading_)) {
          all.push_back({word != Rl::WR && word != Rl::WRITES, word != Rl::RD && word != Rl::READS, location});
        }
      };
      add(first_token(tree), locations);
      if (effects == nullptr) return all;
      for (auto* effect : effects->effect()) add(first_token(effect), effect->expressions());
      return all;
    };
    return {{half(tree->leftEffects, tree->left), half(tree->rightEffects, tree->right), tree->bar != nullptr},
            reading_.range(tree)};
  }

  Block block(Rl::BlockContext* tree) {
    Block all;
    if (tree == nullptr) return all;
    for (auto* statement : tree->statement()) {
      for (auto* local : statement->local()) all.push_back(declaration(local));
      Rl::CommandContext* command = statement->command();
      if (dynamic_cast<Rl::SkipCommandContext*>(command) == nullptr) {
        all.push_back({form(command), reading_.range(command)});
      }
    }
    return all;
  }

 private:
  Name name(const Rl::NameContext* tree) const { return reading_.name(tree); }
  Expr expression(antlr4::ParserRuleContext* tree) { return build_expression(tree, reading_); }
  Allocation allocation(Rl::AllocationContext* tree) { return {name(tree->name()), expression(tree->length)}; }

  std::vector<Local> locals(Rl::LocalListContext* tree) {
    std::vector<Local> all;
    if (tree == nullptr) return all;
    for (auto* group : tree->localGroup()) {
      const Range range = reading_.range(group);
      const std::vector<Rl::NameContext*> names = group->name();
      if (names.size() > 1 && group->ASSIGN() != nullptr)
        reject("syntax", range, "an initial value is for one variable, as in `var a: int := 1, b: int := 2 in`");
      for (auto* each : names) {
        const Variable variable{name(each), build_type(group->type(), reading_), group->GHOST() != nullptr};
        all.push_back({variable, expression(group->letValue()), std::nullopt, range});
        if (group->allocation() != nullptr) all.back().allocation = allocation(group->allocation());
      }
    }
    return all;
  }

  Command declaration(const Rl::LocalContext* tree) {
    return {Declare{{locals(tree->left), locals(tree->right), tree->bar != nullptr}}, reading_.range(tree)};
  }

  Command::Form form(Rl::CommandContext* tree) {
    if (auto* basic = dynamic_cast<Rl::BasicCommandContext*>(tree)) return call_or_assignment(basic);
    if (auto* havoc = dynamic_cast<Rl::HavocCommandContext*>(tree)) return Havoc{name(havoc->name())};
    if (auto* choice = dynamic_cast<Rl::ChoiceCommandContext*>(tree)) {
      return HavocRight{name(choice->name()), expression(choice->expression())};
    }
    if (auto* claim = dynamic_cast<Rl::AssertCommandContext*>(tree)) {
      return Assert{first_token(tree) == Rl::ASSUME, expression(claim->expression())};
    }
    if (auto* connect = dynamic_cast<Rl::ConnectCommandContext*>(tree)) {
      return Connect{{name(connect->left), name(connect->right)}};
    }
    if (auto* branch = dynamic_cast<Rl::IfCommandContext*>(tree)) return branches(branch);
    if (auto* four = dynamic_cast<Rl::If4CommandContext*>(tree)) {
      If4 result{guards(four->guards())};
      for (auto* arm : four->block()) result.arms.push_back(block(arm));
      return result;
    }
    if (auto* repeated = dynamic_cast<Rl::WhileCommandContext*>(tree)) return loop(repeated);
    if (auto* group = dynamic_cast<Rl::GroupCommandContext*>(tree)) {
      return Group{{block(group->left), block(group->right), group->right != nullptr}};
    }
    return Sync{block(dynamic_cast<Rl::SyncCommandContext&>(*tree).block())};
  }

  Command::Form call_or_assignment(Rl::BasicCommandContext* tree) {
    Rl::AssignmentContext* assignment = tree->assignment();
    if (assignment == nullptr) return Invoke{build_path(tree->name(), tree->arguments(), {}, reading_)};
    const Expr target = build_path(tree->name(), tree->arguments(), assignment->suffix(), reading_);
    if (assignment->ADD_ASSIGN() != nullptr) return Assign{target, expression(assignment->value), Op::Add};
    if (assignment->SUBTRACT_ASSIGN() != nullptr) return Assign{target, expression(assignment->value), Op::Subtract};
    if (assignment->value != nullptr) return Assign{target, expression(assignment->value)};
    const Allocation object = allocation(assignment->allocation());
    if (const auto* variable = std::get_if<Name>(&target->form)) return New{*variable, object};
    // Any other target gets the object from a local, whose name no program can spell.
    const Range range = reading_.range(assignment->allocation());
    const Variable holder{{"new " + object.name.text, range}, {.base = object.name, .range = object.name.range}};
    const Expr held = std::make_shared<const Node>(Node{holder.name, range});
    Declare declare;
    declare.locals.left.push_back({holder, nullptr, object, reading_.range(tree)});
    return Group{{{{std::move(declare), reading_.range(tree)}, {Assign{target, held}, reading_.range(tree)}}}};
  }

  static Halves<Expr> one_sided(Side side, const Expr& guard) {
    return {side == Side::Left ? guard : nullptr, side == Side::Right ? guard : nullptr, true};
  }

  // Each `elif` is a branch in the last arm of the one before. After IfL or IfR it tests the same side.
  If branches(Rl::IfCommandContext* tree) {
    const std::vector<Rl::AlternativeContext*> alternatives = tree->alternative();
    alternatives_ += alternatives.size();
    if (alternatives_ > limits::kNesting) {
      reject("limit", reading_.range(alternatives.back()->start),
             fmt::format("there are too many `elif` within one another: the limit is {}", limits::kNesting));
    }
    const bool is_one_sided = tree->guards() == nullptr;
    const Side side = first_token(tree) == Rl::IF_LEFT ? Side::Left : Side::Right;
    Block rest = block(tree->otherwise);
    for (auto* alternative : alternatives | std::views::reverse) {
      Halves<Expr> tests = guards(alternative->guards());
      if (is_one_sided && !tests.barred) tests = one_sided(side, tests.left);
      If inner{tests, block(alternative->block()), std::move(rest)};
      rest = {};
      rest.push_back({std::move(inner), reading_.range(alternative->start, tree->stop)});
    }
    If whole{is_one_sided ? one_sided(side, expression(tree->expression())) : guards(tree->guards()), block(tree->then),
             std::move(rest)};
    alternatives_ -= alternatives.size();
    return whole;
  }

  Halves<Expr> guards(const Rl::GuardsContext* tree) {
    return {expression(tree->left), expression(tree->right), tree->right != nullptr};
  }

  While loop(Rl::WhileCommandContext* tree) {
    While loop;
    if (first_token(tree) == Rl::WHILE) {
      loop.guards = guards(tree->guards());
    } else {
      const Side side = first_token(tree) == Rl::WHILE_LEFT ? Side::Left : Side::Right;
      loop.guards = one_sided(side, expression(tree->expression()));
    }
    if (const Rl::AlignmentContext* alignment = tree->alignment()) {
      loop.alignment = {expression(alignment->left), expression(alignment->right)};
    }
    loop.spec = spec(tree->loopClause());
    const std::vector<Rl::LoopClauseContext*> clauses = tree->loopClause();
    loop.spec.opening.last = reading_.range(clauses.empty() ? tree->DO()->getSymbol() : clauses.back()->stop);
    loop.body = block(tree->block());
    return loop;
  }

  Reading& reading_;
  std::size_t alternatives_ = 0;  // The `elif` around the command being built.
};

}  // namespace

Block build_block(Rl::BlockContext* tree, Reading& reading) { return CommandBuilder(reading).block(tree); }

Spec build_spec(const std::vector<Rl::MethodClauseContext*>& clauses, Reading& reading) {
  return CommandBuilder(reading).spec(clauses);
}

}  // namespace whyrel::syntax

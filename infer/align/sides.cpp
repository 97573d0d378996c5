#include "infer/align/sides.h"

#include <algorithm>
#include <set>
#include <utility>

#include "frontend/typed/walk.h"
#include "infer/terms/code.h"
#include "infer/terms/rewrite.h"
#include "infer/text/printer.h"
#include "interpreter/contracts.h"

namespace whyrel::infer {
namespace {

using Names = std::map<Symbol, std::string>;

typed::Block copy_for(const typed::Program& program, const typed::Bimethod& bimethod, Side side, const Names& wishes) {
  const typed::Method& method = program.methods[*bimethod.methods[side]];
  Bindings bindings = renaming(method.signature, bimethod.signatures[side]);
  std::set<std::string> taken{"result", "alloc"};
  for (const Symbol& parameter : bimethod.signatures[side].parameters) taken.insert(parameter->name);
  for (const Global& global : program.layout.globals) taken.insert(global.name);
  const auto declare = [&](const Symbol& local) {
    typed::SymbolInfo copy = *local;
    if (wishes.contains(local)) copy.name = wishes.at(local);
    std::ranges::replace(copy.name, ' ', '_');
    while (!taken.insert(copy.name).second) copy.name += '\'';
    auto symbol = std::make_shared<const typed::SymbolInfo>(std::move(copy));
    bindings[local] = variable(symbol);
    return symbol;
  };
  return map_block(
      *method.body, [&](const Expr& expr) { return substitute(expr, bindings); }, declare);
}

std::vector<Symbol> symbols_in(const typed::Command& command) {
  std::vector<Symbol> symbols;
  map_block(
      {command},
      [&](const Expr& expr) {
        typed::for_each_within(expr, [&](const Expr& part) {
          if (const auto* read = as<typed::SymbolRead>(part)) symbols.push_back(read->symbol);
        });
        return expr;
      },
      std::identity());
  return symbols;
}

// The names that would make the right side's calls read like the left side's, taking the calls of a method in order.
Names wishes_for_right(const typed::Program& program, const typed::Bimethod& bimethod) {
  BySide<std::map<std::string, std::vector<std::vector<Symbol>>>> calls;
  for (const Side side : kSides) {
    typed::for_each_command(*program.methods[*bimethod.methods[side]].body, [&](const typed::Command& command) {
      const std::vector<typed::MethodCall> made = calls_in(command);
      if (!made.empty()) calls[side][program.methods[*made.front().method].name].push_back(symbols_in(command));
    });
  }
  Names wishes;
  for (const auto& [name, left] : calls.left) {
    const std::vector<std::vector<Symbol>>& right = calls.right[name];
    for (std::size_t i = 0; i < std::min(left.size(), right.size()); ++i) {
      if (!std::ranges::equal(left[i], right[i], {}, &typed::SymbolInfo::type, &typed::SymbolInfo::type)) continue;
      for (std::size_t j = 0; j < left[i].size(); ++j) {
        if (left[i][j]->kind == typed::SymbolInfo::Kind::Local) wishes.emplace(right[i][j], left[i][j]->name);
      }
    }
  }
  return wishes;
}

void unroll(typed::Block& block, int depth) {
  for (typed::Command& command : block) {
    const auto* loop = as<typed::While>(command);
    if (loop == nullptr || typed::calls_method(loop->guard)) continue;
    typed::Block rest{{typed::Assume{negation(loop->guard)}, command.range}};
    for (int i = 0; i < depth; ++i) rest = {{typed::If{loop->guard, loop->body + rest}, command.range}};
    command = rest.front();
  }
}

// Marks the calls that `|_ _|` aligns. It leaves out those that a lazy operator may skip.
Expr with_aligned_calls(const Expr& expr,
                        const std::function<std::optional<typed::BimethodId>(typed::MethodId)>& find) {
  return rewrite(expr, Side::Left, [&](const Expr& part, Side) -> Expr {
    const auto* call = as<typed::MethodCall>(part);
    if (call == nullptr) return nullptr;
    typed::MethodCall marked{call->method, find(*call->method)};
    for (const Expr& argument : call->arguments) marked.arguments.push_back(with_aligned_calls(argument, find));
    return typed::make(std::move(marked), part->type, part->range);
  });
}

bool may_skip_a_call(const typed::Command& command) {
  bool found = false;
  typed::for_each_evaluated(command, [&](const Expr& expr) {
    found = found || contains(expr, [](const Expr& part) {
              const bool is_lazy = operands_of(part, Op::And) != nullptr || operands_of(part, Op::Or) != nullptr ||
                                   as<typed::Conditional>(part) != nullptr;
              return is_lazy && typed::calls_method(part);
            });
  });
  return found;
}

}  // namespace

Sides sides_of(const typed::Program& program, typed::BimethodId id) {
  const typed::Bimethod& bimethod = program.bimethods[id];
  Sides sides;
  for (const Side side : kSides) {
    sides.code[side] =
        copy_for(program, bimethod, side, side == Side::Right ? wishes_for_right(program, bimethod) : Names{});
    for_each_block(sides.code[side], [&](typed::Block& block) {
      for (typed::Command& command : block) {
        auto* loop = std::get_if<typed::While>(&command.form);
        if (loop == nullptr) continue;
        for (const typed::Clause& clause : loop->invariants) sides.stated.push_back(on(side, clause.formula));
        *loop = {.guard = loop->guard, .variant = loop->variant, .body = loop->body};
      }
    });
  }
  return sides;
}

typed::Block without_assertions(typed::Block code) {
  for_each_block(code, [](typed::Block& block) {
    std::erase_if(block, [](const typed::Command& command) { return as<typed::Assert>(command) != nullptr; });
  });
  return code;
}

typed::Biblock in_sequence(const Sides& sides, std::optional<int> depth) {
  typed::Split split;
  for (const Side side : kSides) {
    split.blocks[side] = without_assertions(sides.code[side]);
    if (depth) for_each_block(split.blocks[side], [&](typed::Block& block) { unroll(block, *depth); });
  }
  return {{std::move(split), made_up(1)}};
}

std::vector<typed::MethodCall> calls_in(const typed::Command& command) {
  std::vector<typed::MethodCall> calls;
  if (as<typed::If>(command) != nullptr || as<typed::While>(command) != nullptr) return calls;
  typed::for_each_call({command}, [&](const typed::MethodCall& call) {
    if (call.method) calls.push_back(call);
  });
  return calls;
}

std::optional<typed::BimethodId> bimethod_for(const typed::Program& program, typed::UnitId unit,
                                              BySide<typed::MethodId> methods) {
  for (const typed::UnitId visible : interpreter::visible_units(program, unit)) {
    for (const typed::BimethodId id : program.units[visible].bimethods) {
      const auto applies = [&](Side side) {
        const std::optional<typed::MethodId> related = program.bimethods[id].methods[side];
        return related && (related == methods[side] || program.methods[*related].implements == methods[side]) &&
               std::ranges::equal(program.bimethods[id].signatures[side].parameters,
                                  program.methods[methods[side]].signature.parameters, {}, &typed::SymbolInfo::type,
                                  &typed::SymbolInfo::type);
      };
      if (std::ranges::all_of(kSides, applies)) return id;
    }
  }
  return std::nullopt;
}

bool spelt_alike(const typed::Program& program, const BySide<typed::Command>& commands) {
  return !calls_in(commands.left).empty() && !calls_in(commands.right).empty() &&
         simple_command_text(program, commands.left) == simple_command_text(program, commands.right) &&
         !may_skip_a_call(commands.left);
}

std::optional<typed::Sync> aligned(const typed::Program& program, typed::UnitId unit, BySide<typed::Command> commands) {
  if (!spelt_alike(program, commands)) return std::nullopt;
  const BySide<std::vector<typed::MethodCall>> calls{calls_in(commands.left), calls_in(commands.right)};
  if (calls.left.size() != calls.right.size()) return std::nullopt;
  BySide<std::map<typed::MethodId, std::optional<typed::BimethodId>>> found;
  bool applies = false;
  for (std::size_t i = 0; i < calls.left.size(); ++i) {
    const auto id = bimethod_for(program, unit, {*calls.left[i].method, *calls.right[i].method});
    for (const Side side : kSides) found[side][*calls[side][i].method] = id;
    applies = applies || id;
  }
  if (!applies) return std::nullopt;
  for (const Side side : kSides) {
    const auto mark = [&](const Expr& expr) {
      return with_aligned_calls(expr, [&](typed::MethodId method) { return found[side].at(method); });
    };
    commands[side] = map_block({commands[side]}, mark, std::identity()).front();
  }
  return typed::Sync{std::move(commands)};
}

}  // namespace whyrel::infer

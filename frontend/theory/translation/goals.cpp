#include "frontend/theory/translation/goals.h"

#include <algorithm>
#include <iterator>
#include <set>

#include "frontend/theory/rejection.h"
#include "frontend/theory/translation/termination.h"
#include "frontend/theory/translation/translator.h"
#include "vcgen/ir/build.h"

namespace whyrel::frontend::theory {
namespace {

using ir::Block;
using ir::GoalKind;

// Where a term stands.
enum class Position {
  Code,     // In the value of a program function: every goal applies.
  Logic,    // In the value of a logical one: only calls within the recursion need their preconditions.
  Formula,  // In a claim: only its matches have goals.
};

void append(Block& block, Block more) { std::ranges::move(more, std::back_inserter(block)); }

bool has_goals(const Block& block) {
  return std::ranges::any_of(block, [](const ir::Statement& statement) {
    const auto* branch = std::get_if<ir::Branch>(&statement.form);
    return branch != nullptr ? has_goals(branch->then) || has_goals(branch->otherwise)
                             : std::holds_alternative<ir::Assert>(statement.form);
  });
}

ir::Statement claim(ir::Expr formula, GoalKind kind, Range range, std::string message,
                    std::vector<Related> related = {}) {
  return {ir::Assert{std::move(formula), {kind, range, std::move(message), std::move(related)}}, range};
}

// Walks terms in the order of evaluation, and gives the statements that check them. Their values come from Translator.
class GoalFinder {
 public:
  GoalFinder(Instances& instances, const Check& check, ir::Procedure& procedure)
      : instances_(instances), check_(check), procedure_(procedure) {}

  Block run() {
    if (check_.kind == Check::Kind::Witness) return witness(*check_.symbols.front());
    if (check_.formula) return statement();
    by_variants_ = std::ranges::none_of(check_.symbols, [](const Symbol* symbol) { return symbol->variants.empty(); });
    structural_ = check_.admits && !by_variants_ && is_structurally_recursive(check_.symbols);
    if (check_.symbols.size() == 1) return definition(*check_.symbols.front());
    // A free choice keeps each member's precondition from the others.
    Block all;
    for (const Symbol* symbol : check_.symbols) {
      const ir::Expr chosen = local(symbol->name + "'chosen", Type::boolean(), ir::Local::Role::Temporary);
      Block body = definition(*symbol);
      body.push_back({ir::Assume{ir::boolean(false)}});
      all.push_back({ir::Branch{chosen, std::move(body)}, symbol->range});
    }
    return all;
  }

 private:
  void begin(const std::vector<Ty>& type_parameters, const std::string& owner) {
    translator_.emplace(instances_, substitution_of(type_parameters, type_parameters), owner);
  }

  ir::Expr local(const std::string& name, const Type& type, ir::Local::Role role, Range range = {}) {
    const ir::Variable variable{.index = static_cast<std::uint32_t>(procedure_.locals.size())};
    procedure_.locals.push_back({name, type, Side::Left, role, range});
    return ir::make(ir::Read{variable}, type);
  }

  static ir::Statement assignment(const ir::Expr& target, ir::Expr value) {
    return {ir::Assign{std::get<ir::Read>(target->form).variable, std::move(value)}};
  }

  // Any value of the type. The references in a local are allocated ones, but a theory speaks of all references.
  ir::Expr arbitrary(const Variable& variable, ir::Local::Role role) {
    const Type type = translator_->sort(variable.type);
    if (!type.holds_references()) return local(variable.name, type, role, variable.range);
    return ir::make(ir::Apply{instances_.add_function({procedure_.owner + "'" + variable.name, {}, type})}, type);
  }

  std::vector<ir::Expr> introduce(const Variables& variables, ir::Local::Role role = ir::Local::Role::Declared) {
    std::vector<ir::Expr> values;
    for (const Variable* variable : variables) values.push_back(arbitrary(*variable, role));
    translator_->assign(variables, values);
    return values;
  }

  Block statement() {
    begin(check_.type_parameters, procedure_.owner);
    Block block = walk(*check_.formula, Position::Formula);
    if (check_.kind == Check::Kind::Axiom) return block;
    const ir::Obligation obligation{GoalKind::Lemma, check_.range, fmt::format("the lemma `{}` holds", check_.name)};
    block.push_back(
        {ir::Assert{translator_->goal(*check_.formula), obligation, ir::Assert::Mode::Induction}, check_.range});
    return block;
  }

  // A likely value for a field of a witness. Null if there is no obvious one.
  ir::Expr simplest(const Variable& field) {
    const Type type = translator_->sort(field.type);
    if (type == Type::integer()) return ir::integer(0);
    const Types::Node& node = instances_.types()[instances_.types().resolve(field.type)];
    if (node.head->kind == TypeSymbol::Kind::Array) {
      const ir::Expr element = arbitrary({"element", node.arguments.front()}, ir::Local::Role::Temporary);
      return ir::operation(Op::Make, {ir::integer(0), element});
    }
    for (const Symbol* constructor : node.head->constructors) {
      if (constructor->kind == Symbol::Kind::Constructor && constructor->parameters.empty()) {
        return instances_.call({constructor, node.arguments}, {});
      }
    }
    return arbitrary(field, ir::Local::Role::Temporary);
  }

  Block witness(const Symbol& maker) {
    begin(maker.type_parameters, maker.full_name());
    const Call generic{&maker, maker.type_parameters};
    const auto holds_of = [&](const std::vector<ir::Expr>& fields) {
      return ir::conjunction(instances_.preconditions(generic, fields));
    };
    introduce(maker.parameters);
    Block block = walk_in_turn(maker.preconditions, Position::Formula);
    if (check_.formula) {
      append(block, walk_all(check_.formula->operands, Position::Code));
      block.push_back(claim(holds_of(translator_->values(check_.formula->operands)), GoalKind::TypeWitness,
                            check_.formula->range,
                            fmt::format("the witness satisfies the invariant of `{}`", check_.name)));
      return block;
    }
    // The first disjunct is an instance of the second, which solvers may not find on their own.
    std::vector<ir::Expr> guess;
    guess.reserve(maker.parameters.size());
    for (const Variable* field : maker.parameters) guess.push_back(simplest(*field));
    const std::vector<ir::Binder> fields = translator_->bind(maker.parameters);
    const ir::Expr some = ir::quantify(Quantity::Exists, fields, holds_of(values_of(fields)));
    block.push_back(claim(ir::disjunction({holds_of(guess), some}), GoalKind::TypeWitness, check_.range,
                          fmt::format("some value satisfies the invariant of `{}`", check_.name)));
    return block;
  }

  Block definition(const Symbol& symbol) {
    begin(symbol.type_parameters, symbol.full_name());
    Block block;
    for (const Rule& rule : symbol.rules) append(block, walk(*rule.formula, Position::Formula));
    introduce(symbol.parameters, ir::Local::Role::Parameter);
    for (const TermPtr& clause : symbol.preconditions) {
      append(block, walk(*clause, Position::Formula));
      block.push_back({ir::Assume{translator_->value(*clause)}, clause->range});
    }
    append(block, walk_all(symbol.variants, Position::Formula));
    variants_ = translator_->values(symbol.variants);
    if (!symbol.body) {
      introduce({symbol.result});
      append(block, walk_in_turn(symbol.postconditions, Position::Formula));
      return block;
    }
    append(block, walk(*symbol.body, check_.kind == Check::Kind::Program ? Position::Code : Position::Logic));
    if (symbol.postconditions.empty()) return block;

    ir::Expr result = translator_->value(*symbol.body);
    if (result->type != Type::unit()) {
      const ir::Expr value = std::exchange(result, local(symbol.result->name, result->type, ir::Local::Role::Result));
      block.push_back(assignment(result, value));
    }
    translator_->assign({symbol.result}, {result});
    for (const TermPtr& clause : symbol.postconditions) {
      append(block, walk(*clause, Position::Formula));
      block.push_back(claim(translator_->goal(*clause), GoalKind::Postcondition, clause->range,
                            fmt::format("the postcondition of `{}` holds", symbol.name)));
    }
    return block;
  }

  Block walk_all(const std::vector<TermPtr>& terms, Position position) {
    Block block;
    for (const TermPtr& term : terms) append(block, walk(*term, position));
    return block;
  }

  // Each formula matters only if the earlier ones have the value `proceed`.
  Block walk_in_turn(const std::vector<TermPtr>& formulas, Position position, bool proceed = true) {
    Block block;
    std::vector<ir::Expr> earlier;
    for (std::size_t i = 0; i < formulas.size(); ++i) {
      Block own = walk(*formulas[i], position);
      if (own.empty()) continue;
      while (earlier.size() < i) {
        const ir::Expr value = translator_->value(*formulas[earlier.size()]);
        earlier.push_back(proceed ? value : ir::negation(value));
      }
      append(block, i == 0 ? std::move(own) : Block{{ir::Branch{ir::conjunction(earlier), std::move(own)}}});
    }
    return block;
  }

  Block walk(const Term& term, Position position) {
    // The middle of a chain occurs twice, and the first time is checked under fewer conditions.
    if (!seen_.insert(&term).second) return {};
    const auto& operands = term.operands;
    const std::size_t locals = procedure_.locals.size();
    Block block = std::visit(Overloaded{
                                 [](const Literal&) { return Block{}; },
                                 [](const Reference&) { return Block{}; },
                                 [&](const Call& form) { return call(form, term, position); },
                                 [&](const Connective& form) {
                                   const bool lazy = form.op == Op::And || form.op == Op::Or || form.op == Op::Implies;
                                   return lazy ? walk_in_turn(operands, position, form.op != Op::Or)
                                               : walk_all(operands, position);
                                 },
                                 [&](const If&) { return conditional(term, position); },
                                 [&](const Match& form) { return match(form, term, position); },
                                 [&](const Quantified& form) {
                                   introduce(form.variables);
                                   return walk(*operands.front(), std::max(position, Position::Logic));
                                 },
                                 [&](const Lambda& form) {
                                   introduce({form.parameter});
                                   return walk(*operands.front(), position);
                                 },
                                 [&](const Application&) { return walk_all(operands, position); },
                                 [&](const Unknown& form) { return unreachable(form.reason, term.range); },
                                 [&](const Assertion&) { return assertion(term); },
                                 [&](const Hint&) { return walk(*operands.front(), position); },
                             },
                             term.form);
    if (block.empty()) procedure_.locals.resize(locals);
    return block;
  }

  static Block unreachable(Unknown::Reason reason, Range range) {
    if (reason == Unknown::Reason::Any) return {};
    return {claim(ir::boolean(false), GoalKind::MatchComplete, range,
                  reason == Unknown::Reason::Absurd ? "`absurd` is never reached" : "some case of this match applies")};
  }

  Block assertion(const Term& term) {
    const Term& formula = *term.operands.front();
    Block block = walk(formula, Position::Formula);
    block.push_back(claim(translator_->goal(formula), GoalKind::Assertion, term.range, "the assertion holds"));
    return block;
  }

  Block conditional(const Term& term, Position position) {
    Block block = walk(*term.operands[0], position);
    ir::Branch branch{nullptr, walk(*term.operands[1], position), walk(*term.operands[2], position)};
    if (branch.then.empty() && branch.otherwise.empty()) return block;
    branch.condition = translator_->value(*term.operands[0]);
    block.push_back({std::move(branch), term.range});
    return block;
  }

  Block match(const Match& form, const Term& term, Position position) {
    Block block = walk(*term.operands.front(), position);
    if (form.patterns.front().kind == Pattern::Kind::Wildcard) {
      append(block, walk(*term.operands[1], position));
      return block;
    }
    std::vector<Block> arms;
    std::map<const Variable*, ir::Expr> locals;
    for (const Pattern& pattern : form.patterns) {
      for (const Variable* variable : variables_of(pattern)) {
        locals[variable] =
            local(variable->name, translator_->sort(variable->type), ir::Local::Role::Declared, variable->range);
        translator_->assign({variable}, {locals[variable]});
      }
      arms.push_back(walk(*term.operands[arms.size() + 1], position));
    }
    if (std::ranges::all_of(arms, &Block::empty)) return block;

    const ir::Expr subject = translator_->value(*term.operands.front());
    Block rest;
    for (std::size_t i = arms.size(); i-- > 0;) {
      const Destructuring parts = translator_->destructure(form.patterns[i], subject);
      Block taken;
      for (const auto& [variable, value] : parts.values) taken.push_back(assignment(locals.at(variable), value));
      append(taken, std::move(arms[i]));
      if (i + 1 == arms.size()) {
        rest = std::move(taken);
      } else {
        ir::Statement branch{ir::Branch{parts.test, std::move(taken), std::move(rest)}, term.range};
        rest = Block{};
        rest.push_back(std::move(branch));
      }
    }
    append(block, std::move(rest));
    return block;
  }

  // A partial application is checked for all values of the remaining arguments.
  Block call(const Call& form, const Term& term, Position position) {
    Block block = walk_all(term.operands, position);
    const Symbol& callee = *form.symbol;
    const bool recursive = position != Position::Formula && std::ranges::count(check_.symbols, &callee) != 0;
    const bool checked =
        position == Position::Code && (!callee.preconditions.empty() || !callee.postconditions.empty());
    if (!recursive && !checked) return block;

    const Call instance = translator_->instance(form);
    std::vector<ir::Expr> arguments = translator_->values(term.operands);
    for (Ty rest = term.type; arguments.size() < callee.parameters.size();) {
      const std::vector<Ty>& parts = instances_.types()[rest].arguments;
      arguments.push_back(arbitrary({callee.parameters[arguments.size()]->name, parts[0]}, ir::Local::Role::Declared));
      rest = parts[1];
    }
    Translator contract(instances_, instance, arguments);
    for (const TermPtr& clause : callee.preconditions) {
      const std::string message =
          callee.member_of != nullptr
              ? fmt::format("this record satisfies the invariant of `{}`", callee.member_of->name)
              : fmt::format("the precondition of `{}` holds", callee.name);
      block.push_back(claim(contract.value(*clause), GoalKind::Precondition, term.range, message,
                            {{clause->range, "required here"}}));
    }
    if (recursive) block.push_back(termination(callee, contract, term.range));

    // Within the recursion the contract is the induction hypothesis, for arguments just shown to be smaller. That of
    // another recursive symbol comes only from its facts, which wait for its admission.
    if (!callee.postconditions.empty() && (recursive || !callee.admission)) {
      contract.assign({callee.result}, {instances_.call(instance, arguments)});
      block.push_back({ir::Assume{ir::conjunction(contract.values(callee.postconditions))}, term.range});
    } else if (callee.invoked != nullptr) {
      block.push_back({ir::Assume{instances_.call({callee.invoked, instance.type_arguments}, arguments)}, term.range});
    }
    return block;
  }

  ir::Statement termination(const Symbol& callee, Translator& contract, Range range) {
    if (by_variants_) {
      return claim(decreases(instances_, variants_, contract.values(callee.variants)), GoalKind::Termination, range,
                   fmt::format("the variant is not negative and is smaller at this call of `{}`", callee.name),
                   {{callee.variants.front()->range, "the variant"}});
    }
    std::vector<Related> advice;
    if (!structural_)
      advice.push_back({callee.range, "without a `variant`, calls must be on parts of a matched argument"});
    return claim(ir::boolean(structural_), GoalKind::Termination, range,
                 fmt::format("the recursion of `{}` terminates", callee.name), std::move(advice));
  }

  Instances& instances_;
  const Check& check_;
  ir::Procedure& procedure_;
  std::optional<Translator> translator_;
  std::set<const Term*> seen_;
  std::vector<ir::Expr> variants_;  // Of the symbol being checked, on entry.
  bool by_variants_ = false;
  bool structural_ = false;
};

}  // namespace

ir::Procedure procedure_of(Instances& instances, const Theory& theory, const Check& check) {
  using Subject = ir::Procedure::Subject;
  ir::Procedure procedure{.owner = theory.name + "." + check.name,
                          .subject = check.kind == Check::Kind::Lemma ? Subject::Lemma : Subject::Theory,
                          .range = check.range,
                          .admits = check.admits};
  if (theory.builtin) return procedure;
  Block body = GoalFinder(instances, check, procedure).run();
  if (has_goals(body)) procedure.body = std::move(body);
  return procedure;
}

}  // namespace whyrel::frontend::theory

// From the parser's trees to units, with their declarations.
#include <fmt/core.h>

#include "frontend/syntax/limits.h"
#include "frontend/syntax/reading.h"

namespace whyrel::syntax {
namespace {

class UnitBuilder {
 public:
  explicit UnitBuilder(Reading& reading) : reading_(reading) {}

  Unit unit(const Rl::UnitHeaderContext* header) const {
    Unit unit{first_token(header) == Rl::INTERFACE ? Unit::Kind::Interface : Unit::Kind::Module, name(header->title),
              optional_name(header->implemented)};
    if (first_token(header) == Rl::BIMODULE) {
      unit.kind = Unit::Kind::Bimodule;
      unit.sides = {name(header->left), name(header->right)};
    }
    unit.range = reading_.range(header);
    return unit;
  }

  void add(Rl::DeclarationContext* tree, Unit& unit) {
    unit.declarations.push_back(reading_.range(tree));
    declare(tree, unit);
  }

 private:
  Name name(const Rl::NameContext* tree) const { return reading_.name(tree); }
  std::optional<Name> optional_name(const Rl::NameContext* tree) const {
    return tree == nullptr ? std::nullopt : std::optional(name(tree));
  }
  Expr expression(Rl::ExpressionContext* tree) { return build_expression(tree, reading_); }

  // For any tree with one name and one type.
  template <typename Tree>
  Variable variable(Tree* tree) const {
    return {name(tree->name()), build_type(tree->type(), reading_)};
  }

  void declare(Rl::DeclarationContext* tree, Unit& unit) {
    const Range range = reading_.range(tree);
    if (auto* theory = dynamic_cast<Rl::TheoryImportContext*>(tree)) {
      unit.theories.push_back(name(theory->name()));
    } else if (auto* import = dynamic_cast<Rl::UnitImportContext*>(tree)) {
      unit.imports.push_back({name(import->imported), optional_name(import->relation), range});
    } else if (auto* record = dynamic_cast<Rl::ClassDeclarationContext*>(tree)) {
      unit.classes.push_back({name(record->name())});
      for (auto* field : record->field()) unit.classes.back().fields.push_back(variable(field));
    } else if (auto* global = dynamic_cast<Rl::GlobalDeclarationContext*>(tree)) {
      unit.globals.push_back(variable(global));
    } else if (auto* boundary = dynamic_cast<Rl::BoundaryDeclarationContext*>(tree)) {
      unit.boundaries.push_back({build_expressions(boundary->expressions(), reading_), range});
    } else if (auto* meth = dynamic_cast<Rl::MethodDeclarationContext*>(tree)) {
      unit.methods.push_back(method(meth));
    } else if (auto* defined = dynamic_cast<Rl::PredicateDeclarationContext*>(tree)) {
      unit.predicates.push_back(
          {name(defined->name()), role(defined), parameters(defined->parameters()), expression(defined->expression())});
    } else if (auto* inductive = dynamic_cast<Rl::InductiveDeclarationContext*>(tree)) {
      unit.predicates.push_back({name(inductive->name()), Predicate::Role::Plain, parameters(inductive->parameters())});
      for (auto* rule : inductive->inductiveRule()) {
        unit.predicates.back().rules.push_back(
            {name(rule->name()), expression(rule->expression()), reading_.range(rule)});
      }
    } else if (auto* lemma = dynamic_cast<Rl::LemmaDeclarationContext*>(tree)) {
      unit.lemmas.push_back(
          {name(lemma->name()), first_token(tree) == Rl::AXIOM, expression(lemma->expression()), range});
    } else {
      declare_extern(dynamic_cast<Rl::ExternDeclarationContext&>(*tree).external(), unit);
    }
  }

  static Predicate::Role role(Rl::PredicateDeclarationContext* tree) {
    const bool annotated = tree->role() != nullptr && first_token(tree) == Rl::PREDICATE;
    if (annotated ? tree->role()->PUBLIC() != nullptr : first_token(tree) == Rl::PUBLIC) return Predicate::Role::Public;
    if (annotated ? tree->role()->PRIVATE() != nullptr : first_token(tree) == Rl::PRIVATE) {
      return Predicate::Role::Private;
    }
    return annotated || first_token(tree) == Rl::COUPLING ? Predicate::Role::Coupling : Predicate::Role::Plain;
  }

  void declare_extern(Rl::ExternalContext* tree, Unit& unit) const {
    const auto types = [&](Rl::TypesContext* list) {
      std::vector<TypeName> all;
      if (list == nullptr) return all;
      for (auto* type : list->type()) all.push_back(build_type(type, reading_));
      return all;
    };
    if (tree->TYPE() != nullptr) {
      unit.extern_types.push_back({name(tree->title), optional_name(tree->initial)});
    } else if (tree->LEMMA() != nullptr || tree->AXIOM() != nullptr) {
      unit.extern_facts.push_back(name(tree->title));
    } else {
      unit.extern_functions.push_back(
          {name(tree->title), {types(tree->left), types(tree->right), tree->BAR() != nullptr}});
      if (tree->type() != nullptr) unit.extern_functions.back().result = build_type(tree->type(), reading_);
    }
  }

  Halves<std::vector<Variable>> parameters(const Rl::ParametersContext* tree) const {
    const auto half = [&](Rl::VariablesContext* list) {
      std::vector<Variable> all;
      if (list == nullptr) return all;
      for (auto* item : list->variable()) all.push_back(variable(item));
      return all;
    };
    if (tree == nullptr) return {};
    return {half(tree->left), half(tree->right), tree->bar != nullptr};
  }

  Method method(Rl::MethodDeclarationContext* tree) {
    Method method{name(tree->name()), parameters(tree->parameters())};
    if (const Rl::ResultTypeContext* result = tree->resultType()) {
      const bool barred = result->right != nullptr;
      method.result = {build_type(result->left, reading_), barred ? build_type(result->right, reading_) : TypeName{},
                       barred};
    }
    method.spec = build_spec(tree->methodClause(), reading_);
    const antlr4::ParserRuleContext* last = tree->parameters();
    if (tree->resultType() != nullptr) last = tree->resultType();
    if (const auto clauses = tree->methodClause(); !clauses.empty()) last = clauses.back();
    method.spec.opening.last = reading_.range(last->stop);
    if (tree->AUTO() != nullptr) method.spec.opening.requests.push_back(reading_.range(tree->AUTO()->getSymbol()));
    if (tree->block() != nullptr) method.body = build_block(tree->block(), reading_);
    return method;
  }

  Reading& reading_;
};

}  // namespace

TypeName build_type(Rl::TypeContext* tree, const Reading& reading) {
  TypeName type{reading.name(tree->name()), tree->QUESTION() != nullptr, tree->ARRAY().size(), reading.range(tree)};
  if (type.arrays > limits::kArrayNesting) {
    reject("limit", type.base.range,
           fmt::format("arrays are nested too deeply: the limit is {} levels", limits::kArrayNesting));
  }
  return type;
}

Unit build_header(const Rl::UnitHeaderContext* tree, Reading& reading) { return UnitBuilder(reading).unit(tree); }

void build_declaration(Rl::DeclarationContext* tree, Reading& reading, Unit& unit) {
  UnitBuilder(reading).add(tree, unit);
}

Unit build_unit(Rl::UnitContext* tree, Reading& reading) {
  Unit unit = build_header(tree->unitHeader(), reading);
  unit.range = reading.range(tree);
  for (auto* member : tree->declaration()) build_declaration(member, reading, unit);
  return unit;
}

}  // namespace whyrel::syntax

// The specs, bodies and formulas of each unit.
#include <fmt/core.h>

#include "frontend/check/commands.h"

namespace whyrel::frontend::checking {
namespace {

class UnitChecker {
 public:
  UnitChecker(Context& context, UnitId id)
      : context_(context),
        source_(context.source(id)),
        unit_(context.program.units[id]),
        expressions_(context, id),
        commands_(context, expressions_) {}

  void run() {
    typed::Program& program = context_.program;
    boundary();
    for (std::size_t i = 0; i < unit_.predicates.size(); ++i) {
      predicate(source_.predicates[i], program.predicates[unit_.predicates[i]]);
    }
    lemmas();
    for (std::size_t i = 0; i < unit_.methods.size(); ++i)
      method(source_.methods[i], program.methods[unit_.methods[i]]);
    for (std::size_t i = 0; i < unit_.bimethods.size(); ++i) {
      bimethod(source_.methods[i], program.bimethods[unit_.bimethods[i]]);
    }
  }

 private:
  // A formula of this unit, relational in a bimodule.
  Place place(const char* timeless = nullptr) const {
    return {unit_.kind == UnitKind::Bimodule ? std::nullopt : std::optional(Side::Left), timeless, timeless == nullptr};
  }

  void boundary() {
    for (const syntax::Boundary& written : source_.boundaries) {
      if (unit_.kind != UnitKind::Interface) {
        context_.error(written.range, "a boundary belongs in an interface");
        continue;
      }
      if (const Range first = source_.boundaries.front().range; written.range != first) {
        context_.error(written.range, "an interface has only one boundary", {{first, "the first is here"}});
      }
      for (const syntax::Expr& location : written.locations) {
        if (auto found = commands_.location(location, place("a boundary"))) unit_.boundary.push_back(std::move(*found));
      }
    }
  }

  void predicate(const syntax::Predicate& written, typed::Predicate& predicate) {
    Place where{predicate.relational ? std::nullopt : std::optional(Side::Left), "a predicate"};
    where.either_side = unit_.kind == UnitKind::Bimodule && !predicate.relational;
    // The parameters of an inductive predicate only give its type. Each rule binds its own variables.
    Names<Range> seen;
    for (const syntax::Rule& rule : written.rules) {
      context_.is_new(seen, "the rule", rule.name);
      predicate.rules.push_back({rule.name.text, expressions_.formula(rule.formula, where), rule.range});
    }
    const Scope::Frame frame(expressions_.scope());
    for (const typed::Binding& parameter : predicate.parameters) {
      expressions_.scope().bind(parameter.side.value_or(Side::Left), parameter.symbol);
    }
    if (written.body) predicate.body = expressions_.formula(written.body, where);
  }

  void lemmas() {
    Names<Range> seen;
    for (const syntax::Lemma& lemma : source_.lemmas) {
      context_.is_new(seen, "the lemma or axiom", lemma.name);
      unit_.lemmas.push_back({lemma.name.text, lemma.range, lemma.axiom,
                              expressions_.formula(lemma.formula, place(lemma.axiom ? "an axiom" : "a lemma"))});
    }
  }

  void bind(const typed::Signature& signature, Side side) {
    expressions_.scope().bind(side, signature.result);
    for (const typed::Symbol& parameter : signature.parameters) expressions_.scope().bind(side, parameter);
  }

  template <typename Callable>
  void contract(const syntax::Spec& spec, Callable& into) {
    into.preconditions = commands_.clauses(spec.preconditions, place("a precondition"));
    into.postconditions = commands_.clauses(spec.postconditions, place());
  }

  typed::Effects effects(const syntax::Spec& spec, Side side) {
    return commands_.effects(spec, place("an effect").on(side), unit_.kind == UnitKind::Bimodule);
  }

  void method(const syntax::Method& written, typed::Method& method) {
    const Scope::Frame frame(expressions_.scope());
    bind(method.signature, Side::Left);
    contract(written.spec, method);
    method.effects = effects(written.spec, Side::Left);
    method.variant = commands_.variant(written.spec, place("a method's variant"));
    method.opening = written.spec.opening;
    for (const Range range : method.opening.requests)
      context_.error(range, "only the body of a bimethod can be `auto`; a loop can have `invariant auto`");
    if (!written.body) return;
    if (unit_.kind == UnitKind::Interface) {
      context_.error(method.range,
                     fmt::format("the body of `{}` belongs in a module, not in the interface", method.name));
    }
    method.body = commands_.block(*written.body, Side::Left);
  }

  // Only a lemma uses its variant, so one that is not a relational integer is no error.
  std::optional<typed::Clause> relational_variant(const syntax::Spec& spec) {
    if (spec.variants.empty()) return std::nullopt;
    const Diagnostics before = context_.diagnostics;
    std::optional<typed::Clause> variant = commands_.variant(spec, place("a method's variant"));
    if (context_.diagnostics.error_count() == before.error_count()) return variant;
    const std::string fault = context_.diagnostics.all().back().message;
    context_.diagnostics = before;
    context_.diagnostics.warning("redundant", spec.variants.front().range, "this variant is not used: " + fault);
    return std::nullopt;
  }

  void bimethod(const syntax::Method& written, typed::Bimethod& bimethod) {
    const Scope::Frame frame(expressions_.scope());
    for (const Side side : kSides) bind(bimethod.signatures[side], side);
    contract(written.spec, bimethod);
    if (!written.spec.effects.empty()) {
      bimethod.effects = {effects(written.spec, Side::Left), effects(written.spec, Side::Right)};
    }
    bimethod.variant = relational_variant(written.spec);
    bimethod.opening = written.spec.opening;
    if (written.body) bimethod.body = commands_.biblock(*written.body);
  }

  Context& context_;
  const syntax::Unit& source_;
  typed::Unit& unit_;
  Expressions expressions_;
  Commands commands_;
};

void check_auto(Context& context, const typed::Bimethod& bimethod) {
  const typed::Program& program = context.program;
  for (const Side side : kSides) {
    const std::optional<typed::MethodId> id = bimethod.methods[side];
    if (id && program.methods[*id].body) continue;
    context.error(bimethod.opening.requests.front(),
                  fmt::format("`auto` needs the code of both sides, but `{}` has no method `{}` with a body",
                              program.units[program.units[bimethod.unit].sides[side]].name, bimethod.name));
  }
}

}  // namespace

void check_members(Context& context) {
  for (const UnitId unit : context.program.units.ids()) UnitChecker(context, unit).run();
  for (const typed::Bimethod& bimethod : context.program.bimethods) {
    if (bimethod.is_auto()) check_auto(context, bimethod);
  }
}

}  // namespace whyrel::frontend::checking

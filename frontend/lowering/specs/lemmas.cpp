#include "frontend/lowering/specs/lemmas.h"

#include "frontend/lowering/specs/formulas.h"

namespace whyrel::frontend::lowering {
namespace {

class Collector {
 public:
  explicit Collector(Context& context) : context_(context), facts_(context.program.theories.facts) {}

  std::vector<ir::FactId> take() { return std::move(facts_); }

  // Imports form no cycle, so no lemma comes to depend on itself.
  void add(UnitId id, Side side, std::optional<std::size_t> before = std::nullopt) {
    const typed::Unit& unit = context_.program.units[id];
    const bool relational = unit.kind == typed::Unit::Kind::Bimodule;
    if (relational) side = Side::Left;
    if (!seen_.emplace(id, side).second) return;
    if (unit.interface) add(*unit.interface, side);
    for (const Side each : kSides) {
      if (relational) add(unit.sides[each], each);
      if (!relational && each != side) continue;
      for (const typed::Import& import : unit.imports) add(import.unit, each);
    }
    for (std::size_t index = 0; index < unit.lemmas.size(); ++index) {
      const typed::Lemma& lemma = unit.lemmas[index];
      if (before && index >= *before && !lemma.axiom) continue;
      const auto [entry, is_new] = context_.lemmas.try_emplace({id, index, side});
      if (is_new) {
        const ir::Expr formula = translate(context_, {}, lemma.formula, side);
        entry->second =
            context_.out.logic.facts.add({unit.name + "." + lemma.name, formula, {}, !lemma.axiom, lemma.range});
      }
      facts_.push_back(entry->second);
    }
  }

 private:
  Context& context_;
  std::set<std::pair<UnitId, Side>> seen_;
  std::vector<ir::FactId> facts_;
};

}  // namespace

std::vector<ir::FactId> facts_for(Context& context, UnitId unit, bool relational, std::optional<std::size_t> before) {
  Collector collector(context);
  collector.add(unit, Side::Left, before);
  if (relational) collector.add(unit, Side::Right, before);
  return collector.take();
}

std::vector<ir::FactId> axioms_among(const Context& context, std::vector<ir::FactId> facts) {
  std::erase_if(facts, [&](ir::FactId id) {
    const ir::Fact& fact = context.out.logic.facts[id];
    return fact.derived || fact.admission;
  });
  return facts;
}

}  // namespace whyrel::frontend::lowering

#include "explain/preconditions.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "frontend/typed/printer.h"
#include "interpreter/contracts.h"
#include "interpreter/formulas.h"

namespace whyrel::explain {
namespace {

// One clause, which the methods of both sides may share.
struct Precondition {
  const typed::Method* declaration;
  const typed::Clause* clause;
  BySide<bool> applies{};
  bool is_broken = false;
  bool is_renamed = false;  // The bimethod calls a parameter something else.
};

Related note_on(const typed::Program& program, const Precondition& it) {
  const std::string formula = to_text(program, it.clause->formula);
  const std::string sided = !it.applies.right  ? fmt::format("<| {} <]", formula)
                            : !it.applies.left ? fmt::format("[> {} |>", formula)
                                               : fmt::format("Both ({})", formula);
  return {it.clause->range,
          fmt::format("the input breaks this precondition of `{}.{}`, which a bimethod does not inherit; add "
                      "`requires {{ {} }}`{}",
                      program.units[it.declaration->unit].name, it.declaration->name, sided,
                      it.is_renamed ? ", with the bimethod's names for the parameters" : "")};
}

}  // namespace

std::vector<Related> unmet_preconditions(const typed::Program& program, const typed::Bimethod& bimethod,
                                         const interpreter::Input& input) {
  const interpreter::Options options;
  interpreter::Evaluator evaluator(program, options);
  std::map<Range, Precondition> found;
  for (const Side side : kSides) {
    if (!bimethod.methods[side]) continue;
    const std::vector<typed::Symbol>& own = bimethod.signatures[side].parameters;
    for (const typed::Method* declaration : interpreter::declarations(program, *bimethod.methods[side])) {
      const std::vector<typed::Symbol>& theirs = declaration->signature.parameters;
      if (!std::ranges::equal(own, theirs, {}, &typed::SymbolInfo::type, &typed::SymbolInfo::type)) continue;
      interpreter::Variables variables;
      for (std::size_t i = 0; i < theirs.size(); ++i) variables[theirs[i]] = input.arguments[side].at(i);
      for (const typed::Clause& clause : declaration->preconditions) {
        Precondition& it = found.try_emplace(clause.range, Precondition{declaration, &clause}).first->second;
        it.applies[side] = true;
        it.is_broken |= evaluator.holds(clause.formula, {&input.state, &variables, side}) == interpreter::Truth::False;
        it.is_renamed |= !std::ranges::equal(own, theirs, {}, &typed::SymbolInfo::name, &typed::SymbolInfo::name);
      }
    }
  }
  std::vector<Related> notes;
  for (const auto& [range, precondition] : found) {
    if (precondition.is_broken) notes.push_back(note_on(program, precondition));
  }
  return notes;
}

}  // namespace whyrel::explain

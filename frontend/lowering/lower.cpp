// Lowers a whole program, unit by unit.
#include <fmt/core.h>

#include <algorithm>

#include "frontend/lowering/hiding/hiding.h"
#include "frontend/lowering/hiding/worlds.h"
#include "frontend/lowering/linking/linking.h"
#include "frontend/lowering/procedures/encapsulation.h"
#include "frontend/lowering/procedures/vacuity.h"
#include "frontend/lowering/specs/behaviour.h"
#include "frontend/lowering/specs/lemmas.h"

namespace whyrel::frontend {
namespace {

using namespace lowering;

void lower_lemmas(Context& context, UnitId id) {
  const typed::Unit& unit = context.program.units[id];
  const bool relational = unit.kind == typed::Unit::Kind::Bimodule;
  for (std::size_t index = 0; index < unit.lemmas.size(); ++index) {
    const typed::Lemma& lemma = unit.lemmas[index];
    const std::string owner = unit.name + "." + lemma.name;
    if (lemma.axiom) {
      context.trust("axiom", lemma.range, fmt::format("the axiom `{}`", owner));
      continue;
    }
    Emitter out(context, id, owner, ir::Procedure::Subject::Lemma, lemma.range, relational);
    out.procedure.facts = facts_for(context, id, relational, index);
    out.check(translate(context, {}, lemma.formula, Side::Left),
              out.obligation(ir::GoalKind::Lemma, fmt::format("the lemma `{}` holds", lemma.name)),
              ir::Assert::Mode::Induction);
    out.finish();
  }
}

}  // namespace

std::optional<ir::Program> lower(const typed::Program& program, const Options& options, Diagnostics& diagnostics) {
  const std::size_t errors = diagnostics.error_count();
  Context context(program, options, diagnostics);
  context.fixed_lengths = fixed_lengths(context);
  for (const ir::Assumption& each : program.theories.assumptions) context.trust(each.kind, each.range, each.text);
  if (!options.check_encapsulation)
    context.trust("skipped-check", {}, "--no-encap: clients respect boundaries, and boundaries only grow");
  if (!options.check_framing)
    context.trust("skipped-check", {}, "--no-frame: boundaries frame the private invariants and couplings");
  probe_theory_axioms(context);
  for (const UnitId id : program.units.ids()) probe_axioms(context, id);
  std::vector<ir::Procedure>& procedures = context.out.procedures;
  procedures.insert(procedures.begin(), program.theories.procedures.begin(), program.theories.procedures.end());
  const auto first_of_units = static_cast<std::ptrdiff_t>(procedures.size());

  // Bimethods go first, as they decide which methods the right side runs.
  const std::vector<Client> clients = find_clients(context);
  std::map<Member, Epilogue> epilogues = linking_epilogues(context, clients);
  Usages usages;
  for (const BimethodId id : program.bimethods.ids()) {
    probe_spec(context, id);
    usages.emplace(id, lower_bimethod(context, id, epilogues[id]));
  }

  for (const MethodId id : program.methods.ids()) {
    probe_spec(context, id);
    usages.emplace(id, lower_method(context, id, epilogues[id]));
    check_refinement(context, id);
  }
  for (const UnitId id : program.units.ids()) {
    lower_lemmas(context, id);
    check_framing(context, id);
  }
  const Reliance reliance(context, std::move(usages));
  check_one_world(context, reliance);
  check_hidden_facts(context, reliance, clients);
  for (const Client& client : clients) check_linking(context, reliance, client);
  std::ranges::stable_sort(procedures.begin() + first_of_units, procedures.end(), {}, &ir::Procedure::range);
  if (diagnostics.error_count() != errors) return std::nullopt;
  return std::move(context.out);
}

}  // namespace whyrel::frontend

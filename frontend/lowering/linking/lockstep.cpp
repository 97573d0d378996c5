// The client's two runs go in lockstep under one relation: every link's hidden facts hold, what the client can read
// agrees, and a location that it can read has a partner that is not hidden either.
#include "frontend/lowering/linking/lockstep.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "frontend/loceq/local_equivalence.h"
#include "frontend/lowering/linking/boundaries.h"
#include "frontend/lowering/procedures/encapsulation.h"
#include "frontend/lowering/specs/behaviour.h"
#include "frontend/typed/printer.h"
#include "vcgen/ir/build.h"

namespace whyrel::frontend::lowering {
namespace {

using Role = typed::Predicate::Role;
using Subject = ir::Procedure::Subject;

std::vector<Condition> invariants(Context& context, const Link& link, Side module, Side side) {
  std::vector<Condition> all = invariants_of(context, link.interface, Role::PublicInvariant, side);
  std::ranges::copy(invariants_of(context, link.modules[module], Role::PrivateInvariant, side),
                    std::back_inserter(all));
  return all;
}

std::vector<Condition> couplings(Context& context, const Link& link) {
  return invariants_of(context, link.bimodule, Role::Coupling, Side::Left);
}

// Starts `out` in states that meet a local equivalence's precondition and the link's invariants.
struct Start {
  Start(Emitter& out, const Link& link, MethodId method, const std::set<UnitId>& left_out)
      : spec(local_equivalence(out.context.program, method, locations_of(out.context, left_out))),
        span(out.new_span()),
        actuals(out.declare(spec.signatures)),
        wanted(written_contract(out.context, spec, actuals, span)) {
    out.assume(wanted.preconditions);
    for (const Side side : kSides) out.assume(invariants(out.context, link, side, side));
  }

  typed::Bimethod spec;
  Span span;
  BySide<Actuals> actuals;
  Contract wanted;
};

// The boundaries that the interface's modules may reach into. Every caller sees them all, and shows that the call keeps
// out of any other.
std::set<UnitId> boundaries_behind(const Context& context, UnitId interface) {
  std::set<UnitId> seen = context.modules.foreign_boundaries(interface, Side::Left);
  seen.insert(interface);
  return seen;
}

// In a client's runs each of the two methods also meets its unary spec, whose precondition holds by the refinement
// goals. The boundaries behind it only grow, by their own provisos and goals.
void assume_unary(Emitter& out, const Link& link, MethodId method, const Contract& relational,
                  const BySide<Actuals>& actuals, Span span) {
  Context& context = out.context;
  const typed::Bimethod& bimethod = context.program.bimethods[link.bimethods.at(method)];
  const auto unchanged = [&](const ir::Expr& value) { return ir::equal(value, ir::at(span.first, value)); };
  for (const Side side : kSides) {
    const Contract unary = contract_of(context, bimethod.methods[side].value(), side, actuals[side], span);
    out.assume(unary.postconditions);
    const Footprint allowed = unary.writes.at(span.first);
    for (const auto& [variable, regions] : relational.writes.parts) {
      if (variable.side != side || !bimethod.effects) continue;
      if (variable.kind != ir::Variable::Kind::Field) {
        if (!allowed.touches(variable)) out.assume(unchanged(out.read(variable)));
        continue;
      }
      const FieldId field{variable.index};
      const ir::Expr outside =
          ir::operation(Op::Difference, {ir::at(span.first, ir::alloc(side)), allowed.region(variable)});
      out.assume(for_objects_with(context, field, outside, [&](const ir::Expr& object) {
        return unchanged(read_field(context, field, side, object));
      }));
    }
    for (const UnitId inner : context.modules.foreign_boundaries(link.interface, Side::Left))
      out.assume(stays_hidden(context, inner, side, span.first));
  }
}

// One pair of calls, known by the specs of the bimethod and of its two methods.
class LinkedCall {
 public:
  LinkedCall(Context& context, const Reliance& reliance, const Client& client, const Link& link, MethodId method)
      : context_(context),
        reliance_(reliance),
        client_(client),
        link_(link),
        method_(method),
        id_(link.bimethods.at(method)),
        bimethod_(context.program.bimethods[id_]),
        out_(context, link.bimodule, context.modules.owner(bimethod_), Subject::Other, bimethod_.range, true),
        start_(out_, link, method, boundaries_behind(context, link.interface)),
        given_(contract_of(context, id_, start_.actuals, start_.span)) {}

  void check() {
    for (const Link& each : client_.links) {
      if (&each == &link_ || lies_behind(each)) out_.assume(formula_of(context_, {each.bimodule}));
    }
    check_precondition();
    out_.run_unknown(given_, {start_.actuals.left.result, start_.actuals.right.result}, start_.span,
                     behaviour_of(context_, id_).may_connect);
    out_.assume(given_.postconditions);
    assume_unary(out_, link_, method_, given_, start_.actuals, start_.span);
    check_agreement();
    for (const Link& each : client_.links) {
      if (lies_behind(each)) check_coupling_is_kept(each);
    }
    out_.finish();
  }

 private:
  const std::string& name(UnitId unit) const { return context_.program.units[unit].name; }

  void proviso(const ir::Expr& formula, const std::string& gap) {
    out_.advise(formula, ir::Role::Proviso, "equivalence is not shown: " + gap);
  }

  bool lies_behind(const Link& inner) const {
    return &inner != &link_ && context_.modules.owns_or_imports(link_.interface, inner.interface);
  }

  // The private invariants that the bimethod needs hold at each call in the client's runs, as in any other.
  void check_precondition() {
    for (const Condition& condition : given_.preconditions) {
      const std::string clause =
          condition.origin == Condition::Origin::Written ? fmt::format(" in line {}", condition.range.begin.line) : "";
      proviso(condition.formula, fmt::format("the precondition of `{}`{} asks for more than the method's own, with "
                                             "agreement on what the method may read",
                                             out_.procedure.owner, clause));
    }
    out_.assume(given_.preconditions);
    for (const Hidden fact : reliance_.of(id_).needs) {
      if (!is_coupling(context_, fact)) continue;
      proviso(formula_of(context_, fact),
              fmt::format("`{}` needs the hidden coupling of `{}`, which `{}` does not link with `related by`",
                          out_.procedure.owner, name(fact.unit), name(client_.unit)));
    }
  }

  void check_agreement() {
    auto clause = start_.spec.postconditions.begin();
    for (const Condition& condition : start_.wanted.postconditions) {
      const std::string claim = condition.origin == Condition::Origin::Written
                                    ? typed::to_text(context_.program, clause++->formula)
                                    : "result <> null";
      proviso(condition.formula, fmt::format("the spec of `{}` is not seen to give `{}`, which local equivalence needs",
                                             out_.procedure.owner, claim));
    }
  }

  // A biprogram keeps the couplings of the bimodules that it imports, by its `aligned-call` goals.
  void check_coupling_is_kept(const Link& inner) {
    if (context_.modules.imported_bimodules(link_.bimodule).contains(inner.bimodule)) return;
    std::vector<ir::Expr> apart;
    for (const Side side : kSides) {
      const Contract published = contract_of(context_, method_, side, start_.actuals[side], start_.span);
      apart.push_back(avoids(context_, published.writes, boundary_of(context_, inner.interface, side)));
    }
    const ir::Expr framed = ir::at(start_.span.first, ir::conjunction(apart));
    for (const Condition& coupling : couplings(context_, inner)) {
      proviso(ir::implies(ir::negation(framed), coupling.formula),
              fmt::format("`{}` may break {} of `{}`, which is linked too; import `{}` into `{}` and align the calls",
                          out_.procedure.owner, coupling.name, name(inner.bimodule), name(inner.bimodule),
                          name(link_.bimodule)));
    }
  }

  Context& context_;
  const Reliance& reliance_;
  const Client& client_;
  const Link& link_;
  MethodId method_;
  BimethodId id_;
  const typed::Bimethod& bimethod_;
  Emitter out_;
  Start start_;
  Contract given_;
};

}  // namespace

void check_start(Context& context, const Client& client, const Link& link) {
  const auto require = [&](Emitter& out, const Condition& condition, std::string_view premise) {
    ir::Obligation obligation =
        out.obligation(ir::GoalKind::Linking, fmt::format("{} implies {}", premise, condition.name));
    obligation.related.push_back({link.range, "needed to link here"});
    out.check(condition.formula, std::move(obligation));
  };
  Entry entry(context, client.main, Subject::Other);
  std::set<Range> done;
  for (const Side module : kSides) {
    for (const Condition& invariant : invariants(context, link, module, Side::Left)) {
      if (done.insert(invariant.range).second) require(entry.out, invariant, "the precondition of `main`");
    }
  }
  entry.out.finish();

  const typed::Method& main = context.program.methods[client.main];
  Emitter out(context, link.bimodule, context.modules.owner(main), Subject::Other, main.range, true);
  const Start start(out, link, client.main, context.modules.foreign_boundaries(client.unit, Side::Left));
  for (const Condition& coupling : couplings(context, link))
    require(out, coupling, "the local-equivalence precondition of `main`");
  out.finish();
}

void check_call(Context& context, const Reliance& reliance, const Client& client, const Link& link, MethodId method) {
  LinkedCall(context, reliance, client, link, method).check();
}

void check_call_hides_alike(Entry& entry, const Client& client, const Link& link, MethodId method) {
  if (entry.contract.writes.parts.empty()) return;
  Emitter& out = entry.out;
  Context& context = out.context;
  const std::set<UnitId> seen = boundaries_behind(context, link.interface);
  std::set<UnitId> unseen = context.modules.foreign_boundaries(client.unit, Side::Left);
  std::erase_if(unseen, [&](UnitId id) { return seen.contains(id); });
  const typed::Bimethod spec = local_equivalence(context.program, method, locations_of(context, seen));
  const Contract wanted = written_contract(context, spec, entry.actuals, entry.span);
  out.assume(ir::at(entry.span.first, conjunction_of(wanted.preconditions)));
  assume_unary(out, link, method, entry.contract, entry.actuals, entry.span);
  check_nothing_leaves(entry, link.interface);
  out.advise(hidden_alike(context, seen, unseen, entry.span.first), ir::Role::Proviso,
             fmt::format("equivalence is not shown: after `{}`, a location that the client can see may be in a "
                         "boundary on one side only; the specs of what it calls, and its invariants, must say which "
                         "objects enter",
                         out.procedure.owner),
             ir::Assert::Mode::Grouped);
}

// A location that is written on some runs only keeps its first value on the others, so the two sides must agree on it.
void check_end(Context& context, const Client& client) {
  Entry entry(context, client.main, Subject::Other);
  Footprint agreed = entry.contract.reads;
  agreed.add(context, {}, locations_of(context, context.modules.foreign_boundaries(client.unit, Side::Left)),
             Side::Left);
  for (const auto& [variable, regions] : entry.contract.writes.parts) {
    if (variable.kind == ir::Variable::Kind::Alloc) continue;
    entry.out.advise(lies_within(context, entry.contract.writes, agreed, variable), ir::Role::Proviso,
                     fmt::format("equivalence is not shown: `main` may write {} where its effects do not let it read",
                                 describe(context, variable)));
  }
  entry.out.finish();
}

}  // namespace whyrel::frontend::lowering

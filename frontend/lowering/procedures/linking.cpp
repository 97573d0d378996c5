// The linking rule. A determinate client that respects the boundary runs in lockstep with itself. The coupling holds at
// first, is framed between calls, and each pair of calls keeps it and is locally equivalent.
#include "frontend/lowering/procedures/linking.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "frontend/loceq/local_equivalence.h"
#include "frontend/lowering/procedures/determinacy.h"
#include "frontend/lowering/procedures/encapsulation.h"
#include "frontend/lowering/specs/behaviour.h"
#include "vcgen/ir/build.h"

namespace whyrel::frontend::lowering {
namespace {

using ir::GoalKind;
using Role = typed::Predicate::Role;
using Subject = ir::Procedure::Subject;

class Link {
 public:
  Link(Context& context, MethodId main, const typed::Import& import)
      : context_(context),
        program_(context.program),
        main_(main),
        client_(program_.methods[main].unit),
        import_(import),
        bimodule_(program_.units[import.related_by.value()]) {}

  // Returns whether a warning says that something is missing.
  bool check() {
    check_invariants();
    check_coupling();
    check_boundary_is_framed();
    bool missing = imports_a_module();
    for (const MethodId method : program_.units[import_.unit].methods) missing = !check_equivalence(method) || missing;
    return missing;
  }

  std::string conclusion() const {
    const std::string& client = program_.units[client_].name;
    const std::string& left = program_.units[bimodule_.sides.left].name;
    const std::string& right = program_.units[bimodule_.sides.right].name;
    if (!context_.options.all_exists)
      return fmt::format("`{}` is equivalent under `{}` and `{}`.", client, left, right);
    return fmt::format("Each run of `{}` under `{}` is matched by a run under `{}`.", client, left, right);
  }

 private:
  // The boundaries that the client sees from outside. All local equivalences of one link leave out the same ones.
  std::vector<typed::Location> boundaries() const {
    std::vector<typed::Location> all;
    for (const UnitId interface : context_.modules.foreign_boundaries(client_, Side::Left)) {
      std::ranges::copy(program_.units[interface].boundary, std::back_inserter(all));
    }
    return all;
  }

  // Code that imports one of the modules is verified against that one, and may call what the other lacks.
  bool imports_a_module() const {
    bool found = false;
    for (const UnitId id : program_.units.ids()) {
      const UnitId component = context_.modules.component(id);
      if (component == import_.unit || !context_.modules.owns_or_imports(client_, component)) continue;
      for (const typed::Import& import : program_.units[id].imports) {
        if (program_.units[import.unit].interface != import_.unit) continue;
        found = true;
        context_.diagnostics.warning(
            "linking", import.range,
            fmt::format(
                "equivalence is not shown: the client depends on the module `{}`, and not just on its interface",
                program_.units[import.unit].name));
      }
    }
    return found;
  }

  std::vector<Condition> invariants(Side module, Side side) const {
    std::vector<Condition> all = invariants_of(context_, import_.unit, Role::PublicInvariant, side);
    std::ranges::copy(invariants_of(context_, bimodule_.sides[module], Role::PrivateInvariant, side),
                      std::back_inserter(all));
    return all;
  }

  void require(Emitter& out, const Condition& condition, std::string_view premise) const {
    ir::Obligation obligation =
        out.obligation(GoalKind::Linking, fmt::format("{} implies {}", premise, condition.name));
    obligation.related.push_back({import_.range, "needed to link here"});
    out.check(condition.formula, std::move(obligation));
  }

  void check_invariants() const {
    Entry entry(context_, main_, Subject::Other);
    std::set<Range> done;
    for (const Side module : kSides) {
      for (const Condition& invariant : invariants(module, Side::Left)) {
        if (done.insert(invariant.range).second) require(entry.out, invariant, "the precondition of `main`");
      }
    }
    entry.out.finish();
  }

  // Starts `out` in states that meet the method's local-equivalence precondition and the invariants.
  Contract start(Emitter& out, MethodId method, Span span, BySide<Actuals>& actuals) const {
    const typed::Bimethod spec = local_equivalence(program_, method, boundaries());
    actuals = out.declare(spec.signatures);
    Contract contract = written_contract(context_, spec, actuals, span);
    out.assume(contract.preconditions);
    for (const Side side : kSides) out.assume(invariants(side, side));
    return contract;
  }

  std::vector<Condition> couplings() const {
    return invariants_of(context_, *import_.related_by, Role::Coupling, Side::Left);
  }

  void check_coupling() const {
    const typed::Method& main = program_.methods[main_];
    Emitter out(context_, *import_.related_by, context_.modules.owner(main), Subject::Other, main.range, true);
    BySide<Actuals> actuals;
    start(out, main_, out.new_span(), actuals);
    for (const Condition& coupling : couplings())
      require(out, coupling, "the local-equivalence precondition of `main`");
    out.finish();
  }

  // The two sides need not agree within the boundary, so a location that left it could tell them apart.
  ir::Expr stays_hidden(ir::LabelId before, Side side) const {
    const Footprint boundary = boundary_of(context_, import_.unit, side);
    std::vector<ir::Expr> parts;
    parts.reserve(boundary.parts.size());
    for (const auto& [variable, regions] : boundary.parts)
      parts.push_back(lies_within(context_, boundary.at(before), boundary, variable));
    return ir::conjunction(parts);
  }

  void check_boundary_is_framed() const {
    Emitter out(context_, client_, context_.modules.owner(program_.methods[main_]), Subject::Other, import_.range,
                false);
    ir::Havoc step;
    std::vector<ir::Hint> hints;
    add_client_step(context_, import_.unit, Side::Left, step, hints);
    const ir::LabelId before = out.mark();
    out.emit(std::move(step));
    out.advise(stays_hidden(before, Side::Left), ir::Role::Proviso,
               "equivalence is not shown: the boundary's regions depend on locations outside it, so the client could "
               "shrink it");
    out.finish();
  }

  // Both methods also meet their unary specs, whose preconditions hold by the refinement goals.
  static void assume_unary(Emitter& out, const Contract& unary, const Contract& relational, Side side, Span span) {
    out.assume(unary.postconditions);
    const Footprint allowed = unary.writes.at(span.first);
    const auto unchanged = [&](const ir::Expr& value) { return ir::equal(value, ir::at(span.first, value)); };
    for (const auto& [variable, regions] : relational.writes.parts) {
      if (variable.side != side) continue;
      if (variable.kind != ir::Variable::Kind::Field) {
        if (!allowed.touches(variable)) out.assume(unchanged(out.read(variable)));
        continue;
      }
      const FieldId field{variable.index};
      const ir::Expr outside =
          ir::operation(Op::Difference, {ir::at(span.first, ir::alloc(side)), allowed.region(variable)});
      out.assume(for_objects_with(out.context, field, outside, [&](const ir::Expr& object) {
        return unchanged(read_field(out.context, field, side, object));
      }));
    }
  }

  bool check_equivalence(MethodId id) const {
    const typed::Method& method = program_.methods[id];
    const auto relates_it = [&](BimethodId candidate) {
      return std::ranges::all_of(kSides, [&](Side side) {
        const std::optional<MethodId> own = counterpart(context_, program_.bimethods[candidate], side);
        return own && program_.methods[*own].implements == id;
      });
    };
    const auto found = std::ranges::find_if(bimodule_.bimethods, relates_it);
    if (found == bimodule_.bimethods.end()) {
      context_.diagnostics.warning(
          "linking", import_.range,
          fmt::format("equivalence is not shown: `{}` has no bimethod for `{}`", bimodule_.name, method.name),
          {{method.range, "the interface's method"}});
      return false;
    }
    const typed::Bimethod& bimethod = program_.bimethods[*found];
    Emitter out(context_, bimethod.unit, context_.modules.owner(bimethod), Subject::Other, bimethod.range, true);
    const Span span = out.new_span();
    BySide<Actuals> actuals;
    const Contract wanted = start(out, id, span, actuals);
    out.assume(couplings());
    const Contract given = contract_of(context_, *found, actuals, span);
    const auto proviso = [&](const std::vector<Condition>& conditions, std::string_view gap) {
      out.advise(
          conjunction_of(conditions), ir::Role::Proviso,
          fmt::format("equivalence is not shown: the spec of `{}` is not seen to entail local equivalence, as {}",
                      out.procedure.owner, gap));
    };
    proviso(given.preconditions, "its precondition asks for more than agreement on what the method may read");
    out.assume(given.preconditions);
    out.run_unknown(given, {actuals.left.result, actuals.right.result}, span,
                    behaviour_of(context_, *found).may_connect);
    out.assume(given.postconditions);
    for (const Side side : kSides) {
      assume_unary(out, contract_of(context_, *bimethod.methods[side], side, actuals[side], span), given, side, span);
    }
    proviso(wanted.postconditions,
            "its postcondition does not give agreement on the result, on what the method may write and on "
            "the fresh objects outside the boundary (`whyrel loceq` prints the spec that is needed)");
    // Where all fields have the same regions, this is the monotonicity that each module has as a goal.
    const auto names_field = [](const typed::Location& location) {
      const auto* objects = std::get_if<typed::FieldLocation>(&location.form);
      return objects != nullptr && objects->field;
    };
    if (std::ranges::any_of(program_.units[import_.unit].boundary, names_field)) {
      out.advise(ir::conjunction({stays_hidden(span.first, Side::Left), stays_hidden(span.first, Side::Right)}),
                 ir::Role::Proviso,
                 fmt::format("equivalence is not shown: a field of some object may leave the boundary in `{}`",
                             out.procedure.owner));
    }
    out.finish();
    return true;
  }

  Context& context_;
  const typed::Program& program_;
  MethodId main_;
  UnitId client_;
  const typed::Import& import_;
  const typed::Unit& bimodule_;
};

// A location that is written on some runs only keeps its first value on the others, so the two sides must agree on it.
void check_writes_are_readable(Context& context, MethodId main) {
  Entry entry(context, main, Subject::Other);
  Footprint agreed = entry.contract.reads;
  for (const UnitId interface : context.modules.foreign_boundaries(context.program.methods[main].unit, Side::Left)) {
    agreed.add(context, {}, context.program.units[interface].boundary, Side::Left);
  }
  for (const auto& [variable, regions] : entry.contract.writes.parts) {
    if (variable.kind == ir::Variable::Kind::Alloc) continue;
    entry.out.advise(lies_within(context, entry.contract.writes, agreed, variable), ir::Role::Proviso,
                     fmt::format("equivalence is not shown: `main` may write {} where its effects do not let it read",
                                 describe(context, variable)));
  }
  entry.out.finish();
}

}  // namespace

void check_linking(Context& context, UnitId client) {
  const typed::Unit& unit = context.program.units[client];
  std::vector<typed::Import> links;
  std::ranges::copy_if(unit.imports, std::back_inserter(links),
                       [](const typed::Import& each) { return each.related_by.has_value(); });
  if (links.empty()) return;
  const auto main =
      std::ranges::find_if(unit.methods, [&](MethodId id) { return context.program.methods[id].name == "main"; });
  if (main == unit.methods.end()) {
    context.diagnostics.warning("linking", links.front().range,
                                fmt::format("nothing is linked, as `{}` has no method `main`", unit.name));
    return;
  }
  std::set<UnitId> linked;
  for (const typed::Import& import : links) linked.insert(import.unit);
  const std::vector<Related> causes = indeterminacies(context, *main, linked);
  for (const Related& cause : causes) {
    context.diagnostics.warning("linking", cause.range,
                                "equivalence is not shown: the client must be determinate, but " + cause.note);
  }
  check_writes_are_readable(context, *main);
  bool incomplete = !causes.empty();
  std::vector<ir::Linkage> linkages;
  for (const typed::Import& import : links) {
    Link link(context, *main, import);
    incomplete = link.check() || incomplete;
    linkages.push_back({import.range, link.conclusion()});
  }
  for (ir::Linkage& linkage : linkages) {
    linkage.incomplete = incomplete;
    context.out.linkages.push_back(std::move(linkage));
  }
}

}  // namespace whyrel::frontend::lowering

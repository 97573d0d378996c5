#include "frontend/adequacy/adequacy.h"

#include <fmt/core.h>

#include <string>
#include <string_view>

#include "frontend/adequacy/projection.h"
#include "frontend/typed/walk.h"

namespace whyrel::frontend {
namespace {

using namespace typed;
using namespace adequacy;

Callees callees_of(const Program& program, UnitId module) {
  Callees callees;
  for (const MethodId id : program.units[module].methods) {
    if (const auto declared = program.methods[id].implements) callees.emplace(*declared, id);
  }
  return callees;
}

// Checks one side of one bimethod.
class SideCheck {
 public:
  SideCheck(const Program& program, const Bimethod& bimethod, Side side, const Callees& callees,
            Diagnostics& diagnostics)
      : program_(program), bimethod_(bimethod), side_(side), callees_(callees), diagnostics_(diagnostics) {}

  void run() {
    if (bimethod_.body) {
      for_each_bicommand(*bimethod_.body, [&](const Bicommand& command) {
        if (const auto* cases = std::get_if<Biif4>(&command.form)) check_arms(*cases, command.range);
      });
    }
    if (const auto id = bimethod_.methods[side_]; id && program_.methods[*id].body) check_method(program_.methods[*id]);
  }

 private:
  struct Arm {
    std::string_view name;
    const Biblock& block;
  };

  // Which code a side runs must not depend on the other side's guard.
  void check_arms(const Biif4& cases, Range range) {
    const Arm then_else{"thenElse", cases.then_else};
    const Arm else_then{"elseThen", cases.else_then};
    const bool left = side_ == Side::Left;
    check_same({"thenThen", cases.then_then}, left ? then_else : else_then, range);
    check_same(left ? else_then : then_else, {"elseElse", cases.else_else}, range);
  }

  void check_same(const Arm& earlier, const Arm& later, Range range) {
    const Block expected = projection(earlier.block, side_, callees_);
    const Block found = projection(later.block, side_, callees_);
    if (const auto difference = compare({found, range}, {expected, range}, {}, callees_)) {
      diagnostics_.error("adequacy", difference->first,
                         fmt::format("the arms `{}` and `{}` have different {} projections: {}", earlier.name,
                                     later.name, name_of(side_), difference->reason),
                         {{difference->second, fmt::format("the place in `{}`", earlier.name)}});
    }
  }

  void check_method(const Method& method) {
    const Signature& own = bimethod_.signatures[side_];
    const Signature& unary = method.signature;
    if (own.parameters.size() != unary.parameters.size()) {
      report(method, "signature", {bimethod_.range, method.range, "the numbers of parameters differ"});
      return;
    }
    Correspondence correspondence;
    const auto match = [&](const Symbol& mine, const Symbol& theirs) {
      correspondence.renamed.emplace(mine, theirs);
      // An aligned call meets only the bimethod's demands on its arguments, so those must include the method's.
      const bool admits_null = mine->kind == SymbolInfo::Kind::Parameter && mine->nullable && !theirs->nullable;
      const bool starts_alike =
          mine->kind != SymbolInfo::Kind::Result || mine->extern_default == theirs->extern_default;
      const bool same_type = mine->type == theirs->type && starts_alike;
      if (same_type && !admits_null) return true;
      report(method, "signature",
             {mine->range.known() ? mine->range : bimethod_.range, theirs->range.known() ? theirs->range : method.range,
              fmt::format("`{}` {}", mine->name, same_type ? "may be null" : "has another type")});
      return false;
    };
    if (!std::ranges::equal(own.parameters, unary.parameters, match) || !match(own.result, unary.result) ||
        !bimethod_.body) {
      return;
    }
    const Block found = projection(*bimethod_.body, side_, callees_);
    const Block expected = normal_form(*method.body, callees_);
    if (const auto difference = compare({found, bimethod_.range}, {expected, method.range}, correspondence, callees_)) {
      report(method, "projection", *difference);
    }
  }

  void report(const Method& method, std::string_view what, const Difference& difference) {
    const std::string name = fmt::format("{}.{}", program_.units[method.unit].name, method.name);
    diagnostics_.error("adequacy", difference.first,
                       fmt::format("the {} {} does not match `{}`: {}", name_of(side_), what, name, difference.reason),
                       {{difference.second, fmt::format("the place in `{}`", name)}});
  }

  const Program& program_;
  const Bimethod& bimethod_;
  Side side_;
  const Callees& callees_;
  Diagnostics& diagnostics_;
};

}  // namespace

void check_adequacy(const Program& program, Diagnostics& diagnostics) {
  for (const Unit& unit : program.units) {
    if (unit.kind != Unit::Kind::Bimodule) continue;
    const BySide<Callees> callees{callees_of(program, unit.sides.left), callees_of(program, unit.sides.right)};
    for (const BimethodId id : unit.bimethods) {
      for (const Side side : kSides) SideCheck(program, program.bimethods[id], side, callees[side], diagnostics).run();
    }
  }
}

}  // namespace whyrel::frontend

// Translates expressions as mathematics: total, and with no obligations.
#pragma once

#include <functional>
#include <optional>
#include <unordered_map>
#include <utility>

#include "frontend/lowering/context.h"

namespace whyrel::frontend::lowering {

// What the names in a formula stand for.
struct Names {
  std::unordered_map<const typed::SymbolInfo*, ir::Expr> symbols;
  std::optional<ir::LabelId> old;

  void bind(const typed::Symbol& symbol, ir::Expr value) { symbols[symbol.get()] = std::move(value); }
};

// A unary expression is read on `side`. A relational one names its own sides.
ir::Expr translate(Context& context, const Names& names, const typed::Expr& expr, Side side);

// The relational formula as it would read if the right side's variable `target` held `value`.
ir::Expr translate_choosing(Context& context, const Names& names, const typed::Expr& formula,
                            const typed::Target& target, const ir::Expr& value);

// A use of an invariant or a coupling.
ir::Expr use_of(Context& context, typed::PredicateId id, Side side);

// The value that a variable or field of the type starts with.
ir::Expr default_value(const Context& context, const Type& type,
                       std::optional<FunctionId> extern_default = std::nullopt);

ir::Expr read_field(const Context& context, FieldId field, Side side, const ir::Expr& object);

// Type(G, K1 | K2)
ir::Expr type_test(const ir::Expr& region, const std::vector<ClassId>& classes, Side side);

// The fields that `G`f` or `G`any` covers, less those that no member of G can have.
// G comes from `translate`, or from code, all of whose values are well formed.
std::vector<FieldId> fields_of(const Context& context, const ir::Expr& region, std::optional<FieldId> field);

// `forall x: K in region. body(x)`, for the class K that has the field.
ir::Expr for_objects_with(const Context& context, FieldId field, const ir::Expr& region,
                          const std::function<ir::Expr(const ir::Expr&)>& body);

}  // namespace whyrel::frontend::lowering

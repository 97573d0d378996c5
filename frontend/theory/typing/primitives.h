// The meaning of what runtime-theories/primitive.mlw declares: types and operators of the IR.
#pragma once

#include <string>

#include "frontend/theory/typing/model.h"

namespace whyrel::frontend::theory {

// `int`, `bool`, `unit` and `(=)`, which need no `use`.
Namespace basic_names(Model& model);

// The theories' name for a type of the IR that has no parts.
Ty primitive_type(Types& types, const Type& type);

// These are for declarations of built-in theories, and leave alone one that is no primitive.
void interpret(Types& types, TypeSymbol& type);
void interpret(Symbol& symbol);

}  // namespace whyrel::frontend::theory

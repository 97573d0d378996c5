// Reads the result and the clauses of a definition.
#pragma once

#include "frontend/theory/syntax/term_reader.h"

namespace whyrel::frontend::theory::syntax {

// `definition` must have its name and its body already.
void read_contract(const TermReader& read, Grammar::DefinitionContext* node, Definition& definition);

}  // namespace whyrel::frontend::theory::syntax

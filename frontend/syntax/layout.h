// What the layout of a file suggests once it has a syntax error. Layout means nothing in a correct one.
#pragma once

#include <optional>

#include "frontend/syntax/errors.h"

namespace whyrel::syntax {

// Whether a line starts at `at` with what can only be a unit or a declaration in it.
bool starts_declaration(antlr4::TokenStream& tokens, std::size_t at);
// Whether a line starts at `at` with a command that follows another.
bool starts_command(antlr4::TokenStream& tokens, std::size_t at);

// If the error comes of an `if` that has no `end`, says so at that `if`.
std::optional<frontend::Diagnostic> missing_end(antlr4::TokenStream& tokens, const SyntaxError& error,
                                                const Reading& reading);

}  // namespace whyrel::syntax

// Limits on a program, which keep every later pass within its stack and its memory. docs/language.md lists them.
#pragma once

#include <cstddef>

namespace whyrel::syntax::limits {

inline constexpr std::size_t kTokens = 500'000;      // In all .rl files together.
inline constexpr std::size_t kTokenLength = 10'000;  // Characters in a name or a number.
inline constexpr std::size_t kUnits = 1'000;
inline constexpr std::size_t kNesting = 500;  // Of brackets and blocks.
inline constexpr std::size_t kDepth = 1'000;  // Of an expression's tree, with predicates unfolded.
inline constexpr std::size_t kArrayNesting = 8;
inline constexpr std::size_t kAlignedNesting = 6;             // Of If4 and of loops with alignment guards.
inline constexpr std::size_t kFormulaExpansion = 500'000;     // Nodes of one formula, with predicates unfolded.
inline constexpr std::size_t kProgramExpansion = 10'000'000;  // The same for all formulas together.

}  // namespace whyrel::syntax::limits

// What a solver can say about a query, in terms that belong to neither solver.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "smt/terms/store.h"

namespace whyrel::smt {

enum class Backend { Z3, Cvc5 };

// A query is put as its hypotheses with its negated claim, so Unsat proves it.
enum class Answer {
  Unsat,
  Sat,
  Unknown,      // The solver gave up: more time would not help.
  Timeout,      // The attempt's time or resource limit ran out.
  OutOfMemory,  // The worker reached its memory cap.
  Crash,        // The worker died, or the solver threw.
  Cancelled,    // Another attempt decided first, or the run was interrupted.
};

// A term's value in a model.
struct Value {
  enum class Kind { Unknown, Bool, Int, Element, Datatype };
  Kind kind = Kind::Unknown;
  bool truth = false;         // Of a Bool.
  std::string digits;         // Of an Int: decimal, with a leading '-' if negative.
  std::uint32_t element = 0;  // Of an Element of an uninterpreted sort: equal numbers in one model are equal elements.
  Function constructor;       // Of a Datatype value.
  std::vector<Value> fields;  // Of a Datatype value.

  bool operator==(const Value&) const = default;
};

// "z3" or "cvc5".
std::string_view name_of(Backend backend);
// "unsat", "sat", "unknown", "timeout", "out-of-memory", "crash" or "cancelled".
std::string_view name_of(Answer answer);
// The version of the solver's library, such as "4.8.12".
std::string version_of(Backend backend);

}  // namespace whyrel::smt

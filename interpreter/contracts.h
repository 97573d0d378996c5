// The specs that apply to a method or a bimethod, implicit parts included, and the code that a call runs.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "frontend/typed/program.h"

namespace whyrel::interpreter {

// The interface's declaration of the method, if there is one, and then the method itself.
std::vector<const typed::Method*> declarations(const typed::Program& program, typed::MethodId method);

// What a method or bimethod requires and ensures besides its written clauses.
std::vector<const typed::Predicate*> invariants(const typed::Program& program, typed::MethodId method);
std::vector<const typed::Predicate*> couplings(const typed::Program& program, const typed::Bimethod& bimethod);

// The definition of an interface's method in the first of `modules` that has one, or else as Options::modules says.
typed::MethodId definition(const typed::Program& program, typed::MethodId method,
                           const std::vector<typed::UnitId>& modules);

// The boundaries that the code of a module must respect: those of what it or its interface imports.
std::vector<const typed::Location*> imported_boundaries(const typed::Program& program, typed::UnitId module);

// The unit and all units that it depends on.
std::vector<typed::UnitId> visible_units(const typed::Program& program, typed::UnitId unit);

}  // namespace whyrel::interpreter

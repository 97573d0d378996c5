// A world has one module for each interface on each side. An aligned call of an interface's method fixes that module.
#pragma once

#include <map>
#include <utility>

#include "frontend/lowering/hiding/reliance.h"

namespace whyrel::frontend::lowering {

// The modules that the aligned calls reached from a bimethod take to stand behind interfaces, each with one such call.
using Choices = std::map<std::pair<UnitId, Side>, Range>;
Choices choices_of(const Context& context, const Reliance& reliance, BimethodId id);

// Reports a bimethod whose aligned calls contradict each other, or the modules that the code imports.
void check_one_world(Context& context, const Reliance& reliance);

}  // namespace whyrel::frontend::lowering

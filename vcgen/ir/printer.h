#pragma once

#include <string>

#include "vcgen/ir/program.h"

namespace whyrel::ir {

// The text that --emit-ir shows. It is for people: nothing reads it back.
std::string print(const Program& program);

}  // namespace whyrel::ir

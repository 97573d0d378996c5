// Finds the member that a command names.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "driver/cli/member_commands.h"
#include "explain/subject.h"

namespace whyrel::driver {

using MemberAction = std::function<ExitStatus(const std::shared_ptr<const typed::Program>& program,
                                              const frontend::Sources& sources, std::vector<explain::Subject> members)>;

// Checks the program, and calls `action` with the methods and bimethods of that name, of which there is at least one.
// A program that is rejected gets its report instead.
ExitStatus with_members(const MemberChoice& choice, bool json, const MemberAction& action);

// Throws UsageError unless there is just one.
const explain::Subject& the_only(const std::vector<explain::Subject>& members);

bool is_in_interface(const typed::Program& program, const explain::Subject& member);

}  // namespace whyrel::driver

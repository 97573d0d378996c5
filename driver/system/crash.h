#pragma once

#include <string>

namespace whyrel::driver {

// From now on, a fatal signal such as SIGSEGV makes this process write `text` to the file `descriptor` and exit with
// `status`. Its forked children still die of theirs. Only the first call counts.
void exit_on_crash(int descriptor, std::string text, int status);

}  // namespace whyrel::driver

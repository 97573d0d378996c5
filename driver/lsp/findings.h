// What a run has found so far, in the terms of the protocol.
#pragma once

#include <string>

#include "driver/lsp/documents.h"
#include "driver/pipeline/result.h"

namespace whyrel::driver::lsp {

// An object with these members:
// - "diagnostics": for each URI, its list.
// - "actions": each with "at", a Location, and "action", a CodeAction.
// - "members": for each owner of goals, its status. Null until the goals are known.
// - "remarks": each with "at" and "title", for the conclusions about links.
// - "decided" and "goals": counts. "summary": the report's last line, or null while the run goes on.
// - "inputs": each with "file", a path that was read or looked for, and unless it is built in its "stamp" at the time.
// What has no place is shown at the start of the file `home`.
Json findings_of(const Result& result, bool is_final, const Documents& documents, const std::string& home);

// The findings of a run that could not be made, for a reason that concerns that line.
Json findings_of_failure(const std::string& uri, std::uint32_t line, const std::string& kind,
                         const std::string& message);

}  // namespace whyrel::driver::lsp

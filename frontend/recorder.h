// What name resolution finds, for editors. The checker writes here, and no result of it depends on what it wrote.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "frontend/theory/syntax/tree.h"
#include "vcgen/ir/basics.h"

namespace whyrel::frontend {

struct Recorder {
  // A declaration is known by its name and the range of that name. The name is not always written there, nor at a
  // use: `result` is declared at a type, and the parser makes up some names.
  struct Use {
    std::string name;
    Range range;
    Range declaration;
  };
  struct Variable {
    std::string name;
    Range range;
    std::string type;
    std::string role;     // Such as "parameter".
    Position last_use{};  // The end of its scope. Unknown if that is the declaration around it.
    std::optional<Side> side;
  };
  // A `.` or a backquote.
  struct Selection {
    Range gap;                    // From the end of the receiver to the start of the field.
    std::optional<ClassId> type;  // The class of the receiver, or of all its members.
  };

  // Set for a second look at a rejected program, whose messages and result are thrown away. A theory then loses only
  // the declarations that have errors, and nothing in it is translated.
  bool forgiving = false;
  bool theory_failed = false;

  std::vector<Use> uses;
  std::vector<Use> externs;  // From each extern to what a theory declares.
  std::vector<Variable> variables;
  std::vector<Selection> selections;
  std::vector<theory::syntax::Theory> theories;
};

}  // namespace whyrel::frontend

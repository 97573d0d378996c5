// The units and theories that a file names, as far as its tokens show. The text need not parse.
#pragma once

#include <set>
#include <string>

namespace whyrel::syntax {

struct Mentions {
  std::set<std::string> declared;
  std::set<std::string> needed;  // The units that it uses and does not declare.
  std::set<std::string> theories;
};

// `text` is decoded.
Mentions mentions_in(const std::string& text);

}  // namespace whyrel::syntax

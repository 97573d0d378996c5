#include "driver/pipeline/flag_comments.h"

#include <algorithm>
#include <iterator>
#include <sstream>

namespace whyrel::driver {

std::vector<FlagComment> flag_comments(std::string_view text) {
  constexpr std::string_view kOpening = "/* flags:";
  std::vector<FlagComment> comments;
  std::uint32_t line = 1;
  std::size_t depth = 0;  // Comments nest, and one within another is not meant.
  while (!text.empty()) {
    if (depth == 0 && text.starts_with("//")) {
      text.remove_prefix(std::min(text.find('\n'), text.size()));
      continue;
    }
    if (depth == 0 && text.starts_with(kOpening)) {
      const std::string_view rest = text.substr(kOpening.size());
      comments.push_back({line, words_of(rest.substr(0, rest.find("*/")))});
    }
    const bool opens = text.starts_with("/*");
    const bool closes = depth != 0 && text.starts_with("*/");
    depth = depth + (opens ? 1 : 0) - (closes ? 1 : 0);
    line += text.front() == '\n' ? 1 : 0;
    text.remove_prefix(opens || closes ? 2 : 1);
  }
  return comments;
}

std::vector<std::string> words_of(std::string_view text) {
  std::istringstream words{std::string(text)};
  return {std::istream_iterator<std::string>(words), {}};
}

}  // namespace whyrel::driver

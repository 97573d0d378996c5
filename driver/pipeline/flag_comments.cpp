#include "driver/pipeline/flag_comments.h"

#include <algorithm>
#include <iterator>
#include <sstream>

namespace whyrel::driver {

std::vector<FlagComment> flag_comments(std::string_view text) {
  constexpr std::string_view kOpening = "/* flags:";
  std::vector<FlagComment> comments;
  std::uint32_t line = 1;
  for (std::size_t at = text.find(kOpening); at != std::string_view::npos; at = text.find(kOpening)) {
    line += static_cast<std::uint32_t>(std::ranges::count(text.substr(0, at), '\n'));
    text.remove_prefix(at + kOpening.size());
    comments.push_back({line, words_of(text.substr(0, text.find("*/")))});
  }
  return comments;
}

std::vector<std::string> words_of(std::string_view text) {
  std::istringstream words{std::string(text)};
  return {std::istream_iterator<std::string>(words), {}};
}

}  // namespace whyrel::driver

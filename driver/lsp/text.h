// A file as the editor sees it. The protocol counts from 0 and in UTF-16 units. whyrel counts from 1 and in code
// points, and leaves out invisible ones.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "driver/lsp/protocol.h"
#include "vcgen/ir/basics.h"

namespace whyrel::driver::lsp {

// A position past the end of a line or of the text stands for that end. One that is malformed throws.
class Text {
 public:
  explicit Text(std::u32string characters);

  std::string utf8() const;
  void replace(const Json& range, std::string_view text);

  Position position_at(const Json& position) const;
  Json range_json(Range range) const;

 private:
  std::u32string_view line(std::size_t index) const;
  std::size_t offset_at(const Json& position) const;
  Json position_json(Position position, bool is_end) const;

  std::u32string characters_;
  std::vector<std::size_t> line_starts_{0};
};

}  // namespace whyrel::driver::lsp

#include "driver/pipeline/changes.h"

#include <algorithm>
#include <ranges>
#include <vector>

namespace whyrel::driver {

LineChange::LineChange(std::string_view before, std::string_view after) {
  const auto lines_of = [](std::string_view text) {
    std::vector<std::string_view> lines;
    for (const auto line : text | std::views::split('\n')) lines.emplace_back(line.begin(), line.end());
    return lines;
  };
  std::vector<std::string_view> earlier = lines_of(before);
  std::vector<std::string_view> later = lines_of(after);
  same_at_start_ = static_cast<std::uint32_t>(std::ranges::mismatch(earlier, later).in1 - earlier.begin());
  while (std::min(earlier.size(), later.size()) > same_at_start_ && earlier.back() == later.back()) {
    earlier.pop_back();
    later.pop_back();
  }
  last_before_ = static_cast<std::uint32_t>(earlier.size());
  last_after_ = static_cast<std::uint32_t>(later.size());
}

Range LineChange::follow(Range range) const {
  if (range.end.line <= same_at_start_) return range;
  if (range.begin.line <= last_before_) return {};
  for (Position* position : {&range.begin, &range.end}) position->line = position->line - last_before_ + last_after_;
  return range;
}

std::string member_at(const typed::Program& program, FileId file, std::uint32_t line) {
  std::string owner;
  Position start;
  for (const typed::Unit& unit : program.units) {
    const auto offer = [&](const auto& member) {
      if (member.range.file != file || member.range.begin.line > line || member.range.begin < start) return;
      owner = unit.name + "." + member.name;
      start = member.range.begin;
    };
    for (const typed::MethodId id : unit.methods) offer(program.methods[id]);
    for (const typed::BimethodId id : unit.bimethods) offer(program.bimethods[id]);
    for (const typed::PredicateId id : unit.predicates) offer(program.predicates[id]);
    std::ranges::for_each(unit.lemmas, offer);
  }
  return owner;
}

}  // namespace whyrel::driver

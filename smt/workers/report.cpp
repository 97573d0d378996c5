#include "smt/workers/report.h"

#include <stdexcept>
#include <string_view>
#include <type_traits>

namespace whyrel::smt {
namespace {

// Both ends are the same program, so scalars travel as their bytes. This one list of fields serves both directions.
template <typename Stream, typename Item>
void transfer(Stream& stream, Item& item) {
  using Plain = std::remove_const_t<Item>;
  const auto fields = [&](auto&... field) { (transfer(stream, field), ...); };
  if constexpr (std::is_same_v<Plain, Report>) {
    fields(item.answer, item.reason, item.seconds, item.resources, item.model);
  } else if constexpr (std::is_same_v<Plain, Value>) {
    fields(item.kind, item.truth, item.digits, item.element, item.constructor.index, item.fields);
  } else if constexpr (std::is_scalar_v<Plain>) {
    stream.scalar(item);
  } else {
    stream.length(item);
    for (auto& element : item) transfer(stream, element);
  }
}

struct Writer {
  std::string bytes;

  void scalar(const auto& item) { bytes.append(reinterpret_cast<const char*>(&item), sizeof item); }
  void length(const auto& sequence) { scalar(sequence.size()); }
};

struct Reader {
  std::string_view bytes;

  void scalar(auto& item) {
    if (bytes.size() < sizeof item) throw std::runtime_error("a worker's report is cut short");
    bytes.copy(reinterpret_cast<char*>(&item), sizeof item);
    bytes.remove_prefix(sizeof item);
  }
  void length(auto& sequence) {
    std::size_t size = 0;
    scalar(size);
    sequence.resize(size);
  }
};

}  // namespace

std::string encode(const Report& report) {
  Writer body;
  transfer(body, report);
  Writer frame;
  frame.length(body.bytes);
  return frame.bytes + body.bytes;
}

std::optional<Report> take_report(std::string& bytes) {
  std::size_t size = 0;
  if (bytes.size() < sizeof size) return std::nullopt;
  Reader reader{bytes};
  reader.scalar(size);
  if (reader.bytes.size() < size) return std::nullopt;
  Report report;
  transfer(reader, report);
  bytes.erase(0, sizeof size + size);
  return report;
}

}  // namespace whyrel::smt

#include "driver/pipeline/found_proofs.h"

#include <fmt/core.h>
#include <xxhash.h>

#include <algorithm>
#include <iomanip>
#include <map>
#include <sstream>
#include <utility>

#include "driver/system/files.h"
#include "driver/version.h"

namespace whyrel::driver {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMostFiles = 500;
constexpr std::uintmax_t kLargestFile = 1U << 20U;

void write_range(std::ostream& out, Range range) {
  out << fmt::format(" {} {} {} {} {} ", range.file.index, range.begin.line, range.begin.column, range.end.line,
                     range.end.column);
}

// Fails the stream for a range that is not in the sources.
Range read_range(std::istream& in, const frontend::Sources& sources) {
  Range range;
  in >> range.file.index >> range.begin.line >> range.begin.column >> range.end.line >> range.end.column;
  const bool fits = in && range.file.index < sources.size() && range.known() && range.begin <= range.end &&
                    range.begin.column != 0 && range.end.column != 0 &&
                    range.end.line <= sources[range.file].line_starts.size();
  if (!fits) in.setstate(std::ios::failbit);
  return range;
}

void drop_oldest(const fs::path& folder) {
  std::multimap<fs::file_time_type, fs::path> files;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder))
    files.emplace(entry.last_write_time(), entry.path());
  for (; files.size() > kMostFiles; files.erase(files.begin())) fs::remove(files.begin()->second);
}

}  // namespace

FoundProofs::FoundProofs(const frontend::Sources& sources, const Request& request) : sources_(sources) {
  if (!request.cache_directory) return;
  std::string key =
      fmt::format("{} {} {}", version(), request.language.all_exists, request.language.check_encapsulation);
  for (std::uint32_t i = 0; i < sources.size(); ++i)
    key += fmt::format(" {} {}", sources[{i}].text.size(), sources[{i}].text);
  const XXH128_hash_t hash = XXH3_128bits(key.data(), key.size());
  file_ = *request.cache_directory / "inferred.v1" / fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

std::optional<infer::Inference> FoundProofs::find() const try {
  if (!file_ || !fs::is_regular_file(*file_) || fs::file_size(*file_) > kLargestFile) return std::nullopt;
  std::istringstream in(read_file(*file_));
  infer::Inference inference;
  for (std::string word; in >> word;) {
    if (word == "end") return inference;
    if (word == "edit") {
      infer::Edit edit{.range = read_range(in, sources_), .origin = read_range(in, sources_)};
      in >> std::quoted(edit.text);
      const Range last = inference.edits.empty() ? Range{} : inference.edits.back().range;
      if (std::pair(edit.range.file, edit.range.begin) < std::pair(last.file, last.end)) break;
      inference.edits.push_back(std::move(edit));
    } else if (word == "found") {
      infer::Finding& finding =
          inference.findings.emplace_back(infer::Finding{.request = read_range(in, sources_), .is_found = true});
      in >> finding.owner >> finding.is_body;
    } else if (word == "method" && !inference.findings.empty()) {
      in >> inference.findings.back().methods.emplace_back();
    } else {
      break;
    }
  }
  return std::nullopt;
} catch (const std::runtime_error&) {
  return std::nullopt;
}

void FoundProofs::keep(const infer::Inference& inference) const try {
  if (!file_) return;
  std::ostringstream out;
  for (const infer::Edit& edit : inference.edits) {
    write_range(out << "edit", edit.range);
    write_range(out, edit.origin);
    out << std::quoted(edit.text) << '\n';
  }
  for (const infer::Finding& finding : inference.findings) {
    write_range(out << "found", finding.request);
    out << finding.owner << ' ' << finding.is_body << '\n';
    for (const std::string& method : finding.methods) out << "method " << method << '\n';
  }
  const fs::path folder = file_->parent_path();
  fs::create_directories(folder);
  for (const fs::path& each : {folder.parent_path(), folder}) fs::permissions(each, fs::perms::owner_all);
  write_file(*file_, out.str() + "end\n");
  drop_oldest(folder);
} catch (const std::runtime_error&) {
  return;
}

}  // namespace whyrel::driver

#include "driver/pipeline/found_proofs.h"

#include <fmt/core.h>

#include <algorithm>
#include <iomanip>
#include <map>
#include <sstream>
#include <utility>

#include "driver/pipeline/changes.h"
#include "driver/system/files.h"
#include "driver/version.h"
#include "smt/cache/hasher.h"

namespace whyrel::driver {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kMostFiles = 500;
constexpr std::uintmax_t kLargestFile = 1U << 20U;

void write_range(std::ostream& out, Range range) {
  out << fmt::format(" {} {} {} {} {} ", range.file.index, range.begin.line, range.begin.column, range.end.line,
                     range.end.column);
}

// Fails the stream for a range that is not in the sources, or that one of their `changes` touches.
Range read_range(std::istream& in, const frontend::Sources& sources, const std::vector<LineChange>& changes) {
  Range range;
  in >> range.file.index >> range.begin.line >> range.begin.column >> range.end.line >> range.end.column;
  if (range.file.index < changes.size()) range = changes[range.file.index].follow(range);
  const bool fits = in && range.file.index < sources.size() && range.known() && range.begin <= range.end &&
                    range.begin.column != 0 && range.end.column != 0 &&
                    range.end.line <= sources[range.file].line_starts.size();
  if (!fits) in.setstate(std::ios::failbit);
  return range;
}

std::optional<infer::Inference> read_inference(const std::optional<fs::path>& file,
                                               const frontend::Sources& sources) try {
  if (!file || !fs::is_regular_file(*file) || fs::file_size(*file) > kLargestFile) return std::nullopt;
  std::istringstream in(read_file(*file));
  infer::Inference inference;
  std::vector<LineChange> changes;
  const auto range = [&] { return read_range(in, sources, changes); };
  for (std::string word; in >> word;) {
    if (word == "end") return inference;
    if (word == "text" && changes.size() < sources.size() && in >> std::quoted(word)) {
      changes.emplace_back(word, sources[{static_cast<std::uint32_t>(changes.size())}].text);
    } else if (word == "edit") {
      infer::Edit edit{.range = range(), .origin = range()};
      in >> std::quoted(edit.text);
      const Range last = inference.edits.empty() ? Range{} : inference.edits.back().range;
      if (std::pair(edit.range.file, edit.range.begin) < std::pair(last.file, last.end)) break;
      inference.edits.push_back(std::move(edit));
    } else if (word == "found") {
      infer::Finding& finding = inference.findings.emplace_back(infer::Finding{.request = range(), .is_found = true});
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

void drop_oldest(const fs::path& folder) {
  std::multimap<fs::file_time_type, fs::path> files;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder))
    files.emplace(entry.last_write_time(), entry.path());
  for (; files.size() > kMostFiles; files.erase(files.begin())) fs::remove(files.begin()->second);
}

void write_inference(const std::optional<fs::path>& file, const std::string& texts,
                     const infer::Inference& inference) try {
  if (!file) return;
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
  const fs::path folder = file->parent_path();
  fs::create_directories(folder);
  for (const fs::path& each : {folder.parent_path(), folder}) fs::permissions(each, fs::perms::owner_all);
  write_file(*file, texts + out.str() + "end\n");
  drop_oldest(folder);
} catch (const std::runtime_error&) {
  return;
}

}  // namespace

FoundProofs::FoundProofs(const frontend::Sources& sources, const Request& request) : sources_(sources) {
  if (!request.cache_directory) return;
  const auto file_for = [&, &folder = *request.cache_directory](std::string frontend::SourceFile::*part) {
    smt::Hasher hasher;
    hasher.add_text(version());
    hasher.add(request.language.all_exists, request.language.check_encapsulation);
    for (std::uint32_t i = 0; i < sources.size(); ++i) hasher.add_text(sources[{i}].*part);
    const smt::Digest digest = hasher.finish();
    return folder / "inferred.v1" / fmt::format("{:016x}{:016x}", digest.high, digest.low);
  };
  file_ = file_for(&frontend::SourceFile::text);
  latest_ = file_for(&frontend::SourceFile::name);
}

std::optional<infer::Inference> FoundProofs::find() const { return read_inference(file_, sources_); }

std::optional<infer::Inference> FoundProofs::find_latest() const { return read_inference(latest_, sources_); }

void FoundProofs::keep(const infer::Inference& inference) const { write_inference(file_, "", inference); }

void FoundProofs::keep_as_latest(const infer::Inference& inference) const {
  std::ostringstream texts;
  for (std::uint32_t i = 0; i < sources_.size(); ++i) texts << "text " << std::quoted(sources_[{i}].text) << '\n';
  write_inference(latest_, texts.str(), inference);
}

}  // namespace whyrel::driver

// Makes a test of each case, case study, mutant and example that is in the tree when the program starts.
#include <fmt/core.h>

#include <algorithm>
#include <catch2/catch.hpp>
#include <functional>

#include "driver/bench/cases.h"
#include "test/end_to_end/examples.h"
#include "test/end_to_end/expectations.h"
#include "test/end_to_end/mutants.h"

namespace whyrel::test {
namespace {

namespace fs = std::filesystem;

// Passes if its function finds no fault.
class Check : public Catch::ITestInvoker {
 public:
  explicit Check(std::function<std::string()> find_fault) : find_fault_(std::move(find_fault)) {}

  void invoke() const override {
    const std::string fault = find_fault_();
    CHECK(fault.empty());
    // Catch would wrap the lines, and so move the underlines.
    Catch::cout() << fault;
  }

 private:
  std::function<std::string()> find_fault_;
};

void add(const std::string& group, const std::string& name, std::function<std::string()> find_fault) {
  const std::string title = group + "/" + name;
  const std::string tag = "[" + group + "]";
  const Catch::AutoReg owner(new Check(std::move(find_fault)), CATCH_INTERNAL_LINEINFO, "", {title, tag});
}

std::vector<fs::path> entries(const fs::path& folder) {
  std::error_code absent;
  std::vector<fs::path> paths(fs::directory_iterator(folder, absent), {});
  std::ranges::sort(paths);
  return paths;
}

void add_cases(const fs::path& area) {
  for (const fs::path& path : entries(area)) {
    if (!fs::is_directory(path) && path.extension() != ".rl") continue;
    add("cases", area.filename() / path.stem(), [path] { return unmet_expectations(path); });
  }
}

void add_examples(const fs::path& page) {
  if (page.extension() != ".md" || !fs::exists(page)) return;
  for (const std::size_t line : example_lines(page)) {
    add("docs", fmt::format("{}:{}", page.filename().string(), line),
        [page, line] { return example_fault(page, line); });
  }
}

bool discover(const fs::path& root) {
  const fs::path benchmarks = root / "benchmarks";
  for (const fs::path& area : entries(root / "test/cases")) add_cases(area);
  for (const driver::bench::Case& each : driver::bench::find_cases({benchmarks}))
    add("benchmarks", each.name, [path = each.path] { return strict_failure(path); });
  for (const fs::path& path : entries(root / "test/mutants")) {
    if (path.extension() == ".mutant") add("mutants", path.stem(), [=] { return mutant_fault(path, benchmarks); });
  }
  add_examples(root / "README.md");
  for (const fs::path& page : entries(root / "docs")) add_examples(page);
  return true;
}

[[maybe_unused]] const bool kDiscovered = discover(WHYREL_SOURCE_DIR);

}  // namespace
}  // namespace whyrel::test

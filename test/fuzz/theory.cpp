#include <fstream>

#include "frontend/theory/library.h"
#include "test/fuzz/input.h"
#include "test/support/scratch.h"

// scripts/fuzz renames a theory of each seed to `Input`.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const whyrel::test::Scratch scratch;
  whyrel::test::Input input(data, size);
  std::ofstream(scratch.path() / "input.mlw", std::ios::binary) << input.bytes;
  const auto importer = input.sources.add(scratch.path() / "main.rl", "import theory Input", input.diagnostics);
  whyrel::ir::Logic logic;
  whyrel::frontend::theory::Library library(input.sources, input.diagnostics, {}, logic);
  const bool imported = library.import("Input", {*importer, {1, 1}, {1, 2}}).has_value();
  input.conclude(imported);
  if (imported) library.finish(false);
  return 0;
}

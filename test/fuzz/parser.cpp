#include "frontend/frontend.h"
#include "test/fuzz/input.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  whyrel::test::Input input(data, size);
  const auto file = input.sources.add("input.rl", input.bytes, input.diagnostics);
  input.conclude(file && whyrel::frontend::parse(input.sources, {*file}, input.diagnostics));
  return 0;
}

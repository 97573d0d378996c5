#include "frontend/frontend.h"
#include "test/fuzz/input.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  namespace frontend = whyrel::frontend;
  for (const bool all_exists : {false, true}) {
    whyrel::test::Input input(data, size);
    const frontend::Options options{.all_exists = all_exists};
    const auto file = input.sources.add("input.rl", input.bytes, input.diagnostics);
    const auto program = file ? frontend::check(input.sources, {*file}, options, input.diagnostics) : std::nullopt;
    input.conclude(program && frontend::lower(*program, options, input.diagnostics));
    // Only a biprogram is read differently under the flag.
    if (input.bytes.find("bimodule") == std::string_view::npos) break;
  }
  return 0;
}

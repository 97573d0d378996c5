#include "driver/cli/watcher.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <memory>

namespace whyrel::driver {

vcgen::Watcher watcher_for(const InterruptGuard& guard, ProgressLine& line, bool verbose) {
  vcgen::Watcher watcher{.interrupted = [&guard] { return guard.interrupted(); }};
  if (!verbose) {
    watcher.progress = [&line](std::size_t done, std::size_t all, std::string_view owner) {
      line.show(done, all, owner);
    };
    return watcher;
  }
  auto logger = std::make_shared<spdlog::logger>("whyrel", std::make_shared<spdlog::sinks::stderr_sink_mt>());
  logger->set_pattern("[%T.%e] %v");
  watcher.log = [logger](std::string_view text) { logger->log(spdlog::level::info, spdlog::string_view_t(text)); };
  return watcher;
}

}  // namespace whyrel::driver

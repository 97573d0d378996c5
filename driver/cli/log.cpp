#include "driver/cli/log.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <memory>

namespace whyrel::driver {

std::function<void(std::string_view)> verbose_log() {
  auto logger = std::make_shared<spdlog::logger>("whyrel", std::make_shared<spdlog::sinks::stderr_sink_mt>());
  logger->set_pattern("[%T.%e] %v");
  return [logger](std::string_view line) { logger->log(spdlog::level::info, spdlog::string_view_t(line)); };
}

}  // namespace whyrel::driver

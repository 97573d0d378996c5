// One piece of work, as the client's progress display follows it.
#pragma once

#include <memory>
#include <string>

#include "driver/lsp/protocol.h"

namespace whyrel::driver::lsp {

// It says nothing until the client has accepted its token, and ends with this object.
class Progress {
 public:
  Progress(Outbox& outbox, std::string title);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void report(std::size_t decided, std::size_t goals);
  void set_last_words(std::string text);
  const std::string& token() const;

 private:
  struct State;
  std::shared_ptr<State> state_;  // The client's answer may come after the end.
};

}  // namespace whyrel::driver::lsp

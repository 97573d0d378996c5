#include "driver/lsp/progress.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace whyrel::driver::lsp {

struct Progress::State {
  Outbox& outbox;
  std::string token;
  std::string last_words = "stopped";
  std::size_t percentage = 0;
  bool has_begun = false;
  bool has_ended = false;

  void send(Json value) const { outbox.notify("$/progress", {{"token", token}, {"value", std::move(value)}}); }
  void end() const { send({{"kind", "end"}, {"message", last_words}}); }
};

Progress::Progress(Outbox& outbox, std::string title) {
  static std::size_t made = 0;
  state_ = std::make_shared<State>(State{outbox, fmt::format("whyrel/{}", ++made)});
  const auto begin = [state = state_, title = std::move(title)](const std::optional<Json>& accepted) {
    if (!accepted) return;
    state->has_begun = true;
    state->send({{"kind", "begin"}, {"title", title}, {"cancellable", true}, {"percentage", 0}});
    if (state->has_ended) state->end();
  };
  outbox.ask("window/workDoneProgress/create", {{"token", state_->token}}, begin);
}

Progress::~Progress() {
  state_->has_ended = true;
  try {
    if (state_->has_begun) state_->end();
  } catch (const std::exception&) {
    return;
  }
}

// The protocol wants a percentage that never falls, though an edit starts the count again.
void Progress::report(std::size_t decided, std::size_t goals) {
  if (!state_->has_begun || goals == 0) return;
  state_->percentage = std::max(state_->percentage, 100 * decided / goals);
  state_->send({{"kind", "report"},
                {"message", fmt::format("{} of {} goals", decided, goals)},
                {"percentage", state_->percentage}});
}

void Progress::set_last_words(std::string text) { state_->last_words = std::move(text); }

const std::string& Progress::token() const { return state_->token; }

}  // namespace whyrel::driver::lsp

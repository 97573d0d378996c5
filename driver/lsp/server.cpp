// The server has one thread, so that it can fork. Each run is a process of its own, and each request is answered from
// what is at hand.
#include "driver/lsp/server.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <deque>
#include <utility>

#include "driver/lsp/queries.h"
#include "driver/lsp/uri.h"
#include "driver/lsp/workspace.h"
#include "driver/pipeline/flag_comments.h"
#include "driver/system/files.h"
#include "driver/version.h"
#include "smt/workers/stack.h"
#include "smt/workers/worker.h"

namespace whyrel::driver::lsp {
namespace {

constexpr double kSecondsBetweenLooks = 0.5;  // At the disk.

bool is_id(const Json& id) { return id.is_string() || id.is_number_integer(); }

class Server {
 public:
  Server(Settings settings, int output) : settings_(std::move(settings)), outbox_(output) {}

  ExitStatus run() {
    while (!has_exited_ && !outbox_.is_broken()) {
      std::vector<int> descriptors = workspace_ ? workspace_->descriptors() : std::vector<int>{};
      const double seconds = descriptors.empty() ? kSecondsBetweenLooks : kSecondsBetweenLooks / 10;
      descriptors.push_back(STDIN_FILENO);
      smt::wait_for(descriptors, seconds);
      const bool is_open = read_input();
      for (; !queue_.empty() && !has_exited_; queue_.pop_front()) take(queue_.front());
      if (!is_open) break;
      if (!workspace_) continue;
      is_refresh_due_ = is_refresh_due_ || since_refresh_.seconds() > kSecondsBetweenLooks;
      workspace().advance();
      std::erase_if(waiting_, [&](const Json& request) { return try_to_answer(request); });
    }
    return is_shut_down_ ? ExitStatus::Success : ExitStatus::NotProved;
  }

 private:
  // Queues all that has come, so that a burst of edits starts one run and a cancellation can overtake its request.
  bool read_input() {
    std::array<char, 1U << 16U> block{};
    ssize_t count = 1;
    for (pollfd input{STDIN_FILENO, POLLIN}; count > 0 && poll(&input, 1, 0) > 0;) {
      count = read(STDIN_FILENO, block.data(), block.size());
      if (count > 0) inbox_.add({block.data(), static_cast<std::size_t>(count)});
    }
    const bool is_open = count > 0 || (count < 0 && (errno == EINTR || errno == EAGAIN));
    for (bool has_more = true; has_more;) {
      try {
        std::optional<Json> message = inbox_.next();
        has_more = message.has_value();
        if (message) queue_.push_back(*std::move(message));
      } catch (const ProtocolError& error) {
        outbox_.refuse(nullptr, error);
      }
    }
    return is_open;
  }

  void take(const Json& message) {
    const Json& method = part_of(message, "/method");
    const Json& id = part_of(message, "/id");
    const bool has_id = message.contains("id");
    if (!message.contains("method") && has_id && (message.contains("result") || message.contains("error"))) {
      outbox_.take_reply(message);
    } else if (!method.is_string() || part_of(message, "/jsonrpc") != "2.0" || (has_id && !is_id(id))) {
      outbox_.refuse(is_id(id) ? id : nullptr, {ErrorCode::InvalidRequest, "this is no message of JSON-RPC 2.0"});
    } else if (!has_id) {
      take_notification(method, part_of(message, "/params"));
    } else if (!try_to_answer(message)) {
      waiting_.push_back(message);
    }
  }

  // False if the request has to wait.
  bool try_to_answer(const Json& request) {
    const Json& id = request.at("id");
    const auto cancels_it = [&](const Json& later) {
      return part_of(later, "/method") == "$/cancelRequest" && part_of(later, "/params/id") == id;
    };
    try {
      std::optional<Json> result =
          answer(request.at("method"), part_of(request, "/params"), std::ranges::any_of(queue_, cancels_it));
      if (!result) return false;
      outbox_.answer(id, *std::move(result));
    } catch (const ProtocolError& error) {
      outbox_.refuse(id, error);
    } catch (const Json::exception& error) {
      outbox_.refuse(id, {ErrorCode::InvalidParams, error.what()});
    } catch (const std::exception& error) {
      outbox_.refuse(id, {ErrorCode::Internal, error.what()});
    }
    return true;
  }

  std::optional<Json> answer(const std::string& method, const Json& params, bool is_cancelled) {
    if (is_shut_down_) throw ProtocolError(ErrorCode::InvalidRequest, "the server has been shut down");
    if (method == "initialize") return initialize(params);
    if (!workspace_) throw ProtocolError(ErrorCode::NotInitialized, "`initialize` must come first");
    if (method == "shutdown") {
      refuse_waiting({ErrorCode::Cancelled, "the server is shutting down"}, nullptr);
      workspace_.reset();
      is_shut_down_ = true;
      return Json();
    }
    const auto handler = query_handlers().find(method);
    if (handler == query_handlers().end())
      throw ProtocolError(ErrorCode::MethodNotFound, fmt::format("the server has no method `{}`", method));
    if (is_cancelled) throw ProtocolError(ErrorCode::Cancelled, "the request was cancelled");
    const std::filesystem::path file = documents_.file_of(params.at("textDocument").at("uri"));
    Program* const program = workspace().program_of(file);
    if (program == nullptr) return Json();
    const Program::Names& names = program->names();
    Places places(names.sources, documents_);
    const std::optional<FileId> id = places.find(file);
    return id ? handler->second({params, capabilities_, *program, names.index, places, *id}) : Json();
  }

  Json initialize(const Json& params) {
    if (workspace_) throw ProtocolError(ErrorCode::InvalidRequest, "the server is initialized already");
    if (!params.is_object()) throw ProtocolError(ErrorCode::InvalidParams, "`initialize` needs an object");
    capabilities_ = part_of(params, "/capabilities");
    for (const char* root : {"/rootUri", "/workspaceFolders/0/uri"}) {
      if (const Json& uri = part_of(params, root); uri.is_string())
        settings_.root = path_of_uri(uri.get<std::string>()).value_or(settings_.root);
    }
    configure(part_of(params, "/initializationOptions"));
    first_flags_ = settings_.flags;
    workspace_.emplace(outbox_, documents_, settings_,
                       Abilities{can("/window/workDoneProgress"), can("/workspace/codeLens/refreshSupport")});
    constexpr int kIncremental = 2;
    Json abilities = query_capabilities();
    abilities["positionEncoding"] = "utf-16";
    abilities["textDocumentSync"] = {{"openClose", true}, {"change", kIncremental}, {"save", true}};
    return {{"capabilities", abilities}, {"serverInfo", {{"name", "whyrel"}, {"version", version()}}}};
  }

  bool can(const char* pointer) const { return part_of(capabilities_, pointer) == true; }

  void take_notification(const std::string& method, const Json& params) try {
    has_exited_ = method == "exit";
    if (!workspace_) return;
    if (method == "textDocument/didOpen") {
      documents_.open(params);
    } else if (method == "textDocument/didChange") {
      documents_.change(params);
      refuse_waiting({ErrorCode::ContentModified, "the text has changed"}, nullptr);
    } else if (method == "textDocument/didClose") {
      documents_.close(params);
    } else if (method == "initialized" || method == "workspace/didChangeConfiguration") {
      take_settings(part_of(params, "/settings"));
    } else if (method == "$/cancelRequest") {
      refuse_waiting({ErrorCode::Cancelled, "the request was cancelled"}, &params.at("id"));
    } else if (method == "window/workDoneProgress/cancel") {
      workspace().cancel(params.at("token"));
    }
    is_refresh_due_ = is_refresh_due_ || method.starts_with("textDocument/") || method.starts_with("workspace/");
  } catch (const std::exception& error) {
    complain("window/logMessage", fmt::format("`{}` was ignored: {}", method, error.what()));
  }

  // Those with that id, or all.
  void refuse_waiting(const ProtocolError& error, const Json* id) {
    std::erase_if(waiting_, [&](const Json& request) {
      const bool is_meant = id == nullptr || request.at("id") == *id;
      if (is_meant) outbox_.refuse(request.at("id"), error);
      return is_meant;
    });
  }

  static const Json& flags_in(const Json& settings) {
    return part_of(settings, settings.contains("whyrel") ? "/whyrel/flags" : "/flags");
  }

  void take_settings(const Json& settings) {
    if (!flags_in(settings).is_null() || !can("/workspace/configuration")) return configure(settings);
    outbox_.ask("workspace/configuration", {{"items", Json::array({{{"section", "whyrel"}}})}},
                [this](const std::optional<Json>& sections) {
                  if (sections) configure(part_of(*sections, "/0"));
                });
  }

  void configure(const Json& settings) {
    const Json flags = flags_in(settings).is_null() ? Json(first_flags_) : flags_in(settings);
    try {
      auto words = flags.is_string() ? words_of(flags.get<std::string>()) : flags.get<std::vector<std::string>>();
      settings_.read_flags(settings_.defaults, words);
      have_settings_changed_ = have_settings_changed_ || words != settings_.flags;
      settings_.flags = std::move(words);
    } catch (const UsageError& error) {
      complain("window/showMessage", fmt::format("the setting `whyrel.flags` was ignored: {}", error.what()));
    } catch (const Json::exception&) {
      complain("window/showMessage", "the setting `whyrel.flags` was ignored: it must be a list of strings");
    }
  }

  void complain(std::string_view method, const std::string& message) {
    constexpr int kError = 1;
    outbox_.notify(method, {{"type", kError}, {"message", message}});
  }

  // Brought up to date with the notifications so far.
  Workspace& workspace() {
    if (!workspace_) throw std::logic_error("the server has no workspace");
    if (std::exchange(is_refresh_due_, false) || have_settings_changed_) {
      workspace_->refresh(std::exchange(have_settings_changed_, false));
      since_refresh_ = {};
    }
    return *workspace_;
  }

  Settings settings_;
  Inbox inbox_;
  Outbox outbox_;
  std::deque<Json> queue_;
  std::vector<Json> waiting_;  // Requests.
  Json capabilities_;
  std::vector<std::string> first_flags_;  // From `initialize`. They hold while the settings have none.
  Documents documents_;
  std::optional<Workspace> workspace_;  // From `initialize` to `shutdown`.
  smt::WallClock since_refresh_;
  bool is_refresh_due_ = false;
  bool have_settings_changed_ = false;
  bool is_shut_down_ = false;
  bool has_exited_ = false;
};

}  // namespace

ExitStatus serve(const Command& command, const FlagReader& read_flags) {
  std::signal(SIGPIPE, SIG_IGN);
  // Whatever else prints must not get into the protocol's stream.
  const smt::Descriptor output(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
  if (!output) fail_to("write to", "-", errno);
  dup2(STDERR_FILENO, STDOUT_FILENO);
  ExitStatus status = ExitStatus::NotProved;
  smt::on_big_stack([&] { status = Server({command.request, read_flags}, output.get()).run(); });
  return status;
}

}  // namespace whyrel::driver::lsp

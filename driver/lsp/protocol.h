// JSON-RPC, as the Language Server Protocol frames it.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "driver/report/json_value.h"

namespace whyrel::driver::lsp {

enum class ErrorCode {
  Parse = -32700,
  InvalidRequest = -32600,
  MethodNotFound = -32601,
  InvalidParams = -32602,
  Internal = -32603,
  NotInitialized = -32002,
  Cancelled = -32800,
  ContentModified = -32801,
};

struct ProtocolError : std::runtime_error {
  ProtocolError(ErrorCode code, const std::string& message) : std::runtime_error(message), code(code) {}
  ErrorCode code;
};

// Cuts a stream of bytes into messages.
class Inbox {
 public:
  void add(std::string_view bytes) { bytes_ += bytes; }
  // Nothing until a message has come whole. Throws ProtocolError for one that is malformed, and then goes on after it.
  std::optional<Json> next();

 private:
  std::string bytes_;
};

class Outbox {
 public:
  // Takes the result, or nothing after an error.
  using Reply = std::function<void(const std::optional<Json>&)>;

  explicit Outbox(int descriptor) : descriptor_(descriptor) {}

  void answer(const Json& id, Json result);
  void refuse(const Json& id, const ProtocolError& error);
  void notify(std::string_view method, Json params);
  void ask(std::string_view method, Json params, Reply reply = {});
  // For a message that answers `ask`.
  void take_reply(const Json& message);

  bool is_broken() const { return is_broken_; }

 private:
  void send(Json message);

  int descriptor_;
  bool is_broken_ = false;
  int asked_ = 0;
  std::map<Json, Reply> replies_;
};

// What the JSON pointer leads to, or null.
const Json& part_of(const Json& value, const char* pointer);

}  // namespace whyrel::driver::lsp

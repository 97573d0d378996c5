#include "driver/lsp/protocol.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <utility>

#include "smt/workers/descriptor.h"

namespace whyrel::driver::lsp {
namespace {

// The field is looked for anywhere in the header, so that what is left of a bad message does not spoil the next.
std::optional<std::size_t> content_length(std::string header) {
  constexpr std::string_view kField = "content-length:";
  constexpr std::size_t kLongestMessage = std::size_t{256} << 20U;
  for (char& c : header) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  const std::size_t field = header.rfind(kField);
  if (field == std::string::npos) return std::nullopt;
  const std::size_t digits = std::min(header.find_first_not_of(" \t", field + kField.size()), header.size());
  std::size_t length = 0;
  const auto [end, error] = std::from_chars(header.data() + digits, header.data() + header.size(), length);
  const bool is_whole = error == std::errc() && (*end == '\0' || std::isspace(static_cast<unsigned char>(*end)) != 0);
  return is_whole && length <= kLongestMessage ? std::optional(length) : std::nullopt;
}

// A value is copied and printed by recursion.
bool refuse_deep_nesting(int depth, Json::parse_event_t /*event*/, Json& /*parsed*/) {
  constexpr int kDeepest = 200;
  if (depth > kDeepest) throw ProtocolError(ErrorCode::Parse, "the message is nested too deeply");
  return true;
}

}  // namespace

std::optional<Json> Inbox::next() {
  constexpr std::string_view kEndOfHeader = "\r\n\r\n";
  const std::size_t header = bytes_.find(kEndOfHeader);
  if (header == std::string::npos) return std::nullopt;
  const std::size_t start = header + kEndOfHeader.size();
  const std::optional<std::size_t> length = content_length(bytes_.substr(0, header));
  if (bytes_.size() - start < length.value_or(0)) return std::nullopt;
  const std::string body = bytes_.substr(start, length.value_or(0));
  bytes_.erase(0, start + body.size());
  if (!length) throw ProtocolError(ErrorCode::Parse, "the header has no valid `Content-Length`");
  try {
    return Json::parse(body, refuse_deep_nesting);
  } catch (const Json::exception& error) {
    throw ProtocolError(ErrorCode::Parse, error.what());
  }
}

void Outbox::answer(const Json& id, Json result) { send({{"id", id}, {"result", std::move(result)}}); }

void Outbox::refuse(const Json& id, const ProtocolError& error) {
  send({{"id", id}, {"error", {{"code", error.code}, {"message", error.what()}}}});
}

void Outbox::notify(std::string_view method, Json params) { send({{"method", method}, {"params", std::move(params)}}); }

void Outbox::ask(std::string_view method, Json params, Reply reply) {
  Json message{{"id", ++asked_}, {"method", method}};
  if (!params.is_null()) message["params"] = std::move(params);
  if (reply) replies_.emplace(asked_, std::move(reply));
  send(std::move(message));
}

void Outbox::take_reply(const Json& message) {
  const auto waiting = replies_.extract(part_of(message, "/id"));
  if (waiting) waiting.mapped()(message.contains("error") ? std::nullopt : std::optional(part_of(message, "/result")));
}

void Outbox::send(Json message) {
  message["jsonrpc"] = "2.0";
  const std::string body = dump(message, -1);
  is_broken_ =
      is_broken_ || !smt::write_all(descriptor_, fmt::format("Content-Length: {}\r\n\r\n{}", body.size(), body));
}

const Json& part_of(const Json& value, const char* pointer) {
  static const Json nothing;
  const Json::json_pointer path(pointer);
  return value.contains(path) ? value.at(path) : nothing;
}

}  // namespace whyrel::driver::lsp

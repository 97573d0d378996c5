#include "test/driver/editor.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <ranges>
#include <stdexcept>
#include <utility>

namespace whyrel::test {

using Json = nlohmann::json;

Editor::Editor() {
  std::array<int, 2> in{};
  std::array<int, 2> out{};
  if (pipe2(in.data(), O_CLOEXEC) != 0 || pipe2(out.data(), O_CLOEXEC) != 0) throw std::runtime_error("no pipe");
  input_ = smt::Descriptor(in[1]);
  output_ = smt::Descriptor(out[0]);
  const smt::Descriptor its_input(in[0]);
  const smt::Descriptor its_output(out[1]);
  process_ = start({"lsp", "--stdio"}, [&] {
    dup2(in[0], STDIN_FILENO);
    dup2(out[1], STDOUT_FILENO);
  });
}

Editor::~Editor() {
  if (process_ == 0) return;
  kill(process_, SIGKILL);
  waitpid(process_, nullptr, 0);
}

Json Editor::initialize(const Json& options) {
  const Json capabilities = Json::parse(R"({"window": {"workDoneProgress": true},
      "workspace": {"configuration": true, "codeLens": {"refreshSupport": true}},
      "textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}})");
  Json result = ask("initialize", {{"capabilities", capabilities}, {"initializationOptions", options}}).at("result");
  notify("initialized", Json::object());
  return result;
}

void Editor::send_bytes(const std::string& bytes) const {
  if (!smt::write_all(input_.get(), bytes)) throw std::runtime_error("the server does not read");
}

std::string Editor::framed(const std::string& body) {
  return "Content-Length: " + std::to_string(body.size()) + "\r\n\r\n" + body;
}

void Editor::notify(const std::string& method, const Json& params) const {
  send_bytes(framed(Json{{"jsonrpc", "2.0"}, {"method", method}, {"params", params}}.dump()));
}

int Editor::post(const std::string& method, const Json& params) {
  send_bytes(framed(Json{{"jsonrpc", "2.0"}, {"id", ++requests_}, {"method", method}, {"params", params}}.dump()));
  return requests_;
}

void Editor::receive() {
  constexpr int kPatienceMs = 300'000;
  for (;;) {
    if (const std::size_t header = bytes_.find("\r\n\r\n"); header != std::string::npos) {
      const std::size_t length = std::stoul(bytes_.substr(std::string_view("Content-Length: ").size()));
      if (bytes_.size() >= header + 4 + length) {
        received_.push_back(Json::parse(bytes_.substr(header + 4, length)));
        bytes_.erase(0, header + 4 + length);
        break;
      }
    }
    std::array<char, 4096> block{};
    pollfd ready{output_.get(), POLLIN};
    const ssize_t count = poll(&ready, 1, kPatienceMs) > 0 ? ::read(output_.get(), block.data(), block.size()) : 0;
    if (count <= 0) throw std::runtime_error("the server says no more: " + read("stderr"));
    bytes_.append(block.data(), count);
  }
  const Json& message = received_.back();
  if (!message.contains("method") || !message.contains("id")) return;
  const Json result = message["method"] == "workspace/configuration" ? Json::array({settings_}) : Json();
  send_bytes(framed(Json{{"jsonrpc", "2.0"}, {"id", message["id"]}, {"result", result}}.dump()));
}

void Editor::wait_until(const std::function<bool()>& condition) {
  while (!condition()) receive();
}

Json Editor::response(const Json& id) {
  const auto answers = [&](const Json& message) { return !message.contains("method") && message.at("id") == id; };
  wait_until([&] { return std::ranges::any_of(received_, answers); });
  return std::exchange(*std::ranges::find_if(received_, answers), {{"method", "taken"}});
}

std::string Editor::wait_for_verdict() {
  for (;; ++awaited_) {
    wait_until([&] { return awaited_ < received_.size(); });
    if (received_[awaited_].value("/params/value/kind"_json_pointer, "") == "end")
      return received_[awaited_++]["params"]["value"]["message"];
  }
}

int Editor::exit_status() {
  input_ = smt::Descriptor();
  return finish(std::exchange(process_, 0)).status;
}

void Editor::open(const std::string& name, const std::string& text) const {
  notify("textDocument/didOpen",
         {{"textDocument", {{"uri", uri(name)}, {"languageId", "whyrel"}, {"version", version_}, {"text", text}}}});
}

void Editor::change(const std::string& name, const Json& change) {
  notify("textDocument/didChange",
         {{"textDocument", {{"uri", uri(name)}, {"version", ++version_}}}, {"contentChanges", Json::array({change})}});
}

Json Editor::query(const std::string& method, const std::string& name, Json params) {
  params["textDocument"]["uri"] = uri(name);
  return ask("textDocument/" + method, params).at("result");
}

std::map<int, std::string> Editor::lenses(const std::string& name) {
  std::map<int, std::string> titles;
  for (const Json& lens : query("codeLens", name)) titles[lens["range"]["start"]["line"]] = lens["command"]["title"];
  return titles;
}

Json Editor::diagnostics(const std::string& name) const {
  for (const Json& message : received_ | std::views::reverse) {
    if (message.value("method", "") == "textDocument/publishDiagnostics" && message["params"]["uri"] == uri(name))
      return message["params"]["diagnostics"];
  }
  return nullptr;
}

Json position(int line, int character) { return {{"line", line}, {"character", character}}; }

Json range(int line, int from, int to) { return {{"start", position(line, from)}, {"end", position(line, to)}}; }

std::string with_edits(std::string text, const Json& edits) {
  const auto offset = [&](const Json& place) {
    std::size_t start = 0;
    for (int line = 0; line < place["line"]; ++line) start = text.find('\n', start) + 1;
    return start + place["character"].get<std::size_t>();
  };
  for (std::size_t i = edits.size(); i-- > 0;) {
    const std::size_t begin = offset(edits[i]["range"]["start"]);
    text.replace(begin, offset(edits[i]["range"]["end"]) - begin, edits[i]["newText"].get<std::string>());
  }
  return text;
}

}  // namespace whyrel::test

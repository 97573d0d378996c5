// Plays an editor to the real language server.
#pragma once

#include <functional>
#include <map>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "smt/workers/descriptor.h"
#include "test/driver/invoke.h"

namespace whyrel::test {

// It grants each request of the server. A wait throws if the server ends, or is silent for minutes.
class Editor : public Workplace {
 public:
  using Json = nlohmann::json;

  Editor();
  Editor(const Editor&) = delete;
  Editor& operator=(const Editor&) = delete;
  ~Editor();

  Json initialize(const Json& options = nullptr);
  void send_bytes(const std::string& bytes) const;
  static std::string framed(const std::string& body);
  void notify(const std::string& method, const Json& params) const;
  // Gives the request's id.
  int post(const std::string& method, const Json& params);
  // The whole response.
  Json response(const Json& id);
  Json ask(const std::string& method, const Json& params) { return response(post(method, params)); }
  void wait_until(const std::function<bool()>& condition);
  // Gives the last words of the next piece of work to end.
  std::string wait_for_verdict();
  int exit_status();

  // `name` is spelt as in a URI.
  std::string uri(const std::string& name) const { return "file://" + path().string() + "/" + name; }
  void open(const std::string& name, const std::string& text) const;
  void change(const std::string& name, const Json& change);
  // The result of a request about the document.
  Json query(const std::string& method, const std::string& name, Json params = Json::object());
  // By line.
  std::map<int, std::string> lenses(const std::string& name);
  Json diagnostics(const std::string& name) const;

  pid_t process() const { return process_; }
  const std::vector<Json>& received() const { return received_; }
  void set_settings(Json settings) { settings_ = std::move(settings); }

 private:
  void receive();

  pid_t process_ = 0;
  smt::Descriptor input_;
  smt::Descriptor output_;
  std::string bytes_;
  std::vector<Json> received_;
  std::size_t awaited_ = 0;  // The messages before this have been looked at for a verdict.
  Json settings_;
  int requests_ = 0;
  int version_ = 1;
};

nlohmann::json position(int line, int character);
nlohmann::json range(int line, int from, int to);

// For ASCII text.
std::string with_edits(std::string text, const nlohmann::json& edits);

}  // namespace whyrel::test

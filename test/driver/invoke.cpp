#include "test/driver/invoke.h"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>

namespace whyrel::test {

std::function<void()> limited(int resource, std::size_t bytes) {
  return [=] {
    const rlimit limit{bytes, bytes};
    if (setrlimit(resource, &limit) != 0) _exit(127);
  };
}

pid_t Workplace::start(std::vector<std::string> arguments, const Preparation& prepare) const {
  write("stderr", "");
  arguments.insert(arguments.begin(), "whyrel");
  std::vector<char*> words;
  words.reserve(arguments.size() + 1);
  for (std::string& argument : arguments) words.push_back(argument.data());
  words.push_back(nullptr);

  std::fflush(nullptr);
  const pid_t process = fork();
  if (process < 0) throw std::system_error(errno, std::generic_category(), "fork");
  if (process > 0) return process;
  if (chdir(path().c_str()) == 0 && std::freopen("stdout", "w", stdout) != nullptr &&
      std::freopen("stderr", "w", stderr) != nullptr && setenv("XDG_CACHE_HOME", (path() / "cache").c_str(), 1) == 0) {
    if (prepare) prepare();
    execv(WHYREL_BINARY, words.data());
  }
  _exit(127);
}

Ended Workplace::finish(pid_t process) const {
  int status = 0;
  waitpid(process, &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read("stdout"), read("stderr")};
}

}  // namespace whyrel::test

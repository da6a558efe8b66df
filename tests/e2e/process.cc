#include "tests/e2e/process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdlib>
#include <fstream>
#include <stdexcept>
#include <utility>

#include "tests/server/fixtures/requests.h"

namespace planyard::e2e {
namespace {

std::vector<char*> Pointers(Words& words) {
  std::vector<char*> pointers;
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

Words ServerCommand(Words flags) {
  flags.insert(flags.begin(), {PLANYARD_SERVER, "--metrics-listen", "127.0.0.1:0"});
  if (std::ranges::count(flags, "--listen") == 0)
    flags.insert(flags.end(), {"--listen", "127.0.0.1:0"});
  if (std::ranges::count(flags, "--store") == 0) flags.insert(flags.end(), {"--store", ":memory:"});
  return flags;
}

}  // namespace

Scratch::Scratch(const std::filesystem::path& parent) {
  std::string pattern = parent / "planyard-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot create " + pattern);
  path_ = pattern;
}

Scratch::~Scratch() { std::filesystem::remove_all(path_); }

std::string Scratch::Write(const std::string& name, const std::string& content) const {
  std::ofstream(path_ / name) << content;
  return path_ / name;
}

Process::Process(Words command, Options options) {
  if (options.terminal) {
    terminal_ = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (grantpt(terminal_) != 0 || unlockpt(terminal_) != 0)
      throw std::runtime_error("no terminal");
    err_path_ = ptsname(terminal_);
  }
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, out_path_.c_str(), O_WRONLY, 0);
  posix_spawn_file_actions_addopen(&files, STDERR_FILENO, err_path_.c_str(), O_WRONLY | O_NOCTTY,
                                   0);
  const int error = posix_spawnp(&pid_, command[0].c_str(), &files, nullptr,
                                 Pointers(command).data(), Pointers(options.environment).data());
  posix_spawn_file_actions_destroy(&files);
  if (error != 0) throw std::runtime_error("cannot run " + command[0]);
}

Process::~Process() {
  Signal(SIGKILL);
  Wait();
  if (terminal_ >= 0) close(terminal_);
}

void Process::Signal(int signal) const {
  if (exit_code_ < 0) kill(pid_, signal);
}

int Process::Wait() {
  if (exit_code_ < 0) {
    int status = 0;
    waitpid(pid_, &status, 0);
    exit_code_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  }
  return exit_code_;
}

std::string Process::out() const { return fixtures::ReadFile(out_path_); }

std::string Process::err() {
  if (terminal_ < 0) return fixtures::ReadFile(err_path_);
  std::array<char, 4096> piece{};
  for (ssize_t count = 0; (count = read(terminal_, piece.data(), piece.size())) > 0;) {
    terminal_text_.append(piece.data(), count);
  }
  return terminal_text_;
}

std::string LoggedAddress(const std::string& log, const std::string& key) {
  const size_t at = log.find("\"" + key + "\":");
  if (at == std::string::npos) throw std::runtime_error("the server did not start: " + log);
  return "127.0.0.1:" + std::to_string(std::stoi(log.substr(at + key.size() + 3)));
}

ServerProcess::ServerProcess(Words flags, Words environment)
    : Process(ServerCommand(std::move(flags)), {.environment = std::move(environment)}) {
  fixtures::Eventually([this] {
    const std::string log = err();
    return log.ends_with('\n') && (log.find(R"("listening")") != std::string::npos ||
                                   log.find(R"("event":"store")") == std::string::npos);
  });
  address_ = LoggedAddress(err(), "port");
  metrics_address_ = LoggedAddress(err(), "metrics_port");
}

std::string ServerProcess::Metrics() const {
  Process curl({"curl", "--silent", "http://" + metrics_address_ + "/metrics"});
  curl.Wait();
  return curl.out();
}

}  // namespace planyard::e2e

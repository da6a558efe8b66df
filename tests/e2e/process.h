#ifndef PLANYARD_TESTS_E2E_PROCESS_H_
#define PLANYARD_TESTS_E2E_PROCESS_H_

#include <sys/types.h>

#include <filesystem>
#include <string>
#include <vector>

namespace planyard::e2e {

using Words = std::vector<std::string>;

// A temporary folder, removed at the end of its scope.
class Scratch {
 public:
  explicit Scratch(const std::filesystem::path& parent = std::filesystem::temp_directory_path());
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  const std::filesystem::path& path() const { return path_; }
  // Returns the file's path.
  std::string Write(const std::string& name, const std::string& content) const;

 private:
  std::filesystem::path path_;
};

// A child process whose output is kept. If it still runs at the end of its scope, it is killed.
class Process {
 public:
  struct Options {
    // NAME=VALUE. The child inherits none of the test's own.
    Words environment;
    // Gives the child a terminal as its standard error.
    bool terminal = false;
  };

  explicit Process(const Words& command) : Process(command, Options()) {}
  Process(Words command, Options options);
  ~Process();

  pid_t pid() const { return pid_; }
  void Signal(int signal) const;
  // Waits for the exit code, which is 128 plus the signal if one ended the process.
  int Wait();

  // What it has written so far.
  std::string out() const;
  std::string err();

 private:
  Scratch scratch_;
  const std::string out_path_ = scratch_.Write("out", "");
  std::string err_path_ = scratch_.Write("err", "");
  int terminal_ = -1;
  std::string terminal_text_;
  pid_t pid_ = 0;
  int exit_code_ = -1;
};

// The loopback address with the port that a server's log gives under `key`.
std::string LoggedAddress(const std::string& log, const std::string& key);

// planyard-server on free loopback ports, ready for calls.
class ServerProcess : public Process {
 public:
  explicit ServerProcess(Words flags = {}, Words environment = {});

  const std::string& address() const { return address_; }
  // Scrapes /metrics.
  std::string Metrics() const;

 private:
  std::string address_;
  std::string metrics_address_;
};

}  // namespace planyard::e2e

#endif  // PLANYARD_TESTS_E2E_PROCESS_H_

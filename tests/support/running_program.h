#pragma once

#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <vector>

namespace mandelreel::test {

struct Outcome {
  int status = 0;      ///< the exit status, or minus the signal
  std::string output;  ///< both streams, less the lines that were read before
  long peakKilobytes = 0;
};

/// The built program, at work in `folder`.
class RunningProgram {
 public:
  RunningProgram(const std::filesystem::path& folder, std::vector<std::string> arguments,
                 rlim_t largestFile = RLIM_INFINITY) {
    // Never the user's cache.
    setenv("XDG_CACHE_HOME", MANDELREEL_BINARY "-test-cache", 1);  // NOLINT(concurrency-mt-unsafe)
    arguments.insert(arguments.begin(), MANDELREEL_BINARY);
    std::vector<char*> words(arguments.size() + 1);
    for (size_t i = 0; i < arguments.size(); ++i) words[i] = arguments[i].data();
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) throw std::runtime_error("cannot make a pipe");
    child_ = fork();
    if (child_ < 0) throw std::runtime_error("cannot start the program");
    if (child_ == 0) {
      const rlimit limit{largestFile, largestFile};
      if (largestFile != RLIM_INFINITY) setrlimit(RLIMIT_FSIZE, &limit);
      dup2(ends[1], STDOUT_FILENO);
      dup2(ends[1], STDERR_FILENO);
      if (chdir(folder.c_str()) == 0) execv(words[0], words.data());
      _exit(127);
    }
    close(ends[1]);
    output_ = fdopen(ends[0], "r");
  }
  RunningProgram(const RunningProgram&) = delete;
  RunningProgram& operator=(const RunningProgram&) = delete;
  ~RunningProgram() {
    if (child_ > 0) stop(SIGKILL);
    std::fclose(output_);
  }

  /// With its newline; empty at the end.
  std::string nextLine() {
    std::string line;
    for (int c = 0; c != '\n' && (c = std::fgetc(output_)) != EOF;) line += static_cast<char>(c);
    return line;
  }

  Outcome wait() {
    Outcome outcome;
    for (std::string line; !(line = nextLine()).empty();) outcome.output += line;
    int status = 0;
    rusage usage{};
    wait4(child_, &status, 0, &usage);
    child_ = 0;
    outcome.status = WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
    outcome.peakKilobytes = usage.ru_maxrss;
    return outcome;
  }

  Outcome stop(int signal) {
    kill(child_, signal);
    return wait();
  }

 private:
  pid_t child_ = 0;
  std::FILE* output_ = nullptr;
};

}  // namespace mandelreel::test

#include "schedule/process.h"

#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "core/errors.h"
#include "schedule/durable_files.h"

namespace mandelreel {
namespace {

std::string contentsOf(std::FILE* file) {
  std::rewind(file);
  std::string text;
  for (int c = std::fgetc(file); c != EOF; c = std::fgetc(file)) text += static_cast<char>(c);
  return text;
}

}  // namespace

ProcessResult runProcess(const std::vector<std::string>& command, std::string_view input,
                         const std::vector<std::string_view>& hidden) {
  const auto failure = [&](int code) {
    return Error(
        fmt::format("cannot run {}: {}", command.front(),
                    code == ENOENT ? "it is not on the PATH" : std::generic_category().message(code)));
  };
  // Files and not pipes, so that neither side can block the other.
  std::array<std::unique_ptr<std::FILE, CloseFile>, 3> streams;
  for (auto& stream : streams) {
    stream.reset(std::tmpfile());
    if (!stream) throw failure(errno);
  }
  std::FILE* in = streams[STDIN_FILENO].get();
  if (!input.empty() && (std::fwrite(input.data(), input.size(), 1, in) != 1 || std::fflush(in) != 0)) {
    throw failure(errno);
  }
  std::rewind(in);

  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (const std::string& word : command) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);
  std::vector<char*> variables;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const auto hides = [&](std::string_view start) { return std::string_view(*entry).starts_with(start); };
    if (std::ranges::none_of(hidden, hides)) variables.push_back(*entry);
  }
  variables.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int i = 0; i < 3; ++i) posix_spawn_file_actions_adddup2(&actions, fileno(streams[i].get()), i);
  pid_t child = 0;
  const int code =
      posix_spawnp(&child, arguments.front(), &actions, nullptr, arguments.data(), variables.data());
  posix_spawn_file_actions_destroy(&actions);
  if (code != 0) throw failure(code);

  int status = 0;
  while (waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) throw failure(errno);
  }
  return {status == 0, contentsOf(streams[STDOUT_FILENO].get()), contentsOf(streams[STDERR_FILENO].get())};
}

}  // namespace mandelreel

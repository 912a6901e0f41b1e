#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <thread>

#include "cli/interruption.h"
#include "cli/shared_options.h"
#include "explore/site.h"

namespace mandelreel {
namespace {

/// Returns whether a browser was started.
bool openInBrowser(std::string url) {
  const auto variable = [](const char* name) -> std::string {
    const char* value = std::getenv(name);
    return value == nullptr ? "" : value;
  };
  // With no display, xdg-open would start a text browser in this terminal.
  std::string program = variable("BROWSER");
  if (program.empty() && variable("DISPLAY").empty() && variable("WAYLAND_DISPLAY").empty()) return false;
  if (program.empty()) program = "xdg-open";

  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_addopen(&files, stream, "/dev/null", O_RDWR, 0);
  // In a session of its own, so that Ctrl-C here does not close the browser.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID);
  char* const words[] = {program.data(), url.data(), nullptr};
  pid_t child = 0;
  const bool started = posix_spawnp(&child, words[0], &files, &attributes, words, environ) == 0;
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  if (started) std::thread([child] { waitpid(child, nullptr, 0); }).detach();
  return started;
}

void runExplore(const Arguments& arguments) {
  const auto wantedPort = static_cast<int>(arguments.integer("--port", 0, 65535).value_or(0));
  std::optional<std::filesystem::path> path;
  if (arguments.has("SCENE")) path = arguments.text("SCENE");
  const Cancel& cancel = cancelOnSignals();
  explore::History history(path, arguments.list("--set"), {.cancel = &cancel, .cache = chosenCache()});
  explore::Api api(history, threadsOf(arguments), chosenCache(),
                   explore::Drafts(explore::Drafts::usualFolder()));

  std::optional<explore::Site> site;  // outlives the server, which calls it
  const std::unique_ptr<explore::HttpServer> server = explore::makeHttpServer();
  const int port = server->bind(wantedPort);
  if (port < 0) {
    throw Error(fmt::format("cannot listen on port {}: {}; --port 0 picks a free one", wantedPort,
                            std::generic_category().message(errno)));
  }
  server->start(site.emplace(api, port));
  fmt::print("{}\n", site->url());
  std::fflush(stdout);

  const std::filesystem::path file = history.status().path;
  const bool opened = !arguments.has("--no-browser") && openInBrowser(site->url());
  fmt::print(stderr, "{}Save {} {}. Ctrl-C stops the explorer.\n",
             opened ? "" : "Open that address in a browser. ",
             std::filesystem::exists(file) ? "writes" : "creates", file.string());

  while (!cancel.requested()) std::this_thread::sleep_for(std::chrono::milliseconds(50));
  api.close();
  setInterruptionMessage(
      api.hasDrafts() ? "stopped; what was not saved is kept, and the next start offers it back" : "stopped");
  throw Interrupted();
}

}  // namespace

Command exploreCommand() {
  return {
      "explore",
      "Find places, style them and render a movie, in a browser",
      withSceneOptions({{"--port", "P", "The port on 127.0.0.1 (default: 0, which picks a free one)"},
                        {"--no-browser", "", "Only print the address"}},
                       Option::Count::Optional),
      {{"dive.yaml", "Edit dive.yaml, or start it if it does not exist"},
       {"spiral.kfr", "Start spiral.yaml from another program's location"},
       {"--port 8000 --no-browser", "On another machine, to be reached through ssh -L 8000:127.0.0.1:8000"}},
      runExplore};
}

}  // namespace mandelreel

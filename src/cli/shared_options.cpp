#include "cli/shared_options.h"

#include <fmt/core.h>

#include <chrono>

#include "cli/interruption.h"
#include "core/text.h"
#include "scene/spellings.h"
#include "schedule/threads.h"

namespace mandelreel {

namespace {

std::optional<DiskCache> openCache;

}  // namespace

void chooseCache(const Arguments& arguments) {
  const std::string given = arguments.text("--cache");
  if (arguments.has("--cache") && given.empty())
    throw InputError("--cache is empty; it takes a folder, or 'off'");
  openCache.reset();
  if (given == "off") return;
  if (const auto folder = given.empty() ? DiskCache::usualFolder() : given) openCache.emplace(*folder);
}

DiskCache* chosenCache() { return openCache ? &*openCache : nullptr; }

Option cacheOption() {
  return {"--cache", "DIR", "Where slow results are kept, or 'off' (default: ~/.cache/mandelreel)"};
}

std::vector<Option> withSceneOptions(std::vector<Option> own, Option::Count scenes) {
  own.insert(own.begin(), {"SCENE", "", "The scene file", scenes});
  own.push_back({"--set", "KEY=VALUE", "Change a value of the scene; VALUE is YAML. May be repeated",
                 Option::Count::Repeated});
  own.push_back({"--threads", "N", "How many threads to use (default: the CPUs given to the process)"});
  own.push_back(cacheOption());
  return own;
}

Option outputOption(std::string help, Option::Count count) {
  return {"--output", "OUT", std::move(help), count, "-o"};
}
Option timeOption(std::string help) { return {"--time", "T", std::move(help)}; }
Option draftOption() { return {"--draft", "", "Small and quick, with the same view and colours"}; }

Movie movieOf(const Arguments& arguments) {
  const Movie movie = loadMovie(arguments.text("SCENE"), arguments.list("--set"), foregroundContext());
  printWarnings(movie.warnings());
  return arguments.has("--draft") ? movie.draft() : movie;
}

std::optional<double> timeOf(const Arguments& arguments, const Timeline& timeline) {
  if (!arguments.has("--time")) return std::nullopt;
  const std::string text = arguments.text("--time");
  if (lowerCase(text) == "end") return timeline.duration();
  const std::optional<double> seconds = readTime(text);
  if (!seconds || *seconds < 0) {
    throw InputError(
        fmt::format("--time is '{}'; it takes seconds from 0 on, m:ss, or 'end'", excerpt(text)));
  }
  return seconds;
}

int threadsOf(const Arguments& arguments) {
  const std::optional<int64_t> given = arguments.integer("--threads", 1, 1024);
  return given ? static_cast<int>(*given) : defaultThreadCount();
}

WorkContext foregroundContext() {
  using Clock = std::chrono::steady_clock;
  using namespace std::chrono_literals;
  WorkContext context;
  context.cancel = &cancelOnSignals();
  context.cache = chosenCache();
  context.status =
      [due = std::make_shared<std::atomic<Clock::time_point>>(Clock::now() + 1s)](const std::string& line) {
        if (Clock::now() < due->load()) return;
        *due = Clock::now() + 3s;
        std::fflush(stdout);  // in one pipe, a line of results must not be cut in two
        fmt::print(stderr, "{}\n", line);
      };
  return context;
}

std::unique_ptr<Renderer> rendererOf(const Movie& movie, RenderOptions options) {
  options.context = foregroundContext();
  auto renderer = movie.makeRenderer(std::move(options));
  printWarnings(renderer->warnings());
  return renderer;
}

void printWarnings(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) fmt::print(stderr, "warning: {}\n", warning);
}

}  // namespace mandelreel

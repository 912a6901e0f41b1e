#include "cli/progress_display.h"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>

namespace mandelreel {
namespace {

std::string summary(const ProgressReport& report) {
  std::string text =
      fmt::format("{:3}%  {}/{} frames", 100 * report.done / std::max<int64_t>(report.total, 1), report.done,
                  report.total);
  if (!report.activity.empty()) return text + "  " + report.activity;
  const double rate = report.framesPerSecond;
  if (rate <= 0) return text;
  text += rate < 0.5 ? fmt::format("  {:.1f} s/frame", 1 / rate) : fmt::format("  {:.1f} frames/s", rate);
  return fmt::format("{}  {} left", text, clockText(report.secondsLeft));
}

std::string bar(const ProgressReport& report) {
  winsize window{};
  const int columns =
      ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0 ? window.ws_col : 80;
  constexpr int kRoomForText = 60;
  const int width = std::min(columns - kRoomForText, 40);
  std::string line = summary(report);
  if (width >= 5) {
    const std::string filled(width * report.done / std::max<int64_t>(report.total, 1), '#');
    line = fmt::format("[{:.<{}}] {}", filled, width, line);
  }
  return line.substr(0, columns - 1);  // a line that wraps could not be overwritten
}

}  // namespace

ProgressDisplay::Style ProgressDisplay::usualStyle() {
  const char* terminal = std::getenv("TERM");
  const bool isDumb = terminal != nullptr && std::string_view(terminal) == "dumb";
  return isatty(STDERR_FILENO) != 0 && !isDumb ? Style::Bar : Style::Lines;
}

ProgressDisplay::ProgressDisplay(Style style, std::function<ProgressReport()> report)
    : style_(style), report_(std::move(report)) {
  if (style_ == Style::None) return;
  ticker_ = std::thread([this] {
    const Stopwatch running;
    std::unique_lock lock(mutex_);
    for (;;) {
      // Lines go to logs, so they grow rarer. The first tick waits for the count of the frames that are kept.
      const double pause = style_ == Style::Lines ? std::clamp(running.seconds() / 10, 3.0, 60.0)
                           : hasShown_            ? 0.2
                                                  : 0.5;
      if (stopped_.wait_for(lock, std::chrono::duration<double>(pause), [&] { return isStopped_; })) return;
      print();
    }
  });
}

ProgressDisplay::~ProgressDisplay() {
  {
    const std::lock_guard lock(mutex_);
    isStopped_ = true;
    clearBar();
  }
  stopped_.notify_one();
  if (ticker_.joinable()) ticker_.join();
}

void ProgressDisplay::show() {
  const std::lock_guard lock(mutex_);
  hasShown_ = true;
  print();
}

void ProgressDisplay::say(const std::string& line) {
  const std::lock_guard lock(mutex_);
  clearBar();
  std::fputs((line + "\n").c_str(), stderr);
}

// With fputs, which does not throw: a full disk under the log must not end the render.
void ProgressDisplay::print() const {
  if (style_ == Style::None) return;
  const ProgressReport report = report_();
  if (style_ != Style::Json) {
    std::fputs((style_ == Style::Bar ? "\r" + bar(report) + "\x1b[K" : summary(report) + "\n").c_str(),
               stderr);
    return;
  }
  const std::string line = fmt::format(
      "{{\"frames_done\": {}, \"frames_total\": {}, \"frames_resumed\": {}, \"eta_seconds\": {:.1f}, "
      "\"frames_per_second\": {:.4g}}}\n",
      report.done, report.total, report.resumed, report.secondsLeft, report.framesPerSecond);
  std::fputs(line.c_str(), stdout);
  std::fflush(stdout);
}

void ProgressDisplay::clearBar() const {
  if (style_ == Style::Bar) std::fputs("\r\x1b[K", stderr);
}

}  // namespace mandelreel

#pragma once

#include <condition_variable>
#include <functional>
#include <thread>

#include "schedule/progress.h"

namespace mandelreel {

/// Shows progress from a thread of its own, so that it moves on however long a frame takes.
class ProgressDisplay {
 public:
  enum class Style { None, Bar, Lines, Json };
  /// A bar if standard error is a terminal, else lines.
  static Style usualStyle();

  ProgressDisplay(Style style, std::function<ProgressReport()> report);
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  ~ProgressDisplay();

  /// Now, and not at the next tick.
  void show();
  /// A line on standard error that the bar does not overwrite.
  void say(const std::string& line);

 private:
  void print() const;
  void clearBar() const;

  Style style_;
  std::function<ProgressReport()> report_;
  std::mutex mutex_;
  std::condition_variable stopped_;
  bool isStopped_ = false, hasShown_ = false;
  std::thread ticker_;
};

}  // namespace mandelreel

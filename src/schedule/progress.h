#pragma once

#include <mutex>
#include <span>
#include <string>

#include "schedule/frame_range.h"
#include "schedule/stopwatch.h"

namespace mandelreel {

struct ProgressReport {
  int64_t done = 0, total = 0, resumed = 0;  ///< frames; `done` includes `resumed`
  double framesPerSecond = 0;
  double secondsLeft = 0;
  std::string activity;  ///< what is going on, when it is not the drawing of frames
};

/// Counts frames, and works out the time left from their costs and the recent pace. Safe on any thread.
class Progress {
 public:
  /// `toDraw` is what is left of `total` frames, in the order of drawing. `guess` is the seconds that a frame
  /// takes, until some have been timed.
  void start(int64_t total, std::vector<FrameRange> toDraw, double guess);
  /// An entry for each frame of the scene, in any unit. Without them, all frames count the same.
  void setCosts(std::span<const float> costs);
  void frameDone() { frameDone(clock_.seconds()); }
  /// `now` is in seconds.
  void frameDone(double now);
  /// Lasts until the next frame is done.
  void setActivity(std::string activity);

  ProgressReport report() const;

 private:
  struct Mark {
    double time = 0;
    int64_t drawn = 0;
  };

  double costOfFirst(int64_t count) const;

  mutable std::mutex mutex_;
  Stopwatch clock_;
  std::vector<FrameRange> toDraw_;
  int64_t total_ = 0, resumed_ = 0;
  double guess_ = 0;
  std::vector<double> costSums_;
  Mark older_, newer_, last_;  ///< the pace is measured from the first to the last of these
  std::string activity_;
};

/// "0:07", "12:34" or "1:02:03".
std::string clockText(double seconds);

}  // namespace mandelreel

#pragma once

#include <map>

#include "media/segment.h"
#include "schedule/stopwatch.h"
#include "schedule/work_folder.h"

namespace mandelreel {

/// Takes packed frames in order, and turns them into pieces of a work folder.
///
/// Frames go straight through the encoder. But an open segment is lost in a crash, so once the drawing of one
/// has taken long, its further frames are also kept as they are, until it is closed.
class FrameKeeper {
 public:
  struct Options {
    double checkpointSeconds = 20;  ///< how long is long
    const Cancel* cancel = &Cancel::never();
    std::function<void(const std::string&)> warn;
  };

  /// `segments` are all that will be made. `waiting` are the intact frames that an earlier run kept for them.
  FrameKeeper(const WorkFolder& work, const MovieFormat& format, std::vector<FrameRange> segments,
              const std::vector<Piece>& waiting, Options options);

  /// Both are safe on any thread.
  bool isWaiting(int64_t frame) const { return waiting_.contains(frame); }
  std::optional<std::string> recall(int64_t frame) const;

  void add(int64_t frame, std::string_view bytes);
  /// Makes all that is kept safe from a power cut.
  void sync();

 private:
  void openSegment();
  void closeSegment();
  bool isWorthKeeping(size_t bytes);
  std::filesystem::path keep(WorkFolder::Kind kind, int64_t frame, std::string_view bytes);

  const WorkFolder& work_;
  const MovieFormat& format_;
  std::vector<FrameRange> segments_;
  std::map<int64_t, std::filesystem::path> waiting_;
  Options options_;

  size_t current_ = 0;
  std::optional<SealedFile> file_;
  std::unique_ptr<SegmentEncoder> encoder_;
  Stopwatch sinceLastFrame_, sinceSync_;
  double drawingSeconds_ =
      0;  ///< of the open segment: the time between calls, which leaves out the encoder's
  bool hasWarned_ = false;
  std::vector<std::filesystem::path> kept_, unsynced_;
};

}  // namespace mandelreel

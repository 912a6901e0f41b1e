#pragma once

#include "schedule/work_folder.h"

namespace mandelreel {

/// How far some frames have come, by the names of the files alone.
struct StretchStatus {
  FrameRange frames;
  int64_t kept = 0;
  bool isFinished = false;  ///< in closed segments, all of it
  bool isRunning = false;
};

struct WorkStatus {
  std::filesystem::path folder;
  Manifest manifest;
  bool isOfOlderEdition = false;
  StretchStatus whole;  ///< running if any part is
  /// For each number of parts that has been used, its parts.
  std::vector<std::vector<StretchStatus>> divisions;
};

/// Nothing for a folder without a manifest.
std::optional<WorkStatus> statusOf(const WorkFolder& work);

/// Names missing frames, and the parts that hold them.
std::string describeGaps(const WorkFolder& work, FrameRange frames, const std::vector<FrameRange>& gaps);

}  // namespace mandelreel

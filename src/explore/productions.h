#pragma once

#include <map>
#include <mutex>
#include <thread>

#include "explore/revision.h"
#include "schedule/estimate.h"
#include "schedule/render_job.h"

namespace mandelreel::explore {

/// A size and quality to render at.
struct Preset {
  std::string_view name, label;
  std::string_view size = {};  ///< empty is the scene's own
  bool isDraft = false;
};
std::span<const Preset> presets();

/// Throws InputError.
Movie movieAs(const Revision& scene, std::string_view preset);

/// Makes movies and pictures, one at a time, in the background, and beside the scene. It replaces no finished
/// file. Safe on any thread.
class Productions {
 public:
  Productions(int threads, BlobStore* cache) : threads_(threads), cache_(cache) {}
  ~Productions();

  struct Report {
    enum class Phase { None, Running, Stopped, Failed, Done } phase = Phase::None;
    int number = 0;
    bool isPicture = false;
    std::string preset;
    std::filesystem::path output;
    ProgressReport progress;
    std::vector<std::string> messages;  ///< warnings, and last the cause of a failure
  };
  Report report();

  /// Goes on from the frames that are kept of the same movie, even by an earlier run. These throw an
  /// InputError at once if it cannot work, or if another is under way.
  void startMovie(Movie movie, const std::filesystem::path& scene, std::string_view preset);
  void startPicture(Movie movie, double time, const std::filesystem::path& scene, std::string_view preset);
  /// Returns once the work has stopped.
  void stop();

  /// Where startMovie would write, and how many frames it would find there.
  static std::pair<std::filesystem::path, int64_t> prospectOf(Movie movie, const std::filesystem::path& scene,
                                                              std::string_view preset);
  /// The file of a finished production, by its number.
  std::optional<std::filesystem::path> fileOf(int number);

 private:
  void start(Report report, std::shared_ptr<RenderJob> job, std::function<void(const Cancel&)> work);

  int threads_;
  BlobStore* cache_;
  std::mutex starting_;  ///< guards the thread and its Cancel
  std::unique_ptr<Cancel> cancel_ = std::make_unique<Cancel>();
  std::thread thread_;
  std::mutex mutex_;
  Report report_;
  std::shared_ptr<RenderJob> job_;
  std::map<int, std::filesystem::path> finished_;
};

}  // namespace mandelreel::explore

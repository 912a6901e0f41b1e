#pragma once

#include <list>
#include <mutex>
#include <optional>

#include "escape/minibrot.h"
#include "explore/jobs.h"
#include "explore/revision.h"
#include "render/renderer.h"

namespace mandelreel::explore {

/// What the page looks at: a moment of the movie, or somewhere that the user has moved to from there.
struct Viewpoint {
  std::shared_ptr<const Revision> scene;
  double time = 0;
  Values changes;
  /// Names a run of moves with no jump in it, over which automatic colours stay steady. Empty for none.
  std::string journey;
};

struct Painting {
  FrameSpec frame;
  Image image;
  int64_t iterations = 0;
  std::string numberType;
  double milliseconds = 0;               ///< of the work that grows with the picture's size
  std::optional<double> clearance = {};  ///< from a bulb's camera to the surface straight ahead
};

/// Draws for the page with the movie's renderer, and keeps what one picture can pass on to the next. Safe on
/// any thread.
class Painter {
 public:
  static constexpr int kLongestSide = 4096, kMostSamples = 16;
  static constexpr size_t kMostPixels = 3840 * 2160;

  explicit Painter(BlobStore* cache = nullptr) : cache_(cache) {}

  /// Throws InputError for a size or samples past the limits, and Interrupted once the job is cancelled.
  Painting paint(const Viewpoint& viewpoint, Size size, int samples, const Jobs::Job& job);
  std::optional<Minibrot> findMinibrotIn(const Viewpoint& viewpoint, const Jobs::Job& job);
  /// The last report of long work, such as "reference orbit: 2,000,000 steps". Reading clears it.
  std::string takeProgress();

 private:
  struct SurveySlot;
  std::shared_ptr<const Survey> surveyFor(const Viewpoint& viewpoint, const FrameSpec& frame,
                                          const Jobs::Job& job);
  std::shared_ptr<SurveySlot> slotOf(const std::string& topic, bool isMovie);
  WorkContext contextOf(const Cancel& cancel);

  BlobStore* cache_;
  std::shared_ptr<OrbitCache> orbits_ = makeOrbitCache();
  std::mutex mutex_;
  std::list<std::shared_ptr<SurveySlot>> movieSurveys_, stillSurveys_;  ///< the last used first
  std::string journey_, progress_;
  std::shared_ptr<const Survey> shown_;  ///< the last one of `journey_`
};

}  // namespace mandelreel::explore

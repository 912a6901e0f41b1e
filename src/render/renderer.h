#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "color/palette.h"
#include "core/work_context.h"
#include "media/raw_picture.h"
#include "timeline/timeline.h"

namespace mandelreel {

/// Reference orbits, which renderers of different scenes may share. Safe on any thread.
class OrbitCache;
std::shared_ptr<OrbitCache> makeOrbitCache();

class Survey;

struct RenderOptions {
  WorkContext context;
  PictureReader readPicture;
  std::shared_ptr<OrbitCache> orbits;  ///< unset: one of its own
  /// Other than the scene's, for drafts and thumbnails. The view and the colours stay the same.
  std::optional<Size> size;
  std::optional<int> samples;
  std::shared_ptr<const Survey> survey;  ///< gives the `auto` values; unset: one of this timeline
};

/// The work of drawing frames, in a form that is the same on every machine.
struct WorkEstimate {
  std::vector<float> seconds;  ///< for each frame, on one core of a reference machine; no clock is read
};

/// Draws the pictures of one timeline, on the threads of the calling oneTBB arena. Safe on any thread.
class Renderer {
 public:
  /// Reads the palettes and the font, compiles the shader, and throws InputError if they are bad. Does no
  /// heavy work.
  explicit Renderer(std::shared_ptr<const Timeline> timeline, RenderOptions options = {});
  ~Renderer();

  Size size() const;
  std::vector<std::string> warnings() const;

  /// Does the work that frame `index` shares with its neighbours, and returns the rest, which may run beside
  /// that of other frames. Any order gives the same pictures; rising order is the fast one.
  std::function<Image()> prepare(int64_t index);
  Image frame(int64_t index) { return prepare(index)(); }
  /// The picture at any time, computed from nothing.
  Image at(double time);
  /// `detailed` adds the fractions and distance estimates of a plane fractal.
  RawPicture raw(double time, bool detailed = false);

  /// The limit in force, with `auto` worked out.
  int64_t iterationsAt(double time);
  /// "float", "double", "perturbation", "scaled perturbation" or "multiprecision". Quick.
  std::string numberTypeAt(double time) const;
  /// Frames that are drawn in one way.
  struct Way {
    int64_t first, end;
    std::string how;  ///< and why, for the user
  };
  /// In order. Quick. Empty for what is never drawn from tiles.
  std::vector<Way> ways() const;

  /// Samples the scene; takes a second or so beyond the reference orbit.
  WorkEstimate estimate();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace mandelreel

#pragma once

#include <memory>
#include <string>
#include <vector>

#include "render/renderer.h"

namespace mandelreel {

/// A scene with its sound's levels, ready to draw. Cheap to copy.
class Movie {
 public:
  /// Listens to the scene's sound, if it has one, and surveys what `makeTimeline` needs. Throws InputError.
  explicit Movie(const Scene& scene, const WorkContext& context = {});

  const Scene& scene() const { return timeline_->scene(); }
  const Timeline& timeline() const { return *timeline_; }
  const std::vector<std::string>& warnings() const { return warnings_; }

  /// The same movie, small and quick: at most half the size, one sample, a fast encoder setting.
  Movie draft() const;
  bool isDraft() const { return isDraft_; }
  /// The scene's, or the draft's.
  const VideoSettings& video() const { return video_; }

  /// Can read pictures as palettes. What `options` leaves unset follows the movie.
  std::unique_ptr<Renderer> makeRenderer(RenderOptions options = {}) const;

 private:
  std::shared_ptr<const Timeline> timeline_;
  VideoSettings video_;
  std::vector<std::string> warnings_;
  bool isDraft_ = false;
};

/// `overrides` are "key.path=YAML". Throws InputError.
Movie loadMovie(const std::filesystem::path& path, const std::vector<std::string>& overrides = {},
                const WorkContext& context = {});

}  // namespace mandelreel

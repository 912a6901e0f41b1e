#pragma once

#include <functional>

#include "media/movie_format.h"

namespace mandelreel {

/// What a movie file holds besides its frames.
struct MovieDetails {
  std::string title, scene;
  int64_t firstFrame = 0;   ///< the scene's frame with which the file begins
  int64_t sceneFrames = 0;  ///< of the whole scene, at whose end the sound fades
};

/// Writes the frames of consecutive segments, the sound and the metadata to `path`. Only a GIF is encoded
/// again. `onProgress` is told the share that is done, and may throw to stop.
void joinSegments(const MovieFormat& format, const std::vector<std::filesystem::path>& segments,
                  const MovieDetails& details, const std::filesystem::path& path,
                  const std::function<void(double)>& onProgress);

/// Whether the name is that of a file which can carry a scene.
bool isMovieFile(const std::filesystem::path& path);
/// The text of the scene that a movie was rendered from. Throws an InputError if it carries none.
std::string readEmbeddedScene(const std::filesystem::path& path);

}  // namespace mandelreel

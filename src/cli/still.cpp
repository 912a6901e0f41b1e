#include <fmt/core.h>

#include <cmath>

#include "cli/shared_options.h"
#include "core/files.h"
#include "core/text.h"
#include "media/npy.h"
#include "media/pictures.h"
#include "schedule/destination.h"

namespace mandelreel {
namespace {

/// A frame of the movie is drawn as the movie draws it.
Image pictureAt(double time, Renderer& renderer, const Timeline& timeline) {
  const double frame = std::round(time * timeline.scene().video.fps.perSecond());
  const bool isFrame = frame < static_cast<double>(timeline.frameCount()) &&
                       std::abs(timeline.timeOf(static_cast<int64_t>(frame)) - time) < 1e-9;
  return isFrame ? renderer.frame(static_cast<int64_t>(frame)) : renderer.at(time);
}

void runStill(const Arguments& arguments) {
  const std::filesystem::path output = arguments.text("--output");
  const std::optional<PictureFormat> format = pictureFormatOf(output);
  if (!format && lowerCase(output.extension().string()) != ".npy") {
    throw InputError(
        fmt::format("{}: a still's name ends in .png, .jpg, .bmp, .exr or .npy", output.string()));
  }
  if (arguments.has("--time") && arguments.has("--frame"))
    throw InputError("give --time or --frame, not both");

  const Movie movie = movieOf(arguments);
  const Timeline& timeline = movie.timeline();
  const auto frame = arguments.integer("--frame", 0, std::max<int64_t>(timeline.frameCount() - 1, 0));
  const double time = frame ? timeline.timeOf(*frame) : timeOf(arguments, timeline).value_or(0);
  if (format) checkPictureFormat(*format, movie.video());
  const auto renderer = rendererOf(movie);
  prepareDestination(output, movie.scene());

  if (!format) {
    const RawPicture raw = renderer->raw(time);
    const NpyFile file = npyOf(raw);
    writeFileQuickly(output, {file.header, file.numbers});
    return;
  }
  const Image picture = pictureAt(time, *renderer, timeline);
  writeFileQuickly(output,
                   {format == PictureFormat::Exr
                        ? encodeExr(picture, renderer->raw(time, true))
                        : encodePicture(picture, *format, movie.video().bitDepth, movie.video().hdr)});
}

}  // namespace

Command stillCommand() {
  return {"still",
          "Draw one picture",
          withSceneOptions({outputOption("The picture: .png, .jpg, .bmp, .exr, or .npy for the raw numbers"),
                            timeOption("The moment: seconds, m:ss or 'end' (default: 0)"),
                            {"--frame", "N", "The frame, counted from 0"},
                            draftOption()}),
          {{"dive.yaml --time end -o end.png", "Where the dive ends"},
           {"dive.yaml --frame 300 --set video.size=8k -o poster.png", "One frame, large"}},
          runStill};
}

}  // namespace mandelreel

#include "media/movie_file.h"

#include <algorithm>

#include "core/text.h"
#include "media/gif.h"
#include "media/segment_file.h"
#include "media/sound_track.h"

namespace mandelreel {
namespace {

// The scene is the file's comment, the one long text that every container has, after this line.
constexpr std::string_view kSceneMark = "# Mandelreel scene\n";

void describe(Muxer& muxer, const Container& container, const MovieDetails& details) {
  if (!details.title.empty()) muxer.setTag("title", details.title);
  muxer.setTag("comment", std::string(kSceneMark) + details.scene);
  if (!container.isBoxed()) return;
  // QuickTime's usual text has a 16-bit length.
  const bool isLong =
      container.extension == ".mov" && std::max(details.scene.size(), details.title.size()) > 65000;
  muxer.setOption("movflags", isLong ? "+faststart+use_metadata_tags" : "+faststart");
}

}  // namespace

void joinSegments(const MovieFormat& format, const std::vector<std::filesystem::path>& segments,
                  const MovieDetails& details, const std::filesystem::path& path,
                  const std::function<void(double)>& onProgress) {
  const VideoSettings& video = format.video();
  const SegmentChain chain(segments, format.encoder().parameters());
  Muxer muxer(format.container(), path);
  if (format.container().isGif()) {
    writeGif(chain, video, muxer, onProgress);
    return;
  }

  const int stream = muxer.addVideo(chain.parameters(), video, chain.lightLevels());
  std::optional<SoundTrack> sound;
  if (video.audio) {
    sound.emplace(muxer, soundEncoderFor(format.container(), format.encoder()), *video.audio,
                  video.fps.timeOf(details.firstFrame),
                  video.fps.timeOf(details.firstFrame + chain.frameCount()),
                  video.fps.timeOf(details.sceneFrames));
  }
  describe(muxer, format.container(), details);
  muxer.start();
  int64_t done = 0;
  chain.forEachPacket([&](AVPacket& packet) {
    muxer.write(stream, packet);
    ++done;
    if (sound) sound->writeUntil(video.fps.timeOf(done));
    onProgress(static_cast<double>(done) / static_cast<double>(chain.frameCount()));
  });
  if (sound) sound->finish();
  muxer.finish();
}

bool isMovieFile(const std::filesystem::path& path) {
  return std::ranges::count(kContainers, lowerCase(path.extension().string()), &Container::extension) > 0;
}

std::string readEmbeddedScene(const std::filesystem::path& path) {
  const InputFile file(path, "movie's scene");
  const std::string comment = file.tag("comment").value_or("");
  if (!comment.starts_with(kSceneMark)) {
    file.fail("it carries none; only an .mp4, .mov, .mkv or .webm as Mandelreel wrote it does");
  }
  return comment.substr(kSceneMark.size());
}

}  // namespace mandelreel

#include "media/sound_reader.h"

#include <gmock/gmock.h>

#include <algorithm>

#include "support/ffmpeg.h"
#include "support/scratch_folder.h"

namespace mandelreel::test {
namespace {

/// The first second of what FFmpeg makes of these arguments.
std::vector<float> heardIn(const std::string& arguments, const char* name) {
  const ScratchFolder folder;
  AudioSettings audio;
  audio.file = folder / name;
  outputOf("ffmpeg -v error -nostdin " + arguments + " " + audio.file.string());
  SoundReader reader(audio);
  std::vector<float> samples(static_cast<size_t>(SoundReader::kRate) * reader.channels());
  reader.read(samples);
  return samples;
}

TEST(SoundReader, MixesChannelsWithoutPlacesInPairs) {
  for (const int channels : {9, 10, 12}) {
    // Only the last channel sounds. In an .au file no channel has a place.
    std::string levels;
    for (int i = 1; i < channels; ++i) levels += "0|";
    const auto samples = heardIn("-f lavfi -i 'aevalsrc=" + levels + "0.6:d=0.2'", "a.au");
    ASSERT_EQ(samples.size(), 2 * SoundReader::kRate);
    const int side = (channels - 1) % 2, onThatSide = (channels + 1) / 2;
    EXPECT_NEAR(samples[9600 + side], 0.6 / onThatSide, 1e-3) << channels;
    EXPECT_EQ(samples[9601 - side], 0) << channels;
  }
}

TEST(SoundReader, KeepsTheCentreOfManyChannelsInTheMiddle) {
  const auto samples = heardIn(
      "-f lavfi -i 'aevalsrc=0|0|0.6|0|0|0|0|0|0|0|0|0:d=0.2:c=FL+FR+FC+LFE+BL+BR+SL+SR+TFL+TFR+TBL+TBR'",
      "a.wav");
  EXPECT_GT(samples.at(9600), 0.05);
  EXPECT_FLOAT_EQ(samples.at(9600), samples.at(9601));
}

TEST(SoundReader, MixesALayoutThatLacksOneOfAPair) {
  const auto samples = heardIn("-f lavfi -i 'aevalsrc=0.1|0.6|0.3:d=0.2:c=FL+FR+BL'", "a.wav");
  EXPECT_NEAR(samples.at(9600), 0.2, 1e-3);
  EXPECT_NEAR(samples.at(9601), 0.6, 1e-3);
}

TEST(SoundReader, StartsWhenTheStreamDoesWithinItsFile) {
  const auto onset = [](const std::vector<float>& samples) {
    const auto loud = std::ranges::find_if(samples, [](float sample) { return sample > 0.05F; });
    return static_cast<double>(loud - samples.begin()) / SoundReader::kRate;
  };
  const std::string movie =
      "-f lavfi -i color=s=16x16:d=1 -itsoffset 0.4 -f lavfi -i sine=d=0.5 -c:v ffv1 -c:a flac";
  EXPECT_NEAR(onset(heardIn(movie, "a.mkv")), 0.4, 0.002);
  EXPECT_NEAR(onset(heardIn(movie + " -output_ts_offset 7", "a.mkv")), 0.4, 0.002);
  // An MP3 starts after its encoder's delay, and so does its file.
  EXPECT_NEAR(onset(heardIn("-f lavfi -i sine=d=0.5", "a.mp3")), 0, 0.002);
}

}  // namespace
}  // namespace mandelreel::test

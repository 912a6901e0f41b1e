#include "media/encoder_tuning.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "core/text.h"
#include "media/hdr.h"

namespace mandelreel {
namespace {

using Options = std::map<std::string, std::string>;

/// x264's presets, and the speed that stands for each on the other encoders' scales.
struct Preset {
  std::string_view name;
  double cost;  ///< against medium
  int svt, aom, rav1e, vpx;
};
constexpr std::array kPresets{
    Preset{"ultrafast", 0.13, 12, 8, 10, 5}, Preset{"superfast", 0.25, 11, 8, 10, 5},
    Preset{"veryfast", 0.38, 10, 7, 9, 5},   Preset{"faster", 0.6, 9, 7, 9, 4},
    Preset{"fast", 0.8, 9, 6, 8, 4},         Preset{"medium", 1, 8, 6, 7, 3},
    Preset{"slow", 1.6, 6, 4, 5, 2},         Preset{"slower", 3.3, 5, 3, 4, 1},
    Preset{"veryslow", 7, 4, 2, 3, 0},       Preset{"placebo", 25, 2, 0, 1, 0},
};

struct Request {
  const VideoSettings& video;
  int threads;
  bool forFingerprint = false;

  std::string given(const std::string& option) const {
    const auto found = video.options.find(option);
    return found == video.options.end() ? "" : lowerCase(found->second);
  }
  /// For a list of parameters: the mastering display under this name, if the movie needs one.
  std::string mastering(std::string_view name) const {
    return video.hdr == Hdr::Pq ? fmt::format(":{}={}", name, hdr::masteringDisplayText()) : "";
  }

  const Preset* findPreset() const {
    const auto found = std::ranges::find(kPresets, lowerCase(video.preset), &Preset::name);
    return found == kPresets.end() ? nullptr : &*found;
  }
  const Preset& preset() const {
    if (const Preset* found = findPreset()) return *found;
    std::vector<std::string> names;
    names.reserve(kPresets.size());
    for (const Preset& known : kPresets) names.emplace_back(known.name);
    throw InputError(placeOf(video, "video.preset"),
                     fmt::format("there is no video.preset '{}'; {}", excerpt(video.preset),
                                 didYouMean(video.preset, names)));
  }
  /// A number is taken to be on the encoder's own scale.
  std::string speed(int Preset::*scale) const {
    return std::to_string(readInteger(video.preset) ? readInteger(video.preset).value_or(0)
                                                    : preset().*scale);
  }
  std::string crf() const { return fmt::format("{}", video.crf); }
  std::string wholeCrf(long least = 0) const {
    return std::to_string(std::max(least, std::lround(video.crf)));
  }
};

Options x264(const Request& request) {
  // Stitchable: segments that are encoded apart get the same parameter sets.
  Options options{{"preset", std::string(request.preset().name)},
                  {"threads", std::to_string(std::min(request.threads * 3 / 2, 32))},
                  {"x264-params", "stitchable=1" + request.mastering("mastering-display")}};
  // At 10 bits, only qp 0 is lossless.
  options[request.video.crf == 0 ? "qp" : "crf"] = request.crf();
  return options;
}

Options x265(const Request& request) {
  // With `info`, the parameter sets would carry the thread count, and differ between machines.
  return {{"preset", std::string(request.preset().name)},
          {"crf", request.crf()},
          {"x265-params",
           fmt::format("log-level=error:info=0:pools={}{}{}", request.threads,
                       request.mastering("master-display"), request.video.crf == 0 ? ":lossless=1" : "")}};
}

Options svt(const Request& request) {
  Options options{{"preset", request.speed(&Preset::svt)}, {"crf", request.wholeCrf(1)}};
  // It ignores libav's count of threads.
  const int64_t threads = readInteger(request.given("threads")).value_or(request.threads);
  if (!request.forFingerprint) options["svtav1-params"] = fmt::format("lp={}", threads);
  return options;
}

Options aom(const Request& request) {
  return {
      {"cpu-used", request.speed(&Preset::aom)}, {"crf", request.wholeCrf()}, {"b", "0"}, {"row-mt", "1"}};
}

Options rav1e(const Request& request) {
  return {{"speed", request.speed(&Preset::rav1e)},
          {"qp", std::to_string(std::lround(4 * request.video.crf))}};
}

Options vp9(const Request& request) {
  Options options{
      {"cpu-used", request.speed(&Preset::vpx)}, {"crf", request.wholeCrf()}, {"b", "0"}, {"row-mt", "1"}};
  if (request.video.crf == 0) options["lossless"] = "1";
  return options;
}

Options prores(const Request& request) {
  const bool full =
      request.given("pix_fmt").find("444") != std::string::npos && !request.video.asFirstRelease;
  return {{"profile", full || request.video.alpha ? "4444" : "hq"}, {"vendor", "apl0"}};
}
Options ffv1(const Request& /*request*/) { return {{"level", "3"}, {"g", "1"}}; }

struct Tuning {
  std::string_view codec, encoder;
  Options (*options)(const Request&);
  double nanoseconds;  ///< for a pixel, at medium
  bool hasPresets = true;
};
constexpr std::array kTunings{
    Tuning{"h264", "libx264", x264, 45},
    Tuning{"hevc", "libx265", x265, 170},
    Tuning{"av1", "libsvtav1", svt, 150},
    Tuning{"av1", "libaom-av1", aom, 600},
    Tuning{"av1", "librav1e", rav1e, 1500},
    Tuning{"vp9", "libvpx-vp9", vp9, 250},
    Tuning{"prores", "prores_ks", prores, 100, false},
    Tuning{"ffv1", "ffv1", ffv1, 40, false},
    Tuning{"", "libx264rgb", x264, 80},
};

/// The name and the value of each option, and of each entry in a list such as x264-params, "a=1:b=2".
Options settingsIn(const Options& options) {
  Options settings;
  for (const auto& [name, value] : options) {
    if (!name.ends_with("-params")) {
      settings[name] = value;
      continue;
    }
    for (const std::string_view entry : split(value, ':')) {
      const std::vector<std::string_view> sides = split(entry, '=');
      settings[std::string(sides.front())] = sides.back();
    }
  }
  return settings;
}

/// Whether a setting chooses how bits are spent, in libav or in an encoder's own list.
bool choosesRate(const Options::value_type& setting) {
  static const std::set<std::string_view> kQualities{"crf", "qp", "quantizer", "global_quality"};
  // With 0, these ask for nothing.
  static const std::set<std::string_view> kModes{"b", "bitrate", "tbr", "rc", "lossless"};
  return kQualities.contains(setting.first) || (kModes.contains(setting.first) && setting.second != "0");
}

/// Encoders rank their options in their own ways: x264 lets a crf win over a qp, and a list of parameters
/// wins over libav's options in x265 but not in rav1e. So ours must go where the scene has a rival.
void yieldTo(const Options& given, Options& ours) {
  const Options theirs = settingsIn(given);
  const bool chosen = std::ranges::any_of(theirs, choosesRate);
  const auto isOverruled = [&](const Options::value_type& setting) { return chosen && choosesRate(setting); };
  std::erase_if(ours, isOverruled);
  if (given.contains("rav1e-params") && theirs.contains("speed")) ours.erase("speed");
  for (auto& [name, list] : ours) {
    if (!name.ends_with("-params")) continue;
    std::vector<std::string> kept;
    for (const std::string_view entry : split(list, ':')) {
      if (std::ranges::none_of(settingsIn({{name, std::string(entry)}}), isOverruled))
        kept.emplace_back(entry);
    }
    list = joined(kept, ":");
  }
}

const Tuning* tuningOf(const std::string& encoder) {
  const auto found = std::ranges::find(kTunings, encoder, &Tuning::encoder);
  return found == kTunings.end() ? nullptr : &*found;
}

}  // namespace

std::vector<std::string> codecNames() {
  std::vector<std::string> names;
  for (const Tuning& tuning : kTunings) {
    if (!tuning.codec.empty() && (names.empty() || names.back() != tuning.codec))
      names.emplace_back(tuning.codec);
  }
  return names;
}

std::vector<std::string> encodersFor(const std::string& codec) {
  std::string name = lowerCase(codec);
  std::erase(name, '.');
  if (name == "h265") name = "hevc";
  std::vector<std::string> encoders;
  for (const Tuning& tuning : kTunings) {
    if (tuning.codec == name) encoders.emplace_back(tuning.encoder);
  }
  return encoders.empty() ? std::vector{name} : encoders;
}

Options encoderOptions(const std::string& encoder, const VideoSettings& video, int threads) {
  const Request request{video, std::max(threads, 1), threads == 0};
  Options options;
  if (const Tuning* tuning = tuningOf(encoder)) {
    options = tuning->options(request);
  } else {
    // An encoder that we do not know gets these only if the scene gives them.
    if (video.where.contains("video.crf")) options["crf"] = request.crf();
    if (video.where.contains("video.preset")) options["preset"] = video.preset;
  }
  options.emplace("threads", std::to_string(std::min(request.threads, 16)));
  if (!video.asFirstRelease) {
    yieldTo(video.options, options);
  } else if (video.options.contains("b")) {
    options.erase("crf");
  }
  for (const auto& [name, value] : video.options) {
    std::string& entry = options[name];
    entry = name.ends_with("-params") && !entry.empty() ? fmt::format("{}:{}", entry, value) : value;
  }
  options.erase("pix_fmt");
  return options;
}

std::optional<bool> wantsFullChroma(const std::string& encoder, const VideoSettings& video) {
  const std::string profile = Request{video, 1}.given("profile");
  if (!encoder.starts_with("prores") || profile.empty() || profile == "auto" || video.asFirstRelease)
    return std::nullopt;
  return profile.starts_with("4") || profile == "5";
}

double encoderSecondsPerPixel(const std::string& encoder, const VideoSettings& video) {
  const Tuning* tuning = tuningOf(encoder);
  if (tuning == nullptr) tuning = &kTunings.front();
  const Preset* preset = Request{video, 1}.findPreset();
  return 1e-9 * tuning->nanoseconds * (tuning->hasPresets && preset != nullptr ? preset->cost : 1);
}

SourceLocation placeOf(const VideoSettings& video, const std::string& key) {
  const auto found = video.where.find(key);
  return found == video.where.end() ? SourceLocation{} : found->second;
}

}  // namespace mandelreel

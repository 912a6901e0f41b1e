#include "render/solid_frame.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/parallel.h"
#include "sampling/shutter.h"
#include "solid/film.h"
#include "solid/tile.h"

namespace mandelreel {
namespace {

/// A surface's rays fill the cache. Fog shares rays between pixels except at a tile's edge, so it wants few
/// edges.
int tileSideOf(const solid::View& view) { return view.settings.style == SolidStyle::Volume ? 128 : 32; }

const SolidSettings& settingsOf(const FrameSpec& spec) {
  if (!spec.solid) throw Error("this frame is not of a solid");
  return *spec.solid;
}

/// Calls `work(eye's number, tile)` for all the frame, in parallel.
void forEachTile(const std::vector<solid::Eye>& eyes, int side, const Cancel& cancel,
                 const std::function<void(size_t, const solid::Tile&)>& work) {
  std::vector<std::pair<size_t, solid::Tile>> tiles;
  for (size_t eye = 0; eye < eyes.size(); ++eye) {
    const auto [width, height] = eyes[eye].size;
    for (int top = 0; top < height; top += side)
      for (int left = 0; left < width; left += side)
        tiles.push_back({eye, {left, top, {std::min(side, width - left), std::min(side, height - top)}}});
  }
  inParallel(tiles.size(), [&](size_t i) {
    cancel.check();
    work(tiles[i].first, tiles[i].second);
  });
}

std::vector<solid::View> viewsOf(const SolidSettings& settings, const std::vector<solid::Eye>& eyes,
                                 int samples) {
  std::vector<solid::View> views;
  views.reserve(eyes.size());
  for (const solid::Eye& eye : eyes) views.emplace_back(settings, eye, samples);
  return views;
}

solid::View firstView(const FrameSpec& spec, Size size, int samples = 1) {
  const SolidSettings& settings = settingsOf(spec);
  return {settings, solid::eyesOf(settings.camera.stereo, size).front(), samples};
}

/// Fills the right half of each eye from the left half of the other.
void mirrorLeftHalves(Image& picture, const std::vector<solid::Eye>& eyes) {
  for (size_t i = 0; i < eyes.size(); ++i) {
    const solid::Eye& from = eyes[i];
    const solid::Eye& to = eyes[eyes.size() - 1 - i];
    const int half = from.size.width / 2;
    for (int channel = 0; channel < picture.planes(); ++channel) {
      for (int y = 0; y < from.size.height; ++y) {
        const float* source = picture.row(channel, from.top + y) + from.left;
        std::reverse_copy(source, source + half,
                          picture.row(channel, to.top + y) + to.left + to.size.width - half);
      }
    }
  }
}

/// What a moment of the exposure is drawn with.
struct Stage {
  Stage(const ShutterMoment& moment, const std::vector<solid::Eye>& eyes, int samples,
        const std::vector<Palette>& palettes, const VideoSettings& video)
      : views(viewsOf(settingsOf(moment.frame), eyes, samples)),
        offsets(moment.offsets),
        paint(views.front(), tripOf(moment.frame.color, palettes), moment.frame.color.offset,
              responseOf(moment.frame, video), video.alpha) {}

  static std::vector<Rgb> tripOf(const ColorSettings& color, const std::vector<Palette>& palettes) {
    Palette palette = blendedPalette(palettes, color);
    return std::move(color.mode == ColorMode::Bands ? palette.entries : palette.cycle);
  }

  std::vector<solid::View> views;
  std::vector<SampleOffset> offsets;
  solid::Paint paint;
};

std::vector<solid::Shown> sampleOf(const solid::View& view, const solid::Paint& paint, solid::Tile tile,
                                   const SampleOffset& offset) {
  solid::Kernels kernels(*view.shape, view.doubles);
  tile.shiftX = offset.x;
  tile.shiftY = offset.y;
  return solid::tileLight(view, paint, tile, kernels);
}

/// Receives the sums of all the samples of a tile of an eye, row by row.
using TakeSums = std::function<void(size_t, const solid::Tile&, const std::vector<solid::Shown>&)>;

/// With a pinhole, each tile is finished by itself.
void exposeTiles(const std::vector<Stage>& stages, const std::vector<solid::Eye>& eyes, const Cancel& cancel,
                 const TakeSums& take) {
  forEachTile(eyes, tileSideOf(stages[0].views[0]), cancel, [&](size_t eye, const solid::Tile& tile) {
    std::vector<solid::Shown> sums;
    for (const Stage& stage : stages) {
      for (const SampleOffset& offset : stage.offsets) {
        cancel.check();
        std::vector<solid::Shown> sample = sampleOf(stage.views[eye], stage.paint, tile, offset);
        for (size_t i = 0; i < sums.size(); ++i) sample[i].add(sums[i]);
        sums = std::move(sample);
      }
    }
    take(eye, tile, sums);
  });
}

/// One sample of every pixel, through a cell of the lens that has `halfSide`.
void drawCell(const solid::View& view, const solid::Paint& paint, const SampleOffset& offset, double halfSide,
              const Cancel& cancel, solid::CellPicture& picture) {
  forEachTile({{0, 0, view.camera.size()}}, tileSideOf(view), cancel, [&](size_t, const solid::Tile& tile) {
    const std::vector<solid::Shown> sample = sampleOf(view, paint, tile, offset);
    const solid::Shown* shown = sample.data();
    for (int y = tile.top; y < tile.top + tile.size.height; ++y) {
      for (int x = tile.left; x < tile.left + tile.size.width; ++x, ++shown) {
        const auto [r, g, b] = shown->light;
        picture.set(x, y, {r, g, b, shown->alpha, static_cast<float>(shown->defocus * halfSide)});
      }
    }
  });
  picture.blur();
}

/// A lens spreads light across tiles, so each sample is a whole picture: see solid/lens.h.
void exposeThroughLens(const std::vector<Stage>& stages, size_t eye, int samples, const Cancel& cancel,
                       const TakeSums& take) {
  const Size size = stages[0].views[eye].camera.size();
  const solid::LensCells cells(samples);
  solid::CellPicture picture(size, stages[0].views[eye].settings.camera.projection);
  std::vector<solid::Shown> sums(size.area());
  auto middle = cells.middles.begin();
  for (const Stage& stage : stages) {
    solid::View view = stage.views[eye];
    for (const SampleOffset& offset : stage.offsets) {
      view.camera.lookThrough(*middle++);
      drawCell(view, stage.paint, offset, cells.halfSide, cancel, picture);
      inParallel(size.height, [&](size_t y) {
        for (int x = 0; x < size.width; ++x) {
          const auto [r, g, b, alpha, blur] = picture.at(x, static_cast<int>(y));
          sums[y * size.width + x].add({{r, g, b}, alpha});
        }
      });
    }
  }
  take(eye, {0, 0, size}, sums);
}

/// Turns a tile's sums of `samples` into light, multiplied by its alpha.
void setTile(Image& picture, const solid::Eye& eye, const solid::Camera& camera, const solid::Tile& tile,
             const std::vector<solid::Shown>& sums, int samples, Response response) {
  const int width = tile.size.width;
  const bool hasAlpha = picture.hasAlpha();
  std::vector<float> row(3 * static_cast<size_t>(width)), alphas(width, 1);
  for (int y = 0; y < tile.size.height; ++y) {
    for (int x = 0; x < width; ++x) {
      const solid::Shown& sum = sums[static_cast<size_t>(y) * width + x];
      auto weight =
          static_cast<float>(camera.coverage(tile.left + x + 0.5, tile.top + y + 0.5) * (1.0 / samples));
      if (hasAlpha) {
        alphas[x] = sum.alpha * weight;
        weight = alphas[x] > 0 ? 1 / sum.alpha : 0;
      }
      row[x] = sum.light.r * weight;
      row[width + x] = sum.light.g * weight;
      row[2 * width + x] = sum.light.b * weight;
    }
    if (response == Response::Film) solid::undoFilm(row);
    for (int channel = 0; channel < picture.planes(); ++channel) {
      float* to = picture.row(channel, eye.top + tile.top + y) + eye.left + tile.left;
      for (int x = 0; x < width; ++x) to[x] = channel < 3 ? row[channel * width + x] * alphas[x] : alphas[x];
    }
  }
}

}  // namespace

Response responseOf(const FrameSpec& frame, const VideoSettings& video) {
  return frame.solid && video.hdr == Hdr::None ? Response::Film : Response::Linear;
}

Image drawSolid(const Timeline& timeline, const FrameSpec& frame, Size size, int samples,
                const std::vector<Palette>& palettes, const Cancel& cancel) {
  const VideoSettings& video = timeline.scene().video;
  const Response response = responseOf(frame, video);
  const std::vector<solid::Eye> eyes = solid::eyesOf(settingsOf(frame).camera.stereo, size);
  std::vector<Stage> stages;
  for (const ShutterMoment& moment : shutterMoments(timeline, frame, samples))
    stages.emplace_back(moment, eyes, samples, palettes, video);

  Image picture(size, video.alpha);
  const TakeSums develop = [&](size_t eye, const solid::Tile& tile, const std::vector<solid::Shown>& sums) {
    setTile(picture, eyes[eye], stages[0].views[eye].camera, tile, sums, samples, response);
  };
  const auto hasLens = [](const Stage& stage) { return stage.views[0].settings.camera.aperture > 0; };
  const auto isMirrored = [](const Stage& stage) { return stage.views[0].isMirrored(); };
  if (std::ranges::any_of(stages, hasLens)) {
    for (size_t eye = 0; eye < eyes.size(); ++eye) exposeThroughLens(stages, eye, samples, cancel, develop);
  } else if (eyes.front().size == eyes.back().size && std::ranges::all_of(stages, isMirrored)) {
    std::vector<solid::Eye> halves = eyes;
    for (solid::Eye& half : halves) half.size.width = (half.size.width + 1) / 2;
    exposeTiles(stages, halves, cancel, develop);
    mirrorLeftHalves(picture, eyes);
  } else {
    exposeTiles(stages, eyes, cancel, develop);
  }
  return picture;
}

RawPicture rawSolid(const FrameSpec& spec, Size size, const Cancel& cancel) {
  const std::vector<solid::Eye> eyes = solid::eyesOf(settingsOf(spec).camera.stereo, size);
  const std::vector<solid::View> views = viewsOf(settingsOf(spec), eyes, 1);
  RawPicture raw;
  raw.size = size;
  raw.depths.assign(size.area(), std::numeric_limits<double>::infinity());
  forEachTile(eyes, tileSideOf(views[0]), cancel, [&](size_t eye, const solid::Tile& tile) {
    const std::vector<double> depths = solid::tileDepths(views[eye], tile);
    const double* depth = depths.data();
    for (int y = tile.top; y < tile.top + tile.size.height; ++y)
      for (int x = tile.left; x < tile.left + tile.size.width; ++x, ++depth)
        if (views[eye].camera.coverage(x + 0.5, y + 0.5) >= 0.5)
          raw.depths[static_cast<size_t>(eyes[eye].top + y) * size.width + eyes[eye].left + x] = *depth;
  });
  return raw;
}

std::vector<std::string> solidWarnings(const Timeline& timeline) {
  constexpr int64_t kMostChecks = 1000;
  const int64_t frames = std::max<int64_t>(timeline.frameCount(), 1);
  for (int64_t frame = 0; frame < frames; frame += (frames + kMostChecks - 1) / kMostChecks) {
    const double time = timeline.timeOf(frame);
    const solid::View view = firstView(timeline.at(time), timeline.scene().video.size);
    // Fog outside a hollow bulb thins with distance, so a camera there still sees.
    if (view.clearance > 0 || (view.shape->insideOut && view.settings.style == SolidStyle::Volume)) continue;
    return {
        fmt::format("at time {:.4g} s the camera is inside solid matter; {}", time,
                    view.shape->insideOut
                        ? "with inside_out, all that is outside the set is solid. Move camera.position into "
                          "the set, or turn inside_out off"
                        : "move camera.position out of the solid, or set 'inside_out: true' to hollow it")};
  }
  return {};
}

std::string solidNumberType(const FrameSpec& spec, Size size) {
  return firstView(spec, size).doubles ? "double" : "float";
}

int64_t solidIterations(const FrameSpec& spec, Size size) {
  return static_cast<int64_t>(std::ceil(firstView(spec, size).shape->iterations));
}

double solidSeconds(const FrameSpec& spec, Size size, int samples) {
  constexpr int kPatches = 55, kLatticeStep = 21, kPatchSide = 16;
  constexpr double kSecondsPerRay = 60e-9;
  const solid::View view = firstView(spec, size, samples);
  const Size eye = view.camera.size();
  const Size patch{std::min(kPatchSide, eye.width), std::min(kPatchSide, eye.height)};
  solid::Kernels kernels(*view.shape, view.doubles);
  const solid::Paint plain(view, {Rgb{}});
  for (int i = 0; i < kPatches; ++i) {
    const solid::Tile tile{(eye.width - patch.width) * i / (kPatches - 1),
                           (eye.height - patch.height) * (i * kLatticeStep % kPatches) / (kPatches - 1),
                           patch};
    solid::tileLight(view, plain, tile, kernels);
  }
  const double stepsPerRay = static_cast<double>(kernels.steps()) / (kPatches * patch.area());
  const double secondsPerStep = view.shape->secondsPerStep * (view.doubles ? 2.5 : 1);
  return (kSecondsPerRay + stepsPerRay * secondsPerStep) * size.area() * samples /
         (view.isMirrored() ? 2 : 1);
}

}  // namespace mandelreel

#include "color/shader/shader.h"

#include <atomic>

#include "color/shader/interface.h"
#include "color/shader/program.h"

namespace mandelreel {

namespace {

/// What one thread keeps in its context.
class Workbench {
 public:
  static Workbench& ofThisThread(const gl::InContext& /*proof*/) {
    thread_local auto* bench = new Workbench();  // lasts as long as the context
    return *bench;
  }

  /// A program remembers its uniforms, so one that is given other names starts afresh.
  const ShaderProgram& programOf(const ColorSettings& color) {
    const ShaderSource& source = *color.shader;
    if (!program_ || text_ != source.text ||
        !std::ranges::equal(names_, color.uniforms, {}, &Uniform::name, &Uniform::name)) {
      names_ = color.uniforms;
      loaded = 0;
      program_.reset();
      program_.emplace(source);
      text_ = source.text;
    }
    program_->use();
    return *program_;
  }

  /// Four numbers for each texel.
  void upload(int unit, Size size, bool whole, const void* numbers) {
    GL_FUNCTION(ActiveTexture, ACTIVETEXTURE)(GL_TEXTURE0 + unit);
    const GLenum format = whole ? GL_RGBA_INTEGER : GL_RGBA, type = whole ? GL_UNSIGNED_INT : GL_FLOAT;
    if (size.width > sizes_[unit].width || size.height > sizes_[unit].height) {
      sizes_[unit] = {std::max(size.width, sizes_[unit].width), std::max(size.height, sizes_[unit].height)};
      GL_FUNCTION(TexImage2D, TEXIMAGE2D)
      (GL_TEXTURE_2D, 0, whole ? GL_RGBA32UI : GL_RGBA32F, sizes_[unit].width, sizes_[unit].height, 0, format,
       type, nullptr);
    }
    if (numbers != nullptr) GL_FUNCTION(TexSubImage2D, TEXSUBIMAGE2D)
    (GL_TEXTURE_2D, 0, 0, 0, size.width, size.height, format, type, numbers);
  }

  std::span<const float> draw(Size size) {
    upload(kShaderTextures, size, true, nullptr);
    GL_FUNCTION(FramebufferTexture2D, FRAMEBUFFERTEXTURE2D)
    (GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, textures_.back(), 0);
    GL_FUNCTION(Viewport, VIEWPORT)(0, 0, size.width, size.height);
    GL_FUNCTION(DrawArrays, DRAWARRAYS)(GL_TRIANGLES, 0, 3);
    light_.resize(4 * size.area());
    GL_FUNCTION(ReadPixels, READPIXELS)
    (0, 0, size.width, size.height, GL_RGBA_INTEGER, GL_UNSIGNED_INT, light_.data());
    if (const GLenum fault = GL_FUNCTION(GetError, GETERROR)(); fault != GL_NO_ERROR)
      throw Error("the shader failed with OpenGL error " + std::to_string(fault));
    return light_;
  }

  uint64_t loaded = 0;  ///< the Shader whose uniforms and table are in place
  std::vector<std::array<uint32_t, 4>> counts;
  std::vector<std::array<float, 4>> channels;

 private:
  Workbench() {
    GLuint frame = 0;
    GL_FUNCTION(GenFramebuffers, GENFRAMEBUFFERS)(1, &frame);
    GL_FUNCTION(BindFramebuffer, BINDFRAMEBUFFER)(GL_FRAMEBUFFER, frame);
    GL_FUNCTION(GenTextures, GENTEXTURES)(textures_.size(), textures_.data());
    for (GLuint unit = 0; unit < textures_.size(); ++unit) {
      GL_FUNCTION(ActiveTexture, ACTIVETEXTURE)(GL_TEXTURE0 + unit);
      GL_FUNCTION(BindTexture, BINDTEXTURE)(GL_TEXTURE_2D, textures_[unit]);
      for (const GLenum filter : {GL_TEXTURE_MIN_FILTER, GL_TEXTURE_MAG_FILTER})
        GL_FUNCTION(TexParameteri, TEXPARAMETERI)(GL_TEXTURE_2D, filter, GL_NEAREST);
    }
  }

  std::string text_;
  std::vector<Uniform> names_;
  std::optional<ShaderProgram> program_;
  std::array<GLuint, kShaderTextures + 1> textures_{};  ///< the last is drawn into
  std::array<Size, kShaderTextures + 1> sizes_{};
  std::vector<float> light_;
};

/// The value at which a rising curve reaches `rank`.
double valueAtRank(const CellCurve& ranks, double rank) {
  double low = ranks.origin, high = ranks.origin + (ranks.lastStart() - 1) / ranks.scale;
  for (int i = 0; i < 48; ++i) (ranks((low + high) / 2) < rank ? low : high) = (low + high) / 2;
  return high;
}

void packSamples(const SampleRun& run, const Placement& placement, int64_t limit, Workbench& bench) {
  constexpr uint64_t kBias = 1024;  // as in Fraktaler 3
  bench.counts.resize(run.size);
  bench.channels.resize(run.size);
  for (size_t i = 0; i < run.size; ++i) {
    const double count = run.counts[i];
    if (count < 0 || count >= static_cast<double>(limit) + 1) {
      bench.counts[i] = {~0U, ~0U, 0, 0};
      bench.channels[i] = {};
      continue;
    }
    const auto channel = [&](SampleChannel which) {
      return run.channels[which] == nullptr ? 0.F : run.channels[which][i];
    };
    const auto whole = static_cast<int64_t>(count);
    bench.counts[i] = {static_cast<uint32_t>(whole + kBias), static_cast<uint32_t>((whole + kBias) >> 32),
                       std::bit_cast<uint32_t>(static_cast<float>(count - static_cast<double>(whole))),
                       std::bit_cast<uint32_t>(channel(kAngle))};
    const std::complex<double> slope = placement.slopeToScreen({channel(kSlopeX), channel(kSlopeY)});
    const std::complex<double> distance = slope / std::max(std::norm(slope), 1e-30);
    bench.channels[i] = {static_cast<float>(distance.real()), static_cast<float>(-distance.imag()),
                         channel(kStripes), channel(kTrap)};
  }
}

std::atomic<uint64_t> shadersMade{0};

}  // namespace

Shader::Shader(Look look, const Palette& palette, const Fits& fits)
    : look_(std::move(look)), table_(size_t{4} * kTableWidth * (kPaletteRows + 1)), serial_(++shadersMade) {
  static_assert(size_t{kTableWidth} * kPaletteRows == Palette::kSteps);
  for (size_t i = 0; i < Palette::kSteps; ++i)
    std::ranges::copy(std::array{palette.cycle[i].r, palette.cycle[i].g, palette.cycle[i].b}, &table_[4 * i]);
  for (size_t i = 0; fits.ranks.contains(0) && i < kTableWidth; ++i)
    table_[4 * (Palette::kSteps + i)] = static_cast<float>(
        valueAtRank(fits.ranks.at(0), static_cast<double>(i) / (kTableWidth - 1) * (1 - 1e-9)));
}

std::span<const float> Shader::shade(const SampleRun& run, const Placement& placement) const {
  const gl::InContext context;
  Workbench& bench = Workbench::ofThisThread(context);
  const ShaderProgram& program = bench.programOf(look_.color);
  if (std::exchange(bench.loaded, serial_) != serial_) {
    const std::vector<Uniform> ours{{"reel_counts", {kCountTexture}},
                                    {"reel_channels", {kChannelTexture}},
                                    {"reel_table", {kTableTexture}},
                                    {"reel_size", {1.0 * look_.size.width, 1.0 * look_.size.height}},
                                    {"reel_time", {look_.time}},
                                    {"reel_zoom", {look_.logZoom}},
                                    {"reel_offset", {look_.color.offset}}};
    for (const auto* uniforms : {&ours, &look_.color.uniforms}) {
      for (const Uniform& uniform : *uniforms) program.set(uniform);
    }
    bench.upload(kTableTexture, {kTableWidth, kPaletteRows + 1}, false, table_.data());
  }
  for (const auto& [name, value] : {std::pair{"reel_origin", placement.origin},
                                    {"reel_across", placement.across},
                                    {"reel_down", placement.down}})
    program.set({name, {value.real(), value.imag()}});
  const Size size{static_cast<int>(placement.width), static_cast<int>(run.size / placement.width)};
  packSamples(run, placement, look_.limit, bench);
  bench.upload(kCountTexture, size, true, bench.counts.data());
  bench.upload(kChannelTexture, size, false, bench.channels.data());
  return bench.draw(size);
}

void checkShader(const ColorSettings& color) {
  const gl::InContext context;
  Workbench& bench = Workbench::ofThisThread(context);
  const ShaderProgram& program = bench.programOf(color);
  bench.loaded = 0;
  for (const Uniform& uniform : color.uniforms) program.set(uniform);
}

}  // namespace mandelreel

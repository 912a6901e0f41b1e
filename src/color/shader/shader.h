#pragma once

#include "color/look.h"
#include "color/palette.h"

namespace mandelreel {

/// A look's shader at one moment. Safe on any thread.
class Shader {
 public:
  Shader(Look look, const Palette& palette, const Fits& fits);

  /// Red, green, blue and one more for each sample, until this thread's next call.
  std::span<const float> shade(const SampleRun& run, const Placement& placement) const;

 private:
  Look look_;
  std::vector<float> table_;
  uint64_t serial_;
};

/// Throws an InputError if the shader does not compile or its uniforms do not fit, and an Error if shaders
/// cannot run here.
void checkShader(const ColorSettings& color);

}  // namespace mandelreel

#pragma once

#define GL_GLES_PROTOTYPES 0
#include <GLES3/gl3.h>

// OpenGL ES through EGL, with no window. The libraries are opened when the first shader is met, so that no
// other scene needs them.

/// A function of OpenGL ES, by its name without "gl" and its name in capitals.
#define GL_FUNCTION(name, capitals)                                                  \
  ([] {                                                                              \
    static const auto function =                                                     \
        reinterpret_cast<PFNGL##capitals##PROC>(mandelreel::gl::symbol("gl" #name)); \
    return function;                                                                 \
  }())

namespace mandelreel::gl {

/// While it lasts, the calling thread is in a context of its own, on a GPU if there is one and else on Mesa's
/// llvmpipe. It leaves again because a thread that ended in a context would call into the driver, which the
/// program's exit may be taking down just then.
class InContext {
 public:
  /// Throws an Error that names the packages to install.
  InContext();
  InContext(const InContext&) = delete;
  InContext& operator=(const InContext&) = delete;
  ~InContext();

 private:
  unsigned (*release_)();
};

void* symbol(const char* name);

}  // namespace mandelreel::gl

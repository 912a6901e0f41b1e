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

/// Gives the calling thread a context of its own, on a GPU if there is one and else on Mesa's llvmpipe.
/// Throws an Error that names the packages to install.
void enterContext();

void* symbol(const char* name);

}  // namespace mandelreel::gl

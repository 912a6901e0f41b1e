#include "color/shader/gl.h"

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <dlfcn.h>
#include <fmt/core.h>

#include <array>
#include <cstdlib>

#include "core/errors.h"

namespace mandelreel::gl {
namespace {

[[noreturn]] void lack(std::string_view cause) {
  throw Error(
      fmt::format("color.shader needs OpenGL ES 3, and {}. Install the packages libegl1, libegl-mesa0 and "
                  "libgl1-mesa-dri",
                  cause));
}

PFNEGLGETPROCADDRESSPROC finder() {
  static const auto function = [] {
    // Every thread has its own context, so llvmpipe's threads would only compete with ours.
    setenv("LP_NUM_THREADS", "0", 0);
    setenv("EGL_LOG_LEVEL", "fatal", 0);
    void* library = dlopen("libEGL.so.1", RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
    if (library == nullptr) lack("libEGL is missing");
    return reinterpret_cast<PFNEGLGETPROCADDRESSPROC>(dlsym(library, "eglGetProcAddress"));
  }();
  return function;
}

#define EGL_FUNCTION(name, capitals) reinterpret_cast<PFNEGL##capitals##PROC>(symbol("egl" #name))

/// Mesa's surfaceless platform picks a GPU by itself. Other drivers list theirs as devices.
EGLDisplay openDisplay() {
  const auto getDisplay =
      reinterpret_cast<PFNEGLGETPLATFORMDISPLAYEXTPROC>(finder()("eglGetPlatformDisplayEXT"));
  const auto listDevices = reinterpret_cast<PFNEGLQUERYDEVICESEXTPROC>(finder()("eglQueryDevicesEXT"));
  if (getDisplay == nullptr) lack("EGL has no driver");
  const auto opened = [&](EGLenum platform, void* device) {
    EGLDisplay display = getDisplay(platform, device, nullptr);
    return display != EGL_NO_DISPLAY &&
                   EGL_FUNCTION(Initialize, INITIALIZE)(display, nullptr, nullptr) == EGL_TRUE
               ? display
               : EGL_NO_DISPLAY;
  };
  std::array<EGLDeviceEXT, 16> devices{};
  EGLint count = 0;
  if (listDevices != nullptr) listDevices(devices.size(), devices.data(), &count);
  // The last one is Mesa's software device.
  for (EGLint i = 0; i + 1 < count; ++i) {
    if (EGLDisplay display = opened(EGL_PLATFORM_DEVICE_EXT, devices[i])) return display;
  }
  if (EGLDisplay display = opened(EGL_PLATFORM_SURFACELESS_MESA, nullptr)) return display;
  if (EGLDisplay display = count > 0 ? opened(EGL_PLATFORM_DEVICE_EXT, devices[count - 1]) : nullptr)
    return display;
  lack("EGL has no driver that works without a window");
}

}  // namespace

void* symbol(const char* name) {
  const auto function = finder()(name);
  if (function == nullptr) lack(fmt::format("the driver has no {}", name));
  return reinterpret_cast<void*>(function);
}

InContext::InContext() : release_(EGL_FUNCTION(ReleaseThread, RELEASETHREAD)) {
  static EGLDisplay display = openDisplay();
  // Never destroyed: a driver may be gone by the time that a thread ends.
  thread_local EGLContext context = EGL_NO_CONTEXT;
  constexpr std::array<EGLint, 3> kVersion{EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE};
  EGL_FUNCTION(BindAPI, BINDAPI)(EGL_OPENGL_ES_API);
  if (context == EGL_NO_CONTEXT)
    context = EGL_FUNCTION(CreateContext, CREATECONTEXT)(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT,
                                                         kVersion.data());
  if (context == EGL_NO_CONTEXT ||
      EGL_FUNCTION(MakeCurrent, MAKECURRENT)(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context) != EGL_TRUE)
    lack("the driver gives no context for it");
}

InContext::~InContext() { release_(); }

}  // namespace mandelreel::gl

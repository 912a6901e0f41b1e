#pragma once

#include <map>

#include "color/settings.h"
#include "color/shader/gl.h"

namespace mandelreel {

/// A user's shader, compiled for the calling thread's context.
class ShaderProgram {
 public:
  /// Throws an InputError with the shader's own file and line.
  explicit ShaderProgram(const ShaderSource& source);
  ShaderProgram(const ShaderProgram&) = delete;
  ShaderProgram& operator=(const ShaderProgram&) = delete;
  ~ShaderProgram();

  void use() const;
  /// Does nothing for one that the shader never reads. Throws an InputError if the numbers do not fit its
  /// type.
  void set(const Uniform& uniform) const;

 private:
  struct Slot {
    GLint location = -1, count = 1;
    GLenum type = GL_FLOAT;
  };

  GLuint program_ = 0;
  SourceLocation where_;
  std::map<std::string, Slot> slots_;
};

}  // namespace mandelreel

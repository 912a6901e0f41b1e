#include "color/shader/program.h"

#include <fmt/core.h>

#include <algorithm>

#include "color/shader/interface.h"
#include "core/text.h"

namespace mandelreel {

namespace {

/// One triangle that covers the viewport.
constexpr const char* kVertexShader = R"glsl(#version 300 es
void main(void) { gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.0, 1.0); }
)glsl";

/// Mesa writes "0:3(15): error: …", and others "0(3) : error …" or "ERROR: 0:3: …".
std::string placedFaults(std::string_view log, const SourceLocation& start) {
  constexpr size_t kMostFaults = 10;
  std::vector<std::string> faults;
  for (const std::string_view entry : split(log, '\n')) {
    if (trim(entry).empty() || entry.find("warning") != std::string_view::npos ||
        faults.size() == kMostFaults)
      continue;
    const std::string line(entry.substr(entry.starts_with("ERROR: ") ? 7 : 0));
    int number = 0, column = 0, used = 0;
    for (const char* pattern : {"%*d:%d(%d): %n", "%*d(%d) : %n%n", "%*d:%d: %n%n"}) {
      if (used == 0) std::sscanf(line.c_str(), pattern, &number, &column, &used);
    }
    SourceLocation where = start;
    if (used > 0 && start.line > 0)
      where = {start.file, start.line + number - 1, start.column + (column == used ? 0 : column - 1)};
    const std::string_view message = std::string_view(line).substr(used);
    const std::string ownLine =
        used > 0 && where.line != number ? fmt::format(" (line {} of the shader)", number) : "";
    faults.push_back(where.describe(fmt::format("shader {}{}", excerpt(message, 300), ownLine)));
  }
  return faults.empty() ? start.describe("the shader does not compile") : joined(faults, "\n");
}

struct UniformType {
  GLenum type;
  size_t numbers;
  enum { Real, Whole, Unsigned, Matrix } kind;
};
constexpr UniformType kUniformTypes[] = {
    {GL_FLOAT, 1, UniformType::Real},
    {GL_FLOAT_VEC2, 2, UniformType::Real},
    {GL_FLOAT_VEC3, 3, UniformType::Real},
    {GL_FLOAT_VEC4, 4, UniformType::Real},
    {GL_INT, 1, UniformType::Whole},
    {GL_INT_VEC2, 2, UniformType::Whole},
    {GL_INT_VEC3, 3, UniformType::Whole},
    {GL_INT_VEC4, 4, UniformType::Whole},
    {GL_BOOL, 1, UniformType::Whole},
    {GL_BOOL_VEC2, 2, UniformType::Whole},
    {GL_BOOL_VEC3, 3, UniformType::Whole},
    {GL_BOOL_VEC4, 4, UniformType::Whole},
    {GL_UNSIGNED_INT, 1, UniformType::Unsigned},
    {GL_UNSIGNED_INT_VEC2, 2, UniformType::Unsigned},
    {GL_UNSIGNED_INT_VEC3, 3, UniformType::Unsigned},
    {GL_UNSIGNED_INT_VEC4, 4, UniformType::Unsigned},
    {GL_FLOAT_MAT2, 4, UniformType::Matrix},
    {GL_FLOAT_MAT3, 9, UniformType::Matrix},
    {GL_FLOAT_MAT4, 16, UniformType::Matrix},
    {GL_SAMPLER_2D, 1, UniformType::Whole},
    {GL_UNSIGNED_INT_SAMPLER_2D, 1, UniformType::Whole},
};

}  // namespace

ShaderProgram::ShaderProgram(const ShaderSource& source) : where_(source.start) {
  program_ = GL_FUNCTION(CreateProgram, CREATEPROGRAM)();
  const std::string fragment = fragmentShaderOf(source.text);
  std::string log(4096, '\0');
  GLint works = GL_TRUE, length = 0;
  for (const auto& [kind, text] :
       {std::pair{GL_VERTEX_SHADER, kVertexShader}, {GL_FRAGMENT_SHADER, fragment.c_str()}}) {
    const GLuint shader = GL_FUNCTION(CreateShader, CREATESHADER)(kind);
    GL_FUNCTION(ShaderSource, SHADERSOURCE)(shader, 1, &text, nullptr);
    GL_FUNCTION(CompileShader, COMPILESHADER)(shader);
    GL_FUNCTION(GetShaderiv, GETSHADERIV)(shader, GL_COMPILE_STATUS, &works);
    GL_FUNCTION(GetShaderInfoLog, GETSHADERINFOLOG)
    (shader, static_cast<GLsizei>(log.size()), &length, log.data());
    GL_FUNCTION(AttachShader, ATTACHSHADER)(program_, shader);
    GL_FUNCTION(DeleteShader, DELETESHADER)(shader);
  }
  if (works == GL_TRUE) {
    GL_FUNCTION(LinkProgram, LINKPROGRAM)(program_);
    GL_FUNCTION(GetProgramiv, GETPROGRAMIV)(program_, GL_LINK_STATUS, &works);
    GL_FUNCTION(GetProgramInfoLog, GETPROGRAMINFOLOG)
    (program_, static_cast<GLsizei>(log.size()), &length, log.data());
  }
  if (works != GL_TRUE) {
    GL_FUNCTION(DeleteProgram, DELETEPROGRAM)(program_);
    if (!shaderNames(source.text, "colour"))
      throw InputError(where_, "a shader must define 'vec3 colour(void)'");
    throw InputError(placedFaults(std::string_view(log).substr(0, length), where_));
  }

  GLint count = 0;
  GL_FUNCTION(GetProgramiv, GETPROGRAMIV)(program_, GL_ACTIVE_UNIFORMS, &count);
  for (GLint i = 0; i < count; ++i) {
    Slot slot;
    std::array<char, 1024> name{};
    GL_FUNCTION(GetActiveUniform, GETACTIVEUNIFORM)
    (program_, i, name.size(), &length, &slot.count, &slot.type, name.data());
    slot.location = GL_FUNCTION(GetUniformLocation, GETUNIFORMLOCATION)(program_, name.data());
    const std::string_view full(name.data(), length);
    slots_[std::string(full.ends_with("[0]") ? full.substr(0, full.size() - 3) : full)] = slot;
  }
}

ShaderProgram::~ShaderProgram() { GL_FUNCTION(DeleteProgram, DELETEPROGRAM)(program_); }

void ShaderProgram::use() const { GL_FUNCTION(UseProgram, USEPROGRAM)(program_); }

void ShaderProgram::set(const Uniform& uniform) const {
  const auto found = slots_.find(uniform.name);
  if (found == slots_.end()) return;
  const auto [location, count, glType] = found->second;
  const auto* type = std::ranges::find(kUniformTypes, glType, &UniformType::type);
  if (type == std::end(kUniformTypes))
    throw InputError(where_,
                     fmt::format("the uniform '{}' has a type that numbers cannot set", uniform.name));
  // A driver drops the end of an array that is never read, so an array may be given more.
  const size_t given = uniform.values.size();
  if (given % type->numbers != 0 || (given > type->numbers && count == 1 && type->numbers > 1))
    throw InputError(where_,
                     fmt::format("the uniform '{}' takes {} number(s), but color.uniforms gives it {}",
                                 uniform.name, type->numbers, given));
  const auto items = std::min(count, static_cast<GLint>(given / type->numbers));
  const std::vector<GLfloat> reals(uniform.values.begin(), uniform.values.end());
  std::vector<GLint> wholes(given);
  std::ranges::transform(uniform.values, wholes.begin(),
                         [](double value) { return static_cast<GLint>(std::llround(value)); });
  if (type->kind == UniformType::Matrix) {
    const std::string name = fmt::format("glUniformMatrix{:.0f}fv", std::sqrt(type->numbers));
    return reinterpret_cast<PFNGLUNIFORMMATRIX2FVPROC>(gl::symbol(name.c_str()))(location, items, GL_FALSE,
                                                                                 reals.data());
  }
  const char* suffix = type->kind == UniformType::Real ? "f" : type->kind == UniformType::Whole ? "i" : "ui";
  using Setter = void (*)(GLint, GLsizei, const void*);
  const auto setter =
      reinterpret_cast<Setter>(gl::symbol(fmt::format("glUniform{}{}v", type->numbers, suffix).c_str()));
  setter(location, items,
         type->kind == UniformType::Real ? static_cast<const void*>(reals.data()) : wholes.data());
}

}  // namespace mandelreel

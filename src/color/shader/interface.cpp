#include "color/shader/interface.h"

#include <algorithm>
#include <cctype>

#include "core/text.h"

namespace mandelreel {

namespace {

constexpr std::string_view kBefore = R"glsl(#version 300 es
precision highp float;
precision highp int;
uniform highp usampler2D reel_counts;
uniform highp sampler2D reel_channels, reel_table;
uniform vec2 reel_origin, reel_across, reel_down;
uniform ivec2 reel_size;
uniform float reel_time, reel_zoom, reel_offset;
out highp uvec4 reel_light;

uvec4 reel_count() { return texelFetch(reel_counts, ivec2(gl_FragCoord.xy), 0); }
vec4 reel_channel() { return texelFetch(reel_channels, ivec2(gl_FragCoord.xy), 0); }
float reel_quantile(int i) { return texelFetch(reel_table, ivec2(i, 16), 0).x; }
vec3 reel_entry(int i) { return texelFetch(reel_table, ivec2(i & 255, i >> 8 & 15), 0).rgb; }

uint getN0() { return reel_count().x; }
uint getN1() { return reel_count().y; }
float getNF() { return uintBitsToFloat(reel_count().z); }
float getT() { return uintBitsToFloat(reel_count().w); }
vec2 getDE() { return reel_channel().xy; }
float getDEX() { return reel_channel().x; }
float getDEY() { return reel_channel().y; }
float getStripes() { return reel_channel().z; }
float getTrap() { return reel_channel().w; }
vec2 getCoord() { return reel_origin + floor(gl_FragCoord.x) * reel_across + floor(gl_FragCoord.y) * reel_down; }
ivec2 getImageSize() { return reel_size; }
float getTime() { return reel_time; }
float getZoomLog2() { return reel_zoom; }
uint getBLA() { return 0u; }
uint getPTB() { return 0u; }
int histogramStatus() { return 2; }
vec2 getCountRange() { return vec2(reel_quantile(0), reel_quantile(255)); }
float getHistogram(float n) {
  int below = 0;
  for (int reach = 128; reach > 0; reach /= 2) {
    if (below + reach < 255 && reel_quantile(below + reach) <= n) below += reach;
  }
  float low = reel_quantile(below), high = reel_quantile(below + 1);
  return (float(below) + clamp((n - low) / max(high - low, 1e-20), 0.0, 1.0)) / 255.0;
}
vec3 scenePalette(float u) {
  float place = fract(u) * 4096.0;
  return mix(reel_entry(int(place)), reel_entry(int(place) + 1), fract(place));
}
float getPaletteOffset() { return reel_offset; }

float linear2sRGB(float v) { return v <= 0.0031308 ? 12.92 * v : 1.055 * pow(v, 1.0 / 2.4) - 0.055; }
float sRGB2linear(float v) { return v <= 0.04045 ? v / 12.92 : pow((v + 0.055) / 1.055, 2.4); }
vec3 linear2sRGB(vec3 v) { return vec3(linear2sRGB(v.r), linear2sRGB(v.g), linear2sRGB(v.b)); }
vec3 sRGB2linear(vec3 v) { return vec3(sRGB2linear(v.r), sRGB2linear(v.g), sRGB2linear(v.b)); }
vec3 hsv2sRGB(vec3 hsv) {
  float sixths = 6.0 * fract(hsv.x);
  vec3 pure = vec3(abs(sixths - 3.0) - 1.0, 2.0 - abs(sixths - 2.0), 2.0 - abs(sixths - 4.0));
  return hsv.z * (1.0 - hsv.y * (1.0 - clamp(pure, 0.0, 1.0)));
}
vec3 hsv2rgb(vec3 hsv) { return sRGB2linear(hsv2sRGB(hsv)); }

vec3 colour(void);
// As bits, since not every driver can draw into floats. One NaN or infinity would spoil its neighbours.
void main(void) {
  vec3 light = colour();
  reel_light = uvec4(floatBitsToUint(clamp(mix(light, vec3(0.0), isnan(light)), 0.0, 6e4)), 0u);
}
#line 1
)glsl";

/// With spaces in place of its comments.
std::string withoutComments(std::string_view text) {
  std::string bare(text);
  for (size_t at = bare.find('/'); at != std::string::npos; at = bare.find('/', at + 1)) {
    const bool isLine = bare.compare(at, 2, "//") == 0;
    if (!isLine && bare.compare(at, 2, "/*") != 0) continue;
    const size_t close = bare.find(isLine ? "\n" : "*/", at + 2);
    const size_t end = close == std::string::npos ? bare.size() : close + (isLine ? 0 : 2);
    std::replace_if(
        bare.begin() + at, bare.begin() + end, [](char c) { return c != '\n'; }, ' ');
  }
  return bare;
}

bool hasName(std::string_view bare, std::string_view word) {
  const auto isPart = [&](size_t at) {
    return at < bare.size() && (std::isalnum(static_cast<unsigned char>(bare[at])) != 0 || bare[at] == '_');
  };
  for (size_t at = bare.find(word); at != std::string_view::npos; at = bare.find(word, at + 1)) {
    if (!isPart(at - 1) && !isPart(at + word.size())) return true;
  }
  return false;
}

}  // namespace

bool shaderNames(std::string_view text, std::string_view word) {
  return hasName(withoutComments(text), word);
}

size_t uniformWidth(std::string_view text, std::string_view name) {
  const std::string bare = withoutComments(text);
  for (std::string_view statement : split(bare, ';')) {
    if (!hasName(statement, "uniform")) continue;
    statement.remove_prefix(statement.find("uniform"));
    if (!hasName(statement, name)) continue;
    for (size_t side = 2; side <= 4; ++side) {
      if (hasName(statement, "mat" + std::to_string(side))) return side * side;
      for (const char* kind : {"vec", "ivec", "uvec", "bvec"}) {
        if (hasName(statement, kind + std::to_string(side))) return side;
      }
    }
    return 1;
  }
  return 0;
}

void noteShaderNeeds(std::string_view text, LookNeeds& needs) {
  const std::string bare = withoutComments(text);
  const auto calls = [&](std::initializer_list<std::string_view> names) {
    return std::ranges::any_of(names, [&](std::string_view name) { return hasName(bare, name); });
  };
  if (calls({"getT"})) needs.channels |= {kAngle};
  if (calls({"getStripes"})) needs.channels |= {kStripes};
  if (calls({"getTrap"})) needs.channels |= {kTrap};
  if (calls({"getHistogram", "getCountRange"})) needs.rankedSources.insert(0);
  needs.moment = calls({"getCoord", "getTime", "getZoomLog2"});
  needs.turn = needs.zoom = calls({"getDE", "getDEX", "getDEY"});
  if (needs.zoom) needs.channels |= kSlopes;
}

std::string fragmentShaderOf(std::string_view text) {
  std::string whole(kBefore);
  // Comments may hold letters that GLSL does not know, and a version may stand only at the very top.
  const std::string bare = withPlainSigns(withoutComments(text));
  for (const std::string_view line : split(bare, '\n'))
    whole.append(trim(line).starts_with("#version") ? "" : line) += '\n';
  return whole;
}

}  // namespace mandelreel

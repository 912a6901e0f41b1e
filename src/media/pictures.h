#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "core/image.h"
#include "media/raw_picture.h"
#include "media/video_settings.h"

// Single pictures, as the bytes of their files. None is dithered, so a palette's colours come out exactly.
namespace mandelreel {

enum class PictureFormat { Png, Jpeg, Bmp, Exr };

/// By the extension, in any letter case.
std::optional<PictureFormat> pictureFormatOf(const std::filesystem::path& path);

/// Throws an InputError if the format lacks the alpha or the range that `video` asks for.
void checkPictureFormat(PictureFormat format, const VideoSettings& video);

/// A `bitDepth` above 8, or HDR, makes a PNG 16-bit. PNG and EXR keep the picture's alpha.
std::string encodePicture(const Image& image, PictureFormat format, int bitDepth = 8, Hdr hdr = Hdr::None);
std::string encodePng(const Image& image, int bitDepth = 8, Hdr hdr = Hdr::None);
/// Larger, and quicker to write and to read.
std::string encodeUnpackedPng(const Image& image);
/// Linear R, G and B. A plane fractal adds the channels that Kalles Fraktaler and zoomasm read; a solid adds
/// Z.
std::string encodeExr(const Image& image, const RawPicture& raw = {});

/// Any picture that libav decodes, taken as sRGB. Throws an InputError that names the file.
Image readPicture(const std::filesystem::path& path);

}  // namespace mandelreel

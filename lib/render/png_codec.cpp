#include "render/png_codec.h"

#include "base/errors.h"

#include <fmt/format.h>
#include <png.h>

#include <cstring>

namespace shaderbake::render {
namespace {

/// libpng reports faults by longjmp, so all that has a destructor lives here and not in the frames it skips.
struct PngReader {
    explicit PngReader(std::string_view bytes) : unread(bytes) {}
    ~PngReader() { png_destroy_read_struct(&png, &info, nullptr); }
    PngReader(const PngReader&) = delete;
    PngReader& operator=(const PngReader&) = delete;

    static void fail(png_structp png, const char* message) {
        *static_cast<std::string*>(png_get_error_ptr(png)) = fmt::format("the PNG is damaged: {}", message);
        png_longjmp(png, 1);
    }

    static void supply(png_structp png, png_bytep into, std::size_t count) {
        auto& rest = *static_cast<std::string_view*>(png_get_io_ptr(png));
        if (count > rest.size())
            png_error(png, "it ends too soon");
        std::memcpy(into, rest.data(), count);
        rest.remove_prefix(count);
    }

    bool read() {
        if (setjmp(png_jmpbuf(png)))
            return false;
        png_set_read_fn(png, &unread, supply);
        png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
        // Skips text and profiles, which can inflate enormously.
        png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
        png_read_info(png, info);
        const std::uint32_t width = png_get_image_width(png, info), height = png_get_image_height(png, info);
        if (width > largestPngSide || height > largestPngSide) {
            error = fmt::format("the PNG is {0}x{1}, and the limit is {2}x{2}", width, height, largestPngSide);
            return false;
        }
        png_set_expand(png);
        png_set_scale_16(png);
        png_set_gray_to_rgb(png);
        png_set_add_alpha(png, 255, PNG_FILLER_AFTER);
        const int passes = png_set_interlace_handling(png);
        png_read_update_info(png, info);

        picture = Picture::filled(width, height, {});
        for (int pass = 0; pass < passes; ++pass)
            for (std::size_t y = 0; y < height; ++y)
                png_read_row(png, picture.at(0, y).data(), nullptr);
        png_read_end(png, nullptr);
        return true;
    }

    std::string_view unread;
    std::string error;
    Picture picture;
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, &error, fail, [](png_structp, const char*) {});
    png_infop info = png_create_info_struct(png);
};

} // namespace

DecodedPng decodePng(std::string_view bytes) {
    if (!bytes.starts_with("\x89PNG"))
        return {.error = "it is not a PNG"};
    PngReader reader(bytes);
    if (!reader.info)
        throw EnvironmentError("cannot decode a PNG: libpng did not start");
    if (!reader.read())
        return {.error = std::move(reader.error)};
    return {.picture = std::move(reader.picture)};
}

std::string encodePng(const Picture& picture) {
    png_image header{};
    header.version = PNG_IMAGE_VERSION;
    header.width = picture.width;
    header.height = picture.height;
    header.format = PNG_FORMAT_RGBA;
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(header);
    std::string bytes(size, '\0');
    if (!png_image_write_to_memory(&header, bytes.data(), &size, 0, picture.pixels.data(), 0, nullptr))
        throw EnvironmentError(fmt::format("cannot encode a PNG: {}", header.message));
    bytes.resize(size);
    return bytes;
}

} // namespace shaderbake::render

#include "compile/opengl_context.h"

#include "base/errors.h"

#include <fmt/format.h>

#include <array>
#include <span>

namespace shaderbake {
namespace {

namespace egl {
constexpr unsigned openGlApi = 0x30A2, openGlEsApi = 0x30A0;
constexpr unsigned surfacelessPlatform = 0x31DD, devicePlatform = 0x313F;
constexpr int none = 0x3038, majorVersion = 0x3098, minorVersion = 0x30FB, profileMask = 0x30FD, coreProfile = 1;
#if defined(_WIN32)
constexpr const char* library = "libEGL.dll";
#elif defined(__APPLE__)
constexpr const char* library = "libEGL.dylib";
#else
constexpr const char* library = "libEGL.so.1";
#endif
} // namespace egl

[[noreturn]] void failForLackOfDriver(std::string_view cause) {
    throw EnvironmentError(fmt::format("--driver: {}. Install EGL and an OpenGL driver: on Debian and Ubuntu, libegl1, "
                                       "libegl-mesa0 and libgl1-mesa-dri, which need no GPU",
                                       cause));
}

/// Drivers give the latest version that is compatible with the one asked for.
std::vector<int> contextAttributes(DriverJob::Context kind) {
    if (kind == DriverJob::Context::Core)
        return {egl::majorVersion, 3, egl::minorVersion, 2, egl::profileMask, egl::coreProfile, egl::none};
    return {egl::majorVersion, 2, egl::none};
}

} // namespace

OpenGlContext::OpenGlContext(DriverJob::Context kind)
    : egl_(egl::library), api_(kind == DriverJob::Context::Embedded ? egl::openGlEsApi : egl::openGlApi) {
    if (!egl_.isLoaded())
        failForLackOfDriver("cannot open EGL: " + egl_.error());
    display_ = openDisplay();
    if (!display_)
        failForLackOfDriver("EGL finds no driver");
    if (function<unsigned(unsigned)>("eglBindAPI")(api_) != 0)
        context_ = function<void*(void*, void*, void*, const int*)>("eglCreateContext")(display_, nullptr, nullptr,
                                                                                        contextAttributes(kind).data());
    if (!context_)
        failForLackOfDriver(fmt::format("the driver gives no {} context", api_ == egl::openGlApi ? "OpenGL" : "ES"));
}

void OpenGlContext::makeCurrent() const {
    function<unsigned(unsigned)>("eglBindAPI")(api_);
    if (function<unsigned(void*, void*, void*, void*)>("eglMakeCurrent")(display_, nullptr, nullptr, context_) == 0)
        failForLackOfDriver("the driver cannot work without a window");
}

OpenGlContext::AnyFunction OpenGlContext::findFunction(const char* name) const {
    AnyFunction found = egl_.find<AnyFunction>(name);
    if (const auto lookUp = egl_.find<AnyFunction (*)(const char*)>("eglGetProcAddress"); lookUp && !found)
        found = lookUp(name);
    if (!found)
        failForLackOfDriver(fmt::format("the driver has no {}", name));
    return found;
}

/// Mesa needs no device for its surfaceless platform. NVIDIA's driver has devices instead.
void* OpenGlContext::openDisplay() const {
    const auto initialized = [&](void* display) {
        const auto initialize = function<unsigned(void*, int*, int*)>("eglInitialize");
        return display && initialize(display, nullptr, nullptr) != 0 ? display : nullptr;
    };
    const auto displayOf = function<void*(unsigned, void*, const int*)>("eglGetPlatformDisplayEXT");
    if (void* display = initialized(displayOf(egl::surfacelessPlatform, nullptr, nullptr)))
        return display;
    std::array<void*, 8> devices{};
    int count = 0;
    const auto queryDevices = reinterpret_cast<unsigned (*)(int, void**, int*)>(
        function<AnyFunction(const char*)>("eglGetProcAddress")("eglQueryDevicesEXT"));
    if (queryDevices)
        queryDevices(static_cast<int>(devices.size()), devices.data(), &count);
    for (void* device : std::span(devices).first(static_cast<std::size_t>(count)))
        if (void* display = initialized(displayOf(egl::devicePlatform, device, nullptr)))
            return display;
    return nullptr;
}

} // namespace shaderbake

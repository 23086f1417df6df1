#pragma once

#include "render/draw.h"

#include <memory>

namespace shaderbake::render {

class Gpu;

/// Throws DrawError unless each side is from 1 to largestDrawSide.
void checkDrawSize(std::uint32_t width, std::uint32_t height);

struct DeviceOptions {
    /// Takes a software device such as lavapipe before a GPU, so that pictures are the same on every machine.
    bool preferCpu = false;
    /// Runs under VK_LAYER_KHRONOS_validation, which must then be installed.
    bool validate = false;
    /// The Vulkan loader's file, if not the system's.
    std::string loader{};
};

/// A Vulkan 1.1 device with no window. Keep one for many draws. For one thread at a time.
class Device {
public:
    /// Throws EnvironmentError, saying what to install, if there is no loader, driver or wanted layer.
    explicit Device(const DeviceOptions& options = {});
    ~Device();
    Device(const Device&) = delete;
    Device& operator=(const Device&) = delete;

    /// Throws DrawError, or EnvironmentError if the driver fails.
    DrawResult draw(const DrawCall& call);

    /// The driver's name for it.
    std::string name() const;
    /// The validation layer's errors and warnings since the last call.
    std::vector<std::string> takeValidationMessages();

private:
    std::unique_ptr<Gpu> gpu_;
};

} // namespace shaderbake::render

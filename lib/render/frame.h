// The Vulkan objects and commands of one draw. Private to this folder.
#pragma once

#include "render/gpu.h"
#include "render/packing.h"

namespace shaderbake::render {

/// Four 32-bit channels of that scalar.
VkFormat formatOf(glsl::Scalar scalar);

struct HostBuffer {
    VkBuffer handle{};
    std::span<std::uint32_t> words{};
};

struct ImageShape {
    std::uint32_t width = 1, height = 1, layers = 1;
    VkImageViewType view = VK_IMAGE_VIEW_TYPE_2D;
    glsl::Scalar scalar = glsl::Scalar::Float;
    bool isDepth = false;

    VkFormat format() const { return isDepth ? VK_FORMAT_D32_SFLOAT : formatOf(scalar); }
    std::size_t channels() const { return isDepth ? 1 : 4; }
};

/// Always in the general layout: speed on a GPU matters less here than having no transitions to get wrong.
struct DeviceImage {
    ImageShape shape{};
    VkImage handle{};
    VkImageView view{};
    /// Holds the texels on their way in, and again on their way out.
    HostBuffer staging{};
};

class Frame {
public:
    explicit Frame(const Gpu& owner);

    /// Makes an object that lasts as long as the frame.
    template <typename Info, typename Handle, typename Destroy>
    Handle make(VkResult (*create)(VkDevice, const Info*, const VkAllocationCallbacks*, Handle*), Destroy destroy,
                const Info& info) {
        Handle handle{};
        check(create(gpu.device, &info, nullptr, &handle), "prepare a draw");
        return own(handle, destroy);
    }
    template <typename Handle, typename Destroy>
    Handle own(Handle handle, Destroy destroy) {
        cleanup_.add([device = gpu.device, handle, destroy] { destroy(device, handle, nullptr); });
        return handle;
    }

    HostBuffer buffer(const Words& content, VkBufferUsageFlags usage);
    /// `content` is stretched to the shape, and its layers are repeated.
    DeviceImage image(const ImageShape& shape, VkImageUsageFlags usage, const Image& content);

    /// Has later commands, and the host, wait for earlier ones.
    void barrier() const;
    void copyOut(const DeviceImage& source) const;
    /// Runs the commands to their end.
    void submit() const;
    /// What copyOut copied, once submitted.
    static Image read(const DeviceImage& source);

    const Gpu& gpu;
    VkCommandBuffer commands{};

private:
    VkDeviceMemory allocate(const VkMemoryRequirements& needs, VkMemoryPropertyFlags flags);
    HostBuffer emptyBuffer(std::size_t wordCount, VkBufferUsageFlags usage);
    void copyIn(const DeviceImage& target, const Image& content) const;

    Cleanup cleanup_;
};

} // namespace shaderbake::render

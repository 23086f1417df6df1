// The Vulkan loader, instance and device. Private to this folder.
#pragma once

#include "render/device.h"

#define VK_NO_PROTOTYPES
#include <vulkan/vulkan.h>

#include <functional>

// clang-format off
#define SHADERBAKE_VULKAN_FUNCTIONS(X) \
    X(AllocateCommandBuffers) X(AllocateDescriptorSets) X(AllocateMemory) X(BeginCommandBuffer) X(BindBufferMemory) \
    X(BindImageMemory) X(CmdBeginRenderPass) X(CmdBindDescriptorSets) X(CmdBindIndexBuffer) X(CmdBindPipeline) \
    X(CmdBindVertexBuffers) X(CmdCopyBufferToImage) X(CmdCopyImageToBuffer) X(CmdDrawIndexed) X(CmdEndRenderPass) \
    X(CmdPipelineBarrier) X(CreateBuffer) X(CreateCommandPool) X(CreateDebugUtilsMessengerEXT) \
    X(CreateDescriptorPool) X(CreateDescriptorSetLayout) X(CreateDevice) X(CreateFramebuffer) \
    X(CreateGraphicsPipelines) X(CreateImage) X(CreateImageView) X(CreatePipelineLayout) X(CreateRenderPass) \
    X(CreateSampler) X(CreateShaderModule) X(DestroyBuffer) X(DestroyCommandPool) X(DestroyDebugUtilsMessengerEXT) \
    X(DestroyDescriptorPool) X(DestroyDescriptorSetLayout) X(DestroyDevice) X(DestroyFramebuffer) X(DestroyImage) \
    X(DestroyImageView) X(DestroyInstance) X(DestroyPipeline) X(DestroyPipelineLayout) X(DestroyRenderPass) \
    X(DestroySampler) X(DestroyShaderModule) X(EndCommandBuffer) X(EnumerateDeviceExtensionProperties) \
    X(EnumeratePhysicalDevices) X(FreeMemory) X(GetBufferMemoryRequirements) X(GetDeviceQueue) \
    X(GetImageMemoryRequirements) X(GetPhysicalDeviceFeatures) X(GetPhysicalDeviceFormatProperties) \
    X(GetPhysicalDeviceMemoryProperties) X(GetPhysicalDeviceProperties) X(GetPhysicalDeviceQueueFamilyProperties) \
    X(MapMemory) X(QueueSubmit) X(QueueWaitIdle) X(UpdateDescriptorSets)
// clang-format on

namespace shaderbake::render {

/// Throws EnvironmentError unless Vulkan succeeded in doing `action`.
void check(VkResult result, std::string_view action);

/// A Vulkan structure with its tag set and all else zero.
template <typename Info>
Info tagged(VkStructureType type) {
    Info info{};
    info.sType = type;
    return info;
}

template <typename Range>
std::uint32_t count32(const Range& range) {
    return static_cast<std::uint32_t>(std::size(range));
}

/// Undoes things in the reverse of the order they were done in.
class Cleanup {
public:
    Cleanup() = default;
    ~Cleanup() {
        for (; !steps_.empty(); steps_.pop_back())
            steps_.back()();
    }
    Cleanup(const Cleanup&) = delete;
    Cleanup& operator=(const Cleanup&) = delete;

    void add(std::function<void()> step) { steps_.push_back(std::move(step)); }

private:
    std::vector<std::function<void()>> steps_;
};

class Gpu {
public:
    explicit Gpu(const DeviceOptions& options);

    bool supports(VkFormat format, VkFormatFeatureFlags wanted) const;

#define SHADERBAKE_DECLARE(name) PFN_vk##name vk##name = nullptr;
    SHADERBAKE_VULKAN_FUNCTIONS(SHADERBAKE_DECLARE)
#undef SHADERBAKE_DECLARE

    VkPhysicalDeviceProperties properties{};
    /// All that the device has are enabled: shaders may use any.
    VkPhysicalDeviceFeatures features{};
    VkPhysicalDeviceMemoryProperties memory{};
    VkDevice device{};
    VkQueue queue{};
    std::uint32_t queueFamily = 0;
    std::vector<std::string> validationMessages;

private:
    void createInstance(const DeviceOptions& options);
    void listenToValidation();
    void chooseDevice(bool preferCpu);
    void createDevice();

    VkInstance instance_{};
    VkPhysicalDevice physical_{};
    Cleanup cleanup_;
};

} // namespace shaderbake::render

// A Vulkan device with one queue. Nothing here is about shaders.
#pragma once

#include <vulkan/vulkan_raii.hpp>

#include <cstring>
#include <stdexcept>
#include <vector>

struct Buffer {
    vk::raii::DeviceMemory memory;
    vk::raii::Buffer buffer;
    char* bytes;
};

struct Image {
    vk::raii::DeviceMemory memory;
    vk::raii::Image image;
    vk::raii::ImageView view;
};

class Gpu {
public:
    /// With no extensions for a window, it can only draw into images.
    explicit Gpu(const std::vector<const char*>& windowExtensions) {
        const vk::ApplicationInfo application("engine", 1, nullptr, 0, VK_API_VERSION_1_1);
        instance = {context, vk::InstanceCreateInfo({}, &application, {}, windowExtensions)};
        adapter = std::move(vk::raii::PhysicalDevices(instance).at(0));
        while (!(adapter.getQueueFamilyProperties().at(family).queueFlags & vk::QueueFlagBits::eGraphics))
            ++family;
        const float priority = 1;
        const vk::DeviceQueueCreateInfo queues({}, family, 1, &priority);
        const std::vector<const char*> extensions(windowExtensions.empty() ? 0 : 1, VK_KHR_SWAPCHAIN_EXTENSION_NAME);
        device = {adapter, vk::DeviceCreateInfo({}, queues, {}, extensions)};
        queue = device.getQueue(family, 0);
        pool_ = {device, vk::CommandPoolCreateInfo({}, family)};
    }

    /// It stays mapped.
    Buffer makeBuffer(vk::BufferUsageFlags usage, const void* content, std::size_t size) const {
        using Property = vk::MemoryPropertyFlagBits;
        vk::raii::Buffer buffer(device, vk::BufferCreateInfo({}, size, usage));
        auto memory = allocate(buffer.getMemoryRequirements(), Property::eHostVisible | Property::eHostCoherent);
        buffer.bindMemory(*memory, 0);
        char* bytes = static_cast<char*>(memory.mapMemory(0, size));
        if (content)
            std::memcpy(bytes, content, size);
        return {std::move(memory), std::move(buffer), bytes};
    }

    Image makeImage(vk::Format format, std::uint32_t side, vk::ImageUsageFlags usage,
                    vk::ImageAspectFlags aspect = vk::ImageAspectFlagBits::eColor) const {
        vk::raii::Image image(device, vk::ImageCreateInfo({}, vk::ImageType::e2D, format, {side, side, 1}, 1, 1,
                                                          vk::SampleCountFlagBits::e1, {}, usage));
        auto memory = allocate(image.getMemoryRequirements(), {});
        image.bindMemory(*memory, 0);
        vk::raii::ImageView view(device, {{}, *image, vk::ImageViewType::e2D, format, {}, {aspect, 0, 1, 0, 1}});
        return {std::move(memory), std::move(image), std::move(view)};
    }

    /// Records commands, runs them and waits. A real engine would keep frames in flight.
    template <typename Record>
    void run(Record record) const {
        const vk::raii::CommandBuffers commands(device, {*pool_, vk::CommandBufferLevel::ePrimary, 1});
        commands[0].begin({});
        record(commands[0]);
        commands[0].end();
        queue.submit(vk::SubmitInfo({}, {}, *commands[0]));
        queue.waitIdle();
    }

    vk::raii::Context context;
    vk::raii::Instance instance = nullptr;
    vk::raii::PhysicalDevice adapter = nullptr;
    std::uint32_t family = 0;
    vk::raii::Device device = nullptr;
    vk::raii::Queue queue = nullptr;

private:
    vk::raii::DeviceMemory allocate(const vk::MemoryRequirements& needs, vk::MemoryPropertyFlags wanted) const {
        const vk::PhysicalDeviceMemoryProperties memory = adapter.getMemoryProperties();
        for (std::uint32_t i = 0; i < memory.memoryTypeCount; ++i)
            if ((needs.memoryTypeBits >> i & 1) != 0 && (memory.memoryTypes[i].propertyFlags & wanted) == wanted)
                return {device, vk::MemoryAllocateInfo(needs.size, i)};
        throw std::runtime_error("the device has no suitable memory");
    }

    vk::raii::CommandPool pool_ = nullptr;
};

inline const vk::ImageSubresourceRange allColor(vk::ImageAspectFlagBits::eColor, 0, 1, 0, 1);
inline const vk::ImageSubresourceLayers colorLayer(vk::ImageAspectFlagBits::eColor, 0, 0, 1);

/// Also waits for all earlier writes.
inline void changeLayout(const vk::raii::CommandBuffer& commands, vk::Image image, vk::ImageLayout from,
                         vk::ImageLayout to) {
    using Access = vk::AccessFlagBits;
    const auto all = vk::PipelineStageFlagBits::eAllCommands;
    commands.pipelineBarrier(all, all, {}, {}, {},
                             vk::ImageMemoryBarrier(Access::eMemoryWrite, Access::eMemoryRead | Access::eMemoryWrite,
                                                    from, to, VK_QUEUE_FAMILY_IGNORED, VK_QUEUE_FAMILY_IGNORED, image,
                                                    allColor));
}

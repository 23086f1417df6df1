// Draws SPIR-V with Mesa's software Vulkan driver. draw_request.h has the protocol.
#include "draw_request.h"

#include <vulkan/vulkan.h>

#include <algorithm>
#include <cstring>
#include <functional>
#include <map>

namespace {

constexpr VkFormat texelFormat = VK_FORMAT_R32G32B32A32_SFLOAT;
constexpr VkImageSubresourceRange wholeImage{VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
constexpr VkRect2D onePixel{{0, 0}, {1, 1}};

void require(VkResult result, const char* action) {
    if (result != VK_SUCCESS)
        throw std::runtime_error(std::string("Vulkan cannot ") + action);
}

VkDescriptorType descriptorTypeOf(const DrawInput& input) {
    return input.kind == "block" ? VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER : VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
}

/// Owns every object of one draw. In a software driver, the first memory type and queue can do everything.
class Draw {
public:
    explicit Draw(VkDevice device) : device_(device) {}
    Draw(const Draw&) = delete;
    Draw& operator=(const Draw&) = delete;
    ~Draw() {
        std::for_each(destructors_.rbegin(), destructors_.rend(), [](const auto& destroy) { destroy(); });
    }

    Pixel run(const DrawRequest& request) {
        beginCommands();
        const Image target = makeImage(VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT, clearColor.data());
        const VkRenderPass pass = makePass();
        bindPipeline(request, bindResources(request), pass);

        const VkFramebufferCreateInfo frame{
            VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO, nullptr, 0, pass, 1, &target.view, 1, 1, 1};
        const VkRenderPassBeginInfo begin{VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, nullptr, pass,
                                          make(vkCreateFramebuffer, vkDestroyFramebuffer, frame), onePixel};
        vkCmdBeginRenderPass(commands_, &begin, VK_SUBPASS_CONTENTS_INLINE);
        vkCmdDraw(commands_, 3, 1, 0, 0);
        vkCmdEndRenderPass(commands_);
        finishCommands();

        Pixel pixel{};
        std::memcpy(pixel.data(), target.texel, sizeof pixel);
        return pixel;
    }

private:
    struct Image {
        VkImageView view;
        const void* texel;
    };

    template <class Info, class Handle, class Destroy>
    Handle make(VkResult (*create)(VkDevice, const Info*, const VkAllocationCallbacks*, Handle*), Destroy destroy,
                const Info& info) {
        Handle handle{};
        require(create(device_, &info, nullptr, &handle), "make an object");
        destructors_.emplace_back([=, this] { destroy(device_, handle, nullptr); });
        return handle;
    }

    /// The memory stays mapped at `mapped`.
    VkDeviceMemory allocate(VkDeviceSize size, const void* content, std::size_t contentSize, void*& mapped) {
        const VkDeviceMemory memory =
            make(vkAllocateMemory, vkFreeMemory, {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, nullptr, size, 0});
        require(vkMapMemory(device_, memory, 0, size, 0, &mapped), "map memory");
        std::memcpy(mapped, content, contentSize);
        return memory;
    }

    VkBuffer makeBuffer(VkBufferUsageFlags use, const std::string& bytes) {
        const VkBuffer buffer = make(vkCreateBuffer, vkDestroyBuffer,
                                     {VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, nullptr, 0, bytes.size(), use});
        VkMemoryRequirements needs{};
        vkGetBufferMemoryRequirements(device_, buffer, &needs);
        void* mapped = nullptr;
        vkBindBufferMemory(device_, buffer, allocate(needs.size, bytes.data(), bytes.size(), mapped), 0);
        return buffer;
    }

    Image makeImage(VkImageUsageFlags use, const void* texel) {
        const VkImage image = make(vkCreateImage, vkDestroyImage,
                                   {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                    .imageType = VK_IMAGE_TYPE_2D,
                                    .format = texelFormat,
                                    .extent = {1, 1, 1},
                                    .mipLevels = 1,
                                    .arrayLayers = 1,
                                    .samples = VK_SAMPLE_COUNT_1_BIT,
                                    .tiling = VK_IMAGE_TILING_LINEAR,
                                    .usage = use,
                                    .initialLayout = VK_IMAGE_LAYOUT_PREINITIALIZED});
        VkMemoryRequirements needs{};
        vkGetImageMemoryRequirements(device_, image, &needs);
        void* mapped = nullptr;
        vkBindImageMemory(device_, image, allocate(needs.size, texel, sizeof(Pixel), mapped), 0);
        const VkImageMemoryBarrier barrier{.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                           .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
                                           .oldLayout = VK_IMAGE_LAYOUT_PREINITIALIZED,
                                           .newLayout = VK_IMAGE_LAYOUT_GENERAL,
                                           .image = image,
                                           .subresourceRange = wholeImage};
        vkCmdPipelineBarrier(commands_, VK_PIPELINE_STAGE_HOST_BIT, VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT, 0, 0, nullptr,
                             0, nullptr, 1, &barrier);
        const VkImageViewCreateInfo view{.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                         .image = image,
                                         .viewType = VK_IMAGE_VIEW_TYPE_2D,
                                         .format = texelFormat,
                                         .subresourceRange = wholeImage};
        return {make(vkCreateImageView, vkDestroyImageView, view), mapped};
    }

    VkRenderPass makePass() {
        const VkAttachmentDescription attachment{.format = texelFormat,
                                                 .samples = VK_SAMPLE_COUNT_1_BIT,
                                                 .initialLayout = VK_IMAGE_LAYOUT_GENERAL,
                                                 .finalLayout = VK_IMAGE_LAYOUT_GENERAL};
        const VkAttachmentReference color{0, VK_IMAGE_LAYOUT_GENERAL};
        const VkSubpassDescription subpass{.colorAttachmentCount = 1, .pColorAttachments = &color};
        return make(vkCreateRenderPass, vkDestroyRenderPass,
                    {VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, nullptr, 0, 1, &attachment, 1, &subpass});
    }

    VkDescriptorSetLayout makeSetLayout(const DrawRequest& request) {
        std::map<unsigned, VkDescriptorSetLayoutBinding> bySlot;
        for (const DrawInput& input : request.inputs)
            if (!input.isAttribute())
                bySlot[input.slot] = {input.slot, descriptorTypeOf(input), input.element + 1, VK_SHADER_STAGE_ALL};
        std::vector<VkDescriptorSetLayoutBinding> bindings;
        for (const auto& [slot, binding] : bySlot)
            bindings.push_back(binding);
        return make(vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout,
                    {VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, nullptr, 0,
                     static_cast<uint32_t>(bindings.size()), bindings.data()});
    }

    void writeDescriptor(VkDescriptorSet set, const DrawInput& input) {
        VkDescriptorBufferInfo buffer{VK_NULL_HANDLE, 0, VK_WHOLE_SIZE};
        VkDescriptorImageInfo image{};
        if (input.kind == "block")
            buffer.buffer = makeBuffer(VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT, input.bytes);
        else
            image = {make(vkCreateSampler, vkDestroySampler, {VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO}),
                     makeImage(VK_IMAGE_USAGE_SAMPLED_BIT, input.bytes.data()).view, VK_IMAGE_LAYOUT_GENERAL};
        const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                         .dstSet = set,
                                         .dstBinding = input.slot,
                                         .dstArrayElement = input.element,
                                         .descriptorCount = 1,
                                         .descriptorType = descriptorTypeOf(input),
                                         .pImageInfo = &image,
                                         .pBufferInfo = &buffer};
        vkUpdateDescriptorSets(device_, 1, &write, 0, nullptr);
    }

    VkPipelineLayout bindResources(const DrawRequest& request) {
        const VkDescriptorSetLayout setLayout = makeSetLayout(request);
        const auto most = static_cast<uint32_t>(request.inputs.size() + 1);
        const VkDescriptorPoolSize sizes[] = {{VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, most},
                                              {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, most}};
        const VkDescriptorPool pool = make(vkCreateDescriptorPool, vkDestroyDescriptorPool,
                                           {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, nullptr, 0, 1, 2, sizes});
        const VkDescriptorSetAllocateInfo wanted{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr, pool, 1,
                                                 &setLayout};
        VkDescriptorSet set{};
        require(vkAllocateDescriptorSets(device_, &wanted, &set), "make a descriptor set");
        for (const DrawInput& input : request.inputs)
            if (!input.isAttribute())
                writeDescriptor(set, input);
        const VkPipelineLayout layout =
            make(vkCreatePipelineLayout, vkDestroyPipelineLayout,
                 {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, nullptr, 0, 1, &setLayout});
        vkCmdBindDescriptorSets(commands_, VK_PIPELINE_BIND_POINT_GRAPHICS, layout, 0, 1, &set, 0, nullptr);
        return layout;
    }

    VkPipelineShaderStageCreateInfo makeStage(VkShaderStageFlagBits stage, const std::string& code) {
        const VkShaderModule shader = make(vkCreateShaderModule, vkDestroyShaderModule,
                                           {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, nullptr, 0, code.size(),
                                            reinterpret_cast<const uint32_t*>(code.data())});
        return {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, nullptr, 0, stage, shader, "main"};
    }

    VkPipelineVertexInputStateCreateInfo bindAttributes(const DrawRequest& request) {
        for (const DrawInput& input : request.inputs) {
            if (!input.isAttribute())
                continue;
            const VkFormat format = input.kind == "float" ? VK_FORMAT_R32G32B32A32_SFLOAT
                                    : input.kind == "int" ? VK_FORMAT_R32G32B32A32_SINT
                                                          : VK_FORMAT_R32G32B32A32_UINT;
            const auto stream = static_cast<uint32_t>(streams_.size());
            const VkBuffer buffer = makeBuffer(VK_BUFFER_USAGE_VERTEX_BUFFER_BIT, input.bytes);
            const VkDeviceSize offset = 0;
            vkCmdBindVertexBuffers(commands_, stream, 1, &buffer, &offset);
            streams_.push_back({stream, 16, VK_VERTEX_INPUT_RATE_VERTEX});
            attributes_.push_back({input.slot, stream, format, 0});
        }
        return {.sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
                .vertexBindingDescriptionCount = static_cast<uint32_t>(streams_.size()),
                .pVertexBindingDescriptions = streams_.data(),
                .vertexAttributeDescriptionCount = static_cast<uint32_t>(attributes_.size()),
                .pVertexAttributeDescriptions = attributes_.data()};
    }

    void bindPipeline(const DrawRequest& request, VkPipelineLayout layout, VkRenderPass pass) {
        const VkPipelineShaderStageCreateInfo stages[] = {
            makeStage(VK_SHADER_STAGE_VERTEX_BIT, request.vertexCode),
            makeStage(VK_SHADER_STAGE_FRAGMENT_BIT, request.fragmentCode)};
        const VkPipelineVertexInputStateCreateInfo vertices = bindAttributes(request);
        const VkPipelineInputAssemblyStateCreateInfo assembly{
            VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO, nullptr, 0,
            VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
        const VkViewport viewport{0, 0, 1, 1, 0, 1};
        const VkPipelineViewportStateCreateInfo viewports{
            VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, nullptr, 0, 1, &viewport, 1, &onePixel};
        const VkPipelineRasterizationStateCreateInfo rasterizer{
            .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
        const VkPipelineMultisampleStateCreateInfo samples{VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
                                                           nullptr, 0, VK_SAMPLE_COUNT_1_BIT};
        const VkPipelineColorBlendAttachmentState allChannels{.colorWriteMask = 15};
        const VkPipelineColorBlendStateCreateInfo blend{.sType =
                                                            VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
                                                        .attachmentCount = 1,
                                                        .pAttachments = &allChannels};
        const VkGraphicsPipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                                .stageCount = 2,
                                                .pStages = stages,
                                                .pVertexInputState = &vertices,
                                                .pInputAssemblyState = &assembly,
                                                .pViewportState = &viewports,
                                                .pRasterizationState = &rasterizer,
                                                .pMultisampleState = &samples,
                                                .pColorBlendState = &blend,
                                                .layout = layout,
                                                .renderPass = pass};
        VkPipeline pipeline{};
        require(vkCreateGraphicsPipelines(device_, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline), "make the pipeline");
        destructors_.emplace_back([=, this] { vkDestroyPipeline(device_, pipeline, nullptr); });
        vkCmdBindPipeline(commands_, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    }

    void beginCommands() {
        const VkCommandPool pool =
            make(vkCreateCommandPool, vkDestroyCommandPool, {VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO});
        const VkCommandBufferAllocateInfo wanted{VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, nullptr, pool,
                                                 VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1};
        require(vkAllocateCommandBuffers(device_, &wanted, &commands_), "make a command buffer");
        const VkCommandBufferBeginInfo begin{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
        require(vkBeginCommandBuffer(commands_, &begin), "record commands");
    }

    void finishCommands() {
        const VkMemoryBarrier toHost{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, VK_ACCESS_MEMORY_WRITE_BIT,
                                     VK_ACCESS_HOST_READ_BIT};
        vkCmdPipelineBarrier(commands_, VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT, VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &toHost,
                             0, nullptr, 0, nullptr);
        require(vkEndCommandBuffer(commands_), "record commands");
        VkQueue queue{};
        vkGetDeviceQueue(device_, 0, 0, &queue);
        const VkSubmitInfo submit{
            .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands_};
        require(vkQueueSubmit(queue, 1, &submit, VK_NULL_HANDLE), "submit the draw");
        require(vkQueueWaitIdle(queue), "finish the draw");
    }

    VkDevice device_;
    VkCommandBuffer commands_{};
    std::vector<VkVertexInputBindingDescription> streams_;
    std::vector<VkVertexInputAttributeDescription> attributes_;
    std::vector<std::function<void()>> destructors_;
};

VkPhysicalDevice softwareDevice() {
    const VkApplicationInfo application{.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_1};
    const VkInstanceCreateInfo info{VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, nullptr, 0, &application};
    VkInstance instance{};
    require(vkCreateInstance(&info, nullptr, &instance), "start");
    uint32_t count = 0;
    vkEnumeratePhysicalDevices(instance, &count, nullptr);
    std::vector<VkPhysicalDevice> devices(count);
    vkEnumeratePhysicalDevices(instance, &count, devices.data());
    for (const VkPhysicalDevice device : devices) {
        VkPhysicalDeviceProperties properties{};
        vkGetPhysicalDeviceProperties(device, &properties);
        if (properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU)
            return device;
    }
    throw std::runtime_error("Vulkan has no software driver");
}

/// Lives as long as the process.
class Device {
public:
    Device() {
        const VkPhysicalDevice physical = softwareDevice();
        VkPhysicalDeviceFeatures features{};
        vkGetPhysicalDeviceFeatures(physical, &features);
        const float priority = 1;
        const VkDeviceQueueCreateInfo queue{VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, nullptr, 0, 0, 1, &priority};
        const VkDeviceCreateInfo info{.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                      .queueCreateInfoCount = 1,
                                      .pQueueCreateInfos = &queue,
                                      .pEnabledFeatures = &features};
        require(vkCreateDevice(physical, &info, nullptr, &device_), "make a device");
    }

    Pixel draw(const DrawRequest& request) { return Draw(device_).run(request); }

private:
    VkDevice device_{};
};

} // namespace

int main() {
    Device device;
    serveDraws(device);
}

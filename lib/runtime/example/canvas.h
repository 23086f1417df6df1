// The square image that a frame is drawn into.
#pragma once

#include "gpu.h"

#include <array>
#include <string>

class Canvas {
public:
    static constexpr std::uint32_t side = 512;

    explicit Canvas(const Gpu& gpu)
        : color(gpu.makeImage(colorFormat, side, Usage::eColorAttachment | Usage::eTransferSrc)), gpu_(gpu),
          depth_(gpu.makeImage(depthFormat, side, Usage::eDepthStencilAttachment, vk::ImageAspectFlagBits::eDepth)) {
        const auto cleared = [](vk::Format format, vk::ImageLayout last) {
            return vk::AttachmentDescription({}, format, vk::SampleCountFlagBits::e1, vk::AttachmentLoadOp::eClear)
                .setFinalLayout(last)
                .setStencilLoadOp(vk::AttachmentLoadOp::eDontCare);
        };
        const vk::AttachmentReference colorUse(0, Layout::eColorAttachmentOptimal);
        const vk::AttachmentReference depthUse(1, Layout::eDepthStencilAttachmentOptimal);
        const std::array attachments{cleared(colorFormat, colorUse.layout), cleared(depthFormat, depthUse.layout)};
        const vk::SubpassDescription subpass({}, vk::PipelineBindPoint::eGraphics, {}, colorUse, {}, &depthUse);
        pass = {gpu.device, vk::RenderPassCreateInfo({}, attachments, subpass)};
        const std::array views{*color.view, *depth_.view};
        framebuffer_ = {gpu.device, vk::FramebufferCreateInfo({}, *pass, views, side, side, 1)};
    }

    /// Leaves `color` ready to be copied from.
    template <typename Record>
    void draw(Record record) const {
        gpu_.run([&](const vk::raii::CommandBuffer& commands) {
            const std::array<vk::ClearValue, 2> clear{vk::ClearColorValue(std::array{0.16F, 0.168F, 0.19F, 1.0F}),
                                                      vk::ClearDepthStencilValue(1, 0)};
            commands.beginRenderPass({*pass, *framebuffer_, {{}, {side, side}}, clear}, vk::SubpassContents::eInline);
            record(commands);
            commands.endRenderPass();
            changeLayout(commands, *color.image, Layout::eColorAttachmentOptimal, Layout::eTransferSrcOptimal);
        });
    }

    /// The last frame, as a PPM file.
    std::string picture() const {
        constexpr std::size_t size = std::size_t{4} * side * side;
        const Buffer pixels = gpu_.makeBuffer(vk::BufferUsageFlagBits::eTransferDst, nullptr, size);
        gpu_.run([&](const vk::raii::CommandBuffer& commands) {
            commands.copyImageToBuffer(*color.image, Layout::eTransferSrcOptimal, *pixels.buffer,
                                       vk::BufferImageCopy(0, 0, 0, colorLayer, {}, {side, side, 1}));
            commands.pipelineBarrier(
                vk::PipelineStageFlagBits::eTransfer, vk::PipelineStageFlagBits::eHost, {},
                vk::MemoryBarrier(vk::AccessFlagBits::eTransferWrite, vk::AccessFlagBits::eHostRead), {}, {});
        });
        std::string file = "P6\n" + std::to_string(side) + " " + std::to_string(side) + "\n255\n";
        for (std::size_t at = 0; at < size; at += 4)
            file.append(pixels.bytes + at, 3);
        return file;
    }

    Image color;
    vk::raii::RenderPass pass = nullptr;

private:
    using Layout = vk::ImageLayout;
    using Usage = vk::ImageUsageFlagBits;
    static constexpr vk::Format colorFormat = vk::Format::eR8G8B8A8Unorm, depthFormat = vk::Format::eD16Unorm;

    const Gpu& gpu_;
    Image depth_;
    vk::raii::Framebuffer framebuffer_ = nullptr;
};

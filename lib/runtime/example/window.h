// A window that shows a canvas.
#pragma once

#include "canvas.h"

#include <GLFW/glfw3.h>

#include <memory>

class Window {
public:
    /// Call it first, and give the result to the Gpu.
    static std::vector<const char*> start() {
        std::uint32_t count = 0;
        const char** names = glfwInit() == GLFW_TRUE ? glfwGetRequiredInstanceExtensions(&count) : nullptr;
        if (!names)
            throw std::runtime_error("cannot open a Vulkan window; --picture FILE needs none");
        return {names, names + count};
    }

    explicit Window(const Gpu& gpu) : gpu_(gpu), acquired_(gpu.device, vk::FenceCreateInfo()) {
        glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
        glfwWindowHint(GLFW_RESIZABLE, GLFW_FALSE);
        window_.reset(glfwCreateWindow(Canvas::side, Canvas::side, "engine", nullptr, nullptr));
        VkSurfaceKHR surface = {};
        if (!window_ || glfwCreateWindowSurface(*gpu.instance, window_.get(), nullptr, &surface) != VK_SUCCESS)
            throw std::runtime_error("cannot open a window");
        surface_ = {gpu.instance, surface};
        if (!gpu.adapter.getSurfaceSupportKHR(gpu.family, *surface_))
            throw std::runtime_error("the first device cannot draw to this window");
    }

    bool isOpen() const { return glfwWindowShouldClose(window_.get()) == GLFW_FALSE; }

    /// Also handles events, for which it waits a moment.
    void show(const Canvas& canvas, double seconds) {
        try {
            if (*swapchain_ || makeSwapchain())
                present(canvas);
        } catch (const vk::OutOfDateKHRError&) {
            swapchain_ = nullptr;
        }
        glfwWaitEventsTimeout(seconds);
    }

private:
    /// False while the window has no area.
    bool makeSwapchain() {
        glfwGetFramebufferSize(window_.get(), &size_.x, &size_.y);
        if (size_.x == 0 || size_.y == 0)
            return false;
        const vk::SwapchainCreateInfoKHR info(
            {}, *surface_, gpu_.adapter.getSurfaceCapabilitiesKHR(*surface_).minImageCount, vk::Format::eB8G8R8A8Unorm,
            vk::ColorSpaceKHR::eSrgbNonlinear,
            {static_cast<std::uint32_t>(size_.x), static_cast<std::uint32_t>(size_.y)}, 1,
            vk::ImageUsageFlagBits::eTransferDst);
        swapchain_ = {gpu_.device, vk::SwapchainCreateInfoKHR(info).setPresentMode(vk::PresentModeKHR::eFifo)};
        const auto images = swapchain_.getImages();
        images_ = std::vector<vk::Image>(images.begin(), images.end());
        return true;
    }

    void present(const Canvas& canvas) const {
        using Layout = vk::ImageLayout;
        const auto [status, index] = swapchain_.acquireNextImage(UINT64_MAX, {}, *acquired_);
        static_cast<void>(gpu_.device.waitForFences(*acquired_, VK_TRUE, UINT64_MAX));
        gpu_.device.resetFences(*acquired_);
        const vk::Image image = images_[index];
        gpu_.run([&](const vk::raii::CommandBuffer& commands) {
            const vk::ImageBlit whole(colorLayer, {vk::Offset3D(), {Canvas::side, Canvas::side, 1}}, colorLayer,
                                      {vk::Offset3D(), size_});
            changeLayout(commands, image, Layout::eUndefined, Layout::eTransferDstOptimal);
            commands.blitImage(*canvas.color.image, Layout::eTransferSrcOptimal, image, Layout::eTransferDstOptimal,
                               whole, vk::Filter::eLinear);
            changeLayout(commands, image, Layout::eTransferDstOptimal, Layout::ePresentSrcKHR);
        });
        static_cast<void>(gpu_.queue.presentKHR({{}, *swapchain_, index}));
        gpu_.queue.waitIdle();
    }

    const Gpu& gpu_;
    std::unique_ptr<GLFWwindow, void (*)(GLFWwindow*)> window_{nullptr, glfwDestroyWindow};
    vk::raii::SurfaceKHR surface_ = nullptr;
    vk::raii::SwapchainKHR swapchain_ = nullptr;
    std::vector<vk::Image> images_;
    vk::raii::Fence acquired_;
    vk::Offset3D size_{0, 0, 1};
};

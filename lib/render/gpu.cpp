#include "render/gpu.h"

#include "platform/shared_library.h"

#include <fmt/format.h>

#include <algorithm>

namespace shaderbake::render {
namespace {

constexpr const char* validationLayer = "VK_LAYER_KHRONOS_validation";
constexpr const char* noDriver = "cannot draw: there is no Vulkan 1.1 driver; install your GPU's, or "
                                 "mesa-vulkan-drivers, which needs no GPU (on macOS, MoltenVK)";

PFN_vkGetInstanceProcAddr openLoader(const std::string& chosen) {
#if defined(_WIN32)
    const char* usual = "vulkan-1.dll";
#elif defined(__APPLE__)
    const char* usual = "libvulkan.1.dylib";
#else
    const char* usual = "libvulkan.so.1";
#endif
    const platform::SharedLibrary library(chosen.empty() ? usual : chosen);
    const auto entry = library.find<PFN_vkGetInstanceProcAddr>("vkGetInstanceProcAddr");
    if (!entry)
        throw EnvironmentError(fmt::format("cannot open the Vulkan loader ({}); to draw, install libvulkan1 and "
                                           "mesa-vulkan-drivers (on macOS, the Vulkan SDK)",
                                           library.isLoaded() ? "it has no vkGetInstanceProcAddr" : library.error()));
    return entry;
}

/// Vulkan's idiom for lists: ask for the count, then for the items.
template <typename Item, typename Function, typename... Arguments>
std::vector<Item> enumerate(Function function, Arguments... arguments) {
    std::uint32_t count = 0;
    function(arguments..., &count, nullptr);
    std::vector<Item> items(count);
    function(arguments..., &count, items.data());
    items.resize(count);
    return items;
}

bool hasExtension(const std::vector<VkExtensionProperties>& extensions, std::string_view name) {
    return std::ranges::any_of(extensions, [&](const auto& extension) { return extension.extensionName == name; });
}

int rankOf(VkPhysicalDeviceType type, bool preferCpu) {
    if (type == VK_PHYSICAL_DEVICE_TYPE_CPU)
        return preferCpu ? 4 : 1;
    return type == VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU ? 3 : 2;
}

} // namespace

void check(VkResult result, std::string_view action) {
    if (result == VK_SUCCESS)
        return;
    std::string cause = fmt::format("Vulkan error {}", static_cast<int>(result));
    if (result == VK_ERROR_OUT_OF_HOST_MEMORY || result == VK_ERROR_OUT_OF_DEVICE_MEMORY)
        cause = "out of memory";
    else if (result == VK_ERROR_DEVICE_LOST)
        cause = "the Vulkan device was lost";
    throw EnvironmentError(fmt::format("cannot {}: {}", action, cause));
}

Gpu::Gpu(const DeviceOptions& options) {
    createInstance(options);
    if (options.validate)
        listenToValidation();
    chooseDevice(options.preferCpu);
    createDevice();
}

bool Gpu::supports(VkFormat format, VkFormatFeatureFlags wanted) const {
    VkFormatProperties found{};
    vkGetPhysicalDeviceFormatProperties(physical_, format, &found);
    return (found.optimalTilingFeatures & wanted) == wanted;
}

void Gpu::createInstance(const DeviceOptions& options) {
    const auto find = openLoader(options.loader);
#define SHADERBAKE_FIND(name) reinterpret_cast<PFN_vk##name>(find(instance_, "vk" #name))
    auto application = tagged<VkApplicationInfo>(VK_STRUCTURE_TYPE_APPLICATION_INFO);
    application.pApplicationName = "shaderbake";
    application.apiVersion = VK_API_VERSION_1_1;
    auto info = tagged<VkInstanceCreateInfo>(VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO);
    info.pApplicationInfo = &application;

    std::vector<const char*> extensions;
    if (options.validate) {
        info.enabledLayerCount = 1;
        info.ppEnabledLayerNames = &validationLayer;
        extensions.push_back(VK_EXT_DEBUG_UTILS_EXTENSION_NAME);
    }
    // The loader hides MoltenVK from those who do not ask for it.
    if (hasExtension(enumerate<VkExtensionProperties>(SHADERBAKE_FIND(EnumerateInstanceExtensionProperties), nullptr),
                     VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME)) {
        extensions.push_back(VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME);
        info.flags = VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR;
    }
    info.enabledExtensionCount = count32(extensions);
    info.ppEnabledExtensionNames = extensions.data();

    const VkResult result = SHADERBAKE_FIND(CreateInstance)(&info, nullptr, &instance_);
    if (result == VK_ERROR_LAYER_NOT_PRESENT)
        throw EnvironmentError(fmt::format("cannot find {}; install vulkan-validationlayers", validationLayer));
    if (result == VK_ERROR_INCOMPATIBLE_DRIVER)
        throw EnvironmentError(noDriver);
    check(result, "start Vulkan");

#define SHADERBAKE_LOAD(name) vk##name = SHADERBAKE_FIND(name);
    SHADERBAKE_VULKAN_FUNCTIONS(SHADERBAKE_LOAD)
#undef SHADERBAKE_LOAD
#undef SHADERBAKE_FIND
    cleanup_.add([this] { vkDestroyInstance(instance_, nullptr); });
}

void Gpu::listenToValidation() {
    auto info = tagged<VkDebugUtilsMessengerCreateInfoEXT>(VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT);
    info.messageSeverity =
        VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT;
    info.messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT;
    info.pUserData = &validationMessages;
    info.pfnUserCallback = [](auto, auto, const VkDebugUtilsMessengerCallbackDataEXT* data, void* messages) {
        static_cast<std::vector<std::string>*>(messages)->emplace_back(data->pMessage);
        return VkBool32{VK_FALSE};
    };
    VkDebugUtilsMessengerEXT messenger{};
    check(vkCreateDebugUtilsMessengerEXT(instance_, &info, nullptr, &messenger), "listen to the validation layer");
    cleanup_.add([this, messenger] { vkDestroyDebugUtilsMessengerEXT(instance_, messenger, nullptr); });
}

void Gpu::chooseDevice(bool preferCpu) {
    int bestRank = 0;
    for (VkPhysicalDevice candidate : enumerate<VkPhysicalDevice>(vkEnumeratePhysicalDevices, instance_)) {
        VkPhysicalDeviceProperties found{};
        vkGetPhysicalDeviceProperties(candidate, &found);
        const auto families = enumerate<VkQueueFamilyProperties>(vkGetPhysicalDeviceQueueFamilyProperties, candidate);
        const auto graphics = std::ranges::find_if(
            families, [](const auto& family) { return (family.queueFlags & VK_QUEUE_GRAPHICS_BIT) != 0; });
        const int rank = rankOf(found.deviceType, preferCpu);
        if (found.apiVersion < VK_API_VERSION_1_1 || graphics == families.end() || rank <= bestRank)
            continue;
        bestRank = rank;
        physical_ = candidate;
        properties = found;
        queueFamily = static_cast<std::uint32_t>(graphics - families.begin());
    }
    if (!physical_)
        throw EnvironmentError(noDriver);
    vkGetPhysicalDeviceFeatures(physical_, &features);
    vkGetPhysicalDeviceMemoryProperties(physical_, &memory);
}

void Gpu::createDevice() {
    const float priority = 1;
    auto queueInfo = tagged<VkDeviceQueueCreateInfo>(VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO);
    queueInfo.queueFamilyIndex = queueFamily;
    queueInfo.queueCount = 1;
    queueInfo.pQueuePriorities = &priority;
    auto info = tagged<VkDeviceCreateInfo>(VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO);
    info.queueCreateInfoCount = 1;
    info.pQueueCreateInfos = &queueInfo;
    info.pEnabledFeatures = &features;
    const char* subset = "VK_KHR_portability_subset";
    if (hasExtension(enumerate<VkExtensionProperties>(vkEnumerateDeviceExtensionProperties, physical_, nullptr),
                     subset)) {
        info.enabledExtensionCount = 1;
        info.ppEnabledExtensionNames = &subset;
    }
    check(vkCreateDevice(physical_, &info, nullptr, &device), "open the Vulkan device");
    cleanup_.add([this] { vkDestroyDevice(device, nullptr); });
    vkGetDeviceQueue(device, queueFamily, 0, &queue);
}

} // namespace shaderbake::render

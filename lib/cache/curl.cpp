#include "cache/curl.h"

#include "base/errors.h"

#include <fmt/format.h>

#include <dlfcn.h>

namespace shaderbake {
namespace {

/// Never closed: its TLS library leaves exit handlers behind.
Curl openCurl() {
    void* library = nullptr;
    for (const char* name : {"libcurl.so.4", "libcurl-gnutls.so.4", "libcurl.4.dylib"})
        library = library ? library : ::dlopen(name, RTLD_LAZY | RTLD_LOCAL);
    if (!library)
        throw EnvironmentError("libcurl is not installed (on Debian it is libcurl4)");
    const auto bind = [&]<typename Function>(Function& function, const char* name) {
        function = reinterpret_cast<Function>(::dlsym(library, name));
        if (!function)
            throw EnvironmentError(fmt::format("libcurl has no {}; version 7.66 or later is needed", name));
    };
    Curl curl{};
    bind(curl.easyInit, "curl_easy_init");
    bind(curl.easyCleanup, "curl_easy_cleanup");
    bind(curl.easySetopt, "curl_easy_setopt");
    bind(curl.easyGetinfo, "curl_easy_getinfo");
    bind(curl.easyStrerror, "curl_easy_strerror");
    bind(curl.multiInit, "curl_multi_init");
    bind(curl.multiCleanup, "curl_multi_cleanup");
    bind(curl.multiAddHandle, "curl_multi_add_handle");
    bind(curl.multiRemoveHandle, "curl_multi_remove_handle");
    bind(curl.multiPerform, "curl_multi_perform");
    bind(curl.multiPoll, "curl_multi_poll");
    bind(curl.multiInfoRead, "curl_multi_info_read");
    bind(curl.slistAppend, "curl_slist_append");
    bind(curl.slistFreeAll, "curl_slist_free_all");

    decltype(&::curl_global_init) globalInit = nullptr;
    bind(globalInit, "curl_global_init");
    if (const CURLcode code = globalInit(CURL_GLOBAL_DEFAULT); code != CURLE_OK)
        throw EnvironmentError(fmt::format("libcurl does not start: {}", curl.easyStrerror(code)));
    return curl;
}

} // namespace

const Curl& Curl::library() {
    static const Curl curl = openCurl();
    return curl;
}

} // namespace shaderbake

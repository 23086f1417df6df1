#include "cache/curl.h"

#include "base/errors.h"
#include "platform/shared_library.h"

#include <fmt/format.h>

namespace shaderbake {
namespace {

platform::SharedLibrary loadCurl() {
    for (const char* name :
         {"libcurl.so.4", "libcurl-gnutls.so.4", "libcurl.4.dylib", "libcurl.dll", "libcurl-x64.dll", "libcurl-4.dll"})
        if (platform::SharedLibrary library(name); library.isLoaded())
            return library;
    throw EnvironmentError("libcurl is not installed (on Debian it is libcurl4)");
}

Curl openCurl() {
    const platform::SharedLibrary library = loadCurl();
    const auto bind = [&]<typename Function>(Function& function, const char* name) {
        function = library.find<Function>(name);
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

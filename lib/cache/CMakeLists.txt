# Only the headers: libcurl is opened when a server is first used. See curl.h.
find_path(SHADERBAKE_CURL_HEADERS curl/curl.h REQUIRED)

shaderbake_component(cache USES base program compile)
target_include_directories(shaderbake_cache SYSTEM PRIVATE ${SHADERBAKE_CURL_HEADERS})

// Marks what the shared library exports.
#pragma once

#if defined(_WIN32)
#if defined(SHADERBAKE_BUILDING_SHARED)
#define SHADERBAKE_API __declspec(dllexport)
#else
#define SHADERBAKE_API
#endif
#else
#define SHADERBAKE_API __attribute__((visibility("default")))
#endif

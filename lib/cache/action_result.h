// What goes under "ac/". Servers made for Bazel take nothing there but this protocol buffer:
//
//     message ActionResult { repeated OutputFile output_files = 2; }
//     message OutputFile   { string path = 1; Digest digest = 2; }
//     message Digest       { string hash = 1; int64 size_bytes = 2; }
#pragma once

#include "base/hash.h"

namespace shaderbake {

/// With one output file.
std::string encodeActionResult(const Hash& output, std::size_t size);

/// The hash of its first output file; nothing if it is malformed. Fields that a server has added are passed over.
std::optional<Hash> decodeActionResult(std::string_view bytes);

} // namespace shaderbake

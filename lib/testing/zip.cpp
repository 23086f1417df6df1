#include "testing/zip.h"

#include <zip.h>

namespace shaderbake::testing {

std::string zipOf(const Files& files) {
    const TemporaryFolder folder;
    zip_t* archive = zip_open((folder / "a.zip").c_str(), ZIP_CREATE, nullptr);
    for (const auto& [name, content] : files)
        zip_file_add(archive, name.c_str(), zip_source_buffer(archive, content.data(), content.size(), 0), 0);
    zip_close(archive);
    return folder.read("a.zip");
}

} // namespace shaderbake::testing

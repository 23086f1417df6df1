#include "base/source.h"

#include <algorithm>

namespace shaderbake {

SourceFile::SourceFile(std::string path, std::string display, std::string text, Encoding encoding)
    : path_(std::move(path)), display_(std::move(display)), text_(std::move(text)), encoding_(encoding),
      lineStarts_{0} {
    for (auto at = text_.find('\n'); at != std::string::npos; at = text_.find('\n', at + 1))
        lineStarts_.push_back(static_cast<std::uint32_t>(at + 1));
}

std::uint32_t SourceFile::lineAt(std::size_t offset) const {
    return static_cast<std::uint32_t>(std::upper_bound(lineStarts_.begin(), lineStarts_.end(), offset) -
                                      lineStarts_.begin());
}

std::string_view SourceFile::line(std::uint32_t number) const {
    const std::string_view rest = std::string_view(text_).substr(lineStarts_[number - 1]);
    return rest.substr(0, rest.find('\n'));
}

Span Span::of(const SourceFile& file, std::string_view part) {
    return {&file, static_cast<std::uint32_t>(part.data() - file.text().data()),
            static_cast<std::uint32_t>(part.size())};
}

std::string_view Span::text() const {
    return file ? std::string_view(file->text()).substr(offset, length) : std::string_view{};
}

} // namespace shaderbake

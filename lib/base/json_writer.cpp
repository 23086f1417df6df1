#include "base/json_writer.h"

#include "base/decode.h"

#include <fmt/format.h>

#include <utility>

namespace shaderbake {

JsonWriter& JsonWriter::open(char opener, char closer, Layout layout) {
    beginItem();
    text_ += opener;
    levels_.push_back({closer, layout == Layout::Line || (!levels_.empty() && levels_.back().oneLine), true});
    return *this;
}

JsonWriter& JsonWriter::end() {
    const Level level = levels_.back();
    levels_.pop_back();
    if (!level.oneLine && !level.empty)
        breakLine();
    text_ += level.closer;
    return *this;
}

JsonWriter& JsonWriter::key(std::string_view name) {
    string(name);
    text_ += ": ";
    afterKey_ = true;
    return *this;
}

JsonWriter& JsonWriter::string(std::string_view value) {
    beginItem();
    text_ += '"';
    while (!value.empty()) {
        const char c = value[0];
        const std::size_t length = (c & 0x80) == 0 ? 1 : utf8Length(value);
        if (length == 0)
            text_ += "\\ufffd";
        else if (length > 1)
            text_ += value.substr(0, length);
        else if (c == '"' || c == '\\')
            text_.append({'\\', c});
        else if (c == '\n')
            text_ += "\\n";
        else if (c < ' ')
            text_ += fmt::format("\\u{:04x}", static_cast<int>(c));
        else
            text_ += c;
        value.remove_prefix(length == 0 ? 1 : length);
    }
    text_ += '"';
    return *this;
}

JsonWriter& JsonWriter::raw(std::string_view json) {
    beginItem();
    text_ += json;
    return *this;
}

void JsonWriter::beginItem() {
    if (std::exchange(afterKey_, false) || levels_.empty())
        return;
    Level& level = levels_.back();
    if (!std::exchange(level.empty, false))
        text_ += level.oneLine ? ", " : ",";
    if (!level.oneLine)
        breakLine();
}

void JsonWriter::breakLine() {
    text_.append("\n").append(2 * levels_.size(), ' ');
}

} // namespace shaderbake

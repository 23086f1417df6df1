#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace shaderbake {

/// Writes JSON as it goes, with no tree in memory: a manifest can have a million rows.
class JsonWriter {
public:
    /// A Line keeps itself and all inside it on one line, which makes tables short and diffs readable.
    enum class Layout { Indented, Line };

    JsonWriter& object(Layout layout = Layout::Indented) { return open('{', '}', layout); }
    JsonWriter& array(Layout layout = Layout::Indented) { return open('[', ']', layout); }
    JsonWriter& end();

    JsonWriter& key(std::string_view name);
    /// Bytes that are not UTF-8 become U+FFFD.
    JsonWriter& string(std::string_view value);
    JsonWriter& number(std::uint64_t value) { return raw(std::to_string(value)); }
    JsonWriter& boolean(bool value) { return raw(value ? "true" : "false"); }
    /// A value that is JSON already.
    JsonWriter& raw(std::string_view json);

    JsonWriter& field(std::string_view name, std::string_view value) { return key(name).string(value); }
    JsonWriter& field(std::string_view name, std::uint64_t value) { return key(name).number(value); }

    /// The text so far, with no final newline.
    std::string take() { return std::move(text_); }

private:
    struct Level {
        char closer;
        bool oneLine, empty;
    };
    JsonWriter& open(char opener, char closer, Layout layout);
    void beginItem();
    void breakLine();

    std::string text_;
    std::vector<Level> levels_;
    bool afterKey_ = false;
};

} // namespace shaderbake

#include "base/codes.h"
#include "base/json.h"
#include "base/limits.h"
#include "base/strings.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace shaderbake {
namespace {

/// For the habits of JavaScript, and of copying from a page.
std::string adviseOnJson(std::string_view text, std::size_t offset) {
    const std::string_view rest = text.substr(offset);
    if (rest.starts_with("//") || rest.starts_with("/*") || rest.starts_with('#'))
        return "JSON has no comments";
    if ((rest.starts_with('}') || rest.starts_with(']')) && trim(text.substr(0, offset)).ends_with(','))
        return "remove the comma after the last item";
    if (rest.starts_with("```"))
        return "remove the Markdown fence";
    return rest.starts_with('\'') || rest.starts_with("\u201C") ? "strings take plain double quotes" : "";
}

/// nlohmann/json validates and decodes but gives no positions. Its events come in file order,
/// so a cursor that steps over one token for each event finds them.
class JsonBuilder final : public nlohmann::json::json_sax_t {
public:
    JsonBuilder(const SourceFile& file, Diagnostics& diagnostics) : file_(file), diagnostics_(diagnostics) {}

    Json root;

    bool null() override { return addBare(Json::Kind::Null); }
    bool boolean(bool /*value*/) override { return addBare(Json::Kind::Boolean); }
    bool number_integer(number_integer_t /*value*/) override { return addBare(Json::Kind::Number); }
    bool number_unsigned(number_unsigned_t /*value*/) override { return addBare(Json::Kind::Number); }
    bool number_float(number_float_t /*value*/, const string_t& /*text*/) override {
        return addBare(Json::Kind::Number);
    }
    bool binary(binary_t& /*value*/) override { return false; }
    bool string(string_t& value) override {
        add(Json::Kind::String).text = value;
        return true;
    }
    bool key(string_t& value) override {
        name_ = value;
        nameSpan_ = nextToken();
        return true;
    }
    bool start_object(std::size_t /*size*/) override { return open(Json::Kind::Object); }
    bool start_array(std::size_t /*size*/) override { return open(Json::Kind::Array); }
    bool end_object() override { return close(); }
    bool end_array() override { return close(); }

    bool parse_error(std::size_t position, const std::string& /*token*/,
                     const nlohmann::json::exception& error) override {
        std::string_view cause = error.what();
        const std::size_t dash = cause.find(" - ");
        cause.remove_prefix(dash != std::string_view::npos ? dash + 3 : cause.find(' ') + 1);
        const auto offset = static_cast<std::uint32_t>(std::min(position > 0 ? position - 1 : 0, file_.text().size()));
        diagnostics_
            .report(codes::jsonSyntax, Span{&file_, offset, 1},
                    fmt::format("invalid JSON: {}", cause.substr(0, cause.find("; last read"))))
            .withHelp(adviseOnJson(file_.text(), offset));
        return false;
    }

private:
    Span nextToken() {
        const std::string& text = file_.text();
        const std::size_t start = text.find_first_not_of(" \t\n,:", cursor_);
        cursor_ = start + 1;
        if (text[start] == '"') {
            while (text[cursor_] != '"')
                cursor_ += text[cursor_] == '\\' ? 2U : 1U;
            ++cursor_;
        } else if (isWordCharacter(text[start]) || text[start] == '-') {
            cursor_ = std::min(text.find_first_of(" \t\n,]}", start), text.size());
        }
        return Span::of(file_, std::string_view(text).substr(start, cursor_ - start));
    }

    Json& add(Json::Kind kind) {
        Json& value = open_.empty() ? root : open_.back()->items.emplace_back();
        value = {kind, nextToken(), std::exchange(name_, {}), std::exchange(nameSpan_, {})};
        return value;
    }

    bool addBare(Json::Kind kind) {
        Json& value = add(kind);
        value.text = value.span.text();
        return true;
    }

    bool open(Json::Kind kind) {
        open_.push_back(&add(kind));
        if (open_.size() > limits::nesting)
            diagnostics_.report(codes::overLimit, open_.back()->span,
                                fmt::format("values nest deeper than the limit of {}", limits::nesting));
        return open_.size() <= limits::nesting;
    }

    bool close() {
        nextToken();
        open_.pop_back();
        return true;
    }

    const SourceFile& file_;
    Diagnostics& diagnostics_;
    std::size_t cursor_ = 0;
    std::vector<Json*> open_;
    std::string name_;
    Span nameSpan_;
};

} // namespace

std::optional<Json> parseJson(const SourceFile& file, Diagnostics& diagnostics) {
    JsonBuilder builder(file, diagnostics);
    if (!nlohmann::json::sax_parse(file.text(), &builder))
        return std::nullopt;
    return std::move(builder.root);
}

} // namespace shaderbake

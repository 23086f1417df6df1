// Values to bytes and back, for passing between processes of one build of shaderbake.
#pragma once

#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace shaderbake {

// A struct takes part by having `template <typename Archive> void visit(Archive&)` that passes it each member.

class ByteWriter {
public:
    std::string bytes;

    template <typename... Values>
    void operator()(Values&... values) {
        (write(values), ...);
    }

private:
    void write(std::string& text) {
        std::size_t size = text.size();
        write(size);
        bytes += text;
    }
    template <typename Element>
    void write(std::vector<Element>& elements) {
        std::size_t size = elements.size();
        write(size);
        for (Element& element : elements)
            write(element);
    }
    template <typename Value>
    void write(Value& value) {
        // Four bytes, low first, whatever the machine: job keys are made from these.
        if constexpr (std::is_scalar_v<Value>)
            for (int shift = 0; shift < 32; shift += 8)
                bytes += static_cast<char>(static_cast<std::uint32_t>(value) >> shift);
        else
            value.visit(*this);
    }
};

class ByteReader {
public:
    explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

    /// Throws std::out_of_range if the bytes run out.
    template <typename... Values>
    void operator()(Values&... values) {
        (read(values), ...);
    }

private:
    std::string_view take(std::size_t count) {
        const std::string_view taken = rest_.substr(0, count);
        rest_ = rest_.substr(count);
        return taken;
    }
    void read(std::string& text) {
        std::size_t size = 0;
        read(size);
        text = take(size);
    }
    template <typename Element>
    void read(std::vector<Element>& elements) {
        std::size_t size = 0;
        read(size);
        elements.clear();
        while (elements.size() < size)
            read(elements.emplace_back());
    }
    template <typename Value>
    void read(Value& value) {
        if constexpr (std::is_scalar_v<Value>) {
            std::uint32_t number = 0;
            int shift = 0;
            for (const char byte : take(4))
                number |= std::uint32_t{static_cast<unsigned char>(byte)} << (shift++ * 8);
            value = static_cast<Value>(number);
        } else {
            value.visit(*this);
        }
    }

    std::string_view rest_;
};

template <typename Value>
std::string toBytes(Value value) {
    ByteWriter writer;
    writer(value);
    return std::move(writer.bytes);
}

template <typename Value>
Value fromBytes(std::string_view bytes) {
    Value value{};
    ByteReader reader(bytes);
    reader(value);
    return value;
}

} // namespace shaderbake

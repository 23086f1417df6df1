// The protocol of the probes that draw one triangle into one RGBA32F pixel.
//
// A request is "VERTEX_CODE FRAGMENT_CODE", then for each input "KIND STAGE SLOT ELEMENT BYTES". The answer has
// "pixel", as 16 bytes, or "error".
#pragma once

#include "hex.h"

#include <array>
#include <iostream>
#include <sstream>
#include <stdexcept>
#include <vector>

using Pixel = std::array<float, 4>;

/// What a pixel holds if nothing is drawn.
constexpr Pixel clearColor{-1, -1, -1, -1};

struct DrawInput {
    /// "float", "int" or "uint" for an attribute, with four components for each of three vertices; "block" for a
    /// uniform block; "texture" for one RGBA32F texel; "sampler", which has no use for its bytes.
    std::string kind;
    /// "vertex", "fragment" or, for Vulkan, "both".
    std::string stage;
    unsigned slot = 0, element = 0;
    std::string bytes;

    bool isAttribute() const { return kind == "float" || kind == "int" || kind == "uint"; }
};

struct DrawRequest {
    std::string vertexCode, fragmentCode;
    std::vector<DrawInput> inputs;
};

inline DrawRequest parseDrawRequest(const std::string& line) {
    std::istringstream words(line);
    std::string vertex, fragment;
    words >> vertex >> fragment;
    DrawRequest request{fromHex(vertex), fromHex(fragment), {}};
    for (DrawInput input; words >> input.kind >> input.stage >> input.slot >> input.element >> input.bytes;) {
        input.bytes = fromHex(input.bytes);
        request.inputs.push_back(input);
    }
    return request;
}

/// Announces that the probe is ready, and answers requests until the input ends.
template <class Device>
void serveDraws(Device& device) {
    std::ios::sync_with_stdio(false);
    std::cout << "{}" << std::endl;
    for (std::string line; std::getline(std::cin, line);) {
        try {
            const Pixel pixel = device.draw(parseDrawRequest(line));
            std::cout << R"({"pixel":")" << toHex({reinterpret_cast<const char*>(pixel.data()), sizeof pixel});
        } catch (const std::runtime_error& error) {
            std::cout << R"({"error":")" << error.what();
        }
        std::cout << R"("})" << std::endl;
    }
}

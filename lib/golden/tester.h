#pragma once

#include "golden/outcome.h"
#include "golden/rules.h"
#include "golden/suite.h"

namespace shaderbake::golden {

struct TestOptions {
    Overrides overrides{};
    /// Patterns, or plain parts, of programs' names and packs' paths.
    std::vector<std::string> filters{};
    bool updates = false, acceptsErrors = false, skipsImages = false;
    /// Software first, so that pictures are the same on every machine.
    render::DeviceOptions device{.preferCpu = true};
};

/// Compares packs with their goldens, or updates them.
class Tester {
public:
    explicit Tester(TestOptions options) : options_(std::move(options)) {}

    /// Nothing if the filters leave none of it.
    std::optional<Outcome> run(const Suite& suite);

private:
    /// Null if pictures are not wanted, or cannot be had and the rules do not insist.
    render::Device* deviceFor(const Rules& rules);

    TestOptions options_;
    std::optional<render::Device> device_;
    /// Why there is no device.
    std::string deviceFault_;
};

} // namespace shaderbake::golden

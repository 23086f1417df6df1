#if SHADERBAKE_CATCH_VERSION >= 3
#include <catch2/catch_session.hpp>
#include <catch2/reporters/catch_reporter_event_listener.hpp>
#include <catch2/reporters/catch_reporter_registrars.hpp>
#else
#define CATCH_CONFIG_RUNNER
#endif

#include "platform/environment.h"
#include "testing/catch.h"

namespace {

/// The exit status that ctest reports as skipped. It is used when nothing failed, but some test could not run.
constexpr int skippedStatus = 77;
bool passedWithSkips = false;

#if SHADERBAKE_CATCH_VERSION >= 3
class SkipCounter final : public Catch::EventListenerBase {
public:
    using EventListenerBase::EventListenerBase;

    void testRunEnded(const Catch::TestRunStats& stats) override {
        passedWithSkips = stats.totals.assertions.skipped > 0 && stats.totals.assertions.failed == 0;
    }
};
#else
/// Catch2 2 counts a skipped test as passed, so this says how many there were.
class SkipCounter final : public Catch::TestEventListenerBase {
public:
    using TestEventListenerBase::TestEventListenerBase;

    bool assertionEnded(const Catch::AssertionStats& stats) override {
        const Catch::AssertionResult& result = stats.assertionResult;
        if (result.getResultType() == Catch::ResultWas::Warning &&
            result.getMessage().starts_with(SHADERBAKE_SKIP_PREFIX))
            skipped_.insert(currentTestCaseInfo->name);
        return true;
    }

    void testRunEnded(const Catch::TestRunStats& stats) override {
        passedWithSkips = !skipped_.empty() && stats.totals.assertions.failed == 0;
        if (!skipped_.empty())
            Catch::cerr() << skipped_.size() << " of " << stats.totals.testCases.total() << " test cases skipped\n";
    }

private:
    std::set<std::string> skipped_;
};
#endif

} // namespace

CATCH_REGISTER_LISTENER(SkipCounter)

int main(int argc, char** argv) {
    shaderbake::platform::startProgram(argc, argv);
    // Catch2's own status may be the number of failures, and in version 3 is not zero when every test was skipped.
    const bool succeeded = Catch::Session().run(argc, argv) == 0;
    return passedWithSkips ? skippedStatus : succeeded ? 0 : 1;
}

#if SHADERBAKE_CATCH_VERSION >= 3
#include <catch2/catch_session.hpp>
#else
#define CATCH_CONFIG_RUNNER
#endif

#include "platform/environment.h"
#include "testing/catch.h"

#if SHADERBAKE_CATCH_VERSION < 3
namespace {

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
        if (!skipped_.empty())
            Catch::cerr() << skipped_.size() << " of " << stats.totals.testCases.total() << " test cases skipped\n";
    }

private:
    std::set<std::string> skipped_;
};

} // namespace

CATCH_REGISTER_LISTENER(SkipCounter)
#endif

int main(int argc, char** argv) {
    shaderbake::platform::startProgram(argc, argv);
    return Catch::Session().run(argc, argv);
}

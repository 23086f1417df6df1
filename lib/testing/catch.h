// Catch2, which tests include through this header alone. Whichever version is installed, they use the names of
// version 2, and the SKIP of version 3.
#pragma once

#if SHADERBAKE_CATCH_VERSION >= 3

#include <catch2/catch_approx.hpp>
#include <catch2/catch_message.hpp>
#include <catch2/catch_test_macros.hpp>
#include <catch2/generators/catch_generators_all.hpp>
#include <catch2/internal/catch_test_failure_exception.hpp>
#include <catch2/matchers/catch_matchers_exception.hpp>
#include <catch2/matchers/catch_matchers_string.hpp>
#include <catch2/matchers/catch_matchers_vector.hpp>

namespace Catch {

using Matchers::EndsWith, Matchers::Equals, Matchers::Matches, Matchers::Message, Matchers::StartsWith,
    Matchers::UnorderedEquals, Matchers::VectorContains;

inline auto Contains(const std::string& text) {
    return Matchers::ContainsSubstring(text);
}

} // namespace Catch

using Catch::Approx;

#else

#include <catch2/catch.hpp>

// In version 2, a skip is a warning that ends the test. main.cpp counts them.
#define SHADERBAKE_SKIP_PREFIX "skipped: "
#define SKIP(reason)                                                                                                   \
    do {                                                                                                               \
        WARN(SHADERBAKE_SKIP_PREFIX << reason); /* NOLINT(bugprone-macro-parentheses): it is streamed */               \
        throw Catch::TestSkipException();                                                                              \
    } while (false)

namespace Catch {
struct TestSkipException : TestFailureException {};
} // namespace Catch

#endif

// A helper may skip from inside an assertion, as in CHECK(drawPixel(...) == ...). Catch2 would count that as a failure.
#undef INTERNAL_CATCH_TRY
#undef INTERNAL_CATCH_CATCH
#define INTERNAL_CATCH_TRY try
#define INTERNAL_CATCH_CATCH(assertion)                                                                                \
    catch (const Catch::TestSkipException&) {                                                                          \
        (assertion).complete();                                                                                        \
        throw;                                                                                                         \
    }

#include "compile/judge_job.h"
#include "testing/catch.h"

namespace shaderbake {
namespace {

TEST_CASE("each vendor's log gives a line and a text") {
    const auto firstOf = [](std::string_view log) {
        const DriverResult::Complaint complaint = readDriverLog(log, 0).at(0);
        return std::to_string(complaint.line) + " " + complaint.text;
    };
    CHECK(firstOf("0:3(1): warning: an error of style\n0:12(3): error: `x' undeclared\n") == "12 `x' undeclared");
    CHECK(firstOf("0:7(8): preprocessor error: bad\n") == "7 bad");
    CHECK(firstOf("0(12) : error C1008: undefined variable \"x\"\n") == "12 undefined variable \"x\"");
    CHECK(firstOf("ERROR: 0:12: 'x' : undeclared identifier\n") == "12 'x' : undeclared identifier");
    CHECK(firstOf("error: Too much shared memory\n") == "0 Too much shared memory");
    CHECK(firstOf("") == "0 it gives no reason");
}

} // namespace
} // namespace shaderbake

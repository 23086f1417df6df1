#include "formats/dolphin/mod_test.h"
#include "testing/catch.h"

namespace shaderbake::dolphin {

TEST_CASE("a faulty material that is not chosen stops nothing") {
    testing::Files files = samples::mod(samples::shader("return vec4(1.0);"));
    std::string& metadata = files["metadata.json"];
    metadata = testing::replaced(metadata, R"("features": [)", R"("features": [{"group": "Walls",
"action": "custom_pipeline", "action_data": {"passes": [{"pixel_material_asset": "gone"}]}},)");
    CHECK(samples::checkMod(files).says("there is no asset named 'gone'"));
    CHECK(samples::checkMod(files, {"--permutations", "default", "--only", "*:mat"}).status == 0);
    CHECK(samples::checkMod(files, {"--only", "*:gone"}).status == 1);
}

} // namespace shaderbake::dolphin

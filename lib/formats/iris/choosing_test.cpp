#include "formats/iris/packs_test.h"

namespace shaderbake::iris {

TEST_CASE("a missing include stops only the programs that need it") {
    const std::string including = "#include \"lib.glsl\"\n" + plainDraw;
    const testing::Files files{{"final.fsh", plainDraw},
                               {"composite.fsh", including},
                               {"composite1.fsh", including},
                               {"lib.glsl", "#include \"gone.glsl\"\n"}};
    CHECK(checkPack(files).errors == 1);
    CHECK(checkPack(files, {"--only", "composite1"}).errors == 1);
    CHECK(checkPack(files, {"--only", "final"}).status == 0);
    CHECK_THAT(testing::build(packOf(files), {"--keep-going"}).summary, Catch::Contains("did bake: 1 program"));
}

} // namespace shaderbake::iris

#!/usr/bin/env bash
# The manual's Gradle recipe, as it is printed, bakes when an input changes and leaves no stale object in the jar.
# shellcheck source=cli/scenarios/common.sh
source "$(dirname "$0")/common.sh"
needs gradle python3

classic_pack src/main/resources
mkdir engine
mv src/main/resources/shade.glsllib engine
pack_engine() { (cd engine && python3 -m zipfile -c ../jme3-core.jar shade.glsllib); }
pack_engine
echo "rootProject.name = 'game'" >settings.gradle
{
    echo "apply plugin: 'java'"
    echo "dependencies { implementation files('jme3-core.jar') }"
    sed -n '/^...groovy$/,/^...$/p' "$checkout/docs/pipelines.md" | sed '1d;$d'
} >build.gradle

# builds TEXT OBJECTS: the number of objects that the jar must hold.
builds() {
    exits 0 gradle --offline --no-daemon --console plain --gradle-user-home "$work/gradle" jar
    said "$1"
    python3 -m zipfile -l build/libs/game.jar >contents
    grep -q '^shaders/manifest.json' contents
    [[ $(grep -c '^shaders/objects/.*spv' contents) == "$2" ]]
}
builds '9 compiled' 9
builds 'bakeShaders UP-TO-DATE' 9

echo 'const float shade = 0.25;' >engine/shade.glsllib
pack_engine
builds '8 compiled' 9

echo '{"permutations": "default"}' >shaderbake.json
builds '1 permutation ' 2

#!/usr/bin/env bash
# The test packs' project files, and the demo's manifest, against the published schemas: schemas_test.sh SHADERBAKE CHECKOUT
set -euo pipefail
/usr/bin/python3 -c 'import jsonschema' || { echo "skipped: python3-jsonschema is not installed" >&2 && exit 77; }
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT
validate() { /usr/bin/python3 -W ignore -m jsonschema -i "$1" "$2"; }

"$1" build "$2/testdata/demo" --permutations default -t spirv,msl,hlsl,glsl -o "$out"
validate "$out/manifest.json" "$2/docs/schemas/manifest.schema.json"
"$1" init --plain "$out/plain"
for bindings in keep sdl3 webgpu; do
    "$1" build "$out/plain" --bindings $bindings -o "$out"
    validate "$out/manifest.json" "$2/docs/schemas/manifest.schema.json"
done
for project in "$out/plain/shaderbake.json" "$2"/testdata/*/shaderbake.json; do
    validate "$project" "$2/docs/schemas/shaderbake.schema.json"
done
echo '{"tragets": []}' >"$out/wrong.json"
if validate "$out/wrong.json" "$2/docs/schemas/shaderbake.schema.json" 2>/dev/null; then
    echo "the schema takes an unknown key" >&2
    exit 1
fi

# Kills, a full disk, rival processes and damaged files: endurance.sh EXECUTABLE BUILD-FOLDER [ROUNDS [SEED]]
# Two editions of one pack are baked in turn. Clean builds of them say what every file must hold.

# Mounts of its own let it fill a real file system.
if [[ -z ${has_own_mounts-} ]] && unshare -rm true 2>/dev/null; then
    has_own_mounts=1 exec unshare -rm bash "$0" "$@"
fi
source "$(dirname "$0")/common.sh"
rounds=${3-6}
RANDOM=${4-1}

bake() { shaderbake build "edition-$1" -t spirv,msl,hlsl -o "${2-out}"; }
prune() { exits 0 shaderbake cache prune "${1-out}"; }

# The manifest is that of an edition, and all that it names is there.
is_usable() {
    local edition=0
    cmp -s "$1/manifest.json" clean-0/manifest.json || edition=1
    cmp "$1/manifest.json" "clean-$edition/manifest.json"
    (cd "$1" && sha1sum --check --quiet "$work/objects-$edition")
}

recovers() {
    exits 0 bake "$@"
    prune "${2-out}"
    diff -r "clean-$1" "${2-out}"
}

for edition in 0 1; do
    classic_pack "edition-$edition"
    echo "const float shade = 0.$((edition + 1));" >"edition-$edition/shade.glsllib"
    start=${EPOCHREALTIME//[^0-9]/}
    exits 0 bake $edition "clean-$edition"
    milliseconds=$(((${EPOCHREALTIME//[^0-9]/} - start) / 1000 + 1))
    (cd "clean-$edition" && sha1sum objects/*) >"objects-$edition"
done
exits 1 cmp -s clean-0/manifest.json clean-1/manifest.json

# Half of the kills come at any moment. The rest wait for a number of new objects, as writing is over so soon.
kill_a_build() {
    local files=(out/objects/*)
    local enough=$((${#files[@]} + 1 + RANDOM % 24)) delay=$((RANDOM % milliseconds))
    shaderbake build "edition-$1" -t spirv,msl,hlsl -o out >/dev/null 2>&1 &
    if ((RANDOM % 2)); then
        sleep "${delay}e-3"
    else
        while ((${#files[@]} < enough)) && kill -0 $! 2>/dev/null; do files=(out/objects/*); done
    fi
    kill -KILL $! 2>/dev/null || true
    wait $! 2>/dev/null || { (($? == 137)) && ((++kills)); }
}
cp -r clean-0 out
kills=0
for ((round = 1; kills < rounds; ++round)); do
    ((round < 20 * rounds))
    kill_a_build $((round % 2))
    is_usable out
    recovers $((round % 2))
done
echo "$kills builds killed"

if [[ -n ${has_own_mounts-} ]] && mkdir disk && mount -t tmpfs none disk; then
    pages() { stat -f -c '%b - %a' disk; }
    cp -r clean-0 disk/out
    before=$(($(pages)))
    exits 0 bake 1 disk/out
    # Each amount of room that is too little, from the most down: first the manifest fails, then the index, then objects.
    for ((room = $(pages), round = 0; room >= before && round < rounds; --room, ++round)); do
        recovers 0 disk/out
        mount -o "remount,nr_blocks=$room" disk
        exits 3 bake 1 disk/out
        said "No space left on device"
        cmp disk/out/manifest.json clean-0/manifest.json
        is_usable disk/out
        mount -o remount,nr_blocks=10000 disk
        recovers 1 disk/out
    done
    umount disk
    echo "$round full disks"
else
    echo "no mount namespace, so only a limit on file size stands in for a full disk"
fi
recovers 0
# With no temporary folder, TSan does without its own scratch file, which the limit would cut short.
(trap '' XFSZ && ulimit -f 1 && TMPDIR=$work/none exits 3 bake 1)
said "File too large"
is_usable out
recovers 1

for ((round = 0; round < rounds; ++round)); do
    rivals=()
    for edition in 0 1; do
        bake $edition >/dev/null 2>&1 &
        rivals+=($!)
    done
    sleep "$((RANDOM % milliseconds))e-3"
    prune
    for rival in "${rivals[@]}"; do wait "$rival"; done
    is_usable out
    exits 0 shaderbake cache verify out
    recovers $((round % 2))
done
echo "$rounds times two builds and a prune"

recovers 0
objects=(out/objects/*)
for ((round = 0; round < rounds; ++round)); do
    victims=(out/manifest.json out/index "${objects[RANDOM % ${#objects[@]}]}")
    victim=${victims[round % 3]}
    offset=$((RANDOM % $(stat -c %s "$victim")))
    if ((round / 3 % 2)); then
        truncate -s $offset "$victim"
    else
        flipped=$(($(od -An -tu1 -j$offset -N1 "$victim") ^ 1 << RANDOM % 8))
        printf %b "\\x$(printf %02x $flipped)" | dd of="$victim" bs=1 seek=$offset conv=notrunc status=none
    fi
    exits 1 shaderbake cache verify out
    said "$(basename "$victim")"
    recovers 0
done
echo "$rounds damaged files"
[[ -n ${has_own_mounts-} ]] || skip 'all else passed, but filling a disk needs a mount namespace'

# Sourced by each scenario, whose arguments are the shaderbake executable and the build folder.
# It moves into a temporary folder, and stops the scenario's background jobs on the way out.
set -euo pipefail
executable=$(realpath "$1")
build_folder=$(realpath "$2")
checkout=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
example=$checkout/lib/archive/example
work=$(mktemp -d "${TMPDIR:-/tmp}/shaderbake test.XXXXXX")
trap 'kill -KILL $(jobs -p) 2>/dev/null || true; wait 2>/dev/null; rm -rf "$work"' EXIT
trap 'echo "failed at line $LINENO: $BASH_COMMAND" >&2; cat "$work/.log" >&2' ERR
set -E
cd "$work"
touch .log
PATH=$(dirname "$executable"):$PATH:/usr/sbin:$checkout/build/unpacked/usr/sbin
unset "${!SHADERBAKE_@}" MAKEFLAGS
export no_proxy='*'

# skip REASON: ends the scenario with the status that ctest reports as skipped.
skip() { echo "skipped: $1" >&2 && exit 77; }
needs() {
    local program
    for program in "$@"; do
        command -v "$program" >/dev/null || skip "$program is not installed"
    done
}

# exits STATUS COMMAND...: runs it, keeping its output for `said` and `never_said`.
exits() {
    local status=0
    "${@:2}" >"$work/.log" 2>&1 || status=$?
    ((status == $1)) || { echo "exit status $status from: ${*:2}" >&2 && false; }
}
said() { grep -qF -- "$1" "$work/.log" || { echo "never said: $1" >&2 && false; }; }
never_said() { ! grep -F -- "$1" "$work/.log"; }

eventually() {
    for _ in {1..1200}; do
        "$@" 2>/dev/null && return
        sleep 0.05
    done
    echo "never happened: $*" >&2
    false
}

# classic_pack FOLDER [IMPORT]: one material with three switches, which gives nine distinct stages.
classic_pack() {
    mkdir -p "$1"
    cat >"$1/M.j3md" <<END
MaterialDef M {
    MaterialParameters { Boolean A; Boolean B; Texture2D Map; Color Tint }
    Technique {
        VertexShader GLSL100 : m.vert
        FragmentShader GLSL100 : m.frag
        Defines { A : A; B : B; MAP : Map }
    }
}
END
    echo 'attribute vec3 inPosition; void main() { gl_Position = vec4(inPosition, 1.0); }' >"$1/m.vert"
    echo 'const float shade = 0.5;' >"$1/${2-shade.glsllib}"
    cat >"$1/m.frag" <<END
#import "${2-shade.glsllib}"
uniform vec4 m_Tint;
uniform sampler2D m_Map;
void main() {
    gl_FragColor = m_Tint * shade;
#ifdef A
    gl_FragColor.r = 1.0;
#endif
#ifdef B
    gl_FragColor.g = 1.0;
#endif
#ifdef MAP
    gl_FragColor *= texture2D(m_Map, vec2(0.5));
#endif
}
END
}

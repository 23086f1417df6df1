#!/usr/bin/env bash
# With -j 1, no command does its work on a second thread.
# shellcheck source=cli/scenarios/common.sh
source "$(dirname "$0")/common.sh"
needs strace
strace -o trace true || skip 'strace may not trace here'
# LeakSanitizer cannot run under a tracer.
export ASAN_OPTIONS=detect_leaks=0

mkdir -p iris/shaders
for program in composite composite1 composite2 final; do
    echo $'#version 120\nvoid main() { gl_Position = ftransform(); }' >iris/shaders/$program.vsh
    echo $'#version 120\nvoid main() { gl_FragData[0] = vec4(1.0); }' >iris/shaders/$program.fsh
done
classic_pack classic

threads_of() {
    exits 0 strace -o trace -e trace=clone,clone3 shaderbake "$@"
    grep -c CLONE_THREAD trace || true
}

# A sanitizer may start a thread of its own.
baseline=$(threads_of --version)
(($(threads_of check iris -j 3) > baseline))
for pack in iris classic; do
    (($(threads_of check $pack -j 1) == baseline))
    (($(threads_of build $pack -j 1) == baseline))
    (($(threads_of test $pack -j 1 --update --no-images) == baseline))
done
echo '{"jobs": 1}' >iris/shaderbake.json
(($(threads_of graph iris --format text) == baseline))

#!/usr/bin/env bash
# A shared cache stays in use through the answers that object stores give in the ordinary course of things.
# shellcheck source=cli/scenarios/common.sh
source "$(dirname "$0")/common.sh"
needs python3

python3 "$checkout/cli/scenarios/flaky_server.py" 2>server.log &
eventually test -s port
classic_pack pack
exits 0 shaderbake build pack -t glsl -o local

# bakes BEHAVIOUR COMPILED WARNINGS FLAG...
bakes() {
    rm -rf out
    exits 0 shaderbake build pack -t glsl -o out -Werror --remote "http://127.0.0.1:$(<port)/$1" "${@:4}"
    said " $2 compiled"
    [[ $(grep -c warning .log || true) == "$3" ]]
    diff -r local out
}

# S3 answers a miss with 403 unless the caller may list the bucket.
bakes unlisted 9 1 --remote-read-only
said 'every GET with HTTP 403'
bakes unlisted 9 0
bakes unlisted 0 0

bakes write-only 9 1
said 'HTTP 403 to a GET of what was just uploaded'

for behaviour in busy hangs-up; do
    bakes $behaviour 9 0
    bakes $behaviour 0 0
done

bakes one-bad-key 9 1
bakes one-bad-key 1 1
said '1 request failed 3 times (HTTP 500)'

bakes down 9 1
said 'keeps failing (HTTP 503); building locally'
exits 1 grep 'PUT /down' server.log

# A shared cache in a folder and on nginx with WebDAV. Whatever the server does, the output is that of a local build.
source "$(dirname "$0")/common.sh"
needs nginx python3

port=$(python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])')
url=http://127.0.0.1:$port
mkdir store
echo 'ci:{PLAIN}s3cret' >users
cat >nginx.conf <<END
daemon off;
master_process off;
pid nginx.pid;
events {}
http {
    access_log access.log;
    client_body_temp_path body; proxy_temp_path body; fastcgi_temp_path body; uwsgi_temp_path body; scgi_temp_path body;
    server {
        listen 127.0.0.1:$port;
        root store;
        dav_methods PUT;
        create_full_put_path on;
        location /team/ { limit_except GET { auth_basic cache; auth_basic_user_file users; } }
        location /token/ { if (\$http_authorization != "Bearer t0ken") { return 403; } }
        location /moved/ { return 302 $url/team/; }
    }
}
END
nginx -p "$work" -c nginx.conf -e error.log &
server=$!
eventually test -s nginx.pid

classic_pack first
classic_pack second
exits 0 shaderbake build first -t spirv,msl -o local

# bakes PACK COMPILED WARNINGS FLAG...
bakes() {
    rm -rf out
    exits 0 shaderbake build "$1" -t spirv,msl -o out -Werror "${@:4}"
    said " $2 compiled"
    [[ $(grep -c warning .log || true) == "$3" ]]
    never_said s3cret
    diff -r local out
}

bakes first 9 1 --remote $url/team
said 'PUT with HTTP 401: it wants credentials'
export SHADERBAKE_REMOTE_USER=ci SHADERBAKE_REMOTE_PASSWORD=s3cret
bakes first 9 0 --remote $url/team --remote-read-only
[[ ! -e store/team ]]
bakes first 9 0 --remote $url/team
bakes second 0 0 --remote $url/team/
said '9 from the shared cache'
exits 0 shaderbake check second -t spirv,msl --remote $url/team --remote-read-only
said '9 from the shared cache'
for entry in store/team/cas/*; do [[ $(sha256sum <"$entry") == "${entry##*/}  -" ]]; done

entries=(store/team/cas/*)
echo >>"${entries[0]}"
bakes second 1 1 --remote $url/team
said '1 damaged stage'
bakes second 0 0 --remote store/team --remote-read-only

SHADERBAKE_REMOTE_TOKEN=not-s3cret bakes first 9 1 --remote $url/token
said 'GET with HTTP 403: it refuses the credentials'
SHADERBAKE_REMOTE_TOKEN=t0ken bakes first 9 0 --remote $url/token
bakes first 9 1 --remote $url/moved
said 'redirects are not followed'
exits 2 shaderbake build first --remote "http://ci:s3cret@127.0.0.1:$port/team"
never_said s3cret

# A pack cannot name a server.
echo "{\"remote\": \"$url/pack\"}" >second/shaderbake.json
exits 1 shaderbake build second -o out -Werror
rm second/shaderbake.json
exits 1 grep /pack/ access.log

kill -STOP $server
bakes second 9 1 --remote $url/team --remote-timeout 0.2
kill -CONT $server
grep -qE 'timed out|too slow' .log
kill $server
wait $server
bakes second 9 1 --remote $url/team
said 'connect'

bakes first 9 0 --remote folder
bakes second 0 0 --remote folder
bakes second 9 1 --remote nowhere --remote-read-only
[[ ! -e nowhere ]]

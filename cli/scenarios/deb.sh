#!/usr/bin/env bash
# The .deb holds what `cmake --install` installs, with the notices of the libraries inside the executable.
# shellcheck source=cli/scenarios/common.sh
source "$(dirname "$0")/common.sh"
needs cpack dpkg-deb dpkg-shlibdeps file

exits 0 cmake --install "$build_folder" --prefix "$work/installed"
exits 0 cpack --config "$build_folder/CPackConfig.cmake" -B deb
dpkg-deb --extract deb/*.deb unpacked
diff <(cd installed && find . | sort) <(cd unpacked/usr && find . | sort)
exits 0 dpkg-deb --field deb/*.deb Depends
said libzip
never_said shaderbake
exits 0 dpkg-deb --info deb/*.deb shlibs postinst
said 'libshaderbake '
said ldconfig
exits 0 unpacked/usr/bin/shaderbake --version
said glslang

exits 0 cat unpacked/usr/share/doc/shaderbake/third-party-notices.txt
never_said 'was not found'
for holder in 3Dlabs Khronos 'Arm Limited' 'University of Cincinnati' 'Niels Lohmann' 'Victor Zverovich'; do
    said "$holder"
done

# Run by shaderbake_add_materials after each bake. It turns shaderbake's depfile into one that survives CMake, which
# rewrites depfiles for its generators.
#
#   FROM, TO   the depfile to read, and the one to write
#   LINKS      a folder for links to inputs
#   RESULTS    files whose absence must start another bake
cmake_minimum_required(VERSION 3.22)

# CMake escapes only spaces when it writes a name out again, so Make or Ninja would misread these characters.
# The colon of a Windows drive is safe.
set(unsafe_name "[^\n]*[][#$%=*?&'\"<>^`][^\n]*|[^\n][^\n]+\\\\:[^\n]*")

# Only the first rule is kept: CMake adds the empty rules for deleted files by itself.
file(READ "${FROM}" text)
string(REPLACE " \\\n" "\r" text "${text}")
string(REGEX MATCH "^[^\n]*" rule "${text}")
string(REPLACE "\r" "\n" rule "${rule}")
foreach(result IN LISTS RESULTS)
    string(REPLACE "$" "$$" result "${result}")
    string(REGEX REPLACE "([ #:])" "\\\\\\1" result "${result}")
    string(APPEND rule "\n  ${result}")
endforeach()

# A link with a plain name stands in for each such input. Build tools see the timestamp of the file behind it.
file(REMOVE_RECURSE "${LINKS}")
set(safe_part "")
while(rule MATCHES "\n  (${unsafe_name})")
    set(line "${CMAKE_MATCH_0}")
    string(REGEX REPLACE "\\\\([ #:])" "\\1" input "${CMAKE_MATCH_1}")
    string(REPLACE "$$" "$" input "${input}")
    string(SHA1 link "${input}")
    # Where no link is made, its absence makes the bake run every time, which is slower but still right.
    if(NOT CMAKE_HOST_WIN32)
        file(MAKE_DIRECTORY "${LINKS}")
        file(CREATE_LINK "${input}" "${LINKS}/${link}" SYMBOLIC RESULT ignored)
    endif()
    string(REPLACE "$" "$$" link "${LINKS}/${link}")
    string(REGEX REPLACE "([ #:])" "\\\\\\1" link "${link}")

    string(FIND "${rule}" "${line}" start)
    string(LENGTH "${line}" length)
    math(EXPR end "${start} + ${length}")
    string(SUBSTRING "${rule}" 0 ${start} before)
    string(SUBSTRING "${rule}" ${end} -1 rule)
    string(APPEND safe_part "${before}\n  ${link}")
endwhile()

string(REPLACE "\n" " \\\n" rule "${safe_part}${rule}")
file(WRITE "${TO}" "${rule}\n")

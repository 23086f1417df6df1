// Catch2, which tests include through this header alone.
#pragma once

#include <catch2/catch.hpp>

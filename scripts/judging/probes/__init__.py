"""The child processes that hold the compilers and drivers."""

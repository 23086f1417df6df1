"""Puts what shaderbake bakes before real compilers and drivers. Run it with scripts/judge."""

"""Writes random programs whose pixel depends on every value of their interface."""

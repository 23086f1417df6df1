"""Draws one pixel with OpenGL, Vulkan or Direct3D 11, from the same values."""

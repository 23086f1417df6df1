"""Checks that the example engine draws the sphere that `render` does: compare_spheres.py ENGINE.ppm RENDER.png

The engine's picture has twice the size, which stands for render's supersampling. Only their backdrops may differ."""
import struct
import sys
import zlib
from pathlib import Path

SIDE, RADIUS, TOLERANCE = 256, 104, 2


def rows_of_png(data):
    channels = {2: 3, 6: 4}[data[25]]
    packed, at = b"", 8
    while at < len(data):
        size, kind = struct.unpack_from(">I4s", data, at)
        packed += data[at + 8:at + 8 + size] if kind == b"IDAT" else b""
        at += size + 12
    filtered, stride = zlib.decompress(packed), channels * SIDE
    above = bytes(stride)
    for start in range(0, len(filtered), stride + 1):
        row = bytearray(filtered[start + 1:start + 1 + stride])
        for i in range(stride):
            left, up, corner = (row[i - channels], above[i], above[i - channels]) if i >= channels else (0, above[i], 0)
            paeth = min(left, up, corner, key=lambda each: abs(left + up - corner - each))
            row[i] = (row[i] + (0, left, up, (left + up) // 2, paeth)[filtered[start]]) % 256
        above = row
        yield [row[x:x + 3] for x in range(0, stride, channels)]


def main(drawn, rendered):
    samples = drawn[-3 * 4 * SIDE * SIDE:]
    for y, row in enumerate(rows_of_png(rendered)):
        for x, expected in enumerate(row):
            starts = [3 * ((2 * y + dy) * 2 * SIDE + 2 * x + dx) for dx in (0, 1) for dy in (0, 1)]
            mean = [sum(samples[start + channel] for start in starts) / 4 for channel in range(3)]
            is_inside = abs(complex(x, y) - complex(SIDE, SIDE) / 2) < RADIUS
            if is_inside and any(abs(a - b) > TOLERANCE for a, b in zip(mean, expected)):
                sys.exit(f"at {x}, {y} the engine draws {mean}, and render {list(expected)}")


if __name__ == "__main__":
    main(*(Path(name).read_bytes() for name in sys.argv[1:]))

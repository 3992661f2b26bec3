"""Power, path loss, fading and capture.

The kernel compiles `decibels` and `draws` from this very source, so both decoders get the same numbers to the bit.
"""

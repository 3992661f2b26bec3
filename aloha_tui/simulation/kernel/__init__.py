"""What counts frames fast. It is plain Python, which `simulation.native` turns into machine code.

A part takes the `Work` and uses only numbers and its arrays: nothing is allocated, and nothing can raise.
"""

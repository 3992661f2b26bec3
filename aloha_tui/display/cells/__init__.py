"""The canvas, and what is written on it: glyphs, colours, strokes, tables, words and numbers."""

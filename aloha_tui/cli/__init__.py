"""Options in, text or files out."""

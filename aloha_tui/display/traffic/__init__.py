"""Traffic's lines, charts, map, table and sentences."""

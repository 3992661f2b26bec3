"""One step of one decoding: map, signals, graph, timeline and narration."""

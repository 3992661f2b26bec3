"""A package for each view, with its state, its question, its changes and its page. `table` lists them."""

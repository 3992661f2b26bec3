"""A file for each view, whose `page_of` turns a scene and its results into a page."""

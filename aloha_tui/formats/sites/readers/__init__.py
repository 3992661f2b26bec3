"""A reader for each format of sites. Each gives a `Listing`."""

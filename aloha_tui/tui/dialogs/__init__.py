"""What opens on top of a view and takes the keys until it closes."""

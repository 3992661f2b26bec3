"""Small tables of numbers that users bring: degrees, error curves and points to compare with."""

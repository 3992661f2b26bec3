"""The product's version, which cluster workers must share."""

__version__ = "1.2.0"

"""The search for Λ."""

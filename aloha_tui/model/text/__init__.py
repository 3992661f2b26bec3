"""Values as people type them, and the words that messages share."""

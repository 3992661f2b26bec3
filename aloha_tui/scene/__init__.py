"""What is on screen as one frozen value, the changes to it, and the work that it needs. No results, and no Textual."""

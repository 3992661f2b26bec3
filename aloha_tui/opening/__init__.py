"""From the name of a preset or a file to a scene, a result or a lesson, and back to a command."""

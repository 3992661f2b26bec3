"""Results as pictures and sentences, for the app and the commands alike."""

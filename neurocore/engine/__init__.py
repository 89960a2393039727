"""The background process that acquires and scores, and the game's end of it."""

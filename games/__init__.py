"""The games, and the kit that they share."""

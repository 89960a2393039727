"""What is kept about players: their profiles and their sessions."""

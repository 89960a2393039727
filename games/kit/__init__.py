"""What the games share. ``flat`` draws with pygame and ``solid`` with Panda3D."""

"""What the games share. Only ``flat`` and the calibration view import pygame."""

"""Pipe: lead the water to the garden. It flows faster as stress rises."""

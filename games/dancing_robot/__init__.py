"""Dancing Robot: the more you concentrate, the faster it dances."""

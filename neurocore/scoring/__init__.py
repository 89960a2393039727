"""The pipeline from raw samples to levels, the day's baseline, and the rules of reward."""

"""From EEG to levels: calibration and scoring."""

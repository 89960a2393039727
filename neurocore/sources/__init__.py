"""Where EEG comes from: the simulator, a recording or a headset."""

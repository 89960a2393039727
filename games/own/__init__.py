"""The kit around a ``neurocore.Game`` that someone else wrote."""

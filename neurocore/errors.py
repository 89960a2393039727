"""The one exception that every expected failure raises."""


class NeurocoreError(Exception):
    """An expected failure. The message names the cause and, where there is one, the remedy."""


class NeurocoreWarning(UserWarning):
    """Something was wrong with the input, but a result could still be given."""

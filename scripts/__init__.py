"""Tools for maintainers. Run each as ``python -m scripts.NAME``."""

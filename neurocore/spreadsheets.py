"""Keeping users' text as text in a spreadsheet."""


def as_text(cell: str) -> str:
    """An apostrophe stops a cell from being run as a formula."""
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def from_text(cell: str) -> str:
    """Undo ``as_text``."""
    return cell[1:] if as_text(cell[1:]) == cell else cell

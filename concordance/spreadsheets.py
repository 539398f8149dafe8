def as_spreadsheet_text(cell: str) -> str:
    """Put an apostrophe before what a spreadsheet would run as a formula. Our reader takes it off again."""
    return f"'{cell}" if cell.lstrip("'").startswith(("=", "+", "-", "@")) else cell

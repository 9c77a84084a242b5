"""Users' text must stay text when a spreadsheet opens our CSV files."""


def looks_like_formula(text: str) -> bool:
    return text.startswith(("=", "+", "-", "@"))


def as_text_cell(text: str) -> str:
    return f"'{text}" if looks_like_formula(text) else text

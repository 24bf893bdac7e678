"""The user's text in messages."""

from __future__ import annotations


def shown(text: str) -> str:
    """In backticks, on one line, and not too long."""
    text = " ".join(text[:200].split())
    return f"`{text if len(text) <= 60 else text[:57] + '...'}`"

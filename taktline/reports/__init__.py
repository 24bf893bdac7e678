"""Shows results: as text, as a page with charts, and as a spreadsheet."""

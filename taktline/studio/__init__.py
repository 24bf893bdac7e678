"""The studio: a local page on which a design is edited, judged and solved. All its state is in a `Desk`."""

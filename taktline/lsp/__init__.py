"""The language server. What a name means is the front end's business; this package only presents it."""

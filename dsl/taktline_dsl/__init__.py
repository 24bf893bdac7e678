"""The .line language: grammar, syntax tree, diagnostics and formatter."""

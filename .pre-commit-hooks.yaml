- id: taktline-check
  name: taktline check
  description: Report errors and warnings in .line files without solving them.
  entry: taktline check
  language: python
  files: \.line$

- id: taktline-fmt
  name: taktline fmt
  description: Rewrite .line files in the standard layout.
  entry: taktline fmt
  language: python
  files: \.line$

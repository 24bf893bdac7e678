"""What the tests of every area share: random lines, an exhaustive solver and a way to run a method."""

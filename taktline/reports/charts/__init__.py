"""Pictures, each as the text of an SVG."""

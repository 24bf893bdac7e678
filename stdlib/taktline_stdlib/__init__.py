"""The .line libraries behind `use std.NAME`."""

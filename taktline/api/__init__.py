"""The public functions. Only here is a line the wrapper `taktline.Line`; all else takes the compiler's."""

"""The module lab: fits of a datasheet, their curves, shade, and their error on measured points."""

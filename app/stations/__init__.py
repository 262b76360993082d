"""Weather stations as admins keep them.

A file is read into `Measurements`, which are stored as they came. Everything else is made from a station's
measurements again after each import or undo: laid on the calendar (`timeline`), checked (`checks`), completed
(`filling`) and reduced to a typical year (`typical`).
"""

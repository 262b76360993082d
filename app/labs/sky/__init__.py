"""The sky lab: the sun through a day, its spectrum, and clearness as a time series."""

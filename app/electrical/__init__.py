"""Whether modules and an inverter suit each other. Pure: no Flask, no SQL."""

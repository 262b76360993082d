"""Services that give a typical year for a point."""

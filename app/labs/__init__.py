"""What the module lab and the sky lab work out, between the physics and their endpoints."""

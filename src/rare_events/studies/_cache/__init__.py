"""What a cached file depends on, and whether it is current."""

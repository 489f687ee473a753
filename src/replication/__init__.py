"""The reproduction's own code. It needs a checkout, so the wheel leaves it out."""

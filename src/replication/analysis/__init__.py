"""From runs to the numbers that figures and tables show."""

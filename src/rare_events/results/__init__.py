"""What a method returns, and what follows from it about each input."""

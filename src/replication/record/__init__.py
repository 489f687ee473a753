"""The committed runs: their format, their publication and their verification."""

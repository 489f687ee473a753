"""The replication article: its numbers, and its two forms, a PDF and a page of the manual."""

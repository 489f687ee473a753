"""What several of the thesis's figures share."""

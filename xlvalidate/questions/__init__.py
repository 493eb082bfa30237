"""What only the author of a result knows: the questions, and the answers to them."""

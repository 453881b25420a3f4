"""Training the reviser of a finished network. Only the shipped model's recipe does this."""

"""Tags for words that training never showed."""

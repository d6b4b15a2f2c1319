"""Reading text files as people save them, and writing without leaving halves."""

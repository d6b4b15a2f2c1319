"""The grammar of German."""

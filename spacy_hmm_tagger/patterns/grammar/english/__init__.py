"""The grammar of English. Languages other than German get it too."""

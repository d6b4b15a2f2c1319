"""Phrases and clauses, found from tags.

In each language's folder, `lexicon` lists words, `roles` has the rules that correct a word's tag,
`phrases` builds noun phrases, and `clauses` finds subjects, objects and adverbials. Where it
finds no subject, `word_order` decides. `strict` has the little that strict mode needs.
"""

"""What a heading means. `spellings` lists the known words, and `heading` takes a heading's text apart.

A new synonym for a column goes into `spellings`.
"""

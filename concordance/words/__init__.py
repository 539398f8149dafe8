"""Analysing words: spellings, base forms and compounds. No Django."""

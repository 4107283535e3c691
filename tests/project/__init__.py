"""The files around the code: manifest, translations, docs and releases."""

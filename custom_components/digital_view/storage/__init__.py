"""All that is stored: the config entry, and the two files beside it.

docs/architecture.md describes the formats. Every record is checked field by field
with the library's `records`, so damage costs only the field that has it.
"""

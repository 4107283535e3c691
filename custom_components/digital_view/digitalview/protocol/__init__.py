"""The manuals as tables, and bytes against values. No I/O."""

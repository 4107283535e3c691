"""Starting the monitors of an entry, and leaving them fit for use."""

"""What a release offered keeps working. The records here are never edited."""

"""What one monitor last said, its power, and polling it."""

"""Several monitors as one.

A group holds a state, sends its members events, and merges their statuses.
"""

from .controls import Group
from .outcomes import MembersError, is_passed_over

__all__ = ["Group", "MembersError", "is_passed_over"]

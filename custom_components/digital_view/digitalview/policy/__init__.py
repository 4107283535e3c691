"""All the rules for what a screen should be. Nothing here does I/O or reads a clock.

    events ──► apply ──► Wishes ──┐
      ▲                           ├──► plan ──► one read, save or write
      └─ outside_changes ◄─ Observed ◄─────────────┘

`ledger.py` joins these into the one state that a worker, or the explorer, steps on.
"""

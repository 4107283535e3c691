"""The demo's launcher, for a Home Assistant whose ESPHome insists on mDNS.

That launcher refuses the mDNS socket, so zeroconf is made to ask for none.
"""

from pathlib import Path
import runpy
from unittest.mock import patch

if __name__ == "__main__":
    launcher = Path(__file__).parents[2] / "scripts/lib/harness/launch.py"
    with patch("zeroconf._core.create_sockets", return_value=(None, [])):
        runpy.run_path(str(launcher), run_name="__main__")

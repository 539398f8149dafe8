"""The load run: `make load`. It starts its own servers on loopback, and fails if anything was lost."""

import subprocess
import sys

from benchmarks.speed import installation

if __name__ == "__main__":
    for database in ("PostgreSQL", "SQLite"):
        with installation(database) as site:
            subprocess.run([sys.executable, "-m", "benchmarks.turmoil"], env=site, check=True)

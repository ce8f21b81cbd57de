"""A small demo database of each release, for later migrations to be tried on.

`<release>.zip` is its backup and `<release>.json` what that release found in it.
`python -m tests.operations.stored` writes both for the present release.
"""

from pathlib import Path

FOLDER = Path(__file__).parent
ARCHIVES = sorted(FOLDER.glob("*.zip"), key=lambda path: [int(part) for part in path.stem.split(".")])

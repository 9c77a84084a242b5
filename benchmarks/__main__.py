"""Usage: python -m benchmarks [kernels] [isolation] [scaling] [importing] [workflow] [quality]"""

import sys
from importlib import import_module

for part in sys.argv[1:] or ["kernels", "isolation", "scaling", "importing", "workflow", "quality"]:
    print(f"\n## {part.capitalize()}\n", flush=True)
    import_module(f"benchmarks.{part}").main()

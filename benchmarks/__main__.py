"""Usage: python -m benchmarks [kernels] [scaling] [workflow] [quality]"""

import sys
from importlib import import_module

for part in sys.argv[1:] or ["kernels", "scaling", "workflow", "quality"]:
    print(f"\n## {part.capitalize()}\n", flush=True)
    import_module(f"benchmarks.{part}").main()

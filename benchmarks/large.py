"""A study of 100,000 cheap runs, from its file to its PDF, against one of a tenth."""

from benchmarks.growth import Size, print_growth


def main() -> None:
    sizes = (Size(problems=count, algorithms=20, seeds=100) for count in (5, 50))
    print_growth({f"20 algorithms, {size.problems} problems, 100 seeds": size for size in sizes})

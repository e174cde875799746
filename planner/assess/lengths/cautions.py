"""What a reader must know before trusting the estimates."""

from __future__ import annotations

from collections.abc import Iterator

from planner.assess.lengths.units import share_above
from reports.lengths.results import Lengths
from reports.numbers import listing, percent, ratio, significant, whole
from scenarios.lengths import Measurements

FEW_POINTS, FEW_FISH, POOR_LINE = 5, 200, 0.8
MANY_YEARS = 4
RAISED = 100_000  # A table of counts with more fish than this has hardly been measured fish by fish.


def cautions(results: Lengths, fish: Measurements, measured: int | None) -> list[str]:
    return [*_of_growth(results, fish), *_of_mortality(results, fish, measured)]


def _of_growth(results: Lengths, fish: Measurements) -> Iterator[str]:
    if elefan := results.elefan:
        if elefan.doubts:
            yield (
                f"Growth is poorly determined: {'; '.join(elefan.doubts)}. M, Z and E rest on it. "
                "Give --linf, --k or both if ageing, tagging or a study of a like stock has them."
            )
        elif differing := [fit for fit in elefan.windows if not fit.agrees]:
            found = listing(f"{fit.window} gives Linf {significant(fit.linf)}, K {ratio(fit.k)}" for fit in differing)
            yield f"The growth curve holds for windows near {elefan.window} classes, but not for all: {found}."
    if results.linf is None:
        return
    if (above := share_above(fish, results.linf)) > 0.05:
        yield f"{percent(above)} of the fish are longer than Linf. If it is too small, so is Z."
    if results.linf > 1.6 * fish.largest:
        yield f"The largest fish is only {percent(fish.largest / results.linf)} of Linf. If Linf is too large, so is Z."


def _of_mortality(results: Lengths, fish: Measurements, measured: int | None) -> Iterator[str]:
    if (mortality := results.mortality) is None or results.z is None or results.catch_curve is None:
        return
    if results.m is not None and results.z <= results.m:
        yield (
            f"Z ({ratio(results.z)}) is no greater than M ({ratio(results.m)}), which leaves no room for fishing. "
            "Check the growth curve, M and the range of the catch curve."
        )
    if mortality.points < FEW_POINTS:
        yield f"Z rests on only {mortality.points} length classes."
    if mortality.r2 < POOR_LINE:
        yield f"The catch curve is far from straight (r² = {mortality.r2:.2f}), so one Z describes it poorly."
    counts = results.catch_curve["count"]
    if mortality.monte_carlo is not None and (on_line := counts[results.catch_curve["used"]].sum()) < FEW_FISH:
        yield f"Z rests on only {whole(on_line)} fish."
    if mortality.monte_carlo is not None and measured is None and not fish.single_fish and counts.sum() > RAISED:
        yield (
            f"The intervals on Z take all {whole(counts.sum())} fish as measured. "
            "If the counts are raised to the catch, give the number measured with --measured."
        )
    if mortality.years and mortality.years[-1] - mortality.years[0] >= MANY_YEARS:
        yield f"Z pools the years {mortality.years[0]} to {mortality.years[-1]}. Choose recent ones with --year."

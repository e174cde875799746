"""What a management procedure gets to see, and the errors that stand between it and the truth."""

from dataclasses import dataclass, fields, replace
from typing import Any, Self

import numpy as np

from planner.fishery.model import Array
from planner.fishery.streams import Stream, log_sd
from scenarios.evaluation import Implementation, Observation


@dataclass(frozen=True)
class LifeHistory:
    """As the analyst believes it to be: one value a replicate."""

    natural_mortality: Array
    linf: Array
    k: Array
    t0: Array
    maturity_length: Array
    weight_a: Array
    weight_b: Array
    max_age: Array


@dataclass(frozen=True)
class Observations:
    """The data up to the end of last year. Series are (years, replicates); the rest have one value a replicate.

    A user's own procedure gets one replicate at a time: its series are one-dimensional and the rest are numbers.
    """

    year: int
    """The year that the advice is for."""
    history_years: int
    """How many years at the start of each series came before management."""
    catch: Array
    index: Array
    mean_length: Array | None
    index_target: Array
    last_effort: Array
    """Last year's, as a multiple of the effort in the last year before management."""
    last_tac: Array
    life_history: LifeHistory | None
    survey: Array | None = None
    """This year's value of the index, which is of the stock before the year's fishing."""

    def replicate(self, column: int) -> Self:
        """Copies, so that nothing leads back to the other replicates."""
        life = self.life_history and replace(self.life_history, **_columns(self.life_history, column))
        return replace(self, life_history=life, **_columns(self, column))


@dataclass(frozen=True)
class Truth:
    """What only a reference procedure may know."""

    vulnerable_biomass: Array
    """After half a year of natural mortality."""
    fmsy: Array


@dataclass(frozen=True)
class Errors:
    """Multipliers that every procedure meets alike. Series are (years, replicates)."""

    catch: Array
    index: Array
    index_exponent: Array
    index_target: Array
    life_history: dict[str, Array]
    effort_done: Array  # over the projection only, as is the next
    tac_taken: Array

    def misjudge(self, true: LifeHistory, l95: Array | None = None) -> LifeHistory:
        """Each value times its bias; then L95 is held under 0.9 Linf, and L50 under 0.9 L95."""
        seen = replace(true, **{name: getattr(true, name) * bias for name, bias in self.life_history.items()})
        ceiling = 0.9 * seen.linf
        if l95 is not None:
            ceiling = 0.9 * np.minimum(l95 * self.life_history["maturity_length"], ceiling)
        return replace(seen, maturity_length=np.minimum(seen.maturity_length, ceiling))


def draw_errors(observation: Observation, done: Implementation, past: int, future: int, stream: Stream) -> Errors:
    def noise(name: str, cv: Array, years: int) -> Array:
        return stream.multiplier(f"{name} by year", log_sd(cv), years)

    def observed(name: str) -> Array:
        return noise(name, stream.between(name, getattr(observation, name)), past + future)

    def bias(name: str) -> Array:
        return stream.multiplier(f"{name} bias", log_sd(getattr(observation.bias_cv, name)))

    def carried_out(name: str) -> Array:
        share, sd = (stream.between(key, getattr(done, key)) for key in (f"{name}_share", f"{name}_sd"))
        return share * noise(name, sd / share, future)

    low, high = observation.index_exponent
    return Errors(
        catch=bias("catch") * observed("catch_cv"),
        index=observed("index_cv"),
        index_exponent=low * (high / low) ** stream.uniform("index_exponent"),
        index_target=bias("index_target"),
        life_history={name: bias(name) for name in ("natural_mortality", "linf", "k", "t0", "maturity_length")},
        effort_done=carried_out("effort"),
        tac_taken=carried_out("tac"),
    )


def _columns(record: Observations | LifeHistory, column: int) -> dict[str, Any]:
    arrays = {f.name: value for f in fields(record) if isinstance(value := getattr(record, f.name), np.ndarray)}
    return {name: float(a[column]) if a.ndim == 1 else a[:, column].copy() for name, a in arrays.items()}

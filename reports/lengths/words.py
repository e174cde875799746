"""The sentences and tables of a length analysis, for the report and the terminal."""

from collections.abc import Iterator

from reports import numbers
from reports.document import Cell, Column, Table, Value
from reports.lengths.results import Lengths, Span
from reports.numbers import fixed, listing, percent, ratio, significant, whole

SIGNIFICANT = 0.05
NOTABLE_BIAS = 0.03
BOOTSTRAP = "sampling, and uneven year classes"
_COMPARED = {"sex": "the sexes", "group": "the groups", "length": "the ranges of length"}


def headline(results: Lengths) -> str:
    """The verdict, or the furthest finding short of one."""
    if results.poorly_determined:
        return "These lengths do not determine growth well enough to say how hard the stock is fished."
    if results.exploitation is not None:
        share = f"causes {percent(results.exploitation)} of deaths (E = {ratio(results.exploitation)})"
        unsure = "but the errors of the method could put it on the other side"
        return {
            "heavy": f"The stock is heavily fished: fishing {share}, where one half is taken as the limit.",
            "not heavy": f"The stock is not heavily fished: fishing {share}, where one half is taken as the limit.",
            "appears heavy": f"The stock appears heavily fished. Fishing {share}: over the limit of half, {unsure}.",
            "appears not heavy": f"Fishing {share}. That is under the half that marks heavy fishing, {unsure}.",
        }.get(results.verdict or "", "The estimates contradict each other: fewer fish die than natural causes kill.")
    if results.z is not None:
        return f"Total mortality Z is {ratio(results.z)} a year. Without M, the share due to fishing is not known."
    if results.linf is not None and results.k is not None:
        return f"With Linf {length(results, results.linf)} and K {ratio(results.k)} a year, these lengths give no Z."
    if results.b is not None:
        return f"Weight rises as length to the power {results.b:.2f}. This table alone gives no growth or mortality."
    return "This table alone gives no growth or mortality."


def explanation(results: Lengths) -> Iterator[str]:
    """What the verdict rests on, and what would overturn it."""
    z, m, mortality = results.z, results.m, results.mortality
    if results.poorly_determined:
        yield "The figures below follow from the best curve found. Treat them as provisional."
    if z is None or mortality is None:
        return
    if m is None and not results.poorly_determined:
        yield f"Its 95% interval is {span(mortality.bootstrap)}."
    else:
        given = " if the curve is right" * results.poorly_determined
        yield f"Total mortality Z is {ratio(z)} a year (95% interval {span(mortality.bootstrap)}{given})."
    if (better := mortality.correction) and abs(better.z / z - 1) >= NOTABLE_BIAS and not results.poorly_determined:
        yield (
            f"Corrected for the spread of length at age and for the small fish that the gear misses, it is "
            f"{ratio(better.z)}. The interval covers both figures; F and E use the first, as is the custom."
        )
    if mortality.z_across_growth and mortality.z_across_growth[0] < mortality.z_across_growth[1]:
        yield f"Growth curves that fit almost as well give {span(mortality.z_across_growth)}."
    if m is None or z <= m or results.poorly_determined:
        return
    yield f"Natural causes account for {ratio(m)} of it, and fishing for {ratio(z - m)}."
    yield (
        f"E would be {'under' if z > 2 * m else 'over'} one half if M were {'above' if z > 2 * m else 'below'} "
        f"{ratio(z / 2)}, which is {percent(abs(z / 2 / m - 1))} {'more' if z > 2 * m else 'less'} than the value used."
    )
    if "m" not in results.given:
        yield "M comes from a formula fitted across species, and for one stock can be out by a factor of two."


def length(results: Lengths, value: float) -> str:
    return f"{significant(value)} {results.unit}".strip()


def span(ends: Span | None, format: numbers.Format = ratio) -> str | None:
    return None if ends is None else " to ".join(dict.fromkeys(map(format, ends)))


def _p(p: float) -> str:
    return "p < 0.001" if p < 0.001 else f"p = {p:.3f}"


def estimates(results: Lengths) -> Table:
    elefan, mortality, unit = results.elefan, results.mortality, results.unit
    rivals = elefan if elefan and not {"linf", "k"} <= set(results.given) else None
    basis = {key: "given" if key in results.given else "ELEFAN" for key in ("linf", "k")}
    natural = "given" if "m" in results.given else f"Pauly, at {results.temperature or 0:g} °C"
    linf_range, k_range = (rivals.linf_range, rivals.k_range) if rivals else (None, None)
    better = mortality.correction if mortality else None
    better_z, better_range = (better.z, better.interval) if better else (None, None)
    z_range = mortality.bootstrap if mortality else None
    e_range = mortality.exploitation_interval if mortality and (results.f or 0) > 0 else None
    entries: list[tuple[str, float | None, numbers.Format, str, Span | None, str]] = [
        ("Linf, asymptotic length", results.linf, significant, unit, linf_range, basis["linf"]),
        ("K, growth coefficient", results.k, ratio, "a year", k_range, basis["k"]),
        ("t0, age at length zero", results.t0, ratio, "years", None, "Pauly"),
        ("phi', growth performance", results.phi_prime, fixed(2), "", None, "from Linf in cm"),
        ("Longevity", results.longevity, ratio, "years", None, "3/K"),
        ("Winf, asymptotic weight", results.winf, numbers.amount, results.weight_unit, None, "a Linf^b"),
        ("Z, total mortality", results.z, ratio, "a year", z_range, "catch curve"),
        ("Z, corrected for bias", better_z, ratio, "a year", better_range, "steady-state fit"),
        ("M, natural mortality", results.m, ratio, "a year", None, natural),
        ("F, fishing mortality", results.f, ratio, "a year", None, "Z - M"),
        ("E, exploitation", results.exploitation, ratio, "", e_range, "F/Z"),
        ("L50, 50% selected", results.l50, significant, unit, None, "selection ogive"),
        ("L75, 75% selected", results.l75, significant, unit, None, "selection ogive"),
        ("a, in W = a L^b", results.a, significant, "", None, "regression on logs"),
        ("b", results.b, fixed(2), "", None, "regression on logs"),
        ("Form factor", results.form_factor, significant, "", None, "a at b = 3, in g and cm"),
    ]
    if guess := results.powell_wetherall:
        entries.append(("Linf, first guess", guess.linf, significant, unit, None, "Powell-Wetherall"))
        entries.append(("Z/K, first guess", guess.z_over_k, ratio, "", None, "Powell-Wetherall"))
    rows: list[list[Cell | Value]] = [
        [name, Cell(value, format=format), unit, (span(ends, format) or "") if source != "given" else "", source]
        for name, value, format, unit, ends, source in entries
        if value is not None
    ]
    notes = [
        "The range of Linf and K spans the curves that score almost as well; the truth may lie outside."
        if rivals
        else "",
        "The range of Z is its 95% bootstrap interval, given the growth curve." if mortality else "",
        "That of E follows from it, given M." if e_range else "",
    ]
    columns = [Column("Quantity"), Column("Estimate", ratio), Column("Unit"), Column("Range"), Column("From")]
    return Table("Estimates", columns, rows, " ".join(filter(None, notes)))


def not_run(results: Lengths) -> list[str]:
    """Steps with one reason share a line."""
    steps: dict[str, list[str]] = {}
    for step, reason in results.skipped.items():
        steps.setdefault(reason, []).append(step)
    return [f"{', '.join(names)}: {reason}." for reason, names in steps.items()]


def growth(results: Lengths) -> str:
    if (elefan := results.elefan) is None or results.linf is None or results.k is None:
        return ""
    searched = not {"linf", "k"} <= set(results.given)
    curve = f"Linf {length(results, results.linf)} and K {ratio(results.k)} a year"
    sentences = [
        f"The curve that best follows the peaks has {curve}." if searched else f"The curve was given: {curve}.",
        f"With a window of {elefan.window} classes it scores Rn = {elefan.score:.3f}.",
    ]
    if elefan.c:
        sentences.append(
            f"Growth is seasonal (C = {elefan.c:.2f}), and fastest {elefan.ts:.2f} of a year from 1 January."
        )
    if elefan.doubts:
        sentences.append(f"Growth is poorly determined: {'; '.join(elefan.doubts)}.")
    elif searched:
        sentences.append("Neighbouring windows agree, and no very different curve scores nearly as well.")
    if searched:
        sentences.append("ELEFAN leans to too large an Linf and too small a K: compare them with other studies.")
    return " ".join(sentences)


def windows(results: Lengths) -> Table | None:
    if results.elefan is None or len(results.elefan.windows) < 2:
        return None
    rows: list[list[Cell | Value]] = [
        [
            f"{fit.window} classes" + " (used)" * (fit.window == results.elefan.window),
            *(fit.linf, fit.k, fit.score),
            "" if fit.window == results.elefan.window else "yes" if fit.agrees else "no",
        ]
        for fit in results.elefan.windows
    ]
    columns = [Column("Window"), Column("Linf", significant, results.unit), Column("K", ratio), Column("Rn", fixed(3))]
    note = "The window is the width of the moving average that defines a peak. Scores do not compare between windows."
    return Table("The best curve under each window", [*columns, Column("Agrees")], rows, note)


def catch_curve(results: Lengths) -> str:
    if (mortality := results.mortality) is None:
        return ""
    years = f"the fish of {numbers.year_spans(mortality.years)}" if mortality.years else "all the fish"
    chosen = "They were chosen automatically" if mortality.automatic else "They are those asked for"
    return (
        f"The catch curve pools {years}. Its line is fitted to {mortality.points} classes, with midpoints from "
        f"{mortality.length_range[0]:g} to {f'{mortality.length_range[1]:g} {results.unit}'.strip()} "
        f"(r² = {mortality.r2:.2f}). {chosen}; thin classes at the end can move Z a lot, so look at the points."
    )


def intervals(results: Lengths) -> Table | None:
    if (mortality := results.mortality) is None:
        return None
    entries: list[tuple[str, Span | None, str]] = [("Bootstrap", mortality.bootstrap, BOOTSTRAP)]
    if better := mortality.correction:
        spread = f"a spread of length at age, estimated at {percent(better.length_cv)}"
        entries = [
            ("The interval to quote", mortality.bootstrap, "both of the next two"),
            ("Bootstrap, corrected", better.interval, f"{BOOTSTRAP}; {spread}; small fish that the gear misses"),
            ("Bootstrap", better.without, BOOTSTRAP),
        ]
    entries += [
        ("Monte Carlo", mortality.monte_carlo, "sampling alone"),
        ("Regression", mortality.regression, "equal scatter about the line; usually too narrow"),
        ("Rival growth curves", mortality.z_across_growth, "the choice of curve; not a 95% interval"),
    ]
    rows: list[list[Cell | Value]] = [[name, *ends, what] for name, ends, what in entries if ends]
    columns = [Column("Method"), Column("From", significant), Column("To", significant), Column("Allows for")]
    return Table("How far Z could be out", columns, rows, "Per year; 95% intervals.")


def left_out(results: Lengths) -> str:
    corrected = results.mortality and results.mortality.correction
    return (
        "The 95% intervals take the growth curve as exact, and Z moves in step with K. They also leave out gear that "
        "misses the largest fish, or fish that move away, which make Z look too high; trends in recruitment or in "
        "fishing, and much of the effect of very uneven year classes; and fish from one haul being alike. "
        + ("" if corrected else "They leave out the spread of length at one age, which usually makes Z look too low. ")
        + "With thousands of fish these errors can outweigh the interval."
    )


def weights(results: Lengths) -> Iterator[str]:
    if results.length_weight is None:
        return
    fit = next(results.length_weight.itertuples())
    shape = "stouter" if fit.b > 3 else "slimmer"
    finding = f"differs from 3: fish get {shape} as they grow" if fit.p_isometric < SIGNIFICANT else "could be 3"
    yield f"From {whole(fit.fish)} fish, W = {significant(fit.a)} L^{fit.b:.3f}."
    yield f"The power b {finding} ({_p(fit.p_isometric)})."
    for differs, finding in ((True, "differs"), (False, "is not shown to differ")):
        tests = {by: test.p for by, test in results.slope_tests.items() if (test.p < SIGNIFICANT) == differs}
        if tests:
            yield f"It {finding} {listing(f'between {_COMPARED[by]} ({_p(p)})' for by, p in tests.items())}."


def weight_table(results: Lengths) -> Table | None:
    if (fits := results.length_weight) is None:
        return None
    logs, raw = (fits[fits["method"] == method].itertuples() for method in ("log", "raw"))
    rows = [
        [
            f"{log.group} {results.unit if log.by == 'length' else ''}".strip(),
            log.fish,
            *(value for fit in (log, other) for value in (fit.a, fit.b, fit.b_error, fit.p_isometric)),
        ]
        for log, other in zip(logs, raw, strict=True)
    ]
    parts = (("a", significant), ("b", fixed(3)), ("se", fixed(3)), ("p", numbers.p_value))
    columns = [Column(title, format, group=group) for group in ("On logs", "Raw scale") for title, format in parts]
    units = (
        f"W in {results.weight_unit}, L in {results.unit}" if results.unit and results.weight_unit else "Units as read"
    )
    note = f"{units}. se is the standard error of b, and p tests b = 3."
    return Table("Length and weight", [Column("Fish"), Column("Number", whole), *columns], rows, note)


def sexes(results: Lengths) -> str:
    if (test := results.sexes) is None:
        return ""
    finding = "differ" if test.p < SIGNIFICANT else "are not shown to differ"
    pooled = " Growth and mortality here pool the sexes." if test.p < SIGNIFICANT and results.linf else ""
    return (
        f"The lengths of {whole(test.females)} females (mean {length(results, test.female_mean)}) and "
        f"{whole(test.males)} males ({length(results, test.male_mean)}) {finding}: Kolmogorov-Smirnov "
        f"D = {ratio(test.d)}, {_p(test.p)}.{pooled}"
    )


def data(results: Lengths) -> str:
    classes = results.classes
    widths = listing(dict.fromkeys(f"{width:.4g}" for width in classes["upper"] - classes["lower"]))
    amount = f"{whole(results.fish)} fish" if not (classes["count"] % 1).any() else "frequencies"
    text = f"{results.source}: {amount} in {numbers.count(len(classes), 'class', 'classes')} of {widths} {results.unit}"
    if results.frequencies is None:
        return f"{text.strip()}."
    samples = list(dict.fromkeys(results.frequencies["sample"]))
    dates = " to ".join(dict.fromkeys([samples[0], samples[-1]]))
    return f"{text.strip()}; {numbers.count(len(samples), 'sample')}, {dates}."

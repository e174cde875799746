"""Units of mass, as headers and columns of units spell them."""

from scenarios.tables.headers import words

TONNES = {"t": 1.0, "kg": 1e-3, "kt": 1e3, "万吨": 1e4, "lb": 0.45359237e-3, "1000 lb": 0.45359237}

_MASSES = {
    word: unit
    for unit, spellings in {
        "t": "t mt tonne tonnes ton tons tlw toneladas تن 吨",
        "kg": "kg kgs kilo kilos kilogram kilograms کیلوگرم کیلو 千克 公斤",
        "kt": "kt 千吨",
        "万吨": "万吨",
        "lb": "lb lbs pounds",
    }.items()
    for word in spellings.split()
}
_THOUSAND = {"000", "1000", "thousand", "thousands", "هزار"}


def mass_unit(text: str) -> str:
    """The key of TONNES that the text names, or nothing."""
    parts = [word.casefold() for word in words(text)]
    mass = next((_MASSES[part] for part in parts if part in _MASSES), "")
    return {"t": "kt", "kg": "t", "lb": "1000 lb"}.get(mass, mass) if _THOUSAND & set(parts) else mass

"""Writes the JSON Schema and the scenario reference from the schema's classes.

python docs/generate.py
"""

from pathlib import Path

from pydantic import BaseModel

from scenarios.policies import Blend, Decided, Limits, Objective, Policy, Rule, Weights
from scenarios.schema import Fleet, Scenario, Stock, Units, json_schema
from scenarios.settings import Accepts
from scenarios.uncertainty import Noise, ParameterCvs, Uncertainty

HERE = Path(__file__).parent
MARK = "<!-- The rest is written by docs/generate.py, from the schema. -->\n"
SECTIONS = {
    "The top level": Scenario,
    "`units`": Units,
    "Each stock": Stock,
    "Each fleet": Fleet,
    "`objective`": Objective,
    "`limits`": Limits,
    "Each policy, with exactly one of the first five keys": Policy,
    "`weights`": Weights,
    "`blend`": Blend,
    "`rule`": Rule,
    "`decided`": Decided,
    "`uncertainty`": Uncertainty,
    "`uncertainty.cv`": ParameterCvs,
    "Each noise, or a bare number for its `cv`": Noise,
}


def default(field):
    if field.is_required():
        return "required"
    value = field.default
    if value in (None, "", []) or isinstance(value, BaseModel):
        return ""
    return f"`{value:.4g}`" if isinstance(value, float) else f"`{value}`".replace("'", "")


def varies(field):
    inner = [
        item for choice in getattr(field.annotation, "__args__", ()) for item in getattr(choice, "__metadata__", ())
    ]
    accepts = next((item for item in (*field.metadata, *inner) if isinstance(item, Accepts)), None)
    return ", ".join(filter(None, [accepts.by, "year" * accepts.by_year])) if accepts else ""


def reference():
    for title, section in SECTIONS.items():
        rows = [[f"`{key}`", default(f), varies(f), f.description] for key, f in section.model_fields.items()]
        kept = [index for index in range(4) if any(row[index] for row in rows)]
        yield f"\n### {title}\n\n"
        for row in (["Key", "Default", "May vary by", "Meaning"], ["---"] * 4, *rows):
            yield f"| {' | '.join(row[index] for index in kept)} |\n"


def files():
    head = (HERE / "scenario.md").read_text("utf-8").partition(MARK)[0]
    return {HERE / "scenario.md": head + MARK + "".join(reference()), HERE / "scenario.schema.json": json_schema()}


if __name__ == "__main__":
    for path, text in files().items():
        path.write_text(text, "utf-8")

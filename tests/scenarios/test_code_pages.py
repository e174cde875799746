"""A scenario that is not saved as Unicode says how it was read."""

import pytest
import yaml
from closed_loop import example, fitted
from fisheries import CASES

import planner
from planner.optimise.study import Study


def saved(folder, data, encoding, comment=""):
    path = folder / "file.yaml"
    path.write_bytes(f"# {comment}\n{yaml.safe_dump(data, allow_unicode=True)}".encode(encoding))
    return path


@pytest.mark.parametrize(
    ("name", "encoding"), [("Треска", "cp1251"), ("Łosoś", "cp1250"), ("マサバ", "shift_jis"), ("고등어", "euc_kr")]
)
def test_a_garbled_name_is_shown_with_the_remedy_which_works(tmp_path, name, encoding):
    study = Study(saved(tmp_path, fitted(name=name), encoding))
    (warning,) = study.warnings
    assert f"says '{study.scenario.name}'" in warning and "save the file as UTF-8" in warning
    study = Study(saved(tmp_path, fitted(name=name), "utf-8"))
    assert (study.scenario.name, study.warnings) == (name, [])


def test_evaluate_and_check_warn_of_either_kind_of_file(tmp_path, harvest):
    for data in (fitted(name="Треска"), example(name="Треска", procedures=["curE"], years=5)):
        path = saved(tmp_path, data, "cp1251")
        assert sum("UTF-8" in each for each in planner.evaluate(path, replicates=5).warnings) == 1
        assert "UTF-8" in harvest("check file.yaml").stderr


def test_nothing_is_said_where_nothing_can_be_garbled(tmp_path):
    assert Study(saved(tmp_path, fitted(), "cp1251", comment="Треска")).warnings == []
    (tmp_path / "wide.yaml").write_text((CASES / "inputs/persian-names.yaml").read_text("utf-8"), "utf-16")
    study = Study(tmp_path / "wide.yaml")
    assert "带鱼" in study.scenario.stocks and not any("UTF-8" in each for each in study.warnings)
